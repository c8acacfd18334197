/* The flags of `halyard serve` and `halyard up`. */
#pragma once

#include <stdio.h>

#include "base/pool.h"
#include "host/server.h"

/* What no flag has set is NULL or 0. */
struct options {
    struct server_options server;
    enum log_level log_level;
    const char *secrets;
    const char *role; /* the one argument that is not a flag */
    bool wants_help;
    struct pool pool;
};

/* Reads what follows the command's name, over the defaults that `options` has. */
hy_status options_read(struct options *options, int count, char **arguments);
void options_describe(FILE *out);
