/* The way to one server, in two tries. A bare connection to the first hop, which is the proxy if there is one, tells a
 * name's fault from a firewall's. Then comes a request as the library makes it, and its obstacle says at which step it
 * stopped. */
#include <errno.h>
#include <netdb.h>

#include "cli/doctor.h"
#include "cli/doctor_certificate.h"
#include "wire/attempt.h"
#include "wire/proxy.h"

enum { KEPT_OF_BODY = 4096, HTTP_OK = 200, NOTICE_DAYS = 21 };

enum step { STEP_PROXY, STEP_TLS, STEP_HTTP, STEP_TOKEN, STEP_NONE };
static const char *const step_names[] = {"proxy", "tls", "http", "token"};

struct way {
    struct doctor *doctor;
    const char *url, *proxy; /* the latter may be NULL */
    bool is_secure;
    const char *host, *port;  /* of the first hop */
    char address[NI_MAXHOST]; /* the first that the host's name gave; empty until then */
};

static bool is_https(const char *url)
{
    return curl_strnequal(url, "https:", strlen("https:"));
}

/* NULL if the URL has no such part. */
static const char *part_of(struct doctor *doctor, const char *url, CURLUPart part, unsigned flags)
{
    char *text = NULL;
    CURLU *parts = curl_url();
    if (!curl_url_set(parts, CURLUPART_URL, url, CURLU_GUESS_SCHEME | CURLU_NON_SUPPORT_SCHEME))
        curl_url_get(parts, part, &text, flags);
    const char *copy = text ? pool_text(&doctor->pool, text) : NULL;
    curl_free(text);
    curl_url_cleanup(parts);
    return copy;
}

static double milliseconds_until(CURL *transfer, CURLINFO moment)
{
    curl_off_t microseconds = 0;
    curl_easy_getinfo(transfer, moment, &microseconds);
    return (double)microseconds / MILLISECOND;
}

/* ---- The first hop */

/* A proxy's default ports are libcurl's. */
static bool find_first_hop(struct way *way)
{
    struct doctor *doctor = way->doctor;
    const char *hop = way->proxy ?: way->url;
    doctor_hide(doctor, part_of(doctor, hop, CURLUPART_PASSWORD, CURLU_URLDECODE));
    way->host = part_of(doctor, hop, CURLUPART_HOST, 0);
    way->port = part_of(doctor, hop, CURLUPART_PORT, 0) ?: is_https(hop) ? "443" : way->proxy ? "1080" : "80";
    if (way->host)
        return true;
    if (way->proxy) {
        status_explain("the proxy's URL is not valid");
        return doctor_fault(doctor, "proxy", "Mend proxy=, or else the variables https_proxy and http_proxy.");
    }
    status_explain("'%s' is not a valid URL", way->url);
    return doctor_fault(doctor, "name", "Mend index= or local=, or the --advertise of the Local Service.");
}

static curl_socket_t on_address(void *context, curlsocktype purpose, struct curl_sockaddr *address)
{
    (void)purpose;
    struct way *way = context;
    if (!*way->address)
        getnameinfo(&address->addr, address->addrlen, way->address, sizeof way->address, NULL, 0, NI_NUMERICHOST);
    return socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
}

static const char *first_hop_name(const struct way *way)
{
    return pool_format(&way->doctor->pool, "%s%s", way->proxy ? "the proxy " : "", way->host);
}

static bool judge_name(const struct way *way, CURLcode code)
{
    if (!strcmp(way->address, way->host)) {
        doctor_pass(way->doctor, "name", "%s needs no look-up", first_hop_name(way));
        return true;
    }
    if (*way->address) {
        doctor_pass(way->doctor, "name", "%s is at %s", first_hop_name(way), way->address);
        return true;
    }
    status_explain("%s %s", first_hop_name(way),
                   code == CURLE_OPERATION_TIMEDOUT ? "was not looked up in time" : "is not a name that is known here");
    return doctor_fault(way->doctor, "name",
                        way->proxy ? "Check its spelling in proxy=, or else in https_proxy and http_proxy."
                                   : "Check its spelling, and this machine's DNS. If this site reaches others only "
                                     "through a proxy, set proxy=http://HOST:PORT.");
}

