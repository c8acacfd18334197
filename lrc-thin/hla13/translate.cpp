#include "lrc-thin/hla13/translate.hpp"

#include <cfloat>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "hla13/fedtime.hh"

namespace hla13
{

namespace
{

template <class Exception> void throw_as(hy_status status, const char *reason)
{
    throw Exception(status, reason);
}

// Any other status is an RTIinternalError. The C API reports an unknown space as an unknown dimension.
const struct Counterpart {
    hy_status status;
    void (*throw_it)(hy_status, const char *);
} COUNTERPARTS[] = {
    {HY_ASYNCHRONOUS_DELIVERY_ALREADY_DISABLED, throw_as<RTI::AsynchronousDeliveryAlreadyDisabled>},
    {HY_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED, throw_as<RTI::AsynchronousDeliveryAlreadyEnabled>},
    {HY_ATTRIBUTE_ACQUISITION_WAS_NOT_REQUESTED, throw_as<RTI::AttributeAcquisitionWasNotRequested>},
    {HY_ATTRIBUTE_ALREADY_BEING_ACQUIRED, throw_as<RTI::AttributeAlreadyBeingAcquired>},
    {HY_ATTRIBUTE_ALREADY_BEING_DIVESTED, throw_as<RTI::AttributeAlreadyBeingDivested>},
    {HY_ATTRIBUTE_ALREADY_OWNED, throw_as<RTI::AttributeAlreadyOwned>},
    {HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, throw_as<RTI::AttributeDivestitureWasNotRequested>},
    {HY_ATTRIBUTE_NOT_DEFINED, throw_as<RTI::AttributeNotDefined>},
    {HY_ATTRIBUTE_NOT_OWNED, throw_as<RTI::AttributeNotOwned>},
    {HY_ATTRIBUTE_NOT_PUBLISHED, throw_as<RTI::AttributeNotPublished>},
    {HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, throw_as<RTI::ConcurrentAccessAttempted>},
    {HY_COULD_NOT_OPEN_FDD, throw_as<RTI::CouldNotOpenFED>},
    {HY_DELETE_PRIVILEGE_NOT_HELD, throw_as<RTI::DeletePrivilegeNotHeld>},
    {HY_ERROR_READING_FDD, throw_as<RTI::ErrorReadingFED>},
    {HY_FEDERATE_ALREADY_EXECUTION_MEMBER, throw_as<RTI::FederateAlreadyExecutionMember>},
    {HY_FEDERATE_HAS_NOT_BEGUN_SAVE, throw_as<RTI::SaveNotInitiated>},
    {HY_FEDERATE_NOT_EXECUTION_MEMBER, throw_as<RTI::FederateNotExecutionMember>},
    {HY_FEDERATE_OWNS_ATTRIBUTES, throw_as<RTI::FederateOwnsAttributes>},
    {HY_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM, throw_as<RTI::FederateLoggingServiceCalls>},
    {HY_FEDERATE_UNABLE_TO_USE_TIME, throw_as<RTI::InvalidFederationTime>},
    {HY_FEDERATES_CURRENTLY_JOINED, throw_as<RTI::FederatesCurrentlyJoined>},
    {HY_FEDERATION_EXECUTION_ALREADY_EXISTS, throw_as<RTI::FederationExecutionAlreadyExists>},
    {HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, throw_as<RTI::FederationExecutionDoesNotExist>},
    {HY_ILLEGAL_NAME, throw_as<RTI::ObjectAlreadyRegistered>},
    {HY_IN_TIME_ADVANCING_STATE, throw_as<RTI::TimeAdvanceAlreadyInProgress>},
    {HY_INCONSISTENT_FDD, throw_as<RTI::ErrorReadingFED>},
    {HY_INTERACTION_CLASS_NOT_DEFINED, throw_as<RTI::InteractionClassNotDefined>},
    {HY_INTERACTION_CLASS_NOT_PUBLISHED, throw_as<RTI::InteractionClassNotPublished>},
    {HY_INTERACTION_PARAMETER_NOT_DEFINED, throw_as<RTI::InteractionParameterNotDefined>},
    {HY_INVALID_ATTRIBUTE_HANDLE, throw_as<RTI::AttributeNotDefined>},
    {HY_INVALID_DIMENSION_HANDLE, throw_as<RTI::SpaceNotDefined>},
    {HY_INVALID_INTERACTION_CLASS_HANDLE, throw_as<RTI::InteractionClassNotDefined>},
    {HY_INVALID_LOGICAL_TIME, throw_as<RTI::InvalidFederationTime>},
    {HY_INVALID_LOOKAHEAD, throw_as<RTI::InvalidLookahead>},
    {HY_INVALID_MESSAGE_RETRACTION_HANDLE, throw_as<RTI::InvalidRetractionHandle>},
    {HY_INVALID_OBJECT_CLASS_HANDLE, throw_as<RTI::ObjectClassNotDefined>},
    {HY_INVALID_OBJECT_INSTANCE_HANDLE, throw_as<RTI::ObjectNotKnown>},
    {HY_INVALID_PARAMETER_HANDLE, throw_as<RTI::InteractionParameterNotDefined>},
    {HY_INVALID_RANGE_BOUND, throw_as<RTI::InvalidExtents>},
    {HY_INVALID_REGION, throw_as<RTI::RegionNotKnown>},
    {HY_INVALID_REGION_CONTEXT, throw_as<RTI::InvalidRegionContext>},
    {HY_INVALID_TRANSPORTATION_TYPE, throw_as<RTI::InvalidTransportationHandle>},
    {HY_LOGICAL_TIME_ALREADY_PASSED, throw_as<RTI::FederationTimeAlreadyPassed>},
    {HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, throw_as<RTI::InvalidRetractionHandle>},
    {HY_NAME_NOT_FOUND, throw_as<RTI::NameNotFound>},
    {HY_OBJECT_CLASS_NOT_DEFINED, throw_as<RTI::ObjectClassNotDefined>},
    {HY_OBJECT_CLASS_NOT_PUBLISHED, throw_as<RTI::ObjectClassNotPublished>},
    {HY_OBJECT_INSTANCE_NAME_IN_USE, throw_as<RTI::ObjectAlreadyRegistered>},
    {HY_OBJECT_INSTANCE_NOT_KNOWN, throw_as<RTI::ObjectNotKnown>},
    {HY_OWNERSHIP_ACQUISITION_PENDING, throw_as<RTI::OwnershipAcquisitionPending>},
    {HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, throw_as<RTI::RegionInUse>},
    {HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, throw_as<RTI::RegionNotKnown>},
    {HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING, throw_as<RTI::EnableTimeConstrainedPending>},
    {HY_REQUEST_FOR_TIME_REGULATION_PENDING, throw_as<RTI::EnableTimeRegulationPending>},
    {HY_RESTORE_IN_PROGRESS, throw_as<RTI::RestoreInProgress>},
    {HY_RESTORE_NOT_REQUESTED, throw_as<RTI::RestoreNotRequested>},
    {HY_SAVE_IN_PROGRESS, throw_as<RTI::SaveInProgress>},
    {HY_SAVE_NOT_INITIATED, throw_as<RTI::SaveNotInitiated>},
    {HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, throw_as<RTI::SynchronizationPointLabelWasNotAnnounced>},
    {HY_TIME_CONSTRAINED_ALREADY_ENABLED, throw_as<RTI::TimeConstrainedAlreadyEnabled>},
    {HY_TIME_CONSTRAINED_IS_NOT_ENABLED, throw_as<RTI::TimeConstrainedWasNotEnabled>},
    {HY_TIME_REGULATION_ALREADY_ENABLED, throw_as<RTI::TimeRegulationAlreadyEnabled>},
    {HY_TIME_REGULATION_IS_NOT_ENABLED, throw_as<RTI::TimeRegulationWasNotEnabled>},
};

[[noreturn]] void throw_with(hy_status status, const char *reason)
{
    for (const Counterpart &counterpart : COUNTERPARTS)
        if (counterpart.status == status)
            counterpart.throw_it(status, reason);
    throw RTI::RTIinternalError(status, reason);
}

// A federate's handle has the bits that a retraction handle leaves it, and the RTI has an instance for each federate.
const int FEDERATE_BITS = 64 - HY_RETRACTION_SERIAL_BITS;
const RTI::ULong FEDERATE_MASK = (1U << FEDERATE_BITS) - 1;
const RTI::ObjectHandle FIRST_RTI_OBJECT = ~FEDERATE_MASK;

const double INTEGER_LIMIT = 9223372036854775808.0;

RTI::Handle handle_below(uint64_t limit, hy_handle handle)
{
    if (handle >= limit)
        throw RTI::RTIinternalError("the federation has used more handles than HLA 1.3 has room for");
    return static_cast<RTI::Handle>(handle);
}

template <class Set> void copy_handles(const Set &set, std::vector<hy_handle> &handles)
{
    handles.resize(set.size());
    for (RTI::ULong i = 0; i < handles.size(); i++)
        handles[i] = set.getHandle(i);
}

template <class Set> void copy_values(const Set &set, std::vector<hy_value> &values)
{
    values.resize(set.size());
    for (RTI::ULong i = 0, size = 0; i < values.size(); i++) {
        const char *data = set.getValuePointer(i, size);
        values[i] = hy_value{set.getHandle(i), data, size};
    }
}

} // namespace

void throw_status(hy_status status)
{
    throw_with(status, hy_error());
}

Reason::Reason(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
}

RTI::Handle handle_from(hy_handle handle)
{
    return handle_below(UINT64_C(1) << 32, handle);
}

RTI::ObjectHandle object_from(hy_instance instance)
{
    if (instance < HY_FIRST_RTI_INSTANCE)
        return handle_below(FIRST_RTI_OBJECT, instance);
    return handle_from(instance - HY_FIRST_RTI_INSTANCE + FIRST_RTI_OBJECT);
}

hy_instance instance_of(RTI::ObjectHandle object)
{
    return object < FIRST_RTI_OBJECT ? object : object - FIRST_RTI_OBJECT + HY_FIRST_RTI_INSTANCE;
}

// A serial number's bits beyond the 32nd ride in those that the sender's handle leaves free.
RTI::EventRetractionHandle event_from(hy_retraction retraction)
{
    auto sender = static_cast<RTI::ULong>(retraction >> HY_RETRACTION_SERIAL_BITS);
    auto excess = static_cast<RTI::ULong>(retraction >> 32 << FEDERATE_BITS);
    return {static_cast<RTI::UniqueID>(retraction), excess | sender};
}

hy_retraction retraction_of(RTI::EventRetractionHandle event)
{
    uint64_t sender = event.sendingFederate & FEDERATE_MASK, excess = event.sendingFederate >> FEDERATE_BITS;
    return sender << HY_RETRACTION_SERIAL_BITS | excess << 32 | event.theSerialNumber;
}

hy_order order_of(RTI::OrderingHandle ordering)
{
    if (ordering != ordering_from(HY_RECEIVE) && ordering != ordering_from(HY_TIME_STAMP))
        throw RTI::InvalidOrderingHandle(Reason("no ordering has the handle %u", ordering));
    return ordering == ordering_from(HY_RECEIVE) ? HY_RECEIVE : HY_TIME_STAMP;
}

hy_bytes tag_of(const char *text)
{
    return hy_tag(text, text ? strlen(text) : 0);
}

std::string text_from(hy_bytes tag)
{
    return tag.size ? std::string(static_cast<const char *>(tag.data), tag.size) : std::string();
}

double value_from(hy_time time)
{
    if (!time.is_set)
        return HUGE_VAL;
    if (time.type == HY_FLOAT64_TIME)
        return time.as.float64;
    return time.as.integer64 == INT64_MAX ? HUGE_VAL : static_cast<double>(time.as.integer64);
}

double value_of(const RTI::FedTime &time, hy_status if_invalid)
{
    const RTIfedTime *ours = dynamic_cast<const RTIfedTime *>(&time);
    if (!ours)
        throw_with(if_invalid, "the time is not an RTIfedTime");
    return ours->getTime();
}

hy_time time_of(hy_rti *rti, const RTI::FedTime &time, hy_status if_invalid)
{
    hy_time_type type;
    check(hy_get_time_type(rti, &type));
    double value = value_of(time, if_invalid);
    if (type == HY_FLOAT64_TIME)
        return hy_float64(value);
    if (value >= DBL_MAX)
        return hy_integer64(INT64_MAX);
    if (!(std::fabs(value) < INTEGER_LIMIT) || value != std::floor(value))
        throw_with(if_invalid, Reason("the federation's time is HLAinteger64Time, which cannot be %.15g", value));
    return hy_integer64(static_cast<int64_t>(value));
}

Handles::Handles(const RTI::AttributeHandleSet &set)
{
    copy_handles(set, *this);
}

Handles::Handles(const RTI::FederateHandleSet &set)
{
    copy_handles(set, *this);
}

Values::Values(const RTI::AttributeHandleValuePairSet &set)
{
    copy_values(set, *this);
}

Values::Values(const RTI::ParameterHandleValuePairSet &set)
{
    copy_values(set, *this);
}

} // namespace hla13
