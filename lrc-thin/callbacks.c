#include "lrc-thin/callbacks.h"

#include "base/status.h"
#include "lrc-thin/arguments.h"

#define TELL(to, function, ...) \
    ((to)->callbacks->function ? (to)->callbacks->function((to)->context, ##__VA_ARGS__) : (void)0)

#define STAMP_OF(to, body) ((body)->has_stamp ? time_from_bits((to)->time_type, (body)->stamp) : HY_NO_TIME)

/* The members that reflections, interactions and removals share. Those that are absent were decoded as 0. */
#define DELIVERY(to, body)                                                                          \
    .tag = (body)->tag, .sent_order = (body)->sent_order, .received_order = (body)->received_order, \
    .time = STAMP_OF(to, body), .retraction = (body)->retraction, .producer = (body)->producer

static void tell_reflection(const struct recipient *to, const struct reflect_attribute_values *body)
{
    hy_message message = {
        body->attribute_values.items,           body->attribute_values.count,        DELIVERY(to, body),
        .transportation = body->transportation, .regions = body->sent_regions.items, body->sent_regions.count};
    TELL(to, reflect_attributes, body->instance, &message);
}

static void tell_interaction(const struct recipient *to, const struct receive_interaction *body)
{
    hy_message message = {
        body->parameter_values.items,           body->parameter_values.count,        DELIVERY(to, body),
        .transportation = body->transportation, .regions = body->sent_regions.items, body->sent_regions.count};
    TELL(to, receive_interaction, body->interaction_class, &message);
}

static void tell_removal(const struct recipient *to, const struct remove_object_instance *body)
{
    hy_message message = {DELIVERY(to, body)};
    TELL(to, remove_instance, body->instance, &message);
}

static hy_status tell_federations(const struct recipient *to, const struct report_federation_executions *body)
{
    size_t count = body->federations.count;
    hy_federation *federations = pool_new(to->pool, count * sizeof *federations);
    const hy_federation **pointers = pool_new(to->pool, count * sizeof *pointers);
    if (!federations || !pointers)
        return fail_out_of_memory();
    for (size_t i = 0; i < count; i++) {
        const struct federation_summary *summary = &body->federations.items[i];
        federations[i] = (hy_federation){summary->federation_name, summary->time_name};
        pointers[i] = &federations[i];
    }
    TELL(to, federations_listed, pointers, count);
    return HY_OK;
}

static hy_status tell_save_status(const struct recipient *to, struct federate_save_status_list list)
{
    hy_save_progress *federates = pool_new(to->pool, list.count * sizeof *federates);
    if (!federates)
        return fail_out_of_memory();
    for (size_t i = 0; i < list.count; i++)
        federates[i] = (hy_save_progress){list.items[i].federate, list.items[i].status};
    TELL(to, save_status_reported, federates, list.count);
    return HY_OK;
}

static hy_status tell_restore_status(const struct recipient *to, struct federate_restore_status_list list)
{
    hy_restore_progress *federates = pool_new(to->pool, list.count * sizeof *federates);
    if (!federates)
        return fail_out_of_memory();
    for (size_t i = 0; i < list.count; i++)
        federates[i] = (hy_restore_progress){list.items[i].before, list.items[i].after, list.items[i].status};
    TELL(to, restore_status_reported, federates, list.count);
    return HY_OK;
}

/* ON(MESSAGE, FUNCTION, ARGUMENTS...) delivers that message and returns true. The arguments are taken from `it`. */
#define ON(name, function, ...)                                        \
    if (callback.type == &name##_type) {                               \
        const struct name *it __attribute__((unused)) = callback.body; \
        TELL(to, function, ##__VA_ARGS__);                             \
        return true;                                                   \
    }

#define ATTRIBUTES_OF(body) (body)->instance, (body)->attributes.items, (body)->attributes.count

static bool tell_of_time(const struct recipient *to, struct message callback)
{
    ON(time_advance_grant, time_granted, time_from_bits(to->time_type, it->time));
    ON(time_regulation_enabled, regulation_enabled, time_from_bits(to->time_type, it->time));
    ON(time_constrained_enabled, constraint_enabled, time_from_bits(to->time_type, it->time));
    ON(request_retraction, request_retraction, it->retraction);
    return false;
}

static bool tell_of_objects(const struct recipient *to, struct message callback)
{
    ON(discover_object_instance, discover_instance, it->instance, it->object_class, it->instance_name, it->producer);
    ON(provide_attribute_value_update, provide_update, ATTRIBUTES_OF(it), it->tag);
    ON(object_instance_name_reservation_succeeded, name_reserved, it->instance_name);
    ON(object_instance_name_reservation_failed, name_refused, it->instance_name);
    ON(multiple_object_instance_name_reservation_succeeded, names_reserved, it->instance_names.items,
       it->instance_names.count);
    ON(multiple_object_instance_name_reservation_failed, names_refused, it->instance_names.items,
       it->instance_names.count);
    ON(confirm_attribute_transportation_type_change, attribute_transportation_changed, it->instance, it->attributes,
       it->transportation);
    ON(report_attribute_transportation_type, attribute_transportation_reported, it->instance, it->attribute,
       it->transportation);
    ON(confirm_interaction_transportation_type_change, interaction_transportation_changed, it->interaction_class,
       it->transportation);
    ON(report_interaction_transportation_type, interaction_transportation_reported, it->federate, it->interaction_class,
       it->transportation);
    return false;
}

static bool tell_of_relevance(const struct recipient *to, struct message callback)
{
    ON(start_registration_for_object_class, start_registration, it->object_class);
    ON(stop_registration_for_object_class, stop_registration, it->object_class);
    ON(turn_interactions_on, turn_interactions_on, it->interaction_class);
    ON(turn_interactions_off, turn_interactions_off, it->interaction_class);
    ON(attributes_in_scope, attributes_in_scope, ATTRIBUTES_OF(it));
    ON(attributes_out_of_scope, attributes_out_of_scope, ATTRIBUTES_OF(it));
    ON(turn_updates_on_for_object_instance, turn_updates_on, ATTRIBUTES_OF(it), it->rate);
    ON(turn_updates_off_for_object_instance, turn_updates_off, ATTRIBUTES_OF(it));
    return false;
}

static bool tell_of_ownership(const struct recipient *to, struct message callback)
{
    ON(request_attribute_ownership_assumption, ownership_offered, ATTRIBUTES_OF(it), it->tag);
    ON(request_divestiture_confirmation, request_divestiture_confirmation, ATTRIBUTES_OF(it));
    ON(attribute_ownership_acquisition_notification, ownership_acquired, ATTRIBUTES_OF(it), it->tag);
    ON(attribute_ownership_unavailable, ownership_unavailable, ATTRIBUTES_OF(it));
    ON(request_attribute_ownership_release, request_release, ATTRIBUTES_OF(it), it->tag);
    ON(confirm_attribute_ownership_acquisition_cancellation, acquisition_cancelled, ATTRIBUTES_OF(it));
    ON(inform_attribute_ownership, attribute_owned, it->instance, it->attribute, it->owner);
    ON(attribute_is_not_owned, attribute_unowned, it->instance, it->attribute);
    ON(attribute_is_owned_by_rti, attribute_owned_by_rti, it->instance, it->attribute);
    return false;
}

static bool tell_of_federation(const struct recipient *to, struct message callback)
{
    ON(synchronization_point_registration_succeeded, sync_point_registered, it->label);
    ON(synchronization_point_registration_failed, sync_point_refused, it->label, it->reason);
    ON(announce_synchronization_point, sync_point_announced, it->label, it->tag);
    ON(federation_synchronized, synchronized, it->label, it->failed.items, it->failed.count);
    ON(initiate_federate_save, initiate_save, it->save_label, STAMP_OF(to, it));
    ON(federation_saved, saved);
    ON(federation_not_saved, not_saved, it->reason);
    ON(request_federation_restore_succeeded, restore_accepted, it->save_label);
    ON(request_federation_restore_failed, restore_refused, it->save_label);
    ON(federation_restore_begun, restore_begun);
    ON(initiate_federate_restore, initiate_restore, it->save_label, it->federate, it->federate_name);
    ON(federation_restored, restored);
    ON(federation_not_restored, not_restored, it->reason);
    ON(connection_lost, connection_lost, it->description);
    return false;
}

/* Those whose arguments the message holds as they are. */
static bool tell_plainly(const struct recipient *to, struct message callback)
{
    return tell_of_time(to, callback) || tell_of_objects(to, callback) || tell_of_relevance(to, callback) ||
           tell_of_ownership(to, callback) || tell_of_federation(to, callback);
}

hy_status callbacks_run(const struct recipient *to, struct message callback)
{
    if (callback.type == &reflect_attribute_values_type)
        tell_reflection(to, callback.body);
    else if (callback.type == &receive_interaction_type)
        tell_interaction(to, callback.body);
    else if (callback.type == &remove_object_instance_type)
        tell_removal(to, callback.body);
    else if (callback.type == &report_federation_executions_type)
        return tell_federations(to, callback.body);
    else if (callback.type == &federation_save_status_response_type)
        return tell_save_status(to, ((const struct federation_save_status_response *)callback.body)->statuses);
    else if (callback.type == &federation_restore_status_response_type)
        return tell_restore_status(to, ((const struct federation_restore_status_response *)callback.body)->statuses);
    else
        tell_plainly(to, callback);
    return HY_OK;
}

const hy_value *hy_find_value(const hy_message *message, hy_handle handle)
{
    for (size_t i = 0; message && i < message->value_count; i++)
        if (message->values[i].handle == handle)
            return &message->values[i];
    return NULL;
}
