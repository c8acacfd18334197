#include "services/local/regions/regions.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/node.h"
#include "services/local/regions/subscriptions.h"
#include "services/local/task.h"

/* A zone's number is its region's handle, and then its place among that region's zones. */
enum { ZONE_BITS = 20 };

struct region *regions_insert(struct federate *federate, hy_region handle, struct range_list ranges)
{
    struct region *region = memory_new(sizeof *region);
    region->handle = handle;
    LIST_STORE(region->drafted, ranges);
    LIST_STORE(region->committed, ranges);
    map_put(&federate->regions.by_handle, handle, region);
    return region;
}

void regions_mirror(struct federate *federate, const struct region *region)
{
    struct range *extent = pool_new(&federate->local->pool, region->drafted.count * sizeof *extent), *next = extent;
    LIST_EACH (struct range, range, region->drafted)
        *next++ =
            (struct range){range->dimension, 0, model_dimension(federate->node->model, range->dimension)->upper_bound};
    federate_mirror(federate, MESSAGE(mirror_region, region->handle, true, {extent, region->drafted.count},
                                      region->is_committed, region->was_subscribed));
}

void regions_mirror_all(struct federate *federate)
{
    MAP_EACH (struct region, region, &federate->regions.by_handle)
        regions_mirror(federate, region);
}

/* ---- Checks */

static hy_status refuse_unknown(struct federate *federate)
{
    return fail(HY_INVALID_REGION, "no region has the handle %" PRIu64, *(const hy_region *)federate->call.notes);
}

hy_status regions_check_own(struct federate *federate, struct handle_list regions)
{
    static step *const then[] = {refuse_unknown, NULL};
    LIST_EACH (hy_region, handle, regions) {
        if (map_get(&federate->regions.by_handle, *handle))
            continue;
        if (conveyed_find(federate, *handle))
            return fail(HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "region %" PRIu64 " is a copy of a sender's", *handle);
        federate->call.notes = pool_copy(&federate->call.pool, handle, sizeof *handle);
        return task_after_ask(federate, &federate->node->ddms,
                              MESSAGE(check_region, .federate = federate->handle, *handle), UNTIL_ANSWERED, then);
    }
    return HY_OK;
}

static hy_status check_usable(const struct model *model, const struct region *region, struct handle_list available,
                              const char *name)
{
    if (!region->is_committed)
        return fail(HY_INVALID_REGION, "region %" PRIu64 " has never been committed", region->handle);
    LIST_EACH (struct range, range, region->committed)
        if (!handles_overlap(ONE_HANDLE(range->dimension), available))
            return fail(HY_INVALID_REGION_CONTEXT,
                        "region %" PRIu64 " has the dimension %s, which the FOM does not give to %s", region->handle,
                        model_dimension(model, range->dimension)->name, name);
    return HY_OK;
}

hy_status regions_check_usable(struct federate *federate, struct handle_list regions, struct handle_list available,
                               const char *name)
{
    hy_status status = regions_check_own(federate, regions);
    for (size_t i = 0; i < regions.count && !status; i++)
        status = check_usable(federate->node->model, map_get(&federate->regions.by_handle, regions.items[i]), available,
                              name);
    return status;
}

hy_status regions_check_own_pairs(struct federate *federate, hy_object_class class, struct attribute_regions_list pairs)
{
    const struct model *model = federate->node->model;
    hy_status status = model_check_class(model, class);
    for (size_t i = 0; i < pairs.count && !status; i++)
        status = model_check_attributes(model, class, pairs.items[i].attributes)
                     ?: regions_check_own(federate, pairs.items[i].regions);
    return status;
}

hy_status regions_check_pairs(struct federate *federate, hy_object_class class, struct attribute_regions_list pairs)
{
    hy_status status = regions_check_own_pairs(federate, class, pairs);
    LIST_EACH (struct attribute_regions, pair, pairs) {
        for (size_t i = 0; i < pair->attributes.count && !status; i++) {
            const struct model_attribute *attribute = model_attribute(federate->node->model, pair->attributes.items[i]);
            status = regions_check_usable(federate, pair->regions, attribute->dimensions, attribute->name);
        }
    }
    return status;
}

/* ---- Realizations */

static int by_dimension(const void *left, const void *right)
{
    const struct range *a = left, *b = right;
    return (a->dimension > b->dimension) - (a->dimension < b->dimension);
}

