/* A federate's image: all that its Local Service holds for it, as frames. It names no node or session, so it can be
 * loaded anywhere. It is taken when the federate has consumed every callback that has been queued. */
#pragma once

#include "services/local/federate.h"

struct buffer image_take(struct federate *federate);
/* An image is made in memory, so one with very many spilled messages cannot be. */
hy_status image_check_size(const struct federate *federate);
/* The federate has been wiped and given its saved handle, and the node has the saved federation's instances and
 * interests. */
hy_status image_load(struct federate *federate, hy_bytes image);

/* For a snapshot, which writes the ordered parcels a few at a time, and loads each part just as it was. */
void image_add_all_but_ordered(struct federate *federate, struct buffer *image);
void image_add_parcel(const struct parcel *parcel, bool is_ordered, struct buffer *image);
hy_status image_load_part(struct federate *federate, struct message part);
