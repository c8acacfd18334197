/* Clause 10, support services. Those that deliver callbacks are in evoke.c. */
#include "lrc-thin/call.h"

hy_status hy_get_automatic_resign(hy_rti *rti, hy_resign_action *action)
{
    return QUERY(rti, action, get_automatic_resign_directive, 0);
}

hy_status hy_set_automatic_resign(hy_rti *rti, hy_resign_action action)
{
    return rti_call(rti, MESSAGE(set_automatic_resign_directive, action));
}

hy_status hy_get_federate(hy_rti *rti, const char *name, hy_federate *federate)
{
    return QUERY(rti, federate, get_federate_handle, name);
}

hy_status hy_get_federate_name(hy_rti *rti, hy_federate federate, const char **name)
{
    return QUERY(rti, name, get_federate_name, federate);
}

hy_status hy_get_object_class(hy_rti *rti, const char *name, hy_object_class *object_class)
{
    return QUERY(rti, object_class, get_object_class_handle, name);
}

hy_status hy_get_object_class_name(hy_rti *rti, hy_object_class object_class, const char **name)
{
    return QUERY(rti, name, get_object_class_name, object_class);
}

hy_status hy_get_instance_class(hy_rti *rti, hy_instance instance, hy_object_class *object_class)
{
    return QUERY(rti, object_class, get_known_object_class_handle, instance);
}

hy_status hy_get_instance(hy_rti *rti, const char *name, hy_instance *instance)
{
    return QUERY(rti, instance, get_object_instance_handle, name);
}

hy_status hy_get_instance_name(hy_rti *rti, hy_instance instance, const char **name)
{
    return QUERY(rti, name, get_object_instance_name, instance);
}

hy_status hy_get_attribute(hy_rti *rti, hy_object_class object_class, const char *name, hy_attribute *attribute)
{
    return QUERY(rti, attribute, get_attribute_handle, object_class, name);
}

hy_status hy_get_attribute_name(hy_rti *rti, hy_object_class object_class, hy_attribute attribute, const char **name)
{
    return QUERY(rti, name, get_attribute_name, object_class, attribute);
}

hy_status hy_get_update_rate(hy_rti *rti, const char *name, double *rate)
{
    return QUERY(rti, rate, get_update_rate_value, name);
}

hy_status hy_get_attribute_update_rate(hy_rti *rti, hy_instance instance, hy_attribute attribute, double *rate)
{
    return QUERY(rti, rate, get_update_rate_value_for_attribute, instance, attribute);
}

hy_status hy_get_interaction_class(hy_rti *rti, const char *name, hy_interaction_class *interaction_class)
{
    return QUERY(rti, interaction_class, get_interaction_class_handle, name);
}

hy_status hy_get_interaction_class_name(hy_rti *rti, hy_interaction_class interaction_class, const char **name)
{
    return QUERY(rti, name, get_interaction_class_name, interaction_class);
}

hy_status hy_get_parameter(hy_rti *rti, hy_interaction_class interaction_class, const char *name,
                           hy_parameter *parameter)
{
    return QUERY(rti, parameter, get_parameter_handle, interaction_class, name);
}

hy_status hy_get_parameter_name(hy_rti *rti, hy_interaction_class interaction_class, hy_parameter parameter,
                                const char **name)
{
    return QUERY(rti, name, get_parameter_name, interaction_class, parameter);
}

hy_status hy_get_order(hy_rti *rti, const char *name, hy_order *order)
{
    return QUERY(rti, order, get_order_type, name);
}

hy_status hy_get_order_name(hy_rti *rti, hy_order order, const char **name)
{
    return QUERY(rti, name, get_order_name, order);
}

hy_status hy_get_transportation(hy_rti *rti, const char *name, hy_transportation *transportation)
{
    return QUERY(rti, transportation, get_transportation_type_handle, name);
}

hy_status hy_get_transportation_name(hy_rti *rti, hy_transportation transportation, const char **name)
{
    return QUERY(rti, name, get_transportation_type_name, transportation);
}

hy_status hy_get_attribute_dimensions(hy_rti *rti, hy_object_class object_class, hy_attribute attribute,
                                      const hy_dimension **dimensions, size_t *count)
{
    return rti_query_handles(rti, MESSAGE(get_available_dimensions_for_class_attribute, object_class, attribute),
                             dimensions, count);
}

hy_status hy_get_interaction_dimensions(hy_rti *rti, hy_interaction_class interaction_class,
                                        const hy_dimension **dimensions, size_t *count)
{
    return rti_query_handles(rti, MESSAGE(get_available_dimensions_for_interaction_class, interaction_class),
                             dimensions, count);
}

hy_status hy_get_dimension(hy_rti *rti, const char *name, hy_dimension *dimension)
{
    return QUERY(rti, dimension, get_dimension_handle, name);
}

hy_status hy_get_dimension_name(hy_rti *rti, hy_dimension dimension, const char **name)
{
    return QUERY(rti, name, get_dimension_name, dimension);
}

hy_status hy_get_dimension_upper_bound(hy_rti *rti, hy_dimension dimension, uint64_t *upper_bound)
{
    return QUERY(rti, (int64_t *)upper_bound, get_dimension_upper_bound, dimension);
}

hy_status hy_normalize_federate(hy_rti *rti, hy_federate federate, uint64_t *point)
{
    return QUERY(rti, (int64_t *)point, normalize_federate_handle, federate);
}

hy_status hy_normalize_service_group(hy_rti *rti, hy_service_group group, uint64_t *point)
{
    return QUERY(rti, (int64_t *)point, normalize_service_group, group);
}

hy_status hy_enable_class_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(enable_object_class_relevance_advisory_switch, 0));
}

hy_status hy_disable_class_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(disable_object_class_relevance_advisory_switch, 0));
}

hy_status hy_enable_attribute_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(enable_attribute_relevance_advisory_switch, 0));
}

hy_status hy_disable_attribute_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(disable_attribute_relevance_advisory_switch, 0));
}

hy_status hy_enable_scope_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(enable_attribute_scope_advisory_switch, 0));
}

hy_status hy_disable_scope_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(disable_attribute_scope_advisory_switch, 0));
}

hy_status hy_enable_interaction_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(enable_interaction_relevance_advisory_switch, 0));
}

hy_status hy_disable_interaction_advisories(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(disable_interaction_relevance_advisory_switch, 0));
}

hy_status hy_match_name(hy_rti *rti, hy_name_kind kind, hy_handle scope, const char *name, hy_handle *handle)
{
    return QUERY(rti, handle, match_name, kind, scope, name);
}

hy_status hy_get_space_name(hy_rti *rti, hy_space space, const char **name)
{
    return QUERY(rti, name, get_space_name, space);
}

hy_status hy_get_space_dimensions(hy_rti *rti, hy_space space, const hy_dimension **dimensions, size_t *count)
{
    return rti_query_handles(rti, MESSAGE(get_space_dimensions, space), dimensions, count);
}

hy_status hy_get_attribute_space(hy_rti *rti, hy_object_class object_class, hy_attribute attribute, hy_space *space)
{
    return QUERY(rti, space, get_attribute_space, object_class, attribute);
}

hy_status hy_get_interaction_space(hy_rti *rti, hy_interaction_class interaction_class, hy_space *space)
{
    return QUERY(rti, space, get_interaction_space, interaction_class);
}
