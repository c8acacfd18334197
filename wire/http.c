#include "wire/http.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "base/status.h"
#include "wire/proxy.h"

enum { EVENTS_AT_ONCE = 64, MOST_KEPT_CONNECTIONS = 1024 };
enum { PROBE_AFTER_SECONDS = 2, PROBE_EVERY_SECONDS = 1, LONGEST_SILENCE_MS = 5000 };

/* An event has its socket, and perhaps this. */
#define NEVER_READ (UINT64_C(1) << 32)

static curl_socket_t socket_of(const struct epoll_event *event)
{
    return (curl_socket_t)(uint32_t)event->data.u64;
}

static hy_status multi_failure(CURLMcode code)
{
    return code ? fail(HY_CONNECTION_FAILED, "libcurl failed: %s", curl_multi_strerror(code)) : HY_OK;
}

/* If a socket has not connected, libcurl closes it before it tells us, and by then its number may be another thread's.
 * So only one that has been read from, which `was_read` marks, is removed here. Any other leaves the set by being
 * closed, or in drop_unwanted. */
static int on_socket(CURL *transfer, curl_socket_t socket, int wanted, void *context, void *was_read)
{
    (void)transfer;
    struct http_client *client = context;
    if (wanted == CURL_POLL_REMOVE) {
        if (was_read)
            epoll_ctl(client->epoll, EPOLL_CTL_DEL, socket, NULL);
        return 0;
    }
    if (wanted & CURL_POLL_IN)
        curl_multi_assign(client->multi, socket, was_read = client);
    struct epoll_event event = {(wanted & CURL_POLL_IN ? EPOLLIN : 0) | (wanted & CURL_POLL_OUT ? EPOLLOUT : 0),
                                {.u64 = (uint32_t)socket | (was_read ? 0 : NEVER_READ)}};
    if (!epoll_ctl(client->epoll, EPOLL_CTL_ADD, socket, &event))
        return 0;
    return errno == EEXIST ? epoll_ctl(client->epoll, EPOLL_CTL_MOD, socket, &event) : -1;
}

hy_status http_client_open(struct http_client *client)
{
    int epoll = epoll_create1(EPOLL_CLOEXEC);
    if (epoll < 0)
        return fail(HY_CONNECTION_FAILED, "cannot make an epoll descriptor: %m");
    CURLM *multi = curl_multi_init();
    if (!multi) {
        close(epoll);
        return multi_failure(CURLM_OUT_OF_MEMORY);
    }
    curl_multi_setopt(multi, CURLMOPT_SOCKETFUNCTION, on_socket);
    curl_multi_setopt(multi, CURLMOPT_SOCKETDATA, client);
    curl_multi_setopt(multi, CURLMOPT_MAXCONNECTS, (long)MOST_KEPT_CONNECTIONS);
    *client = (struct http_client){multi, epoll};
    return HY_OK;
}

void http_client_close(struct http_client *client)
{
    if (!client->multi)
        return;
    curl_multi_cleanup(client->multi);
    close(client->epoll);
    *client = (struct http_client){0};
}

/* Serves a socket, or none, and whatever timers are due. */
static CURLMcode act(struct http_client *client, curl_socket_t socket, int ready)
{
    int running = 0;
    CURLMcode code = curl_multi_socket_action(client->multi, socket, ready, &running);
    client->has_ended = running < client->transfer_count;
    return code;
}

hy_status http_client_add(struct http_client *client, CURL *transfer)
{
    CURLMcode code = curl_multi_add_handle(client->multi, transfer);
    if (code)
        return multi_failure(code);
    client->transfer_count++;
    if ((code = act(client, CURL_SOCKET_TIMEOUT, 0)))
        http_client_remove(client, transfer);
    return multi_failure(code);
}

void http_client_remove(struct http_client *client, CURL *transfer)
{
    curl_multi_remove_handle(client->multi, transfer);
    client->transfer_count--;
}

struct transport_watch http_client_watch(const struct http_client *client)
{
    long timeout_ms = 0;
    if (!client->has_ended)
        curl_multi_timeout(client->multi, &timeout_ms);
    return (struct transport_watch){client->epoll, POLLIN, timeout_ms < INT_MAX ? (int)timeout_ms : INT_MAX};
}

/* An event shows that its socket is open, until libcurl next acts. Assigning fails for one that libcurl has given up.
 */
static void drop_unwanted(struct http_client *client, const struct epoll_event *events, int count)
{
    for (int i = 0; i < count; i++)
        if (events[i].data.u64 & NEVER_READ && curl_multi_assign(client->multi, socket_of(&events[i]), NULL))
            epoll_ctl(client->epoll, EPOLL_CTL_DEL, socket_of(&events[i]), NULL);
}

hy_status http_client_pump(struct http_client *client)
{
    struct epoll_event events[EVENTS_AT_ONCE];
    int count = epoll_wait(client->epoll, events, EVENTS_AT_ONCE, 0);
    drop_unwanted(client, events, count);
    CURLMcode code = count > 0 ? CURLM_OK : act(client, CURL_SOCKET_TIMEOUT, 0);
    for (int i = 0; i < count && !code; i++) {
        int ready = (events[i].events & (EPOLLIN | EPOLLHUP | EPOLLERR) ? CURL_CSELECT_IN : 0) |
                    (events[i].events & EPOLLOUT ? CURL_CSELECT_OUT : 0);
        code = act(client, socket_of(&events[i]), ready);
    }
    return multi_failure(code);
}

