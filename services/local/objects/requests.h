/* 6.19 and 6.20: a request for values goes to every node, and there to the owners. */
#pragma once

#include "services/local/node.h"
#include "services/local/objects/sightings.h"

/* The attributes must be those of the class. */
hy_status requests_send(struct federate *federate, hy_object_class class, struct peer_request_update request);
void requests_receive(struct node *node, const struct peer_request_update *request);

/* Asks for what the federate subscribes to, on its behalf. While the federate is subscribing, an owner's node
 * may not know of that yet and would send it nothing, so the request waits for the step below. */
void requests_auto_provide(struct sighting *sighting);
hy_status requests_send_awaited(struct federate *federate);
