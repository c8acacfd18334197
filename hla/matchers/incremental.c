/* The extended sort-based algorithm, of section 5.3 of "A Service Oriented HLA RTI on the Grid". An overlap can begin
 * or end only where one box's upper bound passes another's lower bound, so a move examines just the boxes whose bounds
 * it crosses, however large they are. Whether a pair overlapped is worked out from the former box, where the thesis
 * keeps matrices. Searches are those of sort.c, and so is a move that would cross more bounds than they would read. */
#include "base/memory.h"
#include "hla/matchers/lower_bounds.h"

struct incremental {
    struct lower_bounds *lowers;
    struct bound_list uppers[]; /* for each dimension */
};

static void *create(const struct layer *layer)
{
    struct incremental *lists = memory_new(sizeof *lists + layer->dimensions * sizeof *lists->uppers);
    lists->lowers = lower_bounds_new(layer->dimensions);
    return lists;
}

static void destroy(struct layer *layer)
{
    struct incremental *lists = layer->index;
    lower_bounds_free(lists->lowers);
    for (size_t d = 0; d < layer->dimensions; d++)
        bound_list_free(&lists->uppers[d]);
    free(lists);
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    struct incremental *lists = layer->index;
    lower_bounds_add(lists->lowers, entry);
    for (size_t d = 0; d < layer->dimensions; d++)
        bound_list_add(&lists->uppers[d], (struct bound){entry->box[d].upper, entry});
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    struct incremental *lists = layer->index;
    lower_bounds_remove(lists->lowers, entry);
    for (size_t d = 0; d < layer->dimensions; d++)
        bound_list_remove(&lists->uppers[d], (struct bound){entry->box[d].upper, entry});
}

static void move(struct layer *layer, struct matcher_entry *entry, const struct span *box)
{
    struct incremental *lists = layer->index;
    lower_bounds_move(lists->lowers, entry, box);
    for (size_t d = 0; d < layer->dimensions; d++)
        bound_list_move(&lists->uppers[d], (struct bound){entry->box[d].upper, entry}, box[d].upper);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    const struct incremental *lists = layer->index;
    lower_bounds_search(lists->lowers, box, query);
}

/* As bound_list_scan, over the bounds that are crossed on the way from one box to the other. */
static size_t scan_crossed(const struct layer *layer, const struct span *from, const struct span *to,
                           struct query *query)
{
    const struct incremental *lists = layer->index;
    size_t count = 0;
    for (size_t d = 0; d < layer->dimensions; d++) {
        struct span a = from[d], b = to[d];
        if (a.upper != b.upper)
            count +=
                lower_bounds_scan(lists->lowers, d, lesser(a.upper, b.upper), greater(a.upper, b.upper) - 1, query);
        if (a.lower != b.lower)
            count += bound_list_scan(&lists->uppers[d], lesser(a.lower, b.lower) + 1, greater(a.lower, b.lower), query);
    }
    return count;
}

/* Counting the bounds costs as much as finding them, so that is left to moves that take the box clear of where it was.
 * One that does not crosses only boxes that overlap the old or the new range in that dimension. */
static bool is_cheaper_to_search(const struct layer *layer, const struct query *query)
{
    const struct incremental *lists = layer->index;
    if (spans_overlap(query->former, query->box, layer->dimensions))
        return false;
    return lower_bounds_estimate(lists->lowers, query->former) + lower_bounds_estimate(lists->lowers, query->box) <
           scan_crossed(layer, query->former, query->box, NULL);
}

static bool search_changes(struct layer *layer, struct query *query)
{
    if (is_cheaper_to_search(layer, query))
        return false;
    scan_crossed(layer, query->former, query->box, query);
    return true;
}

const struct matcher_algorithm incremental_matcher = {
    .name = "incremental",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .move = move,
    .search_changes = search_changes,
};
