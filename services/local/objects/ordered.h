/* The time-stamp-order messages that wait for one federate. Only the senders' progress can make them deliverable, so
 * nobody can be slowed for their sake: past a share of the bound on memory they go to disk.
 *
 * The least of those that overflowed stays in memory as the `front`, so finding the first never reads the disk. */
#pragma once

#include "services/local/objects/parcel.h"

struct node;

/* A zeroed struct is empty. */
struct ordered {
    struct vector heap;
    size_t size;       /* of the parcels in the heap */
    size_t stranded;   /* how much of that is there because the disk would not take it */
    size_t whole_size; /* with those on disk */
    struct parcel *front;
    uint64_t queue, spilled; /* its number in the spill, and how many are there */
    struct map retracted;    /* the handles that were retracted while any were */
};

/* Takes over one hold on the parcel; and gives it back. */
void ordered_push(struct node *node, struct ordered *ordered, struct parcel *parcel);
struct parcel *ordered_pop(struct node *node, struct ordered *ordered);

static inline struct parcel *ordered_first(const struct ordered *ordered)
{
    struct parcel *first = parcels_first(&ordered->heap);
    return ordered->front && (!first || parcel_comes_before(ordered->front, first)) ? ordered->front : first;
}

/* Visits in order those that are not retracted, until `visit` returns false. It must not change any queue. */
typedef bool parcel_visitor(void *context, const struct parcel *parcel);
void ordered_visit(struct node *node, const struct ordered *ordered, parcel_visitor *visit, void *context);

/* For those on disk; parcels_retract does the rest. */
void ordered_retract(struct ordered *ordered, hy_retraction retraction);
void ordered_free(struct node *node, struct ordered *ordered);