CURL *http_client_next_ended(struct http_client *client, CURLcode *code)
{
    int left;
    const CURLMsg *message = curl_multi_info_read(client->multi, &left);
    client->has_ended = message && left;
    if (!message)
        return NULL;
    *code = message->data.result;
    return message->easy_handle;
}

static bool is_loopback(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

/* TCP doubles its pauses while packets vanish, so after an outage it may stay idle for as long again. The kernel is
 * told to end such a connection instead, and a new one is dialled. The probes find an outage when only the other end
 * has something to send, and keep a NAT from forgetting the connection. A busy or stopped process still answers them.
 */
static void limit_silence(int socket)
{
    setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &(int){true}, sizeof(int));
    setsockopt(socket, IPPROTO_TCP, TCP_KEEPIDLE, &(int){PROBE_AFTER_SECONDS}, sizeof(int));
    setsockopt(socket, IPPROTO_TCP, TCP_KEEPINTVL, &(int){PROBE_EVERY_SECONDS}, sizeof(int));
    setsockopt(socket, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){LONGEST_SILENCE_MS}, sizeof(int));
}

static curl_socket_t open_socket(void *context, curlsocktype purpose, struct curl_sockaddr *address)
{
    (void)context, (void)purpose;
    int descriptor = socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
    if (descriptor >= 0 && !is_loopback(&address->addr))
        limit_silence(descriptor);
    return descriptor;
}

static hy_status check_url(const char *url)
{
    CURLU *parts = curl_url();
    CURLUcode code = parts ? curl_url_set(parts, CURLUPART_URL, url, 0) : CURLUE_OUT_OF_MEMORY;
    curl_url_cleanup(parts);
    return code ? fail(HY_CONNECTION_FAILED, "cannot use the URL '%s': %s", url, curl_url_strerror(code)) : HY_OK;
}

static CURLcode trust_only(CURL *transfer, const char *pin)
{
    curl_easy_setopt(transfer, CURLOPT_CAINFO, NULL);
    curl_easy_setopt(transfer, CURLOPT_CAPATH, NULL);
    curl_easy_setopt(transfer, CURLOPT_SSL_VERIFYPEER, 0L);
    curl_easy_setopt(transfer, CURLOPT_SSL_VERIFYHOST, 0L);
    return curl_easy_setopt(transfer, CURLOPT_PINNEDPUBLICKEY, pin);
}

static CURLcode follow_route(CURL *transfer, const char *url, const struct route *route)
{
    const char *proxy = proxy_for(url, route);
    CURLcode code = curl_easy_setopt(transfer, CURLOPT_PROXY, proxy ? proxy : "");
    if (code || (code = curl_easy_setopt(transfer, CURLOPT_NOPROXY, "")) ||
        (route->ca && (code = curl_easy_setopt(transfer, CURLOPT_CAINFO, route->ca))) ||
        (route->ca && (code = curl_easy_setopt(transfer, CURLOPT_CAPATH, NULL))) ||
        (code = curl_easy_setopt(transfer, CURLOPT_SSLCERT, route->certificate)) ||
        (code = curl_easy_setopt(transfer, CURLOPT_SSLKEY, route->key)) ||
        (code = curl_easy_setopt(transfer, CURLOPT_XOAUTH2_BEARER, route->token)))
        return code;
    if (route->pin && (code = trust_only(transfer, route->pin)))
        return code;
    if (route->token)
        curl_easy_setopt(transfer, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    return curl_easy_setopt(transfer, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
}

hy_status http_transfer_new(const char *url, const struct route *route, CURL **result)
{
    hy_status status = check_url(url);
    if (status)
        return status;
    CURL *transfer = curl_easy_init();
    if (!transfer || curl_easy_setopt(transfer, CURLOPT_URL, url) || follow_route(transfer, url, route)) {
        curl_easy_cleanup(transfer);
        return multi_failure(CURLM_OUT_OF_MEMORY);
    }
    curl_easy_setopt(transfer, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(transfer, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(transfer, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(transfer, CURLOPT_QUICK_EXIT, 1L); /* or removing a transfer waits for its name look-up */
    curl_easy_setopt(transfer, CURLOPT_TCP_NODELAY, 1L);
    curl_easy_setopt(transfer, CURLOPT_OPENSOCKETFUNCTION, open_socket);
    *result = transfer;
    return HY_OK;
}

const char *http_transfer_cause(CURL *transfer, CURLcode code)
{
    long error = 0;
    curl_easy_getinfo(transfer, CURLINFO_OS_ERRNO, &error);
    bool is_from_system = code == CURLE_COULDNT_CONNECT || code == CURLE_SEND_ERROR || code == CURLE_RECV_ERROR;
    return error && is_from_system ? strerror((int)error) : curl_easy_strerror(code);
}
