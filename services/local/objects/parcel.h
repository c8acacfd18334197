/* A message that has to wait, shared by the federates that it waits for; and a queue of them in time-stamp order. */
#pragma once

#include "base/map.h"
#include "base/vector.h"
#include "hla/time.h"
#include "wsdl/messages.h"

/* Those of one node. */
struct parcels {
    uint64_t arrivals;
    struct map retractable; /* by retraction handle: the first of a chain */
};

struct parcel {
    struct message message; /* a peerUpdate, peerInteraction or peerDelete */
    const struct envelope *envelope;
    const char *sender_name;
    uint64_t arrival;
    size_t size; /* of its memory */
    bool retracted;
    struct parcels *listed_in; /* if it can be retracted */
    struct parcel *next_of_its_handle;
    unsigned holders;
    struct pool pool;
};

/* The caller is its one holder. */
struct parcel *parcel_new(struct parcels *all, struct message message, const char *sender_name, uint64_t arrival);
void parcel_release(void *context);
hy_retraction parcel_handle(const struct parcel *parcel);
void parcels_retract(struct parcels *all, hy_retraction retraction);

/* The queue is a heap in a vector. Equal stamps are ordered by the sender's name and then its count of sends, so the
 * order does not depend on arrival or on handles. */
bool parcel_comes_before(const struct parcel *a, const struct parcel *b);
void parcels_push(struct vector *queue, struct parcel *parcel);
struct parcel *parcels_pop(struct vector *queue);

static inline struct parcel *parcels_first(const struct vector *queue)
{
    return queue->count ? queue->items[0] : NULL;
}
