#include "lrc-thin/mirror.h"

#include "base/memory.h"

/* What may be sent for one instance or interaction class. */
struct permit {
    struct handle_list allowed, stamped; /* sets, in `storage` */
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
static void add_permit(struct map *permits, hy_handle subject, struct handle_list allowed, struct handle_list stamped,
                       bool always_stamped)
{
    struct permit *permit = memory_new(sizeof *permit + (allowed.count + stamped.count) * sizeof(hy_handle));
    if (!permit)
        return;
    permit->allowed = copy_to(permit->storage, allowed);
    permit->stamped = copy_to(permit->storage + allowed.count, stamped);
    permit->always_stamped = always_stamped;
    if (!map_put(permits, subject, permit))
        free(permit);
}

static void on_owned(struct mirror *mirror, const struct mirror_owned *owned)
{
    free(map_take(&mirror->owned, owned->instance));
    if (owned->attributes.count)
        add_permit(&mirror->owned, owned->instance, owned->attributes, owned->stamped, false);
}

static void on_published(struct mirror *mirror, const struct mirror_published *change)
{
    free(map_take(&mirror->published, change->interaction_class));
    if (change->published)
        add_permit(&mirror->published, change->interaction_class, change->parameters, NO_HANDLES, change->stamped);
}

void mirror_apply(struct mirror *mirror, struct message change)
{
    if (change.type == &mirror_owned_type) {
        on_owned(mirror, change.body);
    } else if (change.type == &mirror_published_type) {
        on_published(mirror, change.body);
    } else if (change.type == &mirror_clock_type) {
        mirror->clock = ((const struct mirror_clock *)change.body)->clock;
        mirror->has_clock = true;
    } else if (change.type == &mirror_membership_type) {
        mirror_forget(mirror);
        mirror->federate = ((const struct mirror_membership *)change.body)->federate;
    }
}

static enum passage judge(const struct mirror *mirror, const struct permit *permit, struct value_list values,
                          const uint64_t *stamp)
{
    if (!permit)
        return PASSAGE_WAITED;
    bool stamped = permit->always_stamped;
    LIST_EACH (hy_value, value, values) {
        if (!handles_contain(permit->allowed, value->handle))
            return PASSAGE_WAITED;
        stamped = stamped || handles_contain(permit->stamped, value->handle);
    }
    if (!stamp)
        return PASSAGE_RECEIVE_ORDER;
    if (!mirror->has_clock)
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
    *mirror = (struct mirror){0};
}
