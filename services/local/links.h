/* The one ordered link to each other Local Service, shared by all federations. It outlives its pipes, and says nothing
 * about whether the other side is alive: only the FMS decides that. */
#pragma once

#include "services/local/local.h"

struct node;

/* The link from this service or one of its durable nodes to another, made if need be, and kept until each use is
 * released. */
struct link *link_use(struct local *local, uint64_t own, uint64_t service, const char *url);
void link_release(struct link *link);
/* The other end is now at this address. */
void link_redirect(struct link *link, const char *url);
bool link_is_up(const struct link *link);
/* Whether so much is unacknowledged that federates who add to it must wait. */
bool link_is_backed_up(const struct link *link);

/* Returns the encoded frame, which lasts until the link is next used. */
hy_bytes link_send(struct link *link, const struct peer_frame *frame);

/* For snapshots and journals. */
struct channel *link_channel(struct link *link);
void links_replay(struct node *node, uint64_t service, hy_bytes frame);

/* Takes a pipe that starts with a knock, for a link of ours or to relay, unless it fails. */
hy_status links_accept(struct local *local, struct pipe *pipe, const struct hello *hello);
void link_settle(void *context);
void links_tick(struct local *local);
void links_free(struct local *local);
