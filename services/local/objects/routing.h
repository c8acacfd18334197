/* Takes updates, interactions and deletions to our federates, and once to each peer that has a use for them. */
#pragma once

#include "services/local/federate.h"

struct peer;

/* From one of our federates. The sender of a deletion forgets the instance at once. */
void routing_update(struct sighting *sender, const struct peer_update *update);
void routing_interaction(struct federate *sender, const struct peer_interaction *interaction);
void routing_delete(struct federate *sender, struct sighting *sighting, struct envelope envelope);

/* To our federates only. Returns whether it overlapped any of their subscriptions. */
bool routing_offer_update(struct node *node, struct instance *instance, const struct peer_update *update);

/* From a peer. */
hy_status routing_receive(struct peer *peer, struct message message);

/* Deletes an instance whose owner was lost; or all that a lost node's federates could have deleted, which covers those
 * that it never got to tell the OOMS about. */
void routing_lose_instance(struct node *node, hy_instance instance, hy_federate owner);
void routing_lose_node(struct node *node, uint64_t lost);
