/* The lower bounds of a layer's boxes, sorted in each dimension. A range that overlaps [a, b) starts before b, and less
 * than the longest range's length before a: so the candidates lie in one window of a sorted list. Each dimension has a
 * list for each class of lengths, so that long ranges do not widen the window among the short ones. */
#pragma once

#include "hla/matchers/bound_list.h"

struct lower_bounds;

struct lower_bounds *lower_bounds_new(size_t dimensions);
void lower_bounds_free(struct lower_bounds *bounds);

void lower_bounds_add(struct lower_bounds *bounds, struct matcher_entry *entry);
void lower_bounds_remove(struct lower_bounds *bounds, struct matcher_entry *entry);
/* The entry still has its former box. */
void lower_bounds_move(struct lower_bounds *bounds, struct matcher_entry *entry, const struct span *box);

/* As bound_list_scan, over all the lists of one dimension. */
size_t lower_bounds_scan(const struct lower_bounds *bounds, size_t dimension, uint64_t least, uint64_t most,
                         struct query *query);

/* Offers the candidates of the dimension that has the fewest. */
void lower_bounds_search(const struct lower_bounds *bounds, const struct span *box, struct query *query);
/* About how many that would be. */
size_t lower_bounds_estimate(const struct lower_bounds *bounds, const struct span *box);
