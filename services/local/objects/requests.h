/* 6.19 and 6.20: a request for values goes to every node, and there to the owners. */
#pragma once

#include "services/local/node.h"

void requests_receive(struct node *node, const struct peer_request_update *request);
