#include "tests/support/probe_regions.h"

#include <stdlib.h>

#include "tests/support/probe_lines.h"

enum { MOST_DIMENSIONS = 8 };

struct ranges {
    hy_dimension dimensions[MOST_DIMENSIONS];
    uint64_t lower[MOST_DIMENSIONS], upper[MOST_DIMENSIONS];
    size_t count;
};

hy_dimension probe_dimension(struct probe *probe, const char *name)
{
    hy_dimension dimension = 0;
    assert_ok(hy_get_dimension(probe->rti, name, &dimension));
    return dimension;
}

static struct ranges read_ranges(struct probe *probe, const char *text)
{
    struct ranges ranges = {0};
    char *rest = pool_text(&probe->pool, text);
    for (char *range; (range = strtok_r(rest, " ", &rest)); ranges.count++) {
        ranges.dimensions[ranges.count] = probe_dimension(probe, strsep(&range, "="));
        ranges.lower[ranges.count] = strtoull(range, &range, 10);
        ranges.upper[ranges.count] = strtoull(range + strlen(".."), NULL, 10);
    }
    return ranges;
}

void probe_set_ranges(struct probe *probe, hy_region region, const char *ranges)
{
    struct ranges read = read_ranges(probe, ranges);
    for (size_t i = 0; i < read.count; i++)
        assert_ok(hy_set_range(probe->rti, region, read.dimensions[i], read.lower[i], read.upper[i]));
}

void probe_move(struct probe *probe, hy_region region, const char *ranges)
{
    probe_set_ranges(probe, region, ranges);
    assert_ok(hy_commit_regions(probe->rti, &region, 1));
}

hy_region probe_draft_region(struct probe *probe, const char *ranges)
{
    hy_region region = 0;
    struct ranges read = read_ranges(probe, ranges);
    assert_ok(hy_create_region(probe->rti, read.dimensions, read.count, &region));
    probe_set_ranges(probe, region, ranges);
    return region;
}

hy_region probe_region(struct probe *probe, const char *ranges)
{
    hy_region region = probe_draft_region(probe, ranges);
    assert_ok(hy_commit_regions(probe->rti, &region, 1));
    return region;
}

const hy_attribute_regions *probe_pair(struct probe *probe, const char *class, const char *attributes,
                                       struct handle_list regions)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    const hy_region *copy = pool_copy(&probe->pool, regions.items, regions.count * sizeof *copy);
    hy_attribute_regions pair = {handles.items, handles.count, copy, regions.count};
    return pool_copy(&probe->pool, &pair, sizeof pair);
}

hy_instance probe_register_in(struct probe *probe, const char *class, const char *name, const char *attributes,
                              struct handle_list regions)
{
    hy_instance instance = 0;
    probe_reserve(probe, name);
    assert_ok(hy_register_instance_with_regions(probe->rti, probe_class(probe, class),
                                                probe_pair(probe, class, attributes, regions), 1, name, &instance));
    probe_remember(probe, instance, probe_class(probe, class), name);
    return instance;
}

static const char *known_class(struct probe *probe, hy_instance instance)
{
    const char *name = NULL;
    assert_ok(hy_get_object_class_name(probe->rti, probe_class_of(probe, instance), &name));
    return name;
}

void probe_associate(struct probe *probe, hy_instance instance, const char *attributes, struct handle_list regions)
{
    const hy_attribute_regions *pair = probe_pair(probe, known_class(probe, instance), attributes, regions);
    assert_ok(hy_associate_regions(probe->rti, instance, pair, 1));
}

void probe_unassociate(struct probe *probe, hy_instance instance, const char *attributes, struct handle_list regions)
{
    const hy_attribute_regions *pair = probe_pair(probe, known_class(probe, instance), attributes, regions);
    assert_ok(hy_unassociate_regions(probe->rti, instance, pair, 1));
}

void probe_subscribe_in(struct probe *probe, const char *class, const char *attributes, struct handle_list regions)
{
    const hy_attribute_regions *pair = probe_pair(probe, class, attributes, regions);
    assert_ok(hy_subscribe_attributes_with_regions(probe->rti, probe_class(probe, class), pair, 1, false, NULL));
}

void probe_unsubscribe_in(struct probe *probe, const char *class, const char *attributes, struct handle_list regions)
{
    const hy_attribute_regions *pair = probe_pair(probe, class, attributes, regions);
    assert_ok(hy_unsubscribe_attributes_with_regions(probe->rti, probe_class(probe, class), pair, 1));
}

hy_region probe_watch(struct probe *probe, const char *class, const char *attributes, const char *ranges)
{
    hy_region region = probe_region(probe, ranges);
    probe_subscribe_in(probe, class, attributes, REGIONS(region));
    return region;
}

hy_region probe_listen(struct probe *probe, const char *interaction_class, const char *ranges)
{
    hy_region region = probe_region(probe, ranges);
    hy_interaction_class class = probe_interaction(probe, interaction_class);
    assert_ok(hy_subscribe_interaction_with_regions(probe->rti, class, &region, 1, false));
    return region;
}

hy_status probe_send_in(struct probe *probe, const char *class, const char *values, struct handle_list regions,
                        hy_time time)
{
    hy_value read[PROBE_MOST_MEMBERS];
    size_t count = probe_read_values(probe, hy_get_parameter, probe_interaction(probe, class), values, read);
    return hy_send_interaction_with_regions(probe->rti, probe_interaction(probe, class), read, count, regions.items,
                                            regions.count, HY_NO_TAG, time, &probe->retraction);
}
