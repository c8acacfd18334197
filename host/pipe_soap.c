/* The accepted end of the soap wire: openPipe, sendFrames, waitForFrames and closePipe. A closed pipe stays until a
 * waitForFrames finds it empty, so that the other end gets all that was sent before it gets the fault. */
#include <nettle/base16.h>

#include "base/status.h"
#include "host/hosting.h"
#include "wire/soap_batch.h"

/* Idleness is counted in ticks, so that the process's own downtime counts as one at most. */
enum { SECRET_SIZE = 16, LONGEST_WAIT_MS = 15000, TICK_MS = 5000, MOST_IDLE_TICKS = 6 };

struct soap_pipe {
    struct pipe pipe;
    char name[BASE16_ENCODE_LENGTH(SECRET_SIZE) + 1];
    struct buffer inbox, outbox;
    uint64_t carried;       /* how many waitForFrames have had frames */
    struct request *early;  /* a sendFrames that has overtaken the next of those */
    struct buffer held;     /* its frames */
    bool is_closing;        /* a closePipe has done so */
    struct request *waiter; /* the open waitForFrames */
    struct timer *timer;    /* ends its wait; if there is none, ticks */
    unsigned idle_ticks;
    struct compressor compressor; /* the next waitForFrames shows that a batch has arrived */
};

static void start_idling(struct soap_pipe *soap)
{
    soap->idle_ticks = 0;
    timer_start(soap->timer, TICK_MS);
}

static void answer_waiter(struct soap_pipe *soap, struct message_list frames)
{
    request_reply(soap->waiter, &(struct wait_for_frames_response){frames});
    soap->waiter = NULL;
    start_idling(soap);
}

static void on_timer(void *context)
{
    struct soap_pipe *soap = context;
    if (soap->waiter) {
        answer_waiter(soap, (struct message_list){0});
    } else if (++soap->idle_ticks < MOST_IDLE_TICKS) {
        timer_start(soap->timer, TICK_MS);
    } else {
        status_explain("the pipe has had no request for %d s", MOST_IDLE_TICKS * TICK_MS / 1000);
        pipe_break(&soap->pipe);
    }
}

static void soap_pipe_send(struct pipe *pipe, const hy_bytes parts[2])
{
    struct soap_pipe *soap = (struct soap_pipe *)pipe;
    buffer_append(&soap->outbox, parts[0].data, parts[0].size);
    buffer_append(&soap->outbox, parts[1].data, parts[1].size);
}

static size_t soap_pipe_backlog(const struct pipe *pipe)
{
    return ((const struct soap_pipe *)pipe)->outbox.size;
}

static void answer_with_batch(struct soap_pipe *soap)
{
    struct pool pool = {0};
    struct message_list batch;
    size_t size;
    if (soap_batch_take(buffer_bytes(&soap->outbox), &pool, &batch, &size)) {
        pipe_break(&soap->pipe);
    } else {
        request_compress_reply(soap->waiter, &soap->compressor);
        answer_waiter(soap, batch);
        buffer_drop(&soap->outbox, size);
    }
    pool_free(&pool);
}

static void soap_pipe_flush(struct pipe *pipe)
{
    struct soap_pipe *soap = (struct soap_pipe *)pipe;
    if (soap->waiter && soap->outbox.size) {
        answer_with_batch(soap);
    } else if (soap->waiter && pipe->is_closed) {
        status_explain("the service closed the pipe");
        pipe_break(pipe);
    }
}

static void soap_pipe_release(struct pipe *pipe)
{
    struct soap_pipe *soap = (struct soap_pipe *)pipe;
    status_explain("%s", pipe->breakage ? pipe->breakage : "the service stopped");
    if (soap->waiter)
        request_fail(soap->waiter, HY_CONNECTION_FAILED);
    if (soap->early)
        request_fail(soap->early, HY_CONNECTION_FAILED);
    buffer_free(&soap->held);
    map_take_text(&pipe->host->soap_pipes, soap->name);
    timer_free(soap->timer);
    buffer_free(&soap->inbox);
    buffer_free(&soap->outbox);
}

static const struct pipe_kind soap_kind = {soap_pipe_send, soap_pipe_backlog, soap_pipe_flush, soap_pipe_release};

