/* The dialling end of the soap wire. After openPipe, a waitForFrames is open, and a sendFrames whenever there is
 * something to send; what is sent meanwhile gathers for the next. Each has a connection that is kept alive.
 *
 * A small batch is usually answered by another. So after one has come, the next waitForFrames is put off until the next
 * pump, and carries what is sent before then. That makes one request of two. */
#include "base/memory.h"
#include "base/status.h"
#include "wire/soap_batch.h"
#include "wire/soap_post.h"

/* In binary. A larger batch is a sign of a flow, which needs both requests, and may be worth compressing. */
enum { SMALL_BATCH = 1024 };

struct soap_pipe {
    struct http_client client;
    struct soap_codec *codec;
    struct soap_post sender, waiter;
    char *name;               /* NULL until openPipe has been answered */
    struct buffer outbox;     /* frames that are in no request yet */
    size_t prepared, sending; /* bytes of frames in the next sendFrames, and in the open one */
    uint64_t carried;         /* how many waitForFrames have had frames */
    struct compressor compressor;
    struct pool pool; /* for one request or response */
};

/* Whatever the cause, a transport fails in one way. */
static hy_status as_broken(hy_status status)
{
    return status ? HY_CONNECTION_FAILED : HY_OK;
}

static hy_status post(struct soap_post *post, struct message request)
{
    hy_status status = soap_post_prepare(post, request);
    return status ? status : soap_post_start(post);
}

static hy_status prepare_batch(struct soap_pipe *pipe)
{
    struct message_list batch;
    hy_status status = soap_batch_take(buffer_bytes(&pipe->outbox), &pipe->pool, &batch, &pipe->prepared);
    if (!status)
        status =
            soap_post_prepare(&pipe->sender, MESSAGE(send_frames, pipe->name, batch, pipe->carried, pipe->carried > 0));
    buffer_drop(&pipe->outbox, pipe->prepared);
    pool_reset(&pipe->pool);
    return status;
}

/* A full batch is encoded while the service reads the one before, or the two would only take turns. */
static hy_status keep_sending(struct soap_pipe *pipe)
{
    if (!pipe->name || (!pipe->outbox.size && !pipe->prepared))
        return HY_OK;
    if (pipe->sender.is_started) {
        bool is_worth_it = !pipe->prepared && pipe->outbox.size >= SOAP_BATCH_SIZE;
        return is_worth_it && soap_post_is_written(&pipe->sender) ? prepare_batch(pipe) : HY_OK;
    }
    hy_status status = pipe->prepared ? HY_OK : prepare_batch(pipe);
    if (status)
        return status;
    pipe->sending = pipe->prepared;
    pipe->prepared = 0;
    soap_post_compress(&pipe->sender, &pipe->compressor, pipe->name);
    return soap_post_start(&pipe->sender);
}

static bool is_wait_due(const struct soap_pipe *pipe)
{
    return pipe->name && !pipe->waiter.is_started;
}

static hy_status keep_waiting(struct soap_pipe *pipe)
{
    return is_wait_due(pipe) ? post(&pipe->waiter, MESSAGE(wait_for_frames, pipe->name)) : HY_OK;
}

/* An open sendFrames could be overtaken. */
static bool can_carry(const struct soap_pipe *pipe)
{
    return is_wait_due(pipe) && !pipe->sender.is_started && !pipe->prepared && pipe->outbox.size &&
           pipe->outbox.size < SMALL_BATCH;
}

static hy_status carry(struct soap_pipe *pipe)
{
    struct message_list batch;
    size_t size = 0;
    hy_status status = soap_batch_take(buffer_bytes(&pipe->outbox), &pipe->pool, &batch, &size);
    if (!status)
        status = post(&pipe->waiter, MESSAGE(wait_for_frames, pipe->name, batch));
    pipe->carried++;
    buffer_drop(&pipe->outbox, size);
    pool_reset(&pipe->pool);
    return status;
}

static void pipe_free(struct soap_pipe *pipe)
{
    soap_post_close(&pipe->sender);
    soap_post_close(&pipe->waiter);
    http_client_close(&pipe->client);
    soap_codec_free(pipe->codec);
    buffer_free(&pipe->outbox);
    pool_free(&pipe->pool);
    free(pipe->name);
    free(pipe);
}

static hy_status start_opening(struct soap_pipe *pipe, const char *url, const struct route *route)
{
    hy_status status = soap_codec_new(&pipe->codec);
    if (status || (status = soap_post_open(&pipe->sender, &pipe->client, pipe->codec, url, route)) ||
        (status = soap_post_open(&pipe->waiter, &pipe->client, pipe->codec, url, route)) ||
        (status = http_client_open(&pipe->client)))
        return status;
    curl_easy_setopt(pipe->sender.transfer, CURLOPT_TIMEOUT_MS, (long)OPENING_TIMEOUT_MS);
    curl_easy_setopt(pipe->waiter.transfer, CURLOPT_ACCEPT_ENCODING, COMPRESSION_CODING);
    return post(&pipe->sender, MESSAGE(open_pipe, 0));
}

