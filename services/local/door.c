#include "services/local/door.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/line.h"
#include "services/local/links.h"
#include "services/local/session/framed.h"

struct visitor {
    struct local *local;
    struct pipe *pipe;
    unsigned silent_ticks;
};

static void forget(void *context)
{
    struct visitor *visitor = context;
    vector_remove(&visitor->local->visitors, visitor);
    free(visitor);
}

/* Whatever is not a session is a matter between services. */
static hy_status check_token(const struct local *local, const struct pipe *pipe, const struct hello *hello)
{
    bool is_session = hello->kind == NEW_SESSION || hello->kind == RESUMED_SESSION;
    return bearer_check_kind(local->host, pipe_bearer(pipe), is_session ? TOKEN_FEDERATE : TOKEN_SERVICE,
                             is_session ? "a federate's session" : "a link between Local Services");
}

static hy_status admit(struct local *local, struct pipe *pipe, hy_bytes packet)
{
    hy_bytes rest = packet, frame;
    struct message first;
    hy_status status = frame_next(&rest, &frame);
    if (status || (status = message_decode(frame, FAMILY_ANY, &local->pool, &first)))
        return status;
    if (first.type != &hello_type)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: a pipe must start with a hello");
    const struct hello *hello = first.body;
    if (check_token(local, pipe, hello))
        return HY_CONNECTION_FAILED;
    return hello->kind == PEER_LINK ? links_accept(local, pipe, hello) : framed_accept(local, pipe, hello, packet);
}

static void on_packet(void *context, hy_bytes packet)
{
    struct visitor visitor = *(struct visitor *)context;
    if (!packet.size)
        return;
    forget(context);
    hy_status status = admit(visitor.local, visitor.pipe, packet);
    if (!status)
        return;
    host_log(visitor.local->host, LOG_LEVEL_DEBUG, "refused a pipe: %s", status_text());
    pipe_refuse(visitor.pipe, status);
}

static void on_drained(void *context)
{
    (void)context;
}

void door_accept(void *service, struct pipe *pipe)
{
    static const struct pipe_listener listener = {on_packet, on_drained, forget};
    struct visitor *visitor = memory_new(sizeof *visitor);
    *visitor = (struct visitor){service, pipe};
    vector_push(&visitor->local->visitors, visitor);
    pipe_listen(pipe, &listener, visitor);
}

static void send_away(void *context)
{
    pipe_close(((struct visitor *)context)->pipe);
    free(context);
}

void door_tick(struct local *local)
{
    size_t kept = 0;
    for (size_t i = 0; i < local->visitors.count; i++) {
        struct visitor *visitor = local->visitors.items[i];
        if (lease_has_ended(++visitor->silent_ticks))
            send_away(visitor);
        else
            local->visitors.items[kept++] = visitor;
    }
    local->visitors.count = kept;
}

void door_close(struct local *local)
{
    vector_free(&local->visitors, send_away);
}
