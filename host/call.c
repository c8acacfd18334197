#include "base/memory.h"
#include "base/status.h"
#include "host/hosting.h"

/* A timer this late shows that the process was not running, which is not the other side's fault. */
enum { DOWNTIME_MS = 1000 };

struct call {
    struct host *host;
    call_done *done;
    void *context;
    struct soap_post post;
    struct timer *timer;
    uint64_t timeout_ms, began;
    hy_status failure; /* to report when the timer fires, if the call could not be made */
    char *explanation;
    struct call_queue *queue;
    TAILQ_ENTRY(call) link;
};

static void join_queue(struct call *call, struct call_queue *queue)
{
    if (call->queue)
        TAILQ_REMOVE(call->queue, call, link);
    call->queue = queue;
    TAILQ_INSERT_TAIL(queue, call, link);
}

void call_cancel(struct call *call)
{
    call->host->server->calls.is_watch_stale = true;
    TAILQ_REMOVE(call->queue, call, link);
    soap_post_close(&call->post);
    timer_free(call->timer);
    free(call->explanation);
    free(call);
}

static void conclude(struct call *call, hy_status status, const void *response)
{
    call_done *done = call->done;
    void *context = call->context;
    call_cancel(call);
    done(context, status, response);
}

static void start_waiting(struct call *call)
{
    call->began = host_now(call->host);
    timer_start(call->timer, call->timeout_ms);
}

static void on_timer(void *context)
{
    struct call *call = context;
    if (call->failure)
        conclude(call, fail(call->failure, "%s", call->explanation), NULL);
    else if (host_now(call->host) - call->began > call->timeout_ms + DOWNTIME_MS)
        start_waiting(call);
    else
        conclude(
            call,
            fail(HY_CONNECTION_FAILED, "%s did not answer within %" PRIu64 " ms", call->post.url, call->timeout_ms),
            NULL);
}

static void fail_soon(struct call *call, hy_status status)
{
    call->failure = status;
    call->explanation = memory_text(status_text());
    timer_start(call->timer, 0);
}

struct call *host_call(struct host *host, const char *url, struct message message, uint64_t timeout_ms, call_done *done,
                       void *context)
{
    struct calls *all = &host->server->calls;
    struct call *call = memory_new(sizeof *call);
    *call = (struct call){host, done, context, .timer = timer_new(host, on_timer, call), .timeout_ms = timeout_ms};
    const struct route *route;
    url = server_way_to(host->server, url, &route);
    hy_status status = soap_post_open(&call->post, &all->client, host->server->codec, url, route);
    if (status || (status = soap_post_prepare(&call->post, message)))
        fail_soon(call, status);
    else if (route == &host->server->inner_route)
        curl_easy_setopt(call->post.transfer, CURLOPT_USERAGENT, host->server->exchanges.own_agent);
    join_queue(call, status ? &all->started : &all->waiting);
    return call;
}

static void on_ended(CURL *transfer, CURLcode code)
{
    char *private = NULL;
    curl_easy_getinfo(transfer, CURLINFO_PRIVATE, &private);
    struct call *call = (struct call *)private;
    struct pool pool = {0};
    const void *response = NULL;
    hy_status status = soap_post_finish(&call->post, code, &pool, &response);
    conclude(call, status, response);
    pool_free(&pool);
}

/* If libcurl itself fails, the calls run into their timeouts. */
static void on_ready(void *context)
{
    struct calls *all = context;
    all->is_watch_stale = true;
    http_client_pump(&all->client);
    CURLcode code;
    for (CURL *transfer; (transfer = http_client_next_ended(&all->client, &code));)
        on_ended(transfer, code);
}

hy_status calls_open(struct calls *all, uv_loop_t *loop)
{
    *all = (struct calls){.watcher = {loop, on_ready, all}};
    TAILQ_INIT(&all->waiting);
    TAILQ_INIT(&all->started);
    return http_client_open(&all->client);
}

void calls_flush(struct calls *all)
{
    for (struct call *call; (call = TAILQ_FIRST(&all->waiting));) {
        join_queue(call, &all->started);
        curl_easy_setopt(call->post.transfer, CURLOPT_PRIVATE, call);
        hy_status status = soap_post_start(&call->post);
        if (status)
            fail_soon(call, status);
        else
            start_waiting(call);
        all->is_watch_stale = true;
    }
    if (all->is_watch_stale)
        watcher_set(&all->watcher, http_client_watch(&all->client));
    all->is_watch_stale = false;
}

static void cancel_queue(const struct call_queue *queue)
{
    for (struct call *call = TAILQ_FIRST(queue), *next; call; call = next) {
        next = TAILQ_NEXT(call, link);
        call_cancel(call);
    }
}

void calls_cancel(struct calls *all)
{
    cancel_queue(&all->waiting);
    cancel_queue(&all->started);
}

void calls_close(struct calls *all)
{
    calls_cancel(all);
    watcher_clear(&all->watcher);
    http_client_close(&all->client);
}
