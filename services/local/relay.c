#include "services/local/relay.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/line.h"
#include "wire/batch.h"

enum {
    MOST_SPLICES = 1024,
    /* A sender may start a packet, which may end in a frame of any size, while its window is open at all. */
    MOST_QUEUED = RELAY_WINDOW + 2 * LINE_PACKET_BYTES + FRAME_LIMIT
};

struct leg {
    struct splice *splice;
    struct pipe *pipe;
    struct buffer queue; /* for this pipe, while it is full */
};

struct splice {
    struct local *local;
    struct knock knock; /* that came on the first leg */
    struct leg legs[2]; /* the second has no pipe while the first waits */
    unsigned silent_ticks;
};

static void splice_free(void *context)
{
    struct splice *splice = context;
    for (struct leg *leg = splice->legs; leg < splice->legs + 2; leg++) {
        if (leg->pipe)
            pipe_close(leg->pipe);
        buffer_free(&leg->queue);
    }
    free(splice);
}

static void splice_end(struct splice *splice)
{
    vector_remove(&splice->local->splices, splice);
    splice_free(splice);
}

static void on_packet(void *context, hy_bytes packet)
{
    struct leg *from = context;
    struct splice *splice = from->splice;
    struct leg *to = &splice->legs[from == splice->legs];
    splice->silent_ticks = 0;
    if (!to->pipe || to->queue.size + packet.size > MOST_QUEUED) {
        pipe_refuse(from->pipe, fail(HY_RTI_INTERNAL_ERROR, "the relay at %s was sent more than it may hold",
                                     host_url(splice->local->host)));
        from->pipe = NULL;
        splice_end(splice);
    } else if (to->queue.size || pipe_is_full(to->pipe)) {
        buffer_append(&to->queue, packet.data, packet.size);
    } else {
        pipe_send(to->pipe, (hy_bytes[2]){packet});
    }
}

static void on_drained(void *context)
{
    struct leg *leg = context;
    hy_bytes rest = buffer_bytes(&leg->queue);
    while (rest.size && !pipe_is_full(leg->pipe))
        pipe_send(leg->pipe, (hy_bytes[2]){batch_take(&rest, LINE_PACKET_BYTES)});
    buffer_drop(&leg->queue, leg->queue.size - rest.size);
}

static void on_closed(void *context)
{
    struct leg *leg = context;
    leg->pipe = NULL;
    splice_end(leg->splice);
}

static void attach(struct splice *splice, size_t side, struct pipe *pipe)
{
    static const struct pipe_listener listener = {on_packet, on_drained, on_closed};
    splice->legs[side] = (struct leg){splice, pipe};
    splice->silent_ticks = 0;
    pipe_listen(pipe, &listener, &splice->legs[side]);
}

static struct splice *find_waiting(const struct local *local, uint64_t from, uint64_t to)
{
    VECTOR_EACH (struct splice, splice, &local->splices)
        if (!splice->legs[1].pipe && splice->knock.from == from && splice->knock.to == to)
            return splice;
    return NULL;
}

hy_status relay_accept(struct local *local, struct pipe *pipe, struct knock knock)
{
    struct splice *splice = find_waiting(local, knock.to, knock.from);
    if (splice) {
        attach(splice, 1, pipe);
        knock_send(splice->legs[0].pipe, knock);
        knock_send(pipe, splice->knock);
        return HY_OK;
    }
    if ((splice = find_waiting(local, knock.from, knock.to)))
        splice_end(splice); /* the newer pipe is the likelier to be alive */
    if (local->splices.count >= MOST_SPLICES)
        return fail(HY_CONNECTION_FAILED, "the Local Service at %s already relays %d links", host_url(local->host),
                    MOST_SPLICES);
    splice = memory_new(sizeof *splice);
    *splice = (struct splice){local, knock};
    attach(splice, 0, pipe);
    vector_push(&local->splices, splice);
    return HY_OK;
}

void relay_tick(struct local *local)
{
    for (size_t i = local->splices.count; i--;) {
        struct splice *splice = local->splices.items[i];
        if (lease_has_ended(++splice->silent_ticks))
            splice_end(splice);
    }
}

void relay_free(struct local *local)
{
    vector_free(&local->splices, splice_free);
}
