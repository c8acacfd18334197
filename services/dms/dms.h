/* The Declaration Management Service: a federation's merged FOM (dms.c), and what each federate publishes and
 * subscribes to (declarations.c). */
#pragma once

#include "services/common/feed.h"

const struct model *dms_model(const struct resource *resource);
void declarations_remove_node(struct resource *resource, uint64_t node);
