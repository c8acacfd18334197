/* The other nodes of a federation, and the messages between them. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/ownership/spreading.h"

struct peer {
    struct node *node; /* ours */
    uint64_t number;
    struct link *link; /* NULL for an earlier node of this very service, which is on its way out */

    char *url;
    unsigned unreachable_ticks;

    bool is_released; /* by the OOMS */
    bool is_older;
    bool welcome_due;
    uint64_t welcome_after; /* the number of an ask on the OOMS */

    uint64_t flushed; /* our last flush that it has answered */
    struct horizon horizon;

    struct vector queries;   /* of transportation, that it has yet to answer, oldest first */
    bool wants_ranges;       /* of our subscription zones, where cells would do for routing */
    struct buffer zone_news; /* that is gathering for it */
    struct region_traffic region_traffic;

    struct spreading spreading;
    struct peer_traffic traffic;
};

/* A node has attached, or has moved. */
void peers_add(struct node *node, const struct node_fact *fact);
/* Only makes the peer and its link. */
struct peer *peers_insert(struct node *node, const struct node_fact *fact);
/* What a lost node registered and never told the OOMS is deleted once the FMS and the OOMS have both let the node go.
 * Until then, more may arrive from it, or news that it had handed something over. */
void peers_remove(struct node *node, uint64_t number);
void peers_note_release(struct node *node, uint64_t number);

void peer_send(struct peer *peer, struct message message);
void peers_send(struct node *node, struct message message);

bool peers_are_backed_up(const struct node *node);
/* Handles a frame from a link. It fails only if the frame makes no sense. */
hy_status peers_receive(struct local *local, hy_bytes frame);

/* An older node that has not welcomed this one yet, or NULL. */
const struct peer *peers_awaited_welcome(const struct node *node);
/* Handles what was put aside before the node was ready. */
void peers_take_up(struct node *node);

/* Begins a flush, and returns its number; and gives a peer that has not answered that one yet, or NULL. */
uint64_t peers_begin_flush(struct node *node);
const struct peer *peers_awaited_flush(const struct node *node, uint64_t flush);

/* Two steps of a task: after them, every peer has handled all that this node sent before them. */
hy_status peers_flush(struct federate *federate);
hy_status peers_await_flush(struct federate *federate);

void peers_tick(struct node *node);
void peers_settle(struct node *node);
void peers_free(struct node *node);
