/* What the DDMS's files share. */
#pragma once

#include "services/common/feed.h"

/* Drops the zones of one of a node's federates or, with no federate, of them all. */
void central_remove_zones(struct resource *resource, uint64_t node, hy_federate federate);
/* Drops all zones, and tells nobody. */
void central_clear(struct resource *resource);
void central_release(struct resource *resource);

void traffic_add_own(struct resource *resource, struct region_traffic more);
