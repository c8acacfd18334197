/* A knock is the first frame that a Local Service sends on a pipe to another: a hello that starts no channel. It names
 * every service on the way, because a private address leads to different services from different sites. */
#pragma once

#include "host/host.h"
#include "wsdl/messages.h"

/* Service numbers. */
struct knock {
    uint64_t from, to;
    uint64_t relay; /* 0 on a direct pipe */
    uint64_t start; /* the number of the process that knocks, which for a durable node is not `from` */
};

void knock_send(struct pipe *pipe, struct knock knock);
hy_status knock_read(const struct hello *hello, struct knock *result);
