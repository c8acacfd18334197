// The C API's callbacks, as calls on the federate's ambassador.
#include "hla13/fedtime.hh"
#include "lrc-thin/hla13/session.hpp"
#include "lrc-thin/hla13/sets.hpp"

namespace hla13
{

namespace
{

std::string describe_exception()
{
    try {
        throw;
    } catch (const RTI::Exception &exception) {
        return std::string(exception._name) + ": " + exception._reason;
    } catch (...) {
        return halyard::describe_foreign_exception();
    }
}

Session *session_of(void *context)
{
    return static_cast<Session *>(context);
}

template <class Callback> void deliver(void *context, const char *name, Callback callback)
{
    Session *session = session_of(context);
    session->idle_ticks.store(0, std::memory_order_relaxed);
    if (RTI::FederateAmbassador *federate = session->federate)
        session->connection.deliver(name, describe_exception, [&] { callback(*federate); });
}

// The arguments are worked out behind the fence too.
#define DELIVER(method, ...) \
    deliver(context, #method, [&](RTI::FederateAmbassador &federate) { federate.method(__VA_ARGS__); })

#define WITH_ATTRIBUTES(method)                                                             \
    [](void *context, hy_instance instance, const hy_attribute *attributes, size_t count) { \
        DELIVER(method, object_from(instance), *attributes_from(attributes, count));        \
    }

// For a callback with one argument more than HLA 1.3's.
#define WITH_ATTRIBUTES_BUT_NOT(Type, method)                                                     \
    [](void *context, hy_instance instance, const hy_attribute *attributes, size_t count, Type) { \
        DELIVER(method, object_from(instance), *attributes_from(attributes, count));              \
    }

#define WITH_HANDLE(method) [](void *context, hy_handle handle) { DELIVER(method, handle_from(handle)); }
#define WITH_LABEL(method) [](void *context, const char *label) { DELIVER(method, label); }

// A message has its time only if it comes in time-stamp order.
#define DELIVER_MESSAGE(method, ...)                                                                            \
    (message->received_order == HY_TIME_STAMP                                                                   \
         ? DELIVER(method, __VA_ARGS__, RTIfedTime(value_from(message->time)), text_from(message->tag).c_str(), \
                   event_from(message->retraction))                                                             \
         : DELIVER(method, __VA_ARGS__, text_from(message->tag).c_str()))

// Work of our own that comes before a callback. Its failure is reported as the callback's would be.
template <class Work> void prepare(void *context, const char *name, Work work)
{
    session_of(context)->connection.deliver(name, describe_exception, work);
}

void end_restore(void *context, const char *name)
{
    prepare(context, name, [&] { session_of(context)->regions.end_restore(Rti(session_of(context))); });
}

void add_federation_callbacks(hy_callbacks &table)
{
    table.sync_point_registered = WITH_LABEL(synchronizationPointRegistrationSucceeded);
    table.sync_point_refused = [](void *context, const char *label, hy_sync_failure) {
        DELIVER(synchronizationPointRegistrationFailed, label);
    };
    table.sync_point_announced = [](void *context, const char *label, hy_bytes tag) {
        DELIVER(announceSynchronizationPoint, label, text_from(tag).c_str());
    };
    table.synchronized = [](void *context, const char *label, const hy_federate *, size_t) {
        DELIVER(federationSynchronized, label);
    };
    table.initiate_save = [](void *context, const char *label, hy_time) { DELIVER(initiateFederateSave, label); };
    table.saved = [](void *context) { DELIVER(federationSaved); };
    table.not_saved = [](void *context, hy_save_failure) { DELIVER(federationNotSaved); };
    table.restore_accepted = WITH_LABEL(requestFederationRestoreSucceeded);
    table.restore_refused = [](void *context, const char *label) {
        DELIVER(requestFederationRestoreFailed, label, "no save with this label fits the federation; the FMS logs why");
    };
    table.restore_begun = [](void *context) {
        session_of(context)->regions.begin_restore();
        DELIVER(federationRestoreBegun);
    };
    table.initiate_restore = [](void *context, const char *label, hy_federate handle, const char *) {
        DELIVER(initiateFederateRestore, label, handle_from(handle));
    };
    table.restored = [](void *context) {
        prepare(context, "federationRestored", [&] { lookahead_restore(session_of(context)); });
        end_restore(context, "federationRestored");
        DELIVER(federationRestored);
    };
    table.not_restored = [](void *context, hy_restore_failure) {
        end_restore(context, "federationNotRestored");
        DELIVER(federationNotRestored);
    };
}

void add_object_callbacks(hy_callbacks &table)
{
    table.start_registration = WITH_HANDLE(startRegistrationForObjectClass);
    table.stop_registration = WITH_HANDLE(stopRegistrationForObjectClass);
    table.turn_interactions_on = WITH_HANDLE(turnInteractionsOn);
    table.turn_interactions_off = WITH_HANDLE(turnInteractionsOff);
    table.discover_instance = [](void *context, hy_instance instance, hy_object_class object_class, const char *name,
                                 hy_federate) {
        DELIVER(discoverObjectInstance, object_from(instance), handle_from(object_class), name);
    };
    table.reflect_attributes = [](void *context, hy_instance instance, const hy_message *message) {
        DELIVER_MESSAGE(reflectAttributeValues, object_from(instance), *attribute_values_from(*message));
    };
    table.receive_interaction = [](void *context, hy_interaction_class interaction, const hy_message *message) {
        DELIVER_MESSAGE(receiveInteraction, handle_from(interaction), *parameter_values_from(*message));
    };
    table.remove_instance = [](void *context, hy_instance instance, const hy_message *message) {
        session_of(context)->release_requests.forget(instance);
        DELIVER_MESSAGE(removeObjectInstance, object_from(instance));
    };
    table.attributes_in_scope = WITH_ATTRIBUTES(attributesInScope);
    table.attributes_out_of_scope = WITH_ATTRIBUTES(attributesOutOfScope);
    table.provide_update = WITH_ATTRIBUTES_BUT_NOT(hy_bytes, provideAttributeValueUpdate);
    table.turn_updates_on = WITH_ATTRIBUTES_BUT_NOT(const char *, turnUpdatesOnForObjectInstance);
    table.turn_updates_off = WITH_ATTRIBUTES(turnUpdatesOffForObjectInstance);
}

// HLA 1.3 has no confirmation: what still has a taker goes now, and the rest stays on offer.
void complete_divestiture(void *context, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    const hy_attribute *divested = nullptr;
    size_t divested_count = 0;
    prepare(context, "attributeOwnershipDivestitureNotification", [&] {
        check(hy_divest_if_wanted(Rti(session_of(context)), instance, attributes, count, &divested, &divested_count));
    });
    if (divested_count)
        DELIVER(attributeOwnershipDivestitureNotification, object_from(instance),
                *attributes_from(divested, divested_count));
}

void add_ownership_callbacks(hy_callbacks &table)
{
    table.ownership_offered = [](void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                                 hy_bytes tag) {
        DELIVER(requestAttributeOwnershipAssumption, object_from(instance), *attributes_from(attributes, count),
                text_from(tag).c_str());
    };
    table.request_divestiture_confirmation = complete_divestiture;
    table.ownership_acquired = WITH_ATTRIBUTES_BUT_NOT(hy_bytes, attributeOwnershipAcquisitionNotification);
    table.ownership_unavailable = WITH_ATTRIBUTES(attributeOwnershipUnavailable);
    table.request_release = [](void *context, hy_instance instance, const hy_attribute *attributes, size_t count,
                               hy_bytes tag) {
        prepare(context, "requestAttributeOwnershipRelease",
                [&] { session_of(context)->release_requests.note(instance, attributes, count); });
        DELIVER(requestAttributeOwnershipRelease, object_from(instance), *attributes_from(attributes, count),
                text_from(tag).c_str());
    };
    table.acquisition_cancelled = WITH_ATTRIBUTES(confirmAttributeOwnershipAcquisitionCancellation);
    table.attribute_owned = [](void *context, hy_instance instance, hy_attribute attribute, hy_federate owner) {
        DELIVER(informAttributeOwnership, object_from(instance), handle_from(attribute), handle_from(owner));
    };
    table.attribute_unowned = [](void *context, hy_instance instance, hy_attribute attribute) {
        DELIVER(attributeIsNotOwned, object_from(instance), handle_from(attribute));
    };
    table.attribute_owned_by_rti = [](void *context, hy_instance instance, hy_attribute attribute) {
        DELIVER(attributeOwnedByRTI, object_from(instance), handle_from(attribute));
    };
}

#define WITH_TIME(method)                                                        \
    [](void *context, hy_time time) {                                            \
        prepare(context, #method, [&] { lookahead_tell(session_of(context)); }); \
        DELIVER(method, RTIfedTime(value_from(time)));                           \
    }

hy_callbacks make_callbacks()
{
    hy_callbacks table = {};
    add_federation_callbacks(table);
    add_object_callbacks(table);
    add_ownership_callbacks(table);
    table.regulation_enabled = WITH_TIME(timeRegulationEnabled);
    table.constraint_enabled = [](void *context, hy_time time) {
        DELIVER(timeConstrainedEnabled, RTIfedTime(value_from(time)));
    };
    table.time_granted = WITH_TIME(timeAdvanceGrant);
    table.request_retraction = [](void *context, hy_retraction retraction) {
        DELIVER(requestRetraction, event_from(retraction));
    };
    return table;
}

} // namespace

const hy_callbacks &callbacks()
{
    static const hy_callbacks table = make_callbacks();
    return table;
}

} // namespace hla13