static const char *remedy_for_connection(const struct way *way, CURL *transfer)
{
    long error = 0;
    curl_easy_getinfo(transfer, CURLINFO_OS_ERRNO, &error);
    if (way->proxy)
        return "Check the host and port in proxy=, or else in https_proxy and http_proxy. proxy=none goes direct.";
    if (error == ECONNREFUSED)
        return "Nothing listens there, or a firewall rejects us. Check the port, and the service's --listen and "
               "--advertise. If no RTI is running, start one with `halyard up`.";
    return "The machine is down, or a firewall is in the way. Ask for outbound TCP to that address and port, or set "
           "proxy=http://HOST:PORT if this site has a proxy.";
}

static bool judge_connection(const struct way *way, CURL *transfer, CURLcode code)
{
    if (code) {
        status_explain("cannot connect to %s, port %s: %s", first_hop_name(way), way->port,
                       http_transfer_cause(transfer, code));
        return doctor_fault(way->doctor, "tcp", remedy_for_connection(way, transfer));
    }
    doctor_pass(way->doctor, "tcp", "port %s takes a connection in %.1f ms", way->port,
                milliseconds_until(transfer, CURLINFO_CONNECT_TIME_T) -
                    milliseconds_until(transfer, CURLINFO_NAMELOOKUP_TIME_T));
    return true;
}

static bool connect_to_first_hop(struct way *way)
{
    CURL *transfer;
    const char *url = pool_format(&way->doctor->pool, "http://%s:%s", way->host, way->port);
    if (http_transfer_new(url, &(struct route){.proxy = "none"}, &transfer))
        return doctor_fault(way->doctor, "name", NULL);
    curl_easy_setopt(transfer, CURLOPT_CONNECT_ONLY, 1L);
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, (long)way->doctor->patience_ms);
    curl_easy_setopt(transfer, CURLOPT_OPENSOCKETFUNCTION, on_address);
    curl_easy_setopt(transfer, CURLOPT_OPENSOCKETDATA, way);
    CURLcode code = curl_easy_perform(transfer);
    bool passed = judge_name(way, code) && judge_connection(way, transfer, code);
    curl_easy_cleanup(transfer);
    return passed;
}

/* ---- The request */

static enum step step_that_failed(const struct way *way, CURL *transfer, enum obstacle obstacle)
{
    long tunnel_outcome = 0;
    curl_easy_getinfo(transfer, CURLINFO_HTTP_CONNECTCODE, &tunnel_outcome);
    if (way->proxy && way->is_secure && tunnel_outcome != HTTP_OK && obstacle != OBSTACLE_OWN_FILES)
        return STEP_PROXY;
    switch (obstacle) {
    case OBSTACLE_PROXY_UNREACHABLE:
    case OBSTACLE_PROXY_CREDENTIALS:
    case OBSTACLE_PROXY_DESTINATION:
        return STEP_PROXY;
    case OBSTACLE_TOKEN:
        return STEP_TOKEN;
    case OBSTACLE_NOT_READY:
        return STEP_HTTP;
    case OBSTACLE_NETWORK:
    case OBSTACLE_GATEWAY:
        if (!way->is_secure)
            return way->proxy ? STEP_PROXY : STEP_HTTP;
        return milliseconds_until(transfer, CURLINFO_APPCONNECT_TIME_T) > 0 ? STEP_HTTP : STEP_TLS;
    default:
        return STEP_TLS;
    }
}

static void report_proxy(const struct way *way)
{
    if (way->proxy)
        doctor_pass(way->doctor, "proxy", "%s, from %s, lets us through", proxy_address(way->proxy),
                    way->doctor->route.proxy ? "proxy=" : "the environment");
    else
        doctor_pass(way->doctor, "proxy", "none is used");
}

