/* Clause 9, data distribution management, and its support services. */
#include "lrc-thin/arguments.h"
#include "lrc-thin/call.h"

/* The codecs read a message's members by their offsets, so the federate's pairs can stand for ours. */
_Static_assert(sizeof(hy_attribute_regions) == sizeof(struct attribute_regions) &&
                   offsetof(hy_attribute_regions, regions) == offsetof(struct attribute_regions, regions),
               "pairs are laid out alike");
#define PAIRS                                          \
    {                                                  \
        (const struct attribute_regions *)pairs, count \
    }

hy_status hy_create_region(hy_rti *rti, const hy_dimension *dimensions, size_t count, hy_region *region)
{
    return QUERY(rti, region, create_region, {dimensions, count});
}

hy_status hy_delete_region(hy_rti *rti, hy_region region)
{
    return rti_call(rti, MESSAGE(delete_region, region));
}

hy_status hy_get_region_dimensions(hy_rti *rti, hy_region region, const hy_dimension **dimensions, size_t *count)
{
    return rti_query_handles(rti, MESSAGE(get_dimension_handle_set, region), dimensions, count);
}

hy_status hy_get_range(hy_rti *rti, hy_region region, hy_dimension dimension, uint64_t *lower, uint64_t *upper)
{
    if (!lower || !upper)
        return rti_fail_no_result(__func__);
    struct range_bounds range;
    hy_status status = QUERY(rti, &range, get_range_bounds, region, dimension);
    if (status)
        return status;
    *lower = (uint64_t)range.lower;
    *upper = (uint64_t)range.upper;
    return HY_OK;
}

hy_status hy_set_range(hy_rti *rti, hy_region region, hy_dimension dimension, uint64_t lower, uint64_t upper)
{
    struct message call =
        MESSAGE(set_range_bounds, region, dimension, {.lower = (int64_t)lower, .upper = (int64_t)upper});
    hy_status status = rti_begin_call(rti, call);
    if (status)
        return status;
    bool is_sure = mirror_allows_range(&rti->mirror, region, (struct range){dimension, lower, upper});
    return rti_end_call(rti, is_sure ? rti_queue_quietly(rti, call) : rti_send_and_wait(rti, call, NULL));
}

hy_status hy_commit_regions(hy_rti *rti, const hy_region *regions, size_t count)
{
    struct message call = MESSAGE(commit_region_modifications, {regions, count});
    hy_status status = rti_begin_call(rti, call);
    if (status)
        return status;
    bool is_sure = mirror_allows_commit(&rti->mirror, (struct handle_list){regions, count});
    return rti_end_call(rti, is_sure ? rti_send_quietly(rti, call, false) : rti_send_and_wait(rti, call, NULL));
}

hy_status hy_register_instance_with_regions(hy_rti *rti, hy_object_class object_class,
                                            const hy_attribute_regions *pairs, size_t count, const char *name,
                                            hy_instance *instance)
{
    return QUERY(rti, instance, register_object_instance_with_regions, object_class, PAIRS, name);
}

hy_status hy_associate_regions(hy_rti *rti, hy_instance instance, const hy_attribute_regions *pairs, size_t count)
{
    return rti_call(rti, MESSAGE(associate_regions_for_updates, instance, PAIRS));
}

hy_status hy_unassociate_regions(hy_rti *rti, hy_instance instance, const hy_attribute_regions *pairs, size_t count)
{
    return rti_call(rti, MESSAGE(unassociate_regions_for_updates, instance, PAIRS));
}

hy_status hy_subscribe_attributes_with_regions(hy_rti *rti, hy_object_class object_class,
                                               const hy_attribute_regions *pairs, size_t count, bool passive,
                                               const char *rate)
{
    return rti_call(rti, MESSAGE(subscribe_object_class_attributes_with_regions, object_class, PAIRS, passive,
                                 .has_passive = true, .rate = rate));
}

hy_status hy_unsubscribe_attributes_with_regions(hy_rti *rti, hy_object_class object_class,
                                                 const hy_attribute_regions *pairs, size_t count)
{
    return rti_call(rti, MESSAGE(unsubscribe_object_class_attributes_with_regions, object_class, PAIRS));
}

