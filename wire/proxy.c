#include "wire/proxy.h"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS ", \t"

enum { LONGEST_NAME = 256, IPV4_BITS = 32, IPV6_BITS = 128 };

/* The first of two variables that has a value, or NULL. */
static const char *variable(const char *lower, const char *upper)
{
    const char *value = getenv(lower);
    if (!value || !*value)
        value = upper ? getenv(upper) : NULL;
    return value && *value ? value : NULL;
}

/* In a CGI program, HTTP_PROXY is the Proxy header of a stranger's request. */
static const char *environment_proxy(const char *url)
{
    const char *proxy = curl_strnequal(url, "https:", strlen("https:"))
                            ? variable("https_proxy", "HTTPS_PROXY")
                            : variable("http_proxy", getenv("REQUEST_METHOD") ? NULL : "HTTP_PROXY");
    return proxy ? proxy : variable("all_proxy", "ALL_PROXY");
}

/* Copies a host without an IPv6 address's brackets, or a name's final dot. Returns false if it is too long. */
static bool copy_host(const char *text, size_t size, char result[LONGEST_NAME])
{
    if (size >= 2 && text[0] == '[' && text[size - 1] == ']')
        text++, size -= 2;
    size -= size && text[size - 1] == '.';
    if (size >= LONGEST_NAME)
        return false;
    memcpy(result, text, size);
    result[size] = 0;
    return true;
}

/* `network` is ADDRESS or ADDRESS/BITS, and is cut at the slash. */
static bool is_in_network(int family, const uint8_t *address, char *network)
{
    unsigned long most = family == AF_INET ? IPV4_BITS : IPV6_BITS, bits = most;
    char *slash = strchr(network, '/');
    if (slash) {
        *slash = 0;
        bits = strtoul(slash + 1, NULL, 10);
    }
    uint8_t start[sizeof(struct in6_addr)];
    if (!bits || bits > most || inet_pton(family, network, start) != 1)
        return false;
    size_t bytes = bits / 8;
    return !memcmp(address, start, bytes) && (bits % 8 == 0 || !((address[bytes] ^ start[bytes]) >> (8 - bits % 8)));
}

static bool is_in_domain(const char *host, const char *domain)
{
    domain += strspn(domain, "*.");
    size_t size = strlen(host), tail = strlen(domain);
    return tail && tail <= size && curl_strequal(host + size - tail, domain) &&
           (tail == size || host[size - tail - 1] == '.');
}

static bool is_listed(const char *host, const char *list)
{
    uint8_t address[sizeof(struct in6_addr)];
    int family = strchr(host, ':') ? AF_INET6 : AF_INET;
    bool is_numeric = inet_pton(family, host, address) == 1;
    for (size_t size; *list; list += size + strspn(list + size, SEPARATORS)) {
        char item[LONGEST_NAME];
        size = strcspn(list, SEPARATORS);
        if (copy_host(list, size, item) &&
            (!strcmp(item, "*") || (is_numeric ? is_in_network(family, address, item) : is_in_domain(host, item))))
            return true;
    }
    return false;
}

/* libcurl puts a numeric address in its usual form. */
static bool find_host(const char *url, char result[LONGEST_NAME])
{
    char *host = NULL;
    CURLU *parts = curl_url();
    bool is_found = parts && !curl_url_set(parts, CURLUPART_URL, url, 0) &&
                    !curl_url_get(parts, CURLUPART_HOST, &host, 0) && copy_host(host, strlen(host), result);
    curl_free(host);
    curl_url_cleanup(parts);
    return is_found;
}

const char *proxy_for(const char *url, const struct route *route)
{
    if (route->proxy)
        return curl_strequal(route->proxy, "none") ? NULL : route->proxy;
    const char *proxy = environment_proxy(url), *exceptions = variable("no_proxy", "NO_PROXY");
    char host[LONGEST_NAME];
    if (!proxy || !find_host(url, host) || is_listed(host, "localhost 127.0.0.0/8 ::1"))
        return NULL;
    return exceptions && is_listed(host, exceptions) ? NULL : proxy;
}

const char *proxy_address(const char *proxy)
{
    const char *at = strrchr(proxy, '@'), *slashes = strstr(proxy, "://");
    return at ? at + 1 : slashes ? slashes + strlen("://") : proxy;
}
