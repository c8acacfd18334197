/* The messages that cannot be callbacks yet, because of the federate's logical time or of a pause. */
#pragma once

#include "hla/time.h"
#include "services/local/objects/ordered.h"

struct federate;

/* What waits for a constrained federate. */
struct mailbox {
    struct ordered ordered;
    struct vector held; /* receive-order parcels, until it next advances */
    size_t held_size;
    /* Ordered ones are due, and wait until the federate has read earlier callbacks. The rest are held meanwhile, or a
     * deletion could overtake its instance's updates just because the federate is slow. */
    bool is_pacing;
};

/* The stamp of the first ordered message that the federate still has a use for; TIME_NEVER if there is none. */
time_bound mailbox_next_stamp(struct federate *federate);
/* The least stamp of the messages that were delivered in time-stamp order but not consumed yet, or TIME_NEVER. It reads
 * through the federate's callbacks. */
time_bound mailbox_least_unconsumed(struct federate *federate);
/* Delivers the ordered messages that are stamped before `end`, as received in this order. Returns the bound just after
 * the last, or 0 if there was none. There may be far more than memory holds, so it may stop early and set `is_pacing`.
 */
time_bound mailbox_deliver_ordered(struct federate *federate, time_bound end, hy_order order);
/* A step of a task: drops what the federate no longer subscribes to. */
hy_status mailbox_purge(struct federate *federate);
/* Delivers all that need not wait for its time, unless the federate is paused. */
void mailbox_deliver_held(struct federate *federate);
void mailbox_deliver_held_up_to(struct federate *federate, uint64_t arrival);
/* Takes over one hold on the parcel. */
void mailbox_hold(struct mailbox *mailbox, struct parcel *parcel);
/* Drops the best-effort messages among those that are held. */
void mailbox_shed(struct federate *federate);
/* The federate has read some of its callbacks. */
void mailbox_resume(struct federate *federate);
void mailbox_free(struct federate *federate);
