/* Bounds of entries in ascending order, equal ones in the order of their entries' creation. It is an array of short
 * blocks, so a change shifts one block and not the whole list. A zeroed struct is an empty list. */
#pragma once

#include "hla/matchers/algorithm.h"

struct bound {
    uint64_t value;
    struct matcher_entry *entry;
};

struct bound_block {
    struct bound last; /* a copy, so that finding a block reads no other */
    size_t count;      /* never 0 */
    struct bound *bounds;
};

struct bound_list {
    struct bound_block *blocks;
    size_t block_count, count;
};

/* Holds until the list changes. The end is the start of the block after the last. */
struct bound_position {
    size_t block, offset;
};

void bound_list_add(struct bound_list *list, struct bound bound);
/* For these two, the bound must be in the list. */
void bound_list_remove(struct bound_list *list, struct bound bound);
void bound_list_move(struct bound_list *list, struct bound bound, uint64_t value);
void bound_list_free(struct bound_list *list);

/* The first bound that is at least the value. */
struct bound_position bound_list_find(const struct bound_list *list, uint64_t value);

/* Returns the bound at the position and passes it, unless that is the end or the bound is above `most`. */
static inline const struct bound *bound_list_next(const struct bound_list *list, struct bound_position *at,
                                                  uint64_t most)
{
    if (at->block == list->block_count)
        return NULL;
    const struct bound_block *block = &list->blocks[at->block];
    const struct bound *bound = &block->bounds[at->offset];
    if (bound->value > most)
        return NULL;
    if (++at->offset == block->count)
        *at = (struct bound_position){at->block + 1, 0};
    return bound;
}

/* Scans the bounds from `least` to `most`, both included, and returns their number. With a query it offers their
 * entries. With NULL it only estimates, in logarithmic time. */
size_t bound_list_scan(const struct bound_list *list, uint64_t least, uint64_t most, struct query *query);
