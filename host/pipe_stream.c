/* The accepted end of the stream wire. Each turn gives a pipe at most one read and one write, so that none can keep the
 * loop to itself. A closed pipe is read on until the other end closes too: unread input would reset the connection, and
 * cut off what was still to be sent. */
#include <errno.h>
#include <poll.h>

#include "base/status.h"
#include "host/hosting.h"
#include "wire/websocket.h"

struct stream_pipe {
    struct pipe pipe;
    struct exchange *exchange; /* owns the socket */
    struct websocket websocket;
    struct watcher watcher;
};

/* A frame that has begun is held to the limits of a request. */
static hy_status watch_unfinished(struct stream_pipe *stream, bool has_delivered)
{
    const struct websocket *websocket = &stream->websocket;
    struct connection *client = stream->exchange->client;
    bool is_mid_frame = websocket->input.size || websocket->is_assembling;
    if (has_delivered || is_mid_frame != (client->phase == CONNECTION_MID_FRAME))
        connection_enter(client, is_mid_frame ? CONNECTION_MID_FRAME : CONNECTION_SERVED);
    if (connection_hold(client, websocket->input.size + websocket->assembled.size))
        return HY_OK;
    return fail(HY_CONNECTION_FAILED, "the service is receiving too many large messages at once");
}

static void deliver_input(struct stream_pipe *stream)
{
    hy_bytes packet;
    hy_status status;
    bool has_delivered = false;
    for (; !(status = websocket_receive(&stream->websocket, &packet)) && packet.size; has_delivered = true)
        pipe_deliver(&stream->pipe, packet);
    if (status || watch_unfinished(stream, has_delivered))
        pipe_break(&stream->pipe);
}

static void on_ready(void *context)
{
    struct stream_pipe *stream = context;
    uint8_t *at;
    size_t room;
    pipe_stir(&stream->pipe);
    if (stream->pipe.breakage || websocket_make_room(&stream->websocket, &at, &room))
        return;
    ssize_t size = exchange_receive(stream->exchange, at, room);
    if (size > 0) {
        websocket_add_input(&stream->websocket, (size_t)size);
        deliver_input(stream);
    } else if (!size || (errno != EAGAIN && errno != EINTR)) {
        status_explain("the connection was %s%s", size ? "lost: " : "closed", size ? strerror(errno) : "");
        pipe_break(&stream->pipe);
    }
}

/* If the connection is lost, the next read says so, after what came before. */
static void write_output(struct stream_pipe *stream)
{
    struct buffer *output = &stream->websocket.output;
    if (!output->size)
        return;
    ssize_t size = exchange_send(stream->exchange, output->data, output->size);
    if (size <= 0)
        return;
    buffer_drop(output, (size_t)size);
    gauge_note_write(&stream->websocket.compressor.gauge, stream->exchange->socket, (size_t)size, output->size);
}

static void stream_send(struct pipe *pipe, const hy_bytes parts[2])
{
    websocket_send(&((struct stream_pipe *)pipe)->websocket, parts);
}

static size_t stream_backlog(const struct pipe *pipe)
{
    return ((const struct stream_pipe *)pipe)->websocket.output.size;
}

static void stream_flush(struct pipe *pipe)
{
    struct stream_pipe *stream = (struct stream_pipe *)pipe;
    if (pipe->is_closed)
        websocket_close(&stream->websocket);
    write_output(stream);
    short events = stream_backlog(pipe) ? POLLIN | POLLOUT : POLLIN;
    int timeout_ms = exchange_holds_input(stream->exchange) ? 0 : -1;
    watcher_set(&stream->watcher, (struct transport_watch){stream->exchange->socket, events, timeout_ms});
}

static void stream_release(struct pipe *pipe)
{
    struct stream_pipe *stream = (struct stream_pipe *)pipe;
    write_output(stream); /* it may end in a close that gives the reason */
    watcher_clear(&stream->watcher);
    exchange_hang_up(stream->exchange);
    websocket_free(&stream->websocket);
}

static const struct pipe_kind stream_kind = {stream_send, stream_backlog, stream_flush, stream_release};

void stream_pipe_accept(struct host *host, struct exchange *exchange)
{
    struct stream_pipe *stream = pipe_new(host, &stream_kind, sizeof *stream);
    stream->pipe.bearer = exchange->bearer;
    stream->exchange = exchange;
    stream->watcher = (struct watcher){&host->server->loop, on_ready, stream};
    stream->websocket.compressor.is_agreed = exchange->may_compress;
    stream->websocket.input = exchange->body;
    exchange->body = (struct buffer){0};
    connection_enter(exchange->client, CONNECTION_IDLE);
    host->class->accept(host->service, &stream->pipe);
    deliver_input(stream);
}
