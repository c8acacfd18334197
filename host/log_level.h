/* The names of the log's levels. */
#pragma once

#include <stdbool.h>

#include "host/log.h"

/* Returns false if no level has that name. */
bool log_level_named(const char *name, enum log_level *result);
