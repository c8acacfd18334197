/* Hands each notice from a management service to the module that it concerns. */
#pragma once

#include "services/local/node.h"

void notices_apply(struct node *node, struct message notice);
