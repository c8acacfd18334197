/* Bringing a durable node back from its snapshot and journal. */
#pragma once

#include "services/local/node.h"

/* On success the node and its federates stand where they stood, and are listed. A failure leaves neither. */
hy_status replay_node(struct local *local, const struct node_state *state);
