#include "services/local/regions/conveyed.h"

#include "base/memory.h"
#include "services/local/federate.h"

/* Far above what the DDMS hands out. */
#define FIRST_COPY (UINT64_C(1) << 48)

struct copy {
    hy_region handle;
    uint64_t next_callback; /* the number of the next callback that conveys any, once there is one */
    struct range_list box;
    struct range ranges[];
};

static void note_next_callback(struct conveyed *self, uint64_t callback)
{
    struct copy *copy;
    for (hy_region handle = FIRST_COPY + self->count;
         (copy = map_get(&self->copies, --handle)) && !copy->next_callback;)
        copy->next_callback = callback;
}

void conveyed_insert(struct conveyed *conveyed, const struct kept_copy *kept)
{
    struct copy *copy = memory_new(sizeof *copy + kept->ranges.count * sizeof(struct range));
    *copy = (struct copy){kept->region, kept->next_callback, {copy->ranges}};
    LIST_EACH (struct range, range, kept->ranges)
        copy->ranges[copy->box.count++] = *range;
    map_put(&conveyed->copies, copy->handle, copy);
}

void conveyed_keep(const struct conveyed *conveyed, struct buffer *out)
{
    MAP_EACH (struct copy, copy, &conveyed->copies)
        message_encode(out, MESSAGE(kept_copy, copy->handle, copy->next_callback, copy->box));
}

struct handle_list conveyed_add(struct federate *federate, struct box_list boxes)
{
    struct conveyed *self = &federate->conveyed;
    const struct channel *channel = &federate->line.channel;
    if (!federate->is_plain)
        conveyed_expire(self, channel->forgotten);
    note_next_callback(self, channel->sent + 1);
    hy_region *handles = pool_new(&federate->local->pool, boxes.count * sizeof *handles);
    for (size_t i = 0; i < boxes.count; i++)
        conveyed_insert(self, &(struct kept_copy){handles[i] = FIRST_COPY + self->count++, 0, boxes.items[i].ranges});
    return (struct handle_list){handles, boxes.count};
}

const struct range_list *conveyed_find(const struct federate *federate, hy_region region)
{
    const struct copy *copy = map_get(&federate->conveyed.copies, region);
    return copy ? &copy->box : NULL;
}

void conveyed_expire(struct conveyed *conveyed, uint64_t consumed)
{
    MAP_EACH (struct copy, copy, &conveyed->copies) {
        if (!copy->next_callback || copy->next_callback > consumed)
            return;
        free(map_take(&conveyed->copies, copy->handle));
    }
}

void conveyed_free(struct conveyed *conveyed)
{
    map_free(&conveyed->copies, free);
}
