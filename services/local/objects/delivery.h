/* The last stage of a message: now, or when the federate's logical time allows, it becomes a callback. What the
 * federate subscribes to and knows is looked at again at that moment. Regions are not: they count when the message
 * arrives, unless the FOM has subscriptions evaluated only at delivery. */
#pragma once

#include "services/local/objects/parcel.h"

struct federate;

/* One message on its way to several federates. It is copied only if one of them cannot take it now. */
struct delivery {
    struct message message;
    struct parcel *parcel;
    bool has_overlapped; /* somebody's subscription, if it has regions */
};

void delivery_offer(struct delivery *delivery, struct federate *federate);
void delivery_end(struct delivery *delivery);

/* Whether the federate has a use for the message now; and makes it a callback if so. */
bool delivery_concerns(struct federate *federate, struct message message);
bool delivery_make(struct federate *federate, struct message message, hy_order order);

/* The values whose handles are in the set. */
struct value_list values_among(struct value_list values, struct handle_list set, struct pool *pool);
