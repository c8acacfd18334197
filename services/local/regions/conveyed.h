/* The copies of a sender's regions that a callback conveys. Each has a handle that only this federate knows, and lasts
 * at least until a later callback is consumed. */
#pragma once

#include "base/buffer.h"
#include "base/map.h"
#include "wsdl/messages.h"

struct federate;

struct conveyed {
    struct map copies; /* by handle, oldest first */
    uint64_t count;
};

/* For the callback that is queued next. The list is in the service's pool. */
struct handle_list conveyed_add(struct federate *federate, struct box_list boxes);
/* NULL if there is no such copy. */
const struct range_list *conveyed_find(const struct federate *federate, hy_region region);
/* The federate has consumed the callbacks up to this one, and may still be in the last. */
void conveyed_expire(struct conveyed *conveyed, uint64_t consumed);
/* For a snapshot. */
void conveyed_keep(const struct conveyed *conveyed, struct buffer *out);
void conveyed_insert(struct conveyed *conveyed, const struct kept_copy *kept);
void conveyed_free(struct conveyed *conveyed);
