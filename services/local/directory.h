/* The Local Services that the index knows, any of which may relay a link. The list outlasts an outage of the index. */
#pragma once

#include "services/common/errand.h"

struct local;

struct directory {
    struct pool pool;
    struct service_entry_list relays;
    uint64_t stale_at;
    bool is_asking;
};

/* What the index last said, the likeliest to be reached first; valid for this turn. If that is stale, asks again. */
struct service_entry_list directory_relays(struct local *local);
