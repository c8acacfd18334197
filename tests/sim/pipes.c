/* A simulated machine's pipes. What the service does with one takes effect at the end of its turn. */
#include "base/memory.h"
#include "base/status.h"
#include "tests/sim/machine.h"
#include "wire/codec.h"
#include "wsdl/messages.h"

/* Small, so that services meet full pipes often. */
enum { FULL = 16 * 1024 };

struct pipe {
    struct host *host;
    struct socket *socket;                /* NULL once it has broken */
    const struct pipe_listener *listener; /* NULL once the service has closed it */
    void *context;
    struct buffer unsent;
    bool flush_due, was_full;
};

static void flush(void *context, bool happens)
{
    struct pipe *pipe = context;
    pipe->flush_due = false;
    if (happens && pipe->socket)
        socket_send(pipe->socket, buffer_bytes(&pipe->unsent));
    buffer_free(&pipe->unsent);
    if (pipe->listener)
        return;
    if (pipe->socket)
        socket_close(pipe->socket);
    free(pipe);
}

static void flush_later(struct pipe *pipe)
{
    if (!pipe->flush_due)
        machine_output(pipe->host, flush, pipe);
    pipe->flush_due = true;
}

static size_t count_numbered_frames(hy_bytes packet)
{
    size_t count = 0;
    for (hy_bytes frame; packet.size && !frame_next(&packet, &frame);) {
        const struct type *type = frame_type(frame);
        count += type != &hello_type && type != &acknowledge_type && type != &refusal_type;
    }
    return count;
}

static void on_packet(void *context, hy_bytes packet)
{
    struct pipe *pipe = context;
    machine_charge(pipe->host, count_numbered_frames(packet));
    if (pipe->listener)
        pipe->listener->packet(pipe->context, packet);
}

static void on_drained(void *context)
{
    struct pipe *pipe = context;
    if (!pipe->listener || !pipe->was_full || pipe_is_full(pipe))
        return;
    pipe->was_full = false;
    machine_stir(pipe->host);
    pipe->listener->drained(pipe->context);
}

static void on_closed(void *context, const char *why)
{
    struct pipe *pipe = context;
    const struct pipe_listener *listener = pipe->listener;
    pipe->socket = NULL;
    pipe_close(pipe);
    machine_stir(pipe->host);
    status_explain("%s", why);
    if (listener)
        listener->closed(pipe->context);
}

void machine_accept(struct place *place, struct socket *socket)
{
    struct host *host = machine_named(place->name);
    if (!host || !host->service || !host->class->accept) {
        socket_close(socket);
        return;
    }
    struct pipe *pipe = memory_new(sizeof *pipe);
    *pipe = (struct pipe){host, socket};
    socket_adopt(socket, (struct socket_owner){on_packet, on_drained, on_closed, pipe});
    machine_stir(host);
    host->class->accept(host->service, pipe);
}

struct pipe *host_dial(struct host *host, const char *url, const struct pipe_listener *listener, void *context)
{
    struct pipe *pipe = memory_new(sizeof *pipe);
    *pipe = (struct pipe){host, NULL, listener, context};
    pipe->socket = socket_dial(host->place, machine_place(url),
                               (struct socket_owner){on_packet, on_drained, on_closed, pipe}, machine_accept);
    return pipe;
}

void pipe_listen(struct pipe *pipe, const struct pipe_listener *listener, void *context)
{
    pipe->listener = listener;
    pipe->context = context;
}

void pipe_send(struct pipe *pipe, const hy_bytes parts[2])
{
    buffer_append(&pipe->unsent, parts[0].data, parts[0].size);
    buffer_append(&pipe->unsent, parts[1].data, parts[1].size);
    pipe->was_full |= pipe_is_full(pipe);
    flush_later(pipe);
}

bool pipe_is_full(const struct pipe *pipe)
{
    return pipe->unsent.size + (pipe->socket ? socket_under_way(pipe->socket) : 0) >= FULL;
}

void pipe_close(struct pipe *pipe)
{
    pipe->listener = NULL;
    flush_later(pipe);
}
