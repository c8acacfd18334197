/* The host in a URL, or in a Host header. Neither is checked. */
#pragma once

/* An IPv6 address comes without its brackets and its zone. */
struct host_name {
    char text[256];
};

/* What follows the scheme; empty if there is none. */
const char *url_authority(const char *url);
struct host_name authority_host(const char *authority);

static inline struct host_name url_host(const char *url)
{
    return authority_host(url_authority(url));
}
