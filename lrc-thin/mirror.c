#include "lrc-thin/mirror.h"

#include "base/memory.h"
#include "hla/box.h"

/* What may be sent for one instance or interaction class. */
struct permit {
    struct handle_list allowed, stamped, dimensions; /* in `storage`; the first two are sets */
    bool always_stamped;
    hy_handle storage[];
};

static struct handle_list copy_to(hy_handle *storage, struct handle_list list)
{
    if (list.count)
        memcpy(storage, list.items, list.count * sizeof *storage);
    return (struct handle_list){storage, list.count};
}

/* Without memory the subject stays unknown, and its sends wait. */
static void add_permit(struct map *permits, hy_handle subject, const struct permit *terms)
{
    size_t count = terms->allowed.count + terms->stamped.count;
    struct permit *permit = memory_new(sizeof *permit + (count + terms->dimensions.count) * sizeof(hy_handle));
    if (!permit)
        return;
    permit->allowed = copy_to(permit->storage, terms->allowed);
    permit->stamped = copy_to(permit->storage + terms->allowed.count, terms->stamped);
    permit->dimensions = copy_to(permit->storage + count, terms->dimensions);
    permit->always_stamped = terms->always_stamped;
    if (!map_put(permits, subject, permit))
        free(permit);
}

static void on_owned(struct mirror *mirror, const struct mirror_owned *owned)
{
    free(map_take(&mirror->owned, owned->instance));
    if (owned->attributes.count)
        add_permit(&mirror->owned, owned->instance, &(struct permit){owned->attributes, owned->stamped});
}

static void on_published(struct mirror *mirror, const struct mirror_published *change)
{
    free(map_take(&mirror->published, change->interaction_class));
    if (change->published)
        add_permit(&mirror->published, change->interaction_class,
                   &(struct permit){change->parameters, NO_HANDLES, change->dimensions, change->stamped});
}

/* It is kept in one piece with its ranges. */
static void on_region(struct mirror *mirror, const struct mirror_region *change)
{
    free(map_take(&mirror->regions, change->region));
    size_t size = change->extent.count * sizeof(struct range);
    struct mirror_region *region = change->exists ? memory_new(sizeof *region + size) : NULL;
    if (!region)
        return;
    *region = *change;
    region->extent.items = size ? memcpy(region + 1, change->extent.items, size) : NULL;
    if (!map_put(&mirror->regions, change->region, region))
        free(region);
}

/* A restore gives a joined federate another handle. Until the new clock comes, the old one still tells the time type.
 */
static void on_membership(struct mirror *mirror, const struct mirror_membership *change)
{
    struct mirror before = *mirror;
    mirror_forget(mirror);
    if (!change->federate)
        return;
    *mirror = (struct mirror){.federate = change->federate,
                              .is_paused = before.is_paused,
                              .has_clock = before.has_clock,
                              .clock_is_doubted = true,
                              .clock = before.clock,
                              .serial = change->serial};
}

static void on_clock(struct mirror *mirror, const struct mirror_clock *change)
{
    mirror->clock = change->clock;
    mirror->has_clock = true;
    mirror->clock_is_doubted = change->doubted;
}

void mirror_apply(struct mirror *mirror, struct message change)
{
    if (change.type == &mirror_owned_type)
        on_owned(mirror, change.body);
    else if (change.type == &mirror_published_type)
        on_published(mirror, change.body);
    else if (change.type == &mirror_region_type)
        on_region(mirror, change.body);
    else if (change.type == &mirror_clock_type)
        on_clock(mirror, change.body);
    else if (change.type == &mirror_membership_type)
        on_membership(mirror, change.body);
}

void mirror_consume(struct mirror *mirror, struct message callback)
{
    const struct type *type = callback.type;
    if (type == &initiate_federate_save_type || type == &federation_restore_begun_type)
        mirror->is_paused = true;
    else if (type == &federation_saved_type || type == &federation_not_saved_type ||
             type == &federation_restored_type || type == &federation_not_restored_type)
        mirror->is_paused = false;
    else
        clock_consume(&mirror->clock, callback);
}

static enum passage judge(const struct mirror *mirror, const struct permit *permit, struct value_list values,
                          const uint64_t *stamp)
{
    if (!permit || mirror->is_paused)
        return PASSAGE_WAITED;
    bool stamped = permit->always_stamped;
    LIST_EACH (hy_value, value, values) {
        if (!handles_contain(permit->allowed, value->handle))
            return PASSAGE_WAITED;
        stamped = stamped || handles_contain(permit->stamped, value->handle);
    }
    if (!stamp)
        return PASSAGE_RECEIVE_ORDER;
    if (!mirror_trusts_clock(mirror))
        return PASSAGE_WAITED;
    if (!stamped || !mirror->clock.regulating)
        return clock_check_time(&mirror->clock, *stamp) ? PASSAGE_WAITED : PASSAGE_RECEIVE_ORDER;
    if (mirror->serial_is_doubted || clock_check_stamp(&mirror->clock, *stamp))
        return PASSAGE_WAITED;
    return PASSAGE_TIME_STAMP_ORDER;
}

enum passage mirror_judge_update(const struct mirror *mirror, hy_instance instance, struct value_list values,
                                 const uint64_t *stamp)
{
    return judge(mirror, map_get(&mirror->owned, instance), values, stamp);
}

enum passage mirror_judge_interaction(const struct mirror *mirror, hy_interaction_class interaction_class,
                                      struct value_list values, const uint64_t *stamp)
{
    return judge(mirror, map_get(&mirror->published, interaction_class), values, stamp);
}

bool mirror_allows_regions(const struct mirror *mirror, hy_interaction_class interaction_class,
                           struct handle_list regions)
{
    const struct permit *permit = map_get(&mirror->published, interaction_class);
    LIST_EACH (hy_region, handle, regions) {
        const struct mirror_region *region = map_get(&mirror->regions, *handle);
        if (!permit || !region || !region->is_committed)
            return false;
        LIST_EACH (struct range, range, region->extent)
            if (!handles_overlap(ONE_HANDLE(range->dimension), permit->dimensions))
                return false;
    }
    return true;
}

bool mirror_allows_range(const struct mirror *mirror, hy_region region, struct range range)
{
    const struct mirror_region *known = mirror->is_paused ? NULL : map_get(&mirror->regions, region);
    const struct range *extent = known ? box_range(known->extent, range.dimension) : NULL;
    return extent && range.lower < range.upper && range.upper <= extent->upper;
}

/* A region that has been committed once has all its ranges. */
bool mirror_allows_commit(const struct mirror *mirror, struct handle_list regions)
{
    LIST_EACH (hy_region, handle, regions) {
        const struct mirror_region *region = map_get(&mirror->regions, *handle);
        if (!region || !region->is_committed || region->was_subscribed)
            return false;
    }
    return regions.count && !mirror->is_paused;
}

hy_retraction mirror_count_send(struct mirror *mirror)
{
    return retraction_make(mirror->federate, ++mirror->serial);
}

void mirror_follow_send(struct mirror *mirror, hy_retraction retraction)
{
    if (!retraction)
        return;
    mirror->serial = retraction_serial(retraction);
    mirror->serial_is_doubted = false;
}

void mirror_forget(struct mirror *mirror)
{
    map_free(&mirror->owned, free);
    map_free(&mirror->published, free);
    map_free(&mirror->regions, free);
    *mirror = (struct mirror){0};
}
