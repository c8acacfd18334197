/* Hands each notice from a management service to the module that it concerns. */
#pragma once

#include "services/local/node.h"

void notices_apply(struct node *node, struct message notice);
/* Only puts it among the node's members. */
struct member *notices_add_member(struct node *node, const struct member_fact *fact);
/* A subscription of ours that a peer has heard of first. It is applied again when its notice comes. */
void notices_apply_early(struct node *node, const struct peer_interest *early);
