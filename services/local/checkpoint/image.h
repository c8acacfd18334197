/* A federate's image: all that its Local Service holds for it, as frames. It names no node or session, so it can be
 * loaded anywhere. It is taken when the federate has consumed every callback that has been queued. */
#pragma once

#include "services/local/federate.h"

struct buffer image_take(struct federate *federate);
/* The federate has been wiped and given its saved handle, and the node has the saved federation's instances and
 * interests. */
hy_status image_load(struct federate *federate, hy_bytes image);