static void report_tls(const struct way *way, const struct certificate *certificate)
{
    struct doctor *doctor = way->doctor;
    if (!way->is_secure && doctor->route.token)
        doctor_note(doctor, "tls", "none is used, so whoever can read the traffic can read the token");
    else if (!way->is_secure)
        doctor_pass(doctor, "tls", "none is used");
    else if (!certificate->summary)
        doctor_pass(doctor, "tls", "the certificate is trusted");
    else if (certificate->days_left < NOTICE_DAYS)
        doctor_note(doctor, "tls", "the certificate is %s; have it renewed soon", certificate->summary);
    else
        doctor_pass(doctor, "tls", "the certificate is %s", certificate->summary);
}

static const char *remedy_for_request(const struct way *way, enum step step, enum obstacle obstacle,
                                      const struct certificate *certificate)
{
    if (obstacle == OBSTACLE_NETWORK)
        return "The connection is taken, but no proper answer comes. Check that this is the right port, that the "
               "service is not stopped, and that no firewall inspects the traffic.";
    if (obstacle == OBSTACLE_HANDSHAKE) /* a plain port may hang up on a handshake without a word */
        return "If that port does not speak TLS, use http://. Otherwise a firewall may be cutting TLS off, or the "
               "server may lack TLS 1.2.";
    if (obstacle == OBSTACLE_NOT_READY)
        return "Try again in a moment. If it lasts, the service's log says what it waits for.";
    if (step == STEP_TLS && obstacle != OBSTACLE_CLIENT_CERTIFICATE && certificate->summary)
        return pool_format(&way->doctor->pool, "The certificate is %s.", certificate->summary);
    return NULL;
}

static bool judge_request(const struct way *way, CURL *transfer, enum step failed, enum obstacle obstacle)
{
    struct doctor *doctor = way->doctor;
    struct certificate certificate = certificate_shown_to(transfer, &doctor->pool);
    if (failed > STEP_PROXY)
        report_proxy(way);
    if (failed > STEP_TLS)
        report_tls(way, &certificate);
    if (failed != STEP_NONE)
        return doctor_fault(doctor, step_names[failed], remedy_for_request(way, failed, obstacle, &certificate));
    doctor_pass(doctor, "token", doctor->route.token ? "the server does not refuse it" : "none is set or asked for");
    return true;
}

/* Cuts a long answer short. */
static size_t on_body(char *data, size_t size, size_t count, void *context)
{
    struct buffer *body = context;
    return buffer_append(body, data, size * count) && body->size < KEPT_OF_BODY ? size * count : 0;
}

static bool make_request(const struct way *way)
{
    CURL *transfer;
    struct attempt attempt;
    struct buffer body = {0};
    if (attempt_start(&attempt, way->url, &way->doctor->route, &transfer))
        return doctor_fault(way->doctor, step_names[STEP_HTTP], NULL);
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, (long)way->doctor->patience_ms);
    curl_easy_setopt(transfer, CURLOPT_CERTINFO, 1L);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, &body);
    CURLcode code = curl_easy_perform(transfer);
    hy_status status =
        attempt_check(&attempt, transfer, code == CURLE_WRITE_ERROR ? CURLE_OK : code, buffer_bytes(&body));
    enum step failed = status ? step_that_failed(way, transfer, attempt.obstacle) : STEP_NONE;
    bool passed = judge_request(way, transfer, failed, attempt.obstacle);
    curl_easy_cleanup(transfer);
    buffer_free(&body);
    return passed;
}

bool doctor_reach(struct doctor *doctor, const char *url)
{
    struct way way = {doctor, url, proxy_for(url, &doctor->route), is_https(url)};
    return find_first_hop(&way) && connect_to_first_hop(&way) && make_request(&way);
}
