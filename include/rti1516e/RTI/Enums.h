// The enumerations of the API. Their values are part of the ABI.
#ifndef RTI_Enums_h
#define RTI_Enums_h

#include <RTI/SpecificConfig.h>

namespace rti1516e
{

// Whether callbacks run on a thread of the RTI's, or inside the two evoke calls.
enum CallbackModel { HLA_IMMEDIATE, HLA_EVOKED };

enum OrderType { RECEIVE = 1, TIMESTAMP = 2 };

// A transportation that the FOM adds has a higher number, which getTransportationName knows.
enum TransportationType : int { RELIABLE = 1, BEST_EFFORT = 2 };

// What becomes of the attributes and instances of a federate that resigns.
enum ResignAction {
    UNCONDITIONALLY_DIVEST_ATTRIBUTES,
    DELETE_OBJECTS,
    CANCEL_PENDING_OWNERSHIP_ACQUISITIONS,
    DELETE_OBJECTS_THEN_DIVEST,
    CANCEL_THEN_DELETE_THEN_DIVEST,
    NO_ACTION
};

enum SynchronizationPointFailureReason {
    SYNCHRONIZATION_POINT_LABEL_NOT_UNIQUE,
    SYNCHRONIZATION_SET_MEMBER_NOT_JOINED
};

enum SaveStatus {
    NO_SAVE_IN_PROGRESS,
    FEDERATE_INSTRUCTED_TO_SAVE,
    FEDERATE_SAVING,
    FEDERATE_WAITING_FOR_FEDERATION_TO_SAVE
};

enum SaveFailureReason {
    RTI_UNABLE_TO_SAVE,
    FEDERATE_REPORTED_FAILURE_DURING_SAVE,
    FEDERATE_RESIGNED_DURING_SAVE,
    RTI_DETECTED_FAILURE_DURING_SAVE,
    SAVE_TIME_CANNOT_BE_HONORED,
    SAVE_ABORTED
};

enum RestoreStatus {
    NO_RESTORE_IN_PROGRESS,
    FEDERATE_RESTORE_REQUEST_PENDING,
    FEDERATE_WAITING_FOR_RESTORE_TO_BEGIN,
    FEDERATE_PREPARED_TO_RESTORE,
    FEDERATE_RESTORING,
    FEDERATE_WAITING_FOR_FEDERATION_TO_RESTORE
};

enum RestoreFailureReason {
    RTI_UNABLE_TO_RESTORE,
    FEDERATE_REPORTED_FAILURE_DURING_RESTORE,
    FEDERATE_RESIGNED_DURING_RESTORE,
    RTI_DETECTED_FAILURE_DURING_RESTORE,
    RESTORE_ABORTED
};

// For normalizeServiceGroup.
enum ServiceGroup {
    FEDERATION_MANAGEMENT,
    DECLARATION_MANAGEMENT,
    OBJECT_MANAGEMENT,
    OWNERSHIP_MANAGEMENT,
    TIME_MANAGEMENT,
    DATA_DISTRIBUTION_MANAGEMENT,
    SUPPORT_SERVICES
};

} // namespace rti1516e

#endif