/* A pipe outlives the connection that opened it, so pipes are counted too. */
static void open_pipe(struct host *host, struct request *request)
{
    const struct connections *connections = &host->server->exchanges.connections;
    if (map_count(&host->soap_pipes) >= connections->limits.connections) {
        request_refuse_for_overload(request, connections->too_many);
        return;
    }
    struct soap_pipe *soap = pipe_new(host, &soap_kind, sizeof *soap);
    soap->pipe.bearer = request_bearer(request);
    uint8_t secret[SECRET_SIZE];
    host_random(host, secret, sizeof secret);
    base16_encode_update(soap->name, sizeof secret, secret);
    map_put_text(&host->soap_pipes, soap->name, soap);
    soap->timer = timer_new(host, on_timer, soap);
    start_idling(soap);
    request_reply(request, &(struct open_pipe_response){soap->name});
    host->class->accept(host->service, &soap->pipe);
}

/* Fails the request if there is no such pipe, or another token opened it. */
static struct soap_pipe *find_pipe(struct host *host, struct request *request, const char *name)
{
    struct soap_pipe *soap = map_get_text(&host->soap_pipes, name);
    if (soap && !soap->pipe.breakage && soap->pipe.bearer == request_bearer(request)) {
        soap->idle_ticks = 0;
        return soap;
    }
    request_fail(request, fail(HY_CONNECTION_FAILED, "there is no such pipe: it was closed, or was idle for too long"));
    return NULL;
}

static void fail_and_break(struct soap_pipe *soap, struct request *request)
{
    pipe_break(&soap->pipe);
    request_fail(request, HY_CONNECTION_FAILED);
}

static void deliver(struct soap_pipe *soap, struct buffer *frames)
{
    pipe_deliver(&soap->pipe, buffer_bytes(frames));
    buffer_drop(frames, frames->size);
}

static void finish_sending(struct soap_pipe *soap, struct request *request)
{
    soap->early = NULL;
    request_reply(request, &(struct send_frames_response){0});
    deliver(soap, &soap->held);
}

static hy_status check_order(const struct soap_pipe *soap, const struct send_frames *operation)
{
    if (soap->early)
        return fail(HY_CONNECTION_FAILED, "a pipe may have only one sendFrames at a time");
    if (operation->after > soap->carried + 1)
        return fail(HY_CONNECTION_FAILED, "sendFrames is to follow more than one waitForFrames that has not come");
    return HY_OK;
}

static void send_frames(struct host *host, struct request *request, const struct send_frames *operation)
{
    struct soap_pipe *soap = find_pipe(host, request, operation->pipe);
    if (!soap)
        return;
    if (check_order(soap, operation) || soap_batch_put(&soap->held, operation->frames))
        fail_and_break(soap, request);
    else if (operation->after > soap->carried)
        soap->early = request;
    else
        finish_sending(soap, request);
}

static void finish_closing(struct soap_pipe *soap)
{
    status_explain("the other end closed the pipe");
    pipe_break(&soap->pipe);
}

static void take_carried(struct soap_pipe *soap)
{
    soap->carried++;
    deliver(soap, &soap->inbox);
    if (soap->early)
        finish_sending(soap, soap->early);
    if (soap->is_closing)
        finish_closing(soap);
}

static void wait_for_frames(struct host *host, struct request *request, const struct wait_for_frames *operation)
{
    struct soap_pipe *soap = find_pipe(host, request, operation->pipe);
    if (!soap)
        return;
    if (soap->waiter)
        status_explain("a pipe may have only one waitForFrames at a time");
    if (soap->waiter || soap_batch_put(&soap->inbox, operation->frames)) {
        fail_and_break(soap, request);
        return;
    }
    gauge_note_arrival(&soap->compressor.gauge);
    soap->waiter = request;
    timer_start(soap->timer, LONGEST_WAIT_MS);
    pipe_stir(&soap->pipe);
    if (operation->frames.count)
        take_carried(soap);
}

static void close_pipe(struct host *host, struct request *request, const struct close_pipe *operation)
{
    struct soap_pipe *soap = find_pipe(host, request, operation->pipe);
    if (!soap)
        return;
    if (operation->after > soap->carried)
        soap->is_closing = true;
    else
        finish_closing(soap);
    request_reply(request, &(struct close_pipe_response){0});
}

bool soap_pipe_serve(struct host *host, struct request *request, struct message message)
{
    switch (message.type->id) {
    case ID_OPEN_PIPE:
        open_pipe(host, request);
        return true;
    case ID_SEND_FRAMES:
        send_frames(host, request, message.body);
        return true;
    case ID_WAIT_FOR_FRAMES:
        wait_for_frames(host, request, message.body);
        return true;
    case ID_CLOSE_PIPE:
        close_pipe(host, request, message.body);
        return true;
    default:
        return false;
    }
}
