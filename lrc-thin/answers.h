/* Replies that outlive their call: those that hold a name or a list, which the caller may keep until hy_close, and
 * those of pure calls, which need not be asked again. Equal replies are kept once. A zeroed struct holds none. */
#pragma once

#include "base/map.h"
#include "wire/codec.h"

struct answers {
    struct map by_reply; /* from a reply's encoding to its body */
    struct map by_call;  /* from a pure call's encoding to the same */
    struct buffer key;
    struct pool pool;
};

/* Whether the reply to such a call has to be kept. */
bool answers_wants(const struct type *call);

/* Keeps the reply to a call, and gives the lasting copy of its body. */
hy_status answers_keep(struct answers *answers, struct message call, struct message reply, const void **body);

/* The body of the reply that a pure call had before, or NULL. */
const void *answers_recall(struct answers *answers, struct message call);
/* The membership has changed: every call must be asked again. The bodies stay valid. */
void answers_expire(struct answers *answers);

void answers_free(struct answers *answers);
