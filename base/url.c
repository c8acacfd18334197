#include "base/url.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

const char *url_authority(const char *url)
{
    const char *scheme_end = strstr(url, "://");
    return scheme_end ? scheme_end + strlen("://") : "";
}

struct host_name authority_host(const char *authority)
{
    struct host_name host;
    bool is_bracketed = *authority == '[';
    authority += is_bracketed;
    snprintf(host.text, sizeof host.text, "%.*s", (int)strcspn(authority, is_bracketed ? "]%" : ":/"), authority);
    return host;
}
