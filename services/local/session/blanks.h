/* Taking frames out of a session's queue. Frames are numbered by position, so each leaves a blank behind. */
#pragma once

#include "services/local/federate.h"

/* Of the frames after this number, none of which the present pipe may have been given. */
void blanks_replace(struct federate *federate, uint64_t after,
                    bool (*is_unwanted)(struct federate *federate, hy_bytes frame));
