/* The Time Management Service decides, in one order, who regulates and who is constrained (tms.c). For a federation
 * that has chosen the central algorithm, it also works out each node's bound (central.c). */
#pragma once

#include "services/common/feed.h"

void central_forget_node(struct resource *resource, uint64_t node);
