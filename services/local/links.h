/* The one ordered link to each other Local Service, shared by all federations. It outlives its pipes, and says nothing
 * about whether the other side is alive: only the FMS decides that. */
#pragma once

#include "services/local/local.h"

/* The link to a service, made if need be, and kept until each use is released. */
struct link *link_use(struct local *local, uint64_t service, const char *url);
void link_release(struct link *link);
bool link_is_up(const struct link *link);
void link_send(struct link *link, const struct peer_frame *frame);

/* Takes a pipe that starts with a knock, for a link of ours or to relay, unless it fails. */
hy_status links_accept(struct local *local, struct pipe *pipe, const struct hello *hello);
void link_settle(void *context);
void links_tick(struct local *local);
void links_free(struct local *local);