static hy_status soap_pipe_open(const char *url, const struct route *route, struct transport **result)
{
    struct soap_pipe *pipe = memory_new(sizeof *pipe);
    if (!pipe)
        return as_broken(fail_out_of_memory());
    hy_status status = start_opening(pipe, url, route);
    if (status)
        pipe_free(pipe);
    else
        *result = (struct transport *)pipe;
    return as_broken(status);
}

static hy_status soap_pipe_send(struct transport *transport, const hy_bytes parts[2])
{
    struct soap_pipe *pipe = (struct soap_pipe *)transport;
    if (!buffer_append(&pipe->outbox, parts[0].data, parts[0].size) ||
        !buffer_append(&pipe->outbox, parts[1].data, parts[1].size))
        return as_broken(fail_out_of_memory());
    return as_broken(can_carry(pipe) ? carry(pipe) : keep_sending(pipe));
}

static hy_status on_opened(struct soap_pipe *pipe, CURLcode code)
{
    const void *response;
    pipe->compressor.is_agreed = soap_post_may_compress(&pipe->sender);
    hy_status status = soap_post_finish(&pipe->sender, code, &pipe->pool, &response);
    if (status && !code && pipe->sender.attempt.obstacle == OBSTACLE_NETWORK)
        pipe->sender.attempt.obstacle = OBSTACLE_WIRE;
    if (status)
        return status;
    curl_easy_setopt(pipe->sender.transfer, CURLOPT_TIMEOUT_MS, 0L);
    pipe->name = memory_text(((const struct open_pipe_response *)response)->pipe);
    return pipe->name ? HY_OK : fail_out_of_memory();
}

static hy_status on_sent(struct soap_pipe *pipe, CURLcode code)
{
    const void *response;
    pipe->sending = 0;
    gauge_note_arrival(&pipe->compressor.gauge);
    return soap_post_finish(&pipe->sender, code, &pipe->pool, &response);
}

static hy_status on_received(struct soap_pipe *pipe, CURLcode code, struct buffer *frames)
{
    const void *response;
    hy_status status = soap_post_finish(&pipe->waiter, code, &pipe->pool, &response);
    return status ? status : soap_batch_put(frames, ((const struct wait_for_frames_response *)response)->frames);
}

/* The waiter goes first, so that its frames are not lost to a failure of the sender. */
static hy_status take_answers(struct soap_pipe *pipe, struct buffer *frames)
{
    CURLcode code, sender_code = CURLE_OK;
    bool has_sender_ended = false;
    hy_status status = HY_OK;
    for (const CURL *ended; (ended = http_client_next_ended(&pipe->client, &code));) {
        if (ended == pipe->waiter.transfer) {
            status = on_received(pipe, code, frames);
        } else {
            has_sender_ended = true;
            sender_code = code;
        }
    }
    if (!status && has_sender_ended)
        status = pipe->name ? on_sent(pipe, sender_code) : on_opened(pipe, sender_code);
    pool_reset(&pipe->pool);
    return status;
}

static hy_status soap_pipe_pump(struct transport *transport, struct buffer *frames)
{
    struct soap_pipe *pipe = (struct soap_pipe *)transport;
    size_t before = frames->size;
    hy_status status = keep_waiting(pipe);
    if (status || (status = http_client_pump(&pipe->client)) || (status = take_answers(pipe, frames)) ||
        (status = keep_sending(pipe)))
        return as_broken(status);
    size_t received = frames->size - before;
    return received && received < SMALL_BATCH ? HY_OK : as_broken(keep_waiting(pipe));
}

static struct transport_watch soap_pipe_watch(const struct transport *transport)
{
    const struct soap_pipe *pipe = (const struct soap_pipe *)transport;
    struct transport_watch watch = http_client_watch(&pipe->client);
    if (is_wait_due(pipe))
        watch.timeout_ms = 0;
    return watch;
}

/* A waitForFrames that has not left counts too, so that somebody pumps. */
static size_t soap_pipe_backlog(const struct transport *transport)
{
    const struct soap_pipe *pipe = (const struct soap_pipe *)transport;
    bool is_waiting = pipe->waiter.is_started && soap_post_is_written(&pipe->waiter);
    return pipe->outbox.size + pipe->prepared + pipe->sending + (pipe->name && !is_waiting);
}

static enum obstacle soap_pipe_obstacle(const struct transport *transport)
{
    const struct soap_pipe *pipe = (const struct soap_pipe *)transport;
    enum obstacle waiter = pipe->waiter.attempt.obstacle;
    return waiter != OBSTACLE_NETWORK ? waiter : pipe->sender.attempt.obstacle;
}

/* closePipe gets out only if it can be written at once. If not, the service drops the pipe when it has been idle. */
static void soap_pipe_close(struct transport *transport)
{
    struct soap_pipe *pipe = (struct soap_pipe *)transport;
    soap_post_abandon(&pipe->sender);
    if (pipe->name && !post(&pipe->sender, MESSAGE(close_pipe, pipe->name, pipe->carried, pipe->carried > 0)))
        http_client_pump(&pipe->client);
    pipe_free(pipe);
}

const struct transport_class soap_transport = {
    .open = soap_pipe_open,
    .send = soap_pipe_send,
    .pump = soap_pipe_pump,
    .watch = soap_pipe_watch,
    .backlog = soap_pipe_backlog,
    .obstacle = soap_pipe_obstacle,
    .close = soap_pipe_close,
    .explanation = status_text,
};
