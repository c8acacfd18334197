/* 9.8 to 9.11. A subscription with a region is a *use* of one of its zones, and travels with that. The DMS is told only
 * what the federate subscribes to anywhere, so most of these calls do not reach it. */
#pragma once

#include "services/local/regions/regions.h"

/* The uses must be in order. */
void subscriptions_replace(struct federate *federate, struct realization *realization, struct region_use_list uses);
