#include "services/local/session/framed.h"

#include "base/status.h"
#include "services/local/calls.h"

static void on_packet(void *context, hy_bytes packet)
{
    struct federate *federate = context;
    hy_bytes frame;
    hy_status status;
    while (!(status = line_receive(&federate->line, &packet, &frame)) && frame.size)
        calls_take_frame(federate, frame);
    federate_stir(federate);
    if (!status)
        return;
    host_log(federate->local->host, LOG_LEVEL_WARNING, "a federate has ended or broken its session: %s", status_text());
    federate_lose(federate);
    federate_end(federate);
}

static void on_drained(void *context)
{
    federate_stir(context);
}

/* A closed pipe proves nothing: the federate has its lease to come back in, unless it has nothing to come back to. */
static void on_closed(void *context)
{
    struct federate *federate = context;
    federate->line.pipe = NULL;
    if (federate->loss)
        federate_end(federate);
}

static hy_status find_or_add(struct local *local, const struct hello *hello, uint64_t bearer, struct federate **result)
{
    const char *secret = hello->identity;
    if (strlen(secret) != SESSION_SECRET_LENGTH || strspn(secret, "0123456789abcdefABCDEF") != SESSION_SECRET_LENGTH)
        return fail(HY_CONNECTION_FAILED, "a session's identity must be %d hexadecimal digits", SESSION_SECRET_LENGTH);
    struct federate *federate = map_get_text(&local->federates, secret);
    if (federate && federate->bearer != bearer)
        return fail(HY_NOT_CONNECTED, "the session was begun with another token");
    if (federate ? federate->ending || federate->is_plain : hello->kind != NEW_SESSION)
        return fail(HY_NOT_CONNECTED,
                    "the Local Service at %s no longer has the session: its lease ran out, or the "
                    "service was restarted",
                    host_url(local->host));
    if (!federate && local->leaving)
        return fail(HY_CONNECTION_FAILED, "the Local Service at %s is stopping", host_url(local->host));
    *result = federate ? federate : federate_new(local, secret, bearer, false);
    return HY_OK;
}

hy_status framed_accept(struct local *local, struct pipe *pipe, const struct hello *hello, hy_bytes packet)
{
    static const struct pipe_listener listener = {on_packet, on_drained, on_closed};
    struct federate *federate;
    hy_status status = find_or_add(local, hello, pipe_bearer(pipe), &federate);
    if (status)
        return status;
    pipe_listen(pipe, &listener, federate);
    line_connect(&federate->line, pipe, hello->kind, "");
    on_packet(federate, packet);
    if (federate->line.channel.greeted && federate->line.channel.is_resumed)
        line_log_resumption(&federate->line, local->host, "a federate's session");
    return HY_OK;
}
