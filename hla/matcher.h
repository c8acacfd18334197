/* A matcher holds update and subscription boxes, and finds those of one side that overlap a box of the other. Every
 * algorithm gives the same answers, in an order of its own, and needs memory in proportion to the boxes: none keeps the
 * pairs that overlap. It is for the services, whose allocations do not fail. */
#pragma once

#include "base/pool.h"
#include "hla/box.h"

enum side { SIDE_UPDATE, SIDE_SUBSCRIPTION };

static inline enum side side_opposite(enum side side)
{
    return side == SIDE_UPDATE ? SIDE_SUBSCRIPTION : SIDE_UPDATE;
}

struct matcher;
struct matcher_entry;

/* Is given the owner of each box that is found, once. It must not use the matcher. */
struct visitor {
    void (*visit)(void *context, void *owner);
    void *context;
};

/* `algorithm` is one of settings_matchers; the result is NULL if it is not. The grids cut each dimension into `cells`
 * parts, or as near to that as whole numbers allow. */
struct matcher *matcher_new(const char *algorithm, uint64_t cells);
/* Gives a dimension's upper bound, before any box has that dimension. The first bound stands. A box may lie past it, as
 * when a module that is added later gives another, and then only the grids' speed suffers. No range may be empty. */
void matcher_set_limit(struct matcher *matcher, hy_dimension dimension, uint64_t limit);
/* Frees any entries that are left. */
void matcher_free(struct matcher *matcher);

/* The box is copied. It may have any dimensions, or none. */
struct matcher_entry *matcher_add(struct matcher *matcher, enum side side, struct range_list box, void *owner);
void matcher_remove(struct matcher *matcher, struct matcher_entry *entry);
/* The new box has the dimensions of the old. It visits the boxes of the other side that overlap just one of the two. */
void matcher_move(struct matcher *matcher, struct matcher_entry *entry, struct range_list box, struct visitor changed);

/* Visits the boxes of this side that overlap `box`. */
void matcher_search(struct matcher *matcher, enum side side, struct range_list box, struct visitor found);

/* What a sender needs to know of a subscriber's box. For an inexact algorithm that is the cells that it touches, as one
 * larger box made in the pool; so a move within those cells is no news. For any other it is the box itself. */
struct range_list matcher_coarsen(const struct matcher *matcher, struct range_list box, struct pool *pool);

/* For experiments: the multicast groups that the algorithm, as published, makes for the boxes that have just the
 * dimensions of `like`. `grid` has one for each cell of the first four dimensions, and `dynamic-grid` one for each of
 * those that both sides touch, which costs a search of every cell. The rest have one for each update box with a match.
 */
uint64_t matcher_count_groups(struct matcher *matcher, struct range_list like);
