/* Clause 6, object management. */
#include "lrc-thin/arguments.h"
#include "lrc-thin/call.h"

hy_status hy_reserve_name(hy_rti *rti, const char *name)
{
    return rti_call(rti, MESSAGE(reserve_object_instance_name, name));
}

hy_status hy_release_name(hy_rti *rti, const char *name)
{
    return rti_call(rti, MESSAGE(release_object_instance_name, name));
}

hy_status hy_reserve_names(hy_rti *rti, const char *const *names, size_t count)
{
    return rti_call(rti, MESSAGE(reserve_multiple_object_instance_name, {names, count}));
}

hy_status hy_release_names(hy_rti *rti, const char *const *names, size_t count)
{
    return rti_call(rti, MESSAGE(release_multiple_object_instance_name, {names, count}));
}

hy_status hy_register_instance(hy_rti *rti, hy_object_class object_class, const char *name, hy_instance *instance)
{
    return QUERY(rti, instance, register_object_instance, object_class, name);
}

hy_status hy_update_attributes(hy_rti *rti, hy_instance instance, const hy_value *values, size_t count, hy_bytes tag,
                               hy_time time, hy_retraction *retraction)
{
    struct value_list list = {values, count};
    uint64_t stamp = time_to_bits(time);
    struct message call = MESSAGE(update_attribute_values, instance, list, tag, stamp, time.is_set);
    hy_status status = rti_begin_timed_call(rti, call, time);
    if (status)
        return status;
    enum passage passage = mirror_judge_update(&rti->mirror, instance, list, time.is_set ? &stamp : NULL);
    return rti_finish_send(rti, call, passage, retraction);
}

hy_status hy_send_interaction(hy_rti *rti, hy_interaction_class interaction_class, const hy_value *values, size_t count,
                              hy_bytes tag, hy_time time, hy_retraction *retraction)
{
    struct value_list list = {values, count};
    uint64_t stamp = time_to_bits(time);
    struct message call = MESSAGE(send_interaction, interaction_class, list, tag, stamp, time.is_set);
    hy_status status = rti_begin_timed_call(rti, call, time);
    if (status)
        return status;
    enum passage passage = mirror_judge_interaction(&rti->mirror, interaction_class, list, time.is_set ? &stamp : NULL);
    return rti_finish_send(rti, call, passage, retraction);
}

hy_status hy_delete_instance(hy_rti *rti, hy_instance instance, hy_bytes tag, hy_time time, hy_retraction *retraction)
{
    struct message call = MESSAGE(delete_object_instance, instance, tag, time_to_bits(time), time.is_set);
    hy_status status = rti_begin_timed_call(rti, call, time);
    return status ? status : rti_finish_send(rti, call, PASSAGE_WAITED, retraction);
}

hy_status hy_delete_instance_locally(hy_rti *rti, hy_instance instance)
{
    return rti_call(rti, MESSAGE(local_delete_object_instance, instance));
}

hy_status hy_request_instance_update(hy_rti *rti, hy_instance instance, const hy_attribute *attributes, size_t count,
                                     hy_bytes tag)
{
    return rti_call(rti, MESSAGE(request_object_instance_attribute_value_update, instance, {attributes, count}, tag));
}

hy_status hy_request_class_update(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                  size_t count, hy_bytes tag)
{
    return rti_call(rti, MESSAGE(request_object_class_attribute_value_update, object_class, {attributes, count}, tag));
}

hy_status hy_change_attribute_transportation(hy_rti *rti, hy_instance instance, const hy_attribute *attributes,
                                             size_t count, hy_transportation transportation)
{
    return rti_call(
        rti, MESSAGE(request_attribute_transportation_type_change, instance, {attributes, count}, transportation));
}

hy_status hy_query_attribute_transportation(hy_rti *rti, hy_instance instance, hy_attribute attribute)
{
    return rti_call(rti, MESSAGE(query_attribute_transportation_type, instance, attribute));
}

hy_status hy_change_interaction_transportation(hy_rti *rti, hy_interaction_class interaction_class,
                                               hy_transportation transportation)
{
    return rti_call(rti, MESSAGE(request_interaction_transportation_type_change, interaction_class, transportation));
}

hy_status hy_query_interaction_transportation(hy_rti *rti, hy_federate federate, hy_interaction_class interaction_class)
{
    return rti_call(rti, MESSAGE(query_interaction_transportation_type, federate, interaction_class));
}

hy_status hy_set_attribute_transportation(hy_rti *rti, hy_instance instance, const hy_attribute *attributes,
                                          size_t count, hy_transportation transportation)
{
    return rti_call(rti, MESSAGE(set_attribute_transportation, instance, {attributes, count}, transportation));
}

hy_status hy_set_interaction_transportation(hy_rti *rti, hy_interaction_class interaction_class,
                                            hy_transportation transportation)
{
    return rti_call(rti, MESSAGE(set_interaction_transportation, interaction_class, transportation));
}
