/* The hybrid: a grid finds the candidates, and their bounds decide. As published, it is only as good as its choice of
 * cell. Nobody outside sees these cells, so it chooses them itself: on each axis, a power of two that holds most boxes
 * and the median search. A search then looks in few cells, and what it finds there is near its box, wherever in the
 * dimension the boxes lie.
 *
 * The choice is reviewed whenever searches have wasted several times the work of a rebuild, so rebuilding never
 * dominates. Searches count in the median by their waste: those that the cells serve badly have the say. */
#include <string.h>

#include "base/memory.h"
#include "hla/matchers/cell_table.h"

enum { SAMPLE = 32, PATIENCE_PER_BOX = 16, LEAST_PATIENCE = 4096 };

/* Weights, by the bit length of a span's extent. */
struct histogram {
    uint64_t total, weights[65];
};

struct axis {
    size_t dimension;
    unsigned shift; /* log2 of a cell's side */
};

struct hybrid {
    struct cell_table table; /* its unit is a value of the dimension */
    size_t axes, dimensions[MOST_AXES];
    uint64_t patience;           /* the waste at which the next review is due */
    struct histogram searches[]; /* for each dimension, since the last review */
};

static void histogram_add(struct histogram *histogram, struct span span, uint64_t weight)
{
    histogram->weights[bit_length(span_extent(span))] += weight;
    histogram->total += weight;
}

static unsigned histogram_median(const struct histogram *histogram)
{
    unsigned bits = 0;
    for (uint64_t sum = histogram->weights[0]; sum * 2 < histogram->total; sum += histogram->weights[bits])
        bits++;
    return bits;
}

static void *create(const struct layer *layer)
{
    struct hybrid *hybrid = memory_new(sizeof *hybrid + layer->dimensions * sizeof *hybrid->searches);
    hybrid->axes = lesser(layer->dimensions, MOST_AXES);
    for (size_t a = 0; a < hybrid->axes; a++)
        hybrid->dimensions[a] = a;
    return hybrid;
}

static void destroy(struct layer *layer)
{
    struct hybrid *hybrid = layer->index;
    cell_table_free(&hybrid->table);
    free(hybrid);
}

static void find_place(const struct hybrid *hybrid, const struct span *box, struct cells *place)
{
    place->axes = hybrid->axes;
    for (size_t a = 0; a < hybrid->axes; a++) {
        place->first[a] = box[hybrid->dimensions[a]].lower;
        place->last[a] = box[hybrid->dimensions[a]].upper - 1;
    }
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    struct hybrid *hybrid = layer->index;
    struct cells place;
    find_place(hybrid, entry->box, &place);
    cell_table_add(&hybrid->table, entry, &place);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    struct hybrid *hybrid = layer->index;
    cell_table_remove(&hybrid->table, entry);
}

static void move(struct layer *layer, struct matcher_entry *entry, const struct span *box)
{
    struct hybrid *hybrid = layer->index;
    struct cells place;
    find_place(hybrid, box, &place);
    cell_table_move(&hybrid->table, entry, &place);
}

/* The stride is a large prime, so that it does not fall in step with a pattern among the entries. */
static struct span sample(const struct layer *layer, uint64_t i, size_t dimension)
{
    const struct matcher_entry *entry = layer->entries.items[i * 2654435761 % layer->entries.count];
    return entry->box[dimension];
}

static struct axis choose_cell(const struct layer *layer, size_t dimension)
{
    const struct hybrid *hybrid = layer->index;
    struct histogram boxes = {0};
    uint64_t longest = 0;
    for (size_t i = 0; i < SAMPLE; i++) {
        struct span span = sample(layer, i, dimension);
        histogram_add(&boxes, span, 1);
        longest = greater(longest, span_extent(span));
    }
    /* Twice the median keeps most boxes in the finest tier, and more than the longest is never needed for that. */
    uint64_t for_boxes = lesser(histogram_median(&boxes) + 1, bit_length(longest));
    return (struct axis){dimension, lesser(greater(for_boxes, histogram_median(&hybrid->searches[dimension])), 63)};
}

/* The pairs of the sample that share a cell: the fewer, the more the axis is worth. */
static size_t count_crowding(const struct layer *layer, struct axis axis)
{
    uint64_t cells[SAMPLE];
    size_t pairs = 0;
    for (size_t i = 0; i < SAMPLE; i++) {
        cells[i] = sample(layer, i, axis.dimension).lower >> axis.shift;
        for (size_t j = 0; j < i; j++)
            pairs += cells[j] == cells[i];
    }
    return pairs;
}

/* Each dimension past the fourth replaces the most crowded axis, if it is less so. */
static void choose_axes(const struct layer *layer, struct axis axes[MOST_AXES])
{
    size_t crowding[MOST_AXES];
    for (size_t d = 0; d < layer->dimensions; d++) {
        struct axis axis = choose_cell(layer, d);
        size_t pairs = count_crowding(layer, axis), worst = d < MOST_AXES ? d : 0;
        for (size_t a = 1; d >= MOST_AXES && a < MOST_AXES; a++)
            if (crowding[a] > crowding[worst])
                worst = a;
        if (d < MOST_AXES || pairs < crowding[worst]) {
            axes[worst] = axis;
            crowding[worst] = pairs;
        }
    }
}

/* A factor of two is not worth a rebuild. */
static bool is_close_to(const struct hybrid *hybrid, const struct axis *axes)
{
    for (size_t a = 0; a < hybrid->axes; a++)
        if (axes[a].dimension != hybrid->dimensions[a] || abs((int)axes[a].shift - (int)hybrid->table.shifts[a]) > 1)
            return false;
    return true;
}

static void review(struct layer *layer)
{
    struct hybrid *hybrid = layer->index;
    struct axis axes[MOST_AXES] = {0};
    choose_axes(layer, axes);
    memset(hybrid->searches, 0, layer->dimensions * sizeof *hybrid->searches);
    hybrid->patience = LEAST_PATIENCE + PATIENCE_PER_BOX * layer->entries.count;
    if (is_close_to(hybrid, axes))
        return;

    cell_table_free(&hybrid->table);
    for (size_t a = 0; a < hybrid->axes; a++) {
        hybrid->dimensions[a] = axes[a].dimension;
        hybrid->table.shifts[a] = axes[a].shift;
    }
    VECTOR_EACH (struct matcher_entry, entry, &layer->entries)
        add(layer, entry);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    struct hybrid *hybrid = layer->index;
    struct cells place;
    find_place(hybrid, box, &place);
    size_t earlier_visits = query->visits;
    size_t cost = cell_table_search(&hybrid->table, &place, query);
    size_t waste = cost - (query->visits - earlier_visits);
    for (size_t d = 0; d < layer->dimensions; d++)
        histogram_add(&hybrid->searches[d], box[d], waste);
    if (hybrid->searches[0].total >= hybrid->patience)
        review(layer);
}

const struct matcher_algorithm hybrid_matcher = {
    .name = "hybrid",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .move = move,
};
