#pragma once

#include "services/local/federate.h"

/* Notes that the callback with this number announces the point. */
void sync_points_announce(struct federate *federate, const struct announce_synchronization_point *point,
                          uint64_t number);
