/* How likely a Local Service is to be reached by whoever has reached the index. The index never connects to one, so it
 * goes by the address and the site alone. */
#pragma once

#include "wsdl/messages.h"

/* The likeliest first. */
enum reach {
    REACH_SAME_SITE, /* it is at the site that was asked for */
    REACH_OPEN,      /* it is on the index's host, or belongs to no site and its address is no more private than that */
    REACH_OTHER_SITE,
    REACH_PRIVATE /* from elsewhere, its address may lead to nothing or to something else */
};

/* `site` is the caller's, or NULL. */
enum reach reach_of(const struct service_entry *entry, const char *index_url, const char *site);
