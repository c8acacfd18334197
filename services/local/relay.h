/* Relaying the link of two Local Services that cannot reach each other.
 *
 * Each of them dials us and knocks. The first waits for the second; then each gets the other's knock, and from there
 * on we copy frames from either pipe to the other without reading them. The channel runs from end to end, so nothing
 * here matters: when one pipe goes we close the other, and the ends replay what was lost.
 *
 * Pipes are always read, so it is the ends that bound our memory: each keeps within a window of bytes that the other
 * has not acknowledged. Every pair has pipes of its own, and so holds up no other. */
#pragma once

#include "services/local/knock.h"
#include "services/local/local.h"

/* Enough for 40 MB/s over two hops of 100 ms each way. */
enum { RELAY_WINDOW = 16 * 1024 * 1024 };

/* Takes the pipe, unless it fails. */
hy_status relay_accept(struct local *local, struct pipe *pipe, struct knock knock);
void relay_tick(struct local *local);
void relay_free(struct local *local);
