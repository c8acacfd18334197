/* What a time algorithm is: a way for each node to learn the outlook (hla/outlook.h) of all the others together.
 *
 * An algorithm lives for one view. In a view the regulators are fixed, or leave, so no bound that held stops holding;
 * and nothing from a node without regulators is under way. To add an algorithm, write a file in algorithms/, and list
 * it in timekeeper.c and hla/settings.c. */
#pragma once

#include "hla/outlook.h"
#include "services/local/durable/journal.h"
#include "services/local/peers.h"

/* The node's own federates, after any grants. */
struct situation {
    struct outlook own;
    bool needs_bound;  /* one of them waits for its GALT to rise, or has asked for it */
    bool is_computing; /* a regulator that advances by messages is between two requests */
};

struct time_algorithm {
    const char *name;
    size_t state_size; /* the state starts as zeroes */
    /* `peer` is NULL for a notice from the TMS. */
    void (*receive)(void *state, struct node *node, struct peer *peer, struct message message);
    /* The outlook of the other nodes, counting the messages that are on their way to them; false if it is not known. */
    bool (*estimate)(void *state, struct node *node, struct outlook own, struct outlook *others);
    /* Sends what is due. It runs at the end of each turn in which something changed. */
    void (*report)(void *state, struct node *node, const struct situation *situation);
    void (*stop)(void *state);
    /* For a snapshot: writes the state as messages, and takes one of those back. */
    void (*keep)(const void *state, struct pool *pool, struct buffer *out);
    void (*load)(void *state, struct message kept);
    bool bypasses_links; /* a grant may overtake what a peer has sent in receive order */
};

extern const struct time_algorithm adaptive_time, async_time, sync_time, hybrid_time, pull_time, central_time;

static inline hy_time_type time_type_of(const struct node *node)
{
    return node->facts->blueprint.time_type;
}

static inline bool has_regulators(const struct node *node)
{
    return handles_contain(node->time.view.nodes, node->number);
}

/* Sends to every peer, and counts the messages. */
void time_broadcast(struct node *node, struct message message);
/* Has `report` run again after a while, in place of any earlier such wish. */
void time_report_later(struct node *node, uint64_t delay_ms);
