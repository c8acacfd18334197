/* The last stage of a message: now, or when the federate's logical time allows, it becomes a callback. What the
 * federate subscribes to and knows is looked at again at that moment. Regions are not: they count when the message
 * arrives, unless the FOM has subscriptions evaluated only at delivery. */
#pragma once

#include "services/local/objects/parcel.h"

struct federate;

/* What waits for a constrained federate. */
struct mailbox {
    struct vector ordered; /* a queue of parcels */
    struct vector held;    /* receive-order parcels, until it next advances */
};

/* One message on its way to several federates. It is copied only if one of them cannot take it now. */
struct delivery {
    struct message message;
    struct parcel *parcel;
    bool has_overlapped; /* somebody's subscription, if it has regions */
};

void delivery_offer(struct delivery *delivery, struct federate *federate);
void delivery_end(struct delivery *delivery);

/* The stamp of the first ordered message that the federate still has a use for; TIME_NEVER if there is none. */
time_bound mailbox_next_stamp(struct federate *federate);
/* The least stamp of the messages that were delivered in time-stamp order but not consumed yet, or TIME_NEVER. It reads
 * through the federate's callbacks. */
time_bound mailbox_least_unconsumed(struct federate *federate);
/* Delivers the ordered messages that are stamped before `end`, as received in this order. Returns the bound just after
 * the last, or 0 if there was none. */
time_bound mailbox_deliver_ordered(struct federate *federate, time_bound end, hy_order order);
/* A step of a task: drops what the federate no longer subscribes to. */
hy_status mailbox_purge(struct federate *federate);
/* Delivers all that need not wait for its time, unless the federate is paused. */
void mailbox_deliver_held(struct federate *federate);
void mailbox_deliver_held_up_to(struct federate *federate, uint64_t arrival);
void mailbox_free(struct mailbox *mailbox);

/* The values whose handles are in the set. */
struct value_list values_among(struct value_list values, struct handle_list set, struct pool *pool);
