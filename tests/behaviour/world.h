/* Where behaviour tests run. A program is linked with world_simulated.c or with world_real.c, and runs all its tests in
 * each of their worlds in turn. */
#pragma once

#include <stdbool.h>

unsigned world_count(void);
/* Starts the services, and returns the world's name. */
const char *world_start(unsigned world);
/* The Local Services take the federates in turn. Valid until the next call. */
const char *world_settings(unsigned federate);
unsigned world_local_services(void);
/* The `ddm` settings for tests of regions. They differ from world to world, and no callback may depend on them. */
const char *world_matching(void);
/* Returns whether every service stopped cleanly. */
bool world_stop(void);
