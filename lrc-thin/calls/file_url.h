/* A FOM may be named by a file: URL, as the standard's C++ API allows. */
#pragma once

#include "base/pool.h"
#include "halyard.h"

/* The path that a designator names, which is the designator itself unless that is a URL. Fails with `exception` for a
 * URL of anything but a file on this machine. */
hy_status file_url_path(const char *designator, hy_status exception, struct pool *pool, const char **result);
