// The class RTI, which serves as HLA 1.3's namespace, with its plain types and its exceptions.
#ifndef HALYARD_HLA13_BASE_TYPES_HH
#define HALYARD_HLA13_BASE_TYPES_HH

#include <cstddef>
#include <iosfwd>

#define RTI_EXPORT __attribute__((visibility("default")))
#define RTI_EXPORT_FEDTIME RTI_EXPORT
#define FEDTIME_EXPORT RTI_EXPORT
#define RTI_STD std

// For federates that spell their exception specifications with these.
#define RTI_THROW(exceptions)
#if __cplusplus >= 201103L
#define RTI_NOEXCEPT noexcept
#else
#define RTI_NOEXCEPT throw()
#endif

// clang-format off
#define HALYARD_HLA13_EXCEPTIONS(X) \
    X(ArrayIndexOutOfBounds) \
    X(AsynchronousDeliveryAlreadyDisabled) \
    X(AsynchronousDeliveryAlreadyEnabled) \
    X(AttributeAcquisitionWasNotRequested) \
    X(AttributeAcquisitionWasNotCanceled) \
    X(AttributeAlreadyBeingAcquired) \
    X(AttributeAlreadyBeingDivested) \
    X(AttributeAlreadyOwned) \
    X(AttributeDivestitureWasNotRequested) \
    X(AttributeNotDefined) \
    X(AttributeNotKnown) \
    X(AttributeNotOwned) \
    X(AttributeNotPublished) \
    X(ConcurrentAccessAttempted) \
    X(CouldNotDiscover) \
    X(CouldNotOpenFED) \
    X(CouldNotRestore) \
    X(DeletePrivilegeNotHeld) \
    X(DimensionNotDefined) \
    X(EnableTimeConstrainedPending) \
    X(EnableTimeConstrainedWasNotPending) \
    X(EnableTimeRegulationPending) \
    X(EnableTimeRegulationWasNotPending) \
    X(ErrorReadingFED) \
    X(EventNotKnown) \
    X(FederateAlreadyExecutionMember) \
    X(FederateInternalError) \
    X(FederateLoggingServiceCalls) \
    X(FederateNotExecutionMember) \
    X(FederateOwnsAttributes) \
    X(FederateWasNotAskedToReleaseAttribute) \
    X(FederatesCurrentlyJoined) \
    X(FederationExecutionAlreadyExists) \
    X(FederationExecutionDoesNotExist) \
    X(FederationTimeAlreadyPassed) \
    X(HandleValuePairMaximumExceeded) \
    X(InteractionClassNotDefined) \
    X(InteractionClassNotKnown) \
    X(InteractionClassNotPublished) \
    X(InteractionClassNotSubscribed) \
    X(InteractionParameterNotDefined) \
    X(InteractionParameterNotKnown) \
    X(InvalidExtents) \
    X(InvalidFederationTime) \
    X(InvalidHandleValuePairSetContext) \
    X(InvalidLookahead) \
    X(InvalidOrderingHandle) \
    X(InvalidRegionContext) \
    X(InvalidResignAction) \
    X(InvalidRetractionHandle) \
    X(InvalidTransportationHandle) \
    X(MemoryExhausted) \
    X(NameNotFound) \
    X(ObjectClassNotDefined) \
    X(ObjectClassNotKnown) \
    X(ObjectClassNotPublished) \
    X(ObjectClassNotSubscribed) \
    X(ObjectNotKnown) \
    X(ObjectAlreadyRegistered) \
    X(OwnershipAcquisitionPending) \
    X(RegionInUse) \
    X(RegionNotKnown) \
    X(RestoreInProgress) \
    X(RestoreNotRequested) \
    X(RTIinternalError) \
    X(SpaceNotDefined) \
    X(SaveInProgress) \
    X(SaveNotInitiated) \
    X(SpecifiedSaveLabelDoesNotExist) \
    X(SynchronizationPointLabelWasNotAnnounced) \
    X(TimeAdvanceAlreadyInProgress) \
    X(TimeAdvanceWasNotInProgress) \
    X(TimeConstrainedAlreadyEnabled) \
    X(TimeConstrainedWasNotEnabled) \
    X(TimeRegulationAlreadyEnabled) \
    X(TimeRegulationWasNotEnabled) \
    X(UnableToPerformSave) \
    X(ValueCountExceeded) \
    X(ValueLengthExceeded)
