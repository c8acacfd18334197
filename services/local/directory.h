/* The Local Services that the index knows, any of which may relay a link. The list outlasts an outage of the index. */
#pragma once

#include "services/common/errand.h"

struct local;

struct directory {
    struct pool pool;
    struct service_entry_list relays; /* the likeliest to be reached first */
    uint64_t stale_at;
    bool is_asking;
};

/* Asks the index again, unless it has just answered. */
void directory_refresh(struct local *local);
