#include "lrc-thin/callbacks.h"

#include "base/status.h"
#include "lrc-thin/arguments.h"

#define TELL(to, function, ...) \
    ((to)->callbacks->function ? (to)->callbacks->function((to)->context, __VA_ARGS__) : (void)0)

/* The members that reflections, interactions and removals share. Those that are absent were decoded as 0. */
#define DELIVERY(to, body)                                                                          \
    .tag = (body)->tag, .sent_order = (body)->sent_order, .received_order = (body)->received_order, \
    .time = (body)->has_stamp ? time_from_bits((to)->time_type, (body)->stamp) : HY_NO_TIME,        \
    .retraction = (body)->retraction, .producer = (body)->producer

static void tell_reflection(const struct recipient *to, const struct reflect_attribute_values *body)
{
    hy_message message = {body->attribute_values.items, body->attribute_values.count, DELIVERY(to, body),
                          .transportation = body->transportation};
    TELL(to, reflect_attributes, body->instance, &message);
}

static void tell_interaction(const struct recipient *to, const struct receive_interaction *body)
{
    hy_message message = {body->parameter_values.items, body->parameter_values.count, DELIVERY(to, body),
                          .transportation = body->transportation};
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

/* ON(MESSAGE, FUNCTION, ARGUMENTS...): the arguments are taken from `it`, the message. */
#define ON(name, function, ...)                \
    if (callback.type == &name##_type) {       \
        const struct name *it = callback.body; \
        TELL(to, function, __VA_ARGS__);       \
        return;                                \
    }

static void tell_plainly(const struct recipient *to, struct message callback){
    ON(time_advance_grant, time_granted, time_from_bits(to->time_type, it->time))
        ON(time_regulation_enabled, regulation_enabled, time_from_bits(to->time_type, it->time))
            ON(time_constrained_enabled, constraint_enabled, time_from_bits(to->time_type, it->time))
                ON(request_retraction, request_retraction, it->retraction)

                    ON(discover_object_instance, discover_instance, it->instance, it->object_class, it->instance_name,
                       it->producer) ON(provide_attribute_value_update, provide_update, it->instance,
                                        it->attributes.items, it->attributes.count, it->tag)
                        ON(object_instance_name_reservation_succeeded, name_reserved, it->instance_name)
                            ON(object_instance_name_reservation_failed, name_refused, it->instance_name)

                                ON(start_registration_for_object_class, start_registration, it->object_class)
                                    ON(stop_registration_for_object_class, stop_registration, it->object_class)
                                        ON(turn_interactions_on, turn_interactions_on, it->interaction_class)
                                            ON(turn_interactions_off, turn_interactions_off, it->interaction_class)

                                                ON(synchronization_point_registration_succeeded, sync_point_registered,
                                                   it->label) ON(synchronization_point_registration_failed,
                                                                 sync_point_refused, it->label, it->reason)
                                                    ON(announce_synchronization_point, sync_point_announced, it->label,
                                                       it->tag) ON(federation_synchronized, synchronized, it->label,
                                                                   it->failed.items, it->failed.count)
                                                        ON(connection_lost, connection_lost, it->description)}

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