// clang-format on

class RTI_EXPORT RTI
{
  public:
    typedef unsigned short UShort;
    typedef short Short;
    typedef unsigned int ULong;
    typedef int Long;
    typedef double Double;
    typedef float Float;
    enum Boolean { RTI_FALSE, RTI_TRUE };
    enum ResignAction { RELEASE_ATTRIBUTES = 1, DELETE_OBJECTS, DELETE_OBJECTS_AND_RELEASE_ATTRIBUTES, NO_ACTION };

    // 0 is never a handle.
    typedef ULong Handle, ObjectClassHandle, AttributeHandle, InteractionClassHandle, ParameterHandle, ObjectHandle;
    typedef ULong DimensionHandle, FederateHandle, TransportationHandle, TransportType, OrderingHandle, OrderType;
    typedef ULong ExtentIndex, FederateID, UniqueID, RegionToken;
    typedef Long SpaceHandle;
    typedef Double TickTime; // in seconds

    // Both are 0 for a message that was not sent in time-stamp order.
    struct EventRetractionHandle_s {
        UniqueID theSerialNumber;
        FederateHandle sendingFederate;
    };
    typedef EventRetractionHandle_s EventRetractionHandle;

    class Exception;
#define HALYARD_DECLARE(Name) class Name; // NOLINT(bugprone-macro-parentheses)
    HALYARD_HLA13_EXCEPTIONS(HALYARD_DECLARE)
#undef HALYARD_DECLARE

    class AttributeHandleSet;
    class AttributeHandleSetFactory;
    class AttributeHandleValuePairSet;
    class AttributeSetFactory;
    class FederateHandleSet;
    class FederateHandleSetFactory;
    class ParameterHandleValuePairSet;
    class ParameterSetFactory;
    class Region;
    class FedTime;
    class FedTimeFactory;
    class RTIambassador;
    class FederateAmbassador;
    typedef FederateAmbassador *FederateAmbassadorPtr;
};

class RTI_EXPORT RTI::Exception
{
  public:
    ULong _serial;     // from the RTI, the hy_status behind the exception, or 0
    char *_reason;     // a copy that the exception owns; never NULL
    const char *_name; // of the exception's class

    Exception(const char *reason);
    Exception(ULong serial, const char *reason = NULL);
    Exception(const Exception &other);
    virtual ~Exception();
    Exception &operator=(const Exception &other);
};

// NOLINTBEGIN(bugprone-macro-parentheses)
// clang-format off
#define HALYARD_EXCEPTION_BODY(Name) \
    { \
      public: \
        Name(const char *reason) : Exception(reason) { _name = #Name; } \
        Name(RTI::ULong serial, const char *reason = NULL) : Exception(serial, reason) { _name = #Name; } \
    };
// clang-format on
// Defines an exception of the federate's own.
#define RTI_EXCEPT(Name) class Name : public RTI::Exception HALYARD_EXCEPTION_BODY(Name)
#define HALYARD_DEFINE(Name) class RTI_EXPORT RTI::Name : public RTI::Exception HALYARD_EXCEPTION_BODY(Name)
HALYARD_HLA13_EXCEPTIONS(HALYARD_DEFINE)
#undef HALYARD_DEFINE
// NOLINTEND(bugprone-macro-parentheses)

// Both write "name: reason".
RTI_EXPORT std::ostream &operator<<(std::ostream &stream, const RTI::Exception &exception);
RTI_EXPORT std::ostream &operator<<(std::ostream &stream, const RTI::Exception *exception);

#endif
