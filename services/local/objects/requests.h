/* 6.19 and 6.20: a request for values goes to every node, and there to the owners. */
#pragma once

#include "services/local/node.h"
#include "services/local/objects/sightings.h"

void requests_receive(struct node *node, const struct peer_request_update *request);
/* Asks for what the federate subscribes to, on its behalf. */
void requests_auto_provide(const struct sighting *sighting);
