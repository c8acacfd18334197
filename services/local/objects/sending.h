/* The order (8.23, 8.24) and transportation (6.23 to 6.30) in which a federate sends. They are the FOM's until it
 * changes them, and again once it no longer owns the attribute or publishes the class. */
#pragma once

#include "services/local/federate.h"

struct peer;

hy_order sending_attribute_order(const struct sighting *sighting, hy_attribute attribute);
hy_order sending_interaction_order(const struct federate *federate, hy_interaction_class class);
hy_transportation sending_attribute_transportation(const struct sighting *sighting, hy_attribute attribute);
hy_transportation sending_interaction_transportation(const struct federate *federate, hy_interaction_class class);

/* Made if need be. */
struct sending_choice *sending_choice_for(struct federate *federate, hy_interaction_class class);

/* `peer` is NULL if the requester is here. */
void transportation_answer(struct node *node, struct peer *peer, const struct peer_query_transportation *query);

/* A change of transportation takes effect when the federate consumes its confirmation. */
void sending_confirm(struct sending_choice *choice);
