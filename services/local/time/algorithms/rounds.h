/* Synchronous rounds. In a round every node that has regulators sends one report to all; when a node has them all, it
 * has a new bound. Any node may begin the next round, and the others then owe their reports. Nodes without regulators
 * only listen, and may ask for a round. A zeroed struct is before the first round. */
#pragma once

#include "services/local/time/algorithms/reports.h"

struct rounds {
    uint64_t finished;  /* the last round that is complete here */
    uint64_t joined;    /* the last that we have reported in, or asked for */
    uint64_t wanted;    /* the last that a listener has asked for */
    struct map pending; /* round: struct report_set */
    struct reported reported;

    time_bound bound;     /* on what can come from the other nodes */
    bool others_can_wake; /* in the last round, another node had a reaction */
    uint64_t owed_since;  /* when we began to hold a report back, plus one; or 0 */
};

/* These five fit struct time_algorithm. The estimate first finishes the rounds that are complete. */
void rounds_receive(void *state, struct node *node, struct peer *peer, struct message message);
bool rounds_estimate(void *state, struct node *node, struct outlook own, struct outlook *others);
void rounds_free(void *state);
void rounds_keep(const void *state, struct pool *pool, struct buffer *out);
void rounds_load(void *state, struct message message);

/* Takes part in the next round if another node has begun it, or begins it if `wanted`. */
void rounds_take_part(struct rounds *rounds, struct node *node, struct outlook own, bool wanted);
/* The same, as the thesis has it: a node holds its report back while one of its federates is computing. A federate may
 * never ask again, though, so after a while the node answers for it. */
void rounds_take_part_when_idle(struct rounds *rounds, struct node *node, const struct situation *situation,
                                bool wanted);
