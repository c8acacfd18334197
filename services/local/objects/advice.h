/* What a federate is told about an instance because of how things stand: which attributes are in scope (6.17, 6.18),
 * which are worth updating (6.21, 6.22), and which it could take over (7.4). A review tells it whatever has changed. */
#pragma once

#include "services/local/node.h"
#include "services/local/objects/sightings.h"

void advice_review(struct sighting *sighting);
void advice_review_all(struct federate *federate);
/* After some federate's interest has changed. */
void advice_review_class(struct node *node, const struct object_interest *changed);
