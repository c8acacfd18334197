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

struct handle_list conveyed_add(struct federate *federate, struct box_list boxes)
{
    struct conveyed *self = &federate->conveyed;
    const struct channel *channel = &federate->line.channel;
    if (!federate->is_plain)
        conveyed_expire(self, channel->forgotten);
    note_next_callback(self, channel->sent + 1);
    hy_region *handles = pool_new(&federate->local->pool, boxes.count * sizeof *handles);
    for (size_t i = 0; i < boxes.count; i++) {
        struct range_list box = boxes.items[i].ranges;
        struct copy *copy = memory_new(sizeof *copy + box.count * sizeof *box.items);
        copy->handle = handles[i] = FIRST_COPY + self->count++;
        LIST_EACH (struct range, range, box)
            copy->ranges[copy->box.count++] = *range;
        copy->box.items = copy->ranges;
        map_put(&self->copies, copy->handle, copy);
    }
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
