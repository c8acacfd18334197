/* A browser lets any page send a simple POST to loopback, or open a WebSocket there, but names the page in Origin. A
 * page whose own name has been made to resolve to loopback (DNS rebinding) counts as the same origin, and may GET with
 * no Origin, but its name is then in Host. A server with tokens needs neither check, as a browser never adds a bearer
 * token by itself. */
#include "host/exposure.h"

#include <arpa/inet.h>
#include <strings.h>

#include "base/status.h"
#include "base/url.h"
#include "host/hosting.h"

static const struct denial foreign_page = {MHD_HTTP_FORBIDDEN,
                                           "This service has no access control, so it takes nothing from web pages."};
static const struct denial foreign_name = {
    MHD_HTTP_FORBIDDEN, "This service has no access control, so it answers only to its own name. Reach it by localhost "
                        "or its IP address, or give it this name with --advertise."};

static bool is_loopback(struct host_name host)
{
    struct in_addr v4;
    struct in6_addr v6;
    if (inet_pton(AF_INET, host.text, &v4) == 1)
        return ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return inet_pton(AF_INET6, host.text, &v6) == 1 ? IN6_IS_ADDR_LOOPBACK(&v6) : !strcasecmp(host.text, "localhost");
}

static bool is_https(const char *url)
{
    return !strncmp(url, "https:", strlen("https:"));
}

/* The index gives a service's address to everyone, and they send their tokens there, each to its own loopback. */
static bool draws_tokens_into_the_clear(const struct server *server)
{
    const struct server_options *options = &server->options;
    return options->route.token && is_https(options->service.index) &&
           !is_https(options->advertise ? options->advertise : server->listener.url);
}

static hy_status check_loopback(const struct server *server)
{
    if (!draws_tokens_into_the_clear(server))
        return HY_OK;
    if (!server->options.is_insecure)
        return fail(HY_RTI_INTERNAL_ERROR,
                    "the index uses TLS, but others would send their tokens to this service without it. Run `halyard "
                    "init DIR --from FIRST --host NAME` and add --secrets DIR; or add --insecure");
    host_log(server->hosts.items[0], LOG_LEVEL_WARNING, "others will send their tokens to this service without TLS");
    return HY_OK;
}

/* A loopback listener that is advertised as something else has a reverse proxy in front, where TLS may end. */
hy_status exposure_check(const struct server *server)
{
    const struct server_options *options = &server->options;
    bool is_proxied = server->listener.is_loopback;
    if (is_proxied && (!options->advertise || is_loopback(url_host(options->advertise))))
        return check_loopback(server);
    bool is_advertised_plain = options->advertise && !is_https(options->advertise);
    const char *url = is_proxied || is_advertised_plain ? options->advertise : server->listener.url;
    bool has_tls = !is_advertised_plain && (is_proxied || options->route.certificate);
    bool has_tokens = options->route.token;
    if (has_tls && has_tokens)
        return HY_OK;
    const char *lack = has_tls ? "tokens" : has_tokens ? "TLS" : "TLS and tokens";
    if (!options->is_insecure)
        return fail(HY_RTI_INTERNAL_ERROR,
                    "%s would be open beyond this machine without %s. Run `halyard init DIR --host NAME` and add "
                    "--secrets DIR%s; or, on a network that you trust, add --insecure",
                    url, lack, is_advertised_plain ? ", and advertise an https URL" : "");
    host_log(server->hosts.items[0], LOG_LEVEL_WARNING, "%s is open beyond this machine without %s", url, lack);
    return HY_OK;
}

static bool is_host_of(struct host_name host, const char *url)
{
    return url && !strcasecmp(host.text, url_host(url).text);
}

/* An IP address cannot be rebound, so any will do. */
static bool is_own(const struct server *server, const char *authority)
{
    struct host_name host = authority_host(authority);
    struct in6_addr address;
    return inet_pton(AF_INET, host.text, &address) == 1 || inet_pton(AF_INET6, host.text, &address) == 1 ||
           is_loopback(host) || is_host_of(host, server->listener.outer_url) ||
           is_host_of(host, server->options.advertise);
}

/* Some WebSocket libraries send the server's own origin. */
static bool is_own_origin(const struct server *server, const char *origin, const char *host)
{
    const char *advertised = server->options.advertise, *authority = url_authority(origin);
    size_t length = strlen(origin);
    if (*authority && advertised && !strncasecmp(origin, advertised, length) && strchr("/", advertised[length]))
        return true;
    return host && !strcasecmp(authority, host) && is_own(server, host);
}

/* A server beyond loopback has names that it cannot know. */
struct denial exposure_screen(const struct server *server, const struct exchange *exchange)
{
    const char *host = exchange_value(exchange, MHD_HEADER_KIND, MHD_HTTP_HEADER_HOST);
    const char *origin = exchange_value(exchange, MHD_HEADER_KIND, MHD_HTTP_HEADER_ORIGIN);
    const char *site = exchange_value(exchange, MHD_HEADER_KIND, "Sec-Fetch-Site");
    if (host && server->listener.is_loopback && !is_own(server, host))
        return foreign_name;
    if ((origin && !is_own_origin(server, origin, host)) ||
        (site && strcmp(site, "none") != 0 && strcmp(site, "same-origin") != 0))
        return foreign_page;
    return (struct denial){0};
}
