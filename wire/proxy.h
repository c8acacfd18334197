/* Which forward proxy a request goes through. libcurl could choose, but would not tell what it chose, and a failure
 * must say whose it is. */
#pragma once

#include "wire/route.h"

/* The proxy's URL, or NULL for none. The route's own holds for every host. Otherwise it is the environment's, except
 * for loopback and for what no_proxy names. A URL that cannot be parsed has none. */
const char *proxy_for(const char *url, const struct route *route);

/* The part of a proxy's URL that may be shown: what follows the scheme and the password. */
const char *proxy_address(const char *proxy);
