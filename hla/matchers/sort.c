/* The efficient sort-based algorithm, of section 5.2 of "A Service Oriented HLA RTI on the Grid": bounds are kept
 * sorted, and a search reads only the window in which an overlapping range can start. The thesis intersects the windows
 * of both bounds in every dimension. Testing the boxes of the shortest window gives the same set for less, and needs no
 * lists of upper bounds. */
#include "hla/matchers/lower_bounds.h"

static void *create(const struct layer *layer)
{
    return lower_bounds_new(layer->dimensions);
}

static void destroy(struct layer *layer)
{
    lower_bounds_free(layer->index);
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    lower_bounds_add(layer->index, entry);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    lower_bounds_remove(layer->index, entry);
}

static void move(struct layer *layer, struct matcher_entry *entry, const struct span *box)
{
    lower_bounds_move(layer->index, entry, box);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    lower_bounds_search(layer->index, box, query);
}

const struct matcher_algorithm sort_matcher = {
    .name = "sort",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .move = move,
};
