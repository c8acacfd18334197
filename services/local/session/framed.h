/* The session of an LRC, which sends frames over a pipe. */
#pragma once

#include "services/local/local.h"

/* Takes the pipe and its first packet, unless it fails. */
hy_status framed_accept(struct local *local, struct pipe *pipe, const struct hello *hello, hy_bytes packet);
