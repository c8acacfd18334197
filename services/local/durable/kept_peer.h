/* A peer and its link in a snapshot: a keptPeer, and then the link's frames. */
#pragma once

#include "services/local/node.h"
#include "services/local/peers.h"

void kept_peer_write(const struct peer *peer);
struct peer *kept_peer_load(struct node *node, const struct kept_peer *kept);
