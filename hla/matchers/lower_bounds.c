#include "hla/matchers/lower_bounds.h"

#include "base/memory.h"

/* The lengths in a class are within a factor of 32. */
enum { CLASS_BITS = 5, CLASSES = 64 / CLASS_BITS + 1 };

struct length_class {
    struct bound_list list;
    uint64_t reach; /* the greatest extent since it was last empty */
};

struct lower_bounds {
    size_t dimensions;
    struct length_class classes[][CLASSES];
};

struct lower_bounds *lower_bounds_new(size_t dimensions)
{
    struct lower_bounds *bounds = memory_new(sizeof *bounds + dimensions * sizeof *bounds->classes);
    bounds->dimensions = dimensions;
    return bounds;
}

void lower_bounds_free(struct lower_bounds *bounds)
{
    for (size_t d = 0; d < bounds->dimensions; d++)
        for (size_t c = 0; c < CLASSES; c++)
            bound_list_free(&bounds->classes[d][c].list);
    free(bounds);
}

static struct length_class *class_of(struct lower_bounds *bounds, size_t dimension, struct span span)
{
    return &bounds->classes[dimension][bit_length(span_extent(span) / 2) / CLASS_BITS];
}

static void class_add(struct length_class *lengths, struct matcher_entry *entry, struct span span)
{
    lengths->reach = greater(lengths->list.count ? lengths->reach : 0, span_extent(span));
    bound_list_add(&lengths->list, (struct bound){span.lower, entry});
}

void lower_bounds_add(struct lower_bounds *bounds, struct matcher_entry *entry)
{
    for (size_t d = 0; d < bounds->dimensions; d++)
        class_add(class_of(bounds, d, entry->box[d]), entry, entry->box[d]);
}

void lower_bounds_remove(struct lower_bounds *bounds, struct matcher_entry *entry)
{
    for (size_t d = 0; d < bounds->dimensions; d++)
        bound_list_remove(&class_of(bounds, d, entry->box[d])->list, (struct bound){entry->box[d].lower, entry});
}

void lower_bounds_move(struct lower_bounds *bounds, struct matcher_entry *entry, const struct span *box)
{
    for (size_t d = 0; d < bounds->dimensions; d++) {
        struct length_class *from = class_of(bounds, d, entry->box[d]), *to = class_of(bounds, d, box[d]);
        struct bound former = {entry->box[d].lower, entry};
        if (from == to) {
            to->reach = greater(to->reach, span_extent(box[d]));
            bound_list_move(&to->list, former, box[d].lower);
        } else {
            bound_list_remove(&from->list, former);
            class_add(to, entry, box[d]);
        }
    }
}

size_t lower_bounds_scan(const struct lower_bounds *bounds, size_t dimension, uint64_t least, uint64_t most,
                         struct query *query)
{
    size_t count = 0;
    for (size_t c = 0; c < CLASSES; c++)
        if (bounds->classes[dimension][c].list.count)
            count += bound_list_scan(&bounds->classes[dimension][c].list, least, most, query);
    return count;
}

static size_t scan_windows(const struct length_class classes[CLASSES], struct span span, struct query *query)
{
    size_t count = 0;
    for (const struct length_class *lengths = classes; lengths < classes + CLASSES; lengths++)
        if (lengths->list.count)
            count +=
                bound_list_scan(&lengths->list, span.lower - lesser(span.lower, lengths->reach), span.upper - 1, query);
    return count;
}

struct choice {
    size_t dimension, candidates;
};

static struct choice choose_dimension(const struct lower_bounds *bounds, const struct span *box)
{
    struct choice best = {0, SIZE_MAX};
    for (size_t d = 0; d < bounds->dimensions; d++) {
        size_t candidates = scan_windows(bounds->classes[d], box[d], NULL);
        if (candidates < best.candidates)
            best = (struct choice){d, candidates};
    }
    return best;
}

void lower_bounds_search(const struct lower_bounds *bounds, const struct span *box, struct query *query)
{
    size_t dimension = bounds->dimensions > 1 ? choose_dimension(bounds, box).dimension : 0;
    scan_windows(bounds->classes[dimension], box[dimension], query);
}

size_t lower_bounds_estimate(const struct lower_bounds *bounds, const struct span *box)
{
    return choose_dimension(bounds, box).candidates;
}
