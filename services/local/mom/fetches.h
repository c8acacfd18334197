/* An ask that the MOM makes for a report, outside any federate's call. */
#pragma once

#include "services/local/node.h"

struct fetch {
    struct node *node;
    hy_status (*report)(const struct fetch *fetch, const void *answer);
    /* A failure of the ask or of the report becomes a MOM exception about these two. */
    const char *cause;
    hy_federate federate;
    uint64_t indicator; /* of a module */
    struct pool pool;
};

void fetch_start(struct fetch fetch, struct remote *remote, struct message ask);
void fetches_free(struct vector *fetches);
