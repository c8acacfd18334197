/* Brute force: a search tests every box. The ranges of each dimension lie side by side in memory, so it streams through
 * those of the first, and looks at the others only where that one overlaps. */
#include "base/memory.h"
#include "hla/matchers/algorithm.h"

struct columns {
    size_t capacity;
    struct span *spans[]; /* by dimension, then by slot */
};

static void *create(const struct layer *layer)
{
    return memory_new(sizeof(struct columns) + layer->dimensions * sizeof(struct span *));
}

static void destroy(struct layer *layer)
{
    struct columns *columns = layer->index;
    for (size_t d = 0; d < layer->dimensions; d++)
        free(columns->spans[d]);
    free(columns);
}

static void move(struct layer *layer, struct matcher_entry *entry, const struct span *box)
{
    struct columns *columns = layer->index;
    for (size_t d = 0; d < layer->dimensions; d++)
        columns->spans[d][entry->slot] = box[d];
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    struct columns *columns = layer->index;
    if (columns->capacity < layer->entries.capacity) {
        columns->capacity = layer->entries.capacity;
        for (size_t d = 0; d < layer->dimensions; d++)
            columns->spans[d] = memory_resize(columns->spans[d], columns->capacity * sizeof(struct span));
    }
    move(layer, entry, entry->box);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    const struct matcher_entry *last = layer->entries.items[layer->entries.count - 1];
    move(layer, entry, last->box);
}

static bool overlaps_in_the_rest(const struct layer *layer, size_t slot, const struct span *box)
{
    const struct columns *columns = layer->index;
    for (size_t d = 1; d < layer->dimensions; d++)
        if (!span_overlaps(columns->spans[d][slot], box[d]))
            return false;
    return true;
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    const struct columns *columns = layer->index;
    const struct span *first = columns->spans[0], wanted = box[0];
    for (size_t slot = 0, count = layer->entries.count; slot < count; slot++)
        if (__builtin_expect(span_overlaps(first[slot], wanted), false) && overlaps_in_the_rest(layer, slot, box))
            query_offer(query, layer->entries.items[slot]);
}

const struct matcher_algorithm region_matcher = {
    .name = "region",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .move = move,
};
