/* A resource's feed: numbered notices, which each attached node fetches in order and acknowledges. */
#pragma once

#include "services/common/manager.h"

/* To every node, or to one. */
void feed_tell(struct resource *resource, struct message notice);
void feed_tell_node(struct resource *resource, uint64_t node, struct message notice);
/* Puts a fact and tells it. */
void feed_publish(struct resource *resource, struct message fact);
/* Has a callback delivered to these federates, wherever they are. */
void feed_call_back(struct resource *resource, struct handle_list federates, struct message callback);

uint64_t feed_last(struct resource *resource);
/* Fails with FederateNotExecutionMember unless the node is attached. */
hy_status feed_find(const struct resource *resource, uint64_t node, const struct follower_state **result);
/* Detaches the node if it is attached, and in any case keeps it from attaching later. */
void feed_detach(struct resource *resource, uint64_t node);

/* For the manager: feed_settle will run at the end of this turn. */
void feed_stir(struct resource *resource);
void feed_settle(struct resource *resource);
void feed_tick(struct resource *resource);
/* Fails every waiting poll. */
void feed_end(struct resource *resource, hy_status status);
