/* Null messages, with rounds beside them. A null message promises, without conditions, that its sender will send
 * nothing before a bound. A node whose federate waits for a message can promise only a lookahead beyond what it has
 * been promised itself, so such nodes raise each other's bounds step by step: time creeps. The better of the two bounds
 * counts. */
#pragma once

#include "services/local/time/algorithms/rounds.h"

struct nulls {
    struct rounds rounds;
    struct map latest; /* node: struct null_message */
    struct null_message sent;
    bool knows_all;
    time_bound incoming; /* the best bound on what can come from the others */
};

void nulls_receive(void *state, struct node *node, struct peer *peer, struct message message);
bool nulls_estimate(void *state, struct node *node, struct outlook own, struct outlook *others);
/* Sends a null message if the bound has risen. */
void nulls_send(struct nulls *nulls, struct node *node, struct outlook own);
void nulls_free(void *state);
void nulls_keep(const void *state, struct pool *pool, struct buffer *out);
void nulls_load(void *state, struct message message);
