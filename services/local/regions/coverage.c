#include "services/local/regions/coverage.h"

#include "services/local/local.h"

struct search {
    struct coverage *coverage;
    struct handle_list attributes;
    struct pool *pool;
};

static void widen(struct handle_list *set, const struct search *search)
{
    LIST_EACH (hy_attribute, attribute, search->attributes) {
        if (handles_contain(*set, *attribute))
            continue;
        *set = handles_union(search->pool, *set, search->attributes);
        return;
    }
}

static void cover_zone(void *context, void *found)
{
    const struct search *search = context;
    const struct zone *zone = found;
    struct handle_list *set = map_get(&search->coverage->of_zones, zone->news.zone);
    if (!set)
        map_put(&search->coverage->of_zones, zone->news.zone, set = pool_new(search->pool, sizeof *set));
    widen(set, search);
}

struct coverage coverage_of(struct node *node, struct requested_regions_list places)
{
    struct coverage coverage = {!places.count};
    LIST_EACH (struct requested_regions, place, places) {
        struct search search = {&coverage, place->attributes, &node->local->pool};
        LIST_EACH (struct box, box, place->regions) {
            if (!box->ranges.count || !box_is_sound(box->ranges, UINT64_MAX))
                continue;
            widen(&coverage.of_default, &search);
            matcher_search(atlas_matcher(node), SIDE_UPDATE, box->ranges, (struct visitor){cover_zone, &search});
        }
    }
    return coverage;
}

bool coverage_takes_in(const struct coverage *coverage, const struct instance *instance, hy_federate owner,
                       hy_attribute attribute)
{
    if (coverage->is_total)
        return true;
    struct tie_list ties = associations_of(instance, owner, attribute);
    LIST_EACH (struct tie, tie, ties) {
        const struct handle_list *set = map_get(&coverage->of_zones, tie->zone->news.zone);
        if (set && handles_contain(*set, attribute))
            return true;
    }
    return !ties.count && handles_contain(coverage->of_default, attribute);
}

void coverage_free(struct coverage *coverage)
{
    map_free(&coverage->of_zones, NULL);
}

static bool overlaps_any(struct range_list box, struct box_list others)
{
    LIST_EACH (struct box, other, others)
        if (boxes_overlap(box, other->ranges))
            return true;
    return !others.count && box.count;
}

bool places_take_in(struct requested_regions_list places, hy_attribute attribute, struct box_list where)
{
    LIST_EACH (struct requested_regions, place, places)
        for (size_t i = 0; i < place->regions.count && handles_overlap(ONE_HANDLE(attribute), place->attributes); i++)
            if (overlaps_any(place->regions.items[i].ranges, where))
                return true;
    return !places.count;
}
