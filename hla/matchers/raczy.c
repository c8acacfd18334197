/* Raczy's sort-based algorithm, as section 2.3.4 of "A Service Oriented HLA RTI on the Grid" gives it. A sweep along a
 * dimension keeps two bit vectors: the boxes that lie wholly Before it, and those wholly After. A box overlaps all but
 * those Before its lower bound or After its upper, in any dimension.
 *
 * The published sweep fills an N-by-N matrix. This one leaves copies of its vectors at a fixed number of stops, and a
 * search makes its one row by sweeping on from the nearest. Any change means a new sweep, at the next search. */
#include <string.h>

#include "base/memory.h"
#include "hla/matchers/bound_list.h"

enum { MOST_STOPS = 32, WORD_BITS = 64 };

/* One of the two vectors. Passing a bound flips the bit of its entry's slot. */
struct sweep {
    struct bound_list bounds;
    size_t stop_count;
    struct stop {
        uint64_t passed; /* no bound before `next` is greater */
        struct bound_position next;
    } stops[MOST_STOPS];
    uint64_t *vectors; /* one for each stop */
};

struct raczy {
    bool is_swept;
    size_t words;              /* in a vector */
    uint64_t *apart, *scratch; /* vectors for a search */
    struct {
        struct sweep before; /* starts empty, and gains a box at its upper bound */
        struct sweep after;  /* starts full, and loses a box at its lower bound */
    } dimensions[];
};

static void *create(const struct layer *layer)
{
    struct raczy *raczy;
    return memory_new(sizeof *raczy + layer->dimensions * sizeof *raczy->dimensions);
}

static void sweep_free(struct sweep *sweep)
{
    bound_list_free(&sweep->bounds);
    free(sweep->vectors);
}

static void destroy(struct layer *layer)
{
    struct raczy *raczy = layer->index;
    for (size_t d = 0; d < layer->dimensions; d++) {
        sweep_free(&raczy->dimensions[d].before);
        sweep_free(&raczy->dimensions[d].after);
    }
    free(raczy->apart);
    free(raczy);
}

static void change_bounds(struct layer *layer, struct matcher_entry *entry,
                          void (*change)(struct bound_list *, struct bound))
{
    struct raczy *raczy = layer->index;
    raczy->is_swept = false;
    for (size_t d = 0; d < layer->dimensions; d++) {
        change(&raczy->dimensions[d].before.bounds, (struct bound){entry->box[d].upper, entry});
        change(&raczy->dimensions[d].after.bounds, (struct bound){entry->box[d].lower, entry});
    }
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    change_bounds(layer, entry, bound_list_add);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    change_bounds(layer, entry, bound_list_remove);
}

static void flip(uint64_t *vector, size_t slot)
{
    vector[slot / WORD_BITS] ^= UINT64_C(1) << slot % WORD_BITS;
}

static void sweep_run(struct sweep *sweep, size_t words, bool starts_full)
{
    size_t stride = sweep->bounds.count / MOST_STOPS + 1, size = words * sizeof *sweep->vectors;
    sweep->stop_count = sweep->bounds.count / stride + 1;
    sweep->vectors = memory_resize(sweep->vectors, sweep->stop_count * size);
    memset(sweep->vectors, starts_full ? 0xff : 0, size);

    struct stop stop = sweep->stops[0];
    for (size_t s = 1; s < sweep->stop_count; s++) {
        uint64_t *vector = memcpy(sweep->vectors + s * words, sweep->vectors + (s - 1) * words, size);
        const struct bound *bound;
        for (size_t i = 0; i < stride && (bound = bound_list_next(&sweep->bounds, &stop.next, UINT64_MAX)); i++) {
            flip(vector, bound->entry->slot);
            stop.passed = bound->value;
        }
        sweep->stops[s] = stop;
    }
}

static void sweep_all(struct layer *layer)
{
    struct raczy *raczy = layer->index;
    raczy->words = (layer->entries.count + WORD_BITS - 1) / WORD_BITS;
    raczy->apart = memory_resize(raczy->apart, 2 * raczy->words * sizeof *raczy->apart);
    raczy->scratch = raczy->apart + raczy->words;
    for (size_t d = 0; d < layer->dimensions; d++) {
        sweep_run(&raczy->dimensions[d].before, raczy->words, false);
        sweep_run(&raczy->dimensions[d].after, raczy->words, true);
    }
    raczy->is_swept = true;
}

/* Adds to `apart` the vector as it is when the sweep has passed every bound up to and including the value. */
static void rule_out(struct raczy *raczy, const struct sweep *sweep, uint64_t value)
{
    size_t s = sweep->stop_count - 1, words = raczy->words;
    while (sweep->stops[s].passed > value)
        s--;
    uint64_t *vector = memcpy(raczy->scratch, sweep->vectors + s * words, words * sizeof *vector);
    struct bound_position at = sweep->stops[s].next;
    for (const struct bound *bound; (bound = bound_list_next(&sweep->bounds, &at, value));)
        flip(vector, bound->entry->slot);
    for (size_t w = 0; w < words; w++)
        raczy->apart[w] |= vector[w];
}

/* The bits past the last slot stay in After, so they are ruled out too. */
static void search(struct layer *layer, const struct span *box, struct query *query)
{
    struct raczy *raczy = layer->index;
    if (!raczy->is_swept)
        sweep_all(layer);
    memset(raczy->apart, 0, raczy->words * sizeof *raczy->apart);
    for (size_t d = 0; d < layer->dimensions; d++) {
        rule_out(raczy, &raczy->dimensions[d].before, box[d].lower);
        rule_out(raczy, &raczy->dimensions[d].after, box[d].upper - 1);
    }
    for (size_t w = 0; w < raczy->words; w++)
        for (uint64_t row = ~raczy->apart[w]; row; row &= row - 1)
            query_offer(query, layer->entries.items[w * WORD_BITS + (size_t)__builtin_ctzll(row)]);
}

const struct matcher_algorithm raczy_matcher = {
    .name = "raczy",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
};
