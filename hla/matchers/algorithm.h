/* What a matching algorithm is given, and what it must do. matcher.c sorts boxes into layers, one for each side of each
 * set of dimensions, so an algorithm indexes boxes of one side that all have the same dimensions, at least one. It only
 * has to find candidates: query_offer makes the exact test, and drops repeats.
 *
 * To add an algorithm, write its file, and name it below, in the table in matcher.c and in settings_matchers. */
#pragma once

#include "base/vector.h"
#include "hla/matcher.h"

/* A half-open range. Here a box is an array of them, one for each dimension of its layer. */
struct span {
    uint64_t lower, upper;
};

struct matcher_entry {
    void *owner;
    size_t slot;     /* in the layer's entries */
    uint64_t serial; /* the order of creation, which breaks ties alike in every run */
    uint64_t seen;   /* the number of the last query that visited it */
    struct layer *layer;
    struct {
        struct matcher_entry **link;
        struct tier *tier;
        uint64_t hash;
        struct matcher_entry *next;
    } cell; /* for cell_table.c */
    struct span box[];
};

struct layer {
    struct shape *shape;
    enum side side;
    size_t dimensions;
    const uint64_t *limits; /* of each dimension */
    uint64_t cells;         /* as given to matcher_new */
    struct vector entries;  /* the last takes the slot of one that is removed */
    void *index;            /* the algorithm's own; it exists only while there are entries */
};

/* Asks for the entries that overlap `box`, or, if there is a `former`, just one of the two. */
struct query {
    size_t dimensions;
    const struct span *box, *former;
    struct visitor visitor;
    uint64_t number;
    size_t visits;
};

struct matcher_algorithm {
    const char *name;
    bool is_inexact;
    void *(*create)(const struct layer *layer);
    void (*destroy)(struct layer *layer);
    /* The entry is among the layer's entries during both of these. */
    void (*add)(struct layer *layer, struct matcher_entry *entry);
    void (*remove)(struct layer *layer, struct matcher_entry *entry);
    /* Offers at least the entries that overlap `box`, which need not be the query's. */
    void (*search)(struct layer *layer, const struct span *box, struct query *query);

    /* The rest may be NULL. */

    /* A quicker way than to remove and add. The entry still has its former box. */
    void (*move)(struct layer *layer, struct matcher_entry *entry, const struct span *box);
    /* A quicker way to answer a query with two boxes than to search both. It may decline, by returning false. */
    bool (*search_changes)(struct layer *layer, struct query *query);
    /* For an algorithm whose groups are not one for each update box that has a match. */
    uint64_t (*count_groups)(struct layer sides[2]);
};

extern const struct matcher_algorithm region_matcher, grid_matcher, dynamic_grid_matcher, hybrid_matcher, raczy_matcher,
    sort_matcher, incremental_matcher, p_pruning_matcher;

/* Whether any of the layer's entries overlaps the box. */
bool layer_overlaps(struct layer *layer, const struct span *box);

/* It has no branch, since either half alone is as likely true as false. */
static inline bool span_overlaps(struct span a, struct span b)
{
    return (a.lower < b.upper) & (b.lower < a.upper);
}

static inline bool spans_overlap(const struct span *a, const struct span *b, size_t dimensions)
{
    bool overlap = true;
    for (size_t d = 0; d < dimensions; d++)
        overlap &= span_overlaps(a[d], b[d]);
    return overlap;
}

static inline void query_offer(struct query *query, struct matcher_entry *entry)
{
    bool overlaps = spans_overlap(entry->box, query->box, query->dimensions);
    bool overlapped = query->former && spans_overlap(entry->box, query->former, query->dimensions);
    if (overlaps == overlapped || entry->seen == query->number)
        return;
    entry->seen = query->number;
    query->visits++;
    query->visitor.visit(query->visitor.context, entry->owner);
}

static inline uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t greater(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* From 0 for 0 to 64. */
static inline unsigned bit_length(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

/* How far its last value is from its first. */
static inline uint64_t span_extent(struct span span)
{
    return span.upper - 1 - span.lower;
}
