/* The dialled end of either wire. A transport writes as soon as it is given a packet, so a turn's packets wait in the
 * outbox. They also stay there until the stream is known to work, to be sent again on the soap wire if it is refused.
 */
#include "base/memory.h"
#include "base/status.h"
#include "host/hosting.h"

struct dialled_pipe {
    struct pipe pipe;
    char *url;
    const struct route *route;
    const struct transport_class *class;
    struct transport *transport; /* NULL until the end of the turn, and after a failure */
    struct watcher watcher;
    struct buffer inbox, outbox;
    size_t given; /* how many of the outbox's bytes the transport has */
    bool may_fall_back;
};

static void hang_up(struct dialled_pipe *dialled)
{
    watcher_clear(&dialled->watcher);
    if (dialled->transport)
        dialled->class->close(dialled->transport);
    dialled->transport = NULL;
    dialled->given = 0;
}

/* Behind a proxy, every dial is refused alike. */
static void log_falling_back(struct host *host)
{
    host_log(host, host->has_fallen_back ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO, "%s; trying the soap wire", status_text());
    host->has_fallen_back = true;
}

static void on_failure(struct dialled_pipe *dialled)
{
    if (dialled->may_fall_back && obstacle_may_spare_other_wire(dialled->class->obstacle(dialled->transport))) {
        log_falling_back(dialled->pipe.host);
        hang_up(dialled);
        dialled->class = &soap_transport;
        dialled->may_fall_back = false;
    } else {
        pipe_break(&dialled->pipe);
        hang_up(dialled);
    }
}

static void on_ready(void *context)
{
    struct dialled_pipe *dialled = context;
    pipe_stir(&dialled->pipe);
    if (dialled->class->pump(dialled->transport, &dialled->inbox))
        on_failure(dialled);
    pipe_deliver(&dialled->pipe, buffer_bytes(&dialled->inbox));
    buffer_drop(&dialled->inbox, dialled->inbox.size);
}

static void dialled_send(struct pipe *pipe, const hy_bytes parts[2])
{
    struct dialled_pipe *dialled = (struct dialled_pipe *)pipe;
    buffer_append(&dialled->outbox, parts[0].data, parts[0].size);
    buffer_append(&dialled->outbox, parts[1].data, parts[1].size);
}

static size_t dialled_backlog(const struct pipe *pipe)
{
    const struct dialled_pipe *dialled = (const struct dialled_pipe *)pipe;
    size_t in_transport = dialled->transport ? dialled->class->backlog(dialled->transport) : 0;
    return dialled->outbox.size - dialled->given + in_transport;
}

static hy_status give_outbox(struct dialled_pipe *dialled)
{
    struct buffer *outbox = &dialled->outbox;
    hy_status status = HY_OK;
    if (outbox->size > dialled->given) {
        hy_bytes parts[2] = {{outbox->data + dialled->given, outbox->size - dialled->given}};
        if ((status = dialled->class->send(dialled->transport, parts)))
            return status;
    }
    /* Nothing leaves on the stream before the upgrade. */
    dialled->may_fall_back &= dialled->class->backlog(dialled->transport) >= outbox->size;
    if (!dialled->may_fall_back)
        buffer_drop(outbox, outbox->size);
    dialled->given = outbox->size;
    return status;
}

static void dialled_flush(struct pipe *pipe)
{
    struct dialled_pipe *dialled = (struct dialled_pipe *)pipe;
    hy_status status =
        dialled->transport ? HY_OK : dialled->class->open(dialled->url, dialled->route, &dialled->transport);
    if (!status)
        status = give_outbox(dialled);
    if (!status && pipe->is_closed && !dialled_backlog(pipe))
        status = fail(HY_CONNECTION_FAILED, "the pipe was closed");
    if (status) {
        pipe_break(pipe);
        hang_up(dialled);
    } else {
        watcher_set(&dialled->watcher, dialled->class->watch(dialled->transport));
    }
}

static void dialled_release(struct pipe *pipe)
{
    struct dialled_pipe *dialled = (struct dialled_pipe *)pipe;
    hang_up(dialled);
    buffer_free(&dialled->inbox);
    buffer_free(&dialled->outbox);
    free(dialled->url);
}

static const struct pipe_kind dialled_kind = {dialled_send, dialled_backlog, dialled_flush, dialled_release};

struct pipe *host_dial(struct host *host, const char *url, const struct pipe_listener *listener, void *context)
{
    struct dialled_pipe *dialled = pipe_new(host, &dialled_kind, sizeof *dialled);
    dialled->url = memory_text(server_way_to(host->server, url, &dialled->route));
    dialled->may_fall_back = host->server->options.wire == WIRE_STREAM;
    dialled->class = dialled->may_fall_back ? &stream_transport : &soap_transport;
    dialled->watcher = (struct watcher){&host->server->loop, on_ready, dialled};
    pipe_listen(&dialled->pipe, listener, context);
    return &dialled->pipe;
}
