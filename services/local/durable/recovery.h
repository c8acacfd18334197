/* What a Local Service does at its start with what the last process left in the store. */
#pragma once

#include "services/local/local.h"

/* Durable sessions and nodes come back, and other nodes are withdrawn. It fails only if the store cannot be read. */
hy_status recovery_run(struct local *local);
