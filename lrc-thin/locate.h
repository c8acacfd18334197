/* From the settings designator to a Local Service's endpoint. */
#pragma once

#include "lrc-thin/platform.h"

/* How long a server that refuses us gets to finish starting, and how long connecting may take in all. */
#define STARTING_GRACE (1500 * MILLISECOND)
#define CONNECT_PATIENCE (4500 * MILLISECOND)

/* What to add to the sentence about a failure to connect. Other obstacles bring their own advice. */
static inline const char *locate_advice(enum obstacle obstacle)
{
    return obstacle == OBSTACLE_NETWORK ? "; if no RTI is running, start one with `halyard up`" : "";
}

/* The designator, then a file that it names, then HALYARD_SETTINGS and its file: each fills in what is still lacking.
 */
hy_status locate_settings(struct settings *settings, const char *designator);

/* Reads the token file and checks the TLS files, if there are any. The route's text lives in settings->pool. */
hy_status locate_route(struct settings *settings, struct route *result);

/* The index's base URL, in settings->pool; NULL if memory ran out. */
const char *locate_index(struct settings *settings);
/* The same from a URL that may be the index's endpoint. */
const char *locate_index_at(const char *url, struct pool *pool);

/* The endpoint lives in settings->pool. This may block until the deadline, and uses the waiter to pause. */
hy_status locate_service(struct settings *settings, const struct route *route, struct platform_waiter *waiter,
                         uint64_t deadline, struct text_list *urls);
