/* Clause 5, declaration management. */
#include "lrc-thin/call.h"

hy_status hy_publish_attributes(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes, size_t count)
{
    return rti_call(rti, MESSAGE(publish_object_class_attributes, object_class, {attributes, count}));
}

hy_status hy_unpublish_attributes(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                  size_t count)
{
    return rti_call(
        rti, MESSAGE(unpublish_object_class_attributes, object_class, {attributes, count}, .has_attributes = true));
}

hy_status hy_unpublish_object_class(hy_rti *rti, hy_object_class object_class)
{
    return rti_call(rti, MESSAGE(unpublish_object_class_attributes, object_class));
}

hy_status hy_publish_interaction(hy_rti *rti, hy_interaction_class interaction_class)
{
    return rti_call(rti, MESSAGE(publish_interaction_class, interaction_class));
}

hy_status hy_unpublish_interaction(hy_rti *rti, hy_interaction_class interaction_class)
{
    return rti_call(rti, MESSAGE(unpublish_interaction_class, interaction_class));
}

hy_status hy_subscribe_attributes(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                  size_t count)
{
    return hy_subscribe_attributes_with(rti, object_class, attributes, count, false, NULL);
}

hy_status hy_subscribe_attributes_with(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                       size_t count, bool passive, const char *rate)
{
    return rti_call(rti, MESSAGE(subscribe_object_class_attributes, object_class, {attributes, count}, passive,
                                 .has_passive = true, .rate = rate));
}

hy_status hy_unsubscribe_attributes(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                    size_t count)
{
    return rti_call(
        rti, MESSAGE(unsubscribe_object_class_attributes, object_class, {attributes, count}, .has_attributes = true));
}

hy_status hy_unsubscribe_object_class(hy_rti *rti, hy_object_class object_class)
{
    return rti_call(rti, MESSAGE(unsubscribe_object_class, object_class));
}

hy_status hy_subscribe_interaction(hy_rti *rti, hy_interaction_class interaction_class)
{
    return hy_subscribe_interaction_with(rti, interaction_class, false);
}

hy_status hy_subscribe_interaction_with(hy_rti *rti, hy_interaction_class interaction_class, bool passive)
{
    return rti_call(rti, MESSAGE(subscribe_interaction_class, interaction_class, passive, .has_passive = true));
}

hy_status hy_unsubscribe_interaction(hy_rti *rti, hy_interaction_class interaction_class)
{
    return rti_call(rti, MESSAGE(unsubscribe_interaction_class, interaction_class));
}

hy_status hy_replace_publication(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                 size_t count, bool *had_any)
{
    return QUERY(rti, had_any, replace_publication, object_class, {attributes, count});
}

hy_status hy_replace_subscription(hy_rti *rti, hy_object_class object_class, const hy_attribute *attributes,
                                  size_t count, bool passive, bool *had_any)
{
    return QUERY(rti, had_any, replace_subscription, object_class, {attributes, count}, passive);
}

hy_status hy_get_interaction_declarations(hy_rti *rti, hy_interaction_class interaction_class, hy_region region,
                                          bool *is_published, bool *is_subscribed)
{
    struct interaction_declarations declarations;
    hy_status status = QUERY(rti, &declarations, get_interaction_declarations, interaction_class, region, region != 0);
    if (!status && is_published)
        *is_published = declarations.is_published;
    if (!status && is_subscribed)
        *is_subscribed = declarations.is_subscribed;
    return status;
}