hy_status hy_subscribe_interaction_with_regions(hy_rti *rti, hy_interaction_class interaction_class,
                                                const hy_region *regions, size_t count, bool passive)
{
    return rti_call(rti, MESSAGE(subscribe_interaction_class_with_regions, interaction_class, {regions, count}, passive,
                                 .has_passive = true));
}

hy_status hy_unsubscribe_interaction_with_regions(hy_rti *rti, hy_interaction_class interaction_class,
                                                  const hy_region *regions, size_t count)
{
    return rti_call(rti, MESSAGE(unsubscribe_interaction_class_with_regions, interaction_class, {regions, count}));
}

hy_status hy_send_interaction_with_regions(hy_rti *rti, hy_interaction_class interaction_class, const hy_value *values,
                                           size_t count, const hy_region *regions, size_t region_count, hy_bytes tag,
                                           hy_time time, hy_retraction *retraction)
{
    struct value_list list = {values, count};
    struct handle_list places = {regions, region_count};
    uint64_t stamp = time_to_bits(time);
    struct message call =
        MESSAGE(send_interaction_with_regions, interaction_class, list, places, tag, stamp, time.is_set);
    hy_status status = rti_begin_timed_call(rti, call, time);
    if (status)
        return status;
    enum passage passage =
        mirror_allows_regions(&rti->mirror, interaction_class, places)
            ? mirror_judge_interaction(&rti->mirror, interaction_class, list, time.is_set ? &stamp : NULL)
            : PASSAGE_WAITED;
    return rti_finish_send(rti, call, passage, retraction);
}

hy_status hy_request_update_with_regions(hy_rti *rti, hy_object_class object_class, const hy_attribute_regions *pairs,
                                         size_t count, hy_bytes tag)
{
    return rti_call(rti, MESSAGE(request_attribute_value_update_with_regions, object_class, PAIRS, tag));
}

hy_status hy_get_matcher(hy_rti *rti, const char **name)
{
    return QUERY(rti, name, get_matcher, 0);
}

hy_status hy_get_ddm_statistics(hy_rti *rti, hy_ddm_statistics *statistics)
{
    struct region_traffic traffic;
    hy_status status = statistics ? QUERY(rti, &traffic, get_region_traffic, 0) : rti_fail_no_result(__func__);
    if (!status)
        *statistics = (hy_ddm_statistics){traffic.region_updates, traffic.update_region_moves, traffic.messages_sent,
                                          traffic.messages_discarded};
    return status;
}

static struct attribute_regions pair_of(hy_attribute_regions pair)
{
    return (struct attribute_regions){{pair.attributes, pair.attribute_count}, {pair.regions, pair.region_count}};
}

hy_status hy_replace_subscription_with_regions(hy_rti *rti, hy_object_class object_class, hy_attribute_regions pair,
                                               bool passive, bool *had_any)
{
    return QUERY(rti, had_any, replace_subscription_with_regions, object_class, pair_of(pair), passive);
}

hy_status hy_replace_associations(hy_rti *rti, hy_instance instance, hy_attribute_regions pair, bool *had_any)
{
    struct attribute_regions only = pair_of(pair);
    return QUERY(rti, had_any, replace_associations, instance, {&only, 1});
}

hy_status hy_register_named_instance(hy_rti *rti, hy_object_class object_class, const hy_attribute_regions *pairs,
                                     size_t count, const char *name, hy_instance *instance)
{
    return QUERY(rti, instance, register_named_instance, name, object_class, PAIRS);
}

hy_status hy_create_extent(hy_rti *rti, hy_space space, hy_region first, hy_region *extent)
{
    return QUERY(rti, extent, create_extent, space, first, first != 0);
}

hy_status hy_get_extents(hy_rti *rti, hy_region first, const hy_region **extents, size_t *count)
{
    return rti_query_handles(rti, MESSAGE(get_extents, first), extents, count);
}

hy_status hy_get_extent_space(hy_rti *rti, hy_region extent, hy_space *space)
{
    return QUERY(rti, space, get_extent_space, extent);
}
