/* Flow control: what happens when a federate's queue of callbacks and held messages outgrows its bound.
 *
 * First its best-effort messages are dropped. If that is not enough it is *full*, and each federate that sends it any
 * more is *held*: that one's calls wait here unacknowledged, so its LRC soon runs out of credit and blocks. A sender
 * also waits while a link that it has used is backed up, which bounds what is on its way when a hold reaches it. No
 * link is ever stalled, so nobody else notices. A reader that holds others up without reading is at last resigned. */
#pragma once

#include "base/map.h"
#include "host/host.h"

struct federate;
struct node;
struct peer;

struct credit {
    enum pressure pressure;
    struct map held;    /* the handles of the senders that this reader holds */
    struct map holders; /* struct kept_holder, for each reader that holds this sender */
    bool awaits_links;
};

/* Whether a receive-order message with this transportation is to be dropped. */
bool credit_sheds(const struct federate *reader, hy_transportation transportation);
/* Something has been queued for the reader, because of the node's `acting` federate if there is one. */
void credit_charge(struct federate *reader);
/* Whether one more time-stamped message may become a callback now. */
bool credit_has_room(const struct federate *reader);

/* The node's acting federate has sent on a link that is backed up. */
void credit_await_links(struct node *node);
/* Whether the sender's next call must wait. */
bool credit_stops(struct federate *sender);

void credit_receive_hold(struct peer *peer, const struct peer_hold *hold);
void credit_forget_node(struct node *node, uint64_t gone);
void credit_forget_sender(struct node *node, hy_federate gone);

/* What pressure.h decides goes through these three, which a journal can replay. */
void credit_set_pressure(struct federate *reader, enum pressure pressure);
/* Takes out the best-effort callbacks after this number, or else all of them. */
void credit_shed(struct federate *reader, uint64_t after, bool everything);
/* Ends the save or restore that the reader is paused for. */
void credit_abort_checkpoint(struct federate *reader);

/* Ends all holds by and on the federate. */
void credit_release(struct federate *federate);