static struct range_list box_of(const struct model *model, const struct region *region, struct handle_list available,
                                struct pool *pool)
{
    struct range *ranges = pool_new(pool, (region->committed.count + available.count) * sizeof *ranges);
    size_t count = 0;
    LIST_EACH (struct range, range, region->committed)
        ranges[count++] = *range;
    LIST_EACH (hy_dimension, handle, available) {
        const struct model_dimension *dimension = model_dimension(model, *handle);
        if (dimension->default_upper && !box_range(region->committed, *handle))
            ranges[count++] = (struct range){*handle, dimension->default_lower, dimension->default_upper};
    }
    if (count > region->committed.count)
        qsort(ranges, count, sizeof *ranges, by_dimension);
    return (struct range_list){ranges, count};
}

struct range_list regions_box(struct federate *federate, hy_region handle, struct handle_list available,
                              struct pool *pool)
{
    return box_of(federate->node->model, map_get(&federate->regions.by_handle, handle), available, pool);
}

static struct realization *add_realization(struct federate *federate, struct region *region, enum side side,
                                           struct range_list box)
{
    struct realization *realization = memory_new(sizeof *realization);
    uint64_t number = region->handle << ZONE_BITS | region->realizations.count;
    realization->region = region;
    realization->zone = atlas_zone(federate->node, (struct zone_news){number, federate->handle, federate->node->number,
                                                                      side == SIDE_SUBSCRIPTION});
    realization->zone->realization = realization;
    LIST_STORE(realization->box, box);
    vector_push(&region->realizations, realization);
    return realization;
}

struct realization *regions_realize(struct federate *federate, hy_region handle, enum side side,
                                    struct handle_list available)
{
    struct region *region = map_get(&federate->regions.by_handle, handle);
    struct range_list box = box_of(federate->node->model, region, available, &federate->local->pool);
    VECTOR_EACH (struct realization, realization, &region->realizations)
        if (realization->zone->news.is_subscription == (side == SIDE_SUBSCRIPTION) &&
            boxes_have_same_dimensions(realization->box, box))
            return realization;
    return add_realization(federate, region, side, box);
}

struct realization *regions_add_zone(struct federate *federate, struct region *region, const struct saved_zone *saved)
{
    return add_realization(federate, region, saved->is_subscription ? SIDE_SUBSCRIPTION : SIDE_UPDATE, saved->ranges);
}

void regions_note_change(struct federate *federate, struct realization *realization)
{
    if (!realization->is_changed && realization->box.count)
        vector_push(&federate->regions.changed, realization);
    realization->is_changed = realization->box.count;
}

void regions_show(struct federate *federate, struct realization *realization)
{
    if (!realization->is_shown)
        regions_note_change(federate, realization);
    realization->is_shown = true;
}

struct zone_news realization_news(const struct realization *realization)
{
    struct zone_news news = realization->zone->news;
    bool is_placed = realization->is_shown || realization->uses.count;
    news.ranges = is_placed ? realization->box : (struct range_list){0};
    news.uses = realization->uses;
    return news;
}

hy_status regions_apply(struct federate *federate)
{
    VECTOR_EACH (struct realization, realization, &federate->regions.changed) {
        struct zone_news news = realization_news(realization);
        atlas_apply(federate->node, &news);
        realization->is_changed = realization->has_new_uses = false;
    }
    federate->regions.changed.count = 0;
    if (federate->node->model->delay_subscription_evaluation)
        timekeeper_stir(federate->node); /* another message may now be the next */
    atlas_review(federate->node);
    return HY_OK;
}

/* ---- Ending them */

void region_withdraw(struct federate *federate, struct region *region)
{
    VECTOR_EACH (struct realization, realization, &region->realizations) {
        subscriptions_replace(federate, realization, (struct region_use_list){0});
        realization->is_shown = false;
        if (realization->zone->entry)
            regions_note_change(federate, realization);
    }
}

hy_status regions_withdraw_all(struct federate *federate)
{
    MAP_EACH (struct region, region, &federate->regions.by_handle)
        region_withdraw(federate, region);
    return HY_OK;
}

void region_free(struct federate *federate, struct region *region)
{
    VECTOR_EACH (struct realization, realization, &region->realizations) {
        struct zone_news gone = realization->zone->news;
        gone.ranges.count = gone.uses.count = 0;
        realization->zone->realization = NULL;
        atlas_apply(federate->node, &gone);
        free((void *)realization->box.items);
        free((void *)realization->uses.items);
        free((void *)realization->told.items);
    }
    vector_free(&region->realizations, free);
    free((void *)region->drafted.items);
    free((void *)region->committed.items);
    free(map_take(&federate->regions.by_handle, region->handle));
}

void regions_free(struct federate *federate)
{
    MAP_EACH (struct region, region, &federate->regions.by_handle)
        region_free(federate, region);
    vector_free(&federate->regions.changed, NULL);
    map_free(&federate->regions.use_counts, free);
    federate->regions = (struct regions){0};
}
