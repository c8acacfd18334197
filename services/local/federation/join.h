/* Joining, as far as a journal needs it. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

/* Takes up a join at the point where the federate entered the node. */
void join_replay(struct federate *federate, struct node *node, struct message call,
                 const struct join_with_modules *request);
