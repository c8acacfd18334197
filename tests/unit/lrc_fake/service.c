/* The scripted Local Service. It handles a packet as it is sent, writes its output when the pipe is pumped, and
 * acknowledges nothing. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "hla/clock.h"
#include "tests/unit/lrc_fake/fake.h"

enum { READ_SIZE = 64 * 1024 };

struct fake fake;

void fake_send(struct message frame)
{
    assert_ok(channel_send(&fake.channel, frame));
}

void fake_heartbeat(void)
{
    assert_ok(channel_acknowledge(&fake.channel, 0, true));
}

void fake_cut(void)
{
    fake.is_cut = true;
}

static void admit(void)
{
    const hy_handle both[] = {FAKE_PLAIN, FAKE_STAMPED};
    uint64_t one = time_from_real(1);
    fake_send(MESSAGE(mirror_membership, FAKE_FEDERATE, true));
    fake_send(MESSAGE(mirror_clock, {HY_FLOAT64_TIME, .lookahead = one, .floor = one, .regulating = true}));
    fake_send(MESSAGE(mirror_owned, FAKE_INSTANCE, {both, 2}, ONE_HANDLE(FAKE_STAMPED)));
    fake_send(MESSAGE(mirror_published, FAKE_INTERACTION, true, {both, 2}, true));
}

static void answer(struct message call, struct pool *pool)
{
    if (call.type == &connect_type)
        snprintf(fake.settings, sizeof fake.settings, "%s", ((const struct connect *)call.body)->settings);
    else if (call.type == &join_with_modules_type)
        admit();
    else if (call.type == &resign_federation_execution_type)
        fake_send(MESSAGE(mirror_membership, 0));

    struct message empty = {call.type->response, pool_new(pool, call.type->response->size)};
    if (fake.failure)
        fake_send(MESSAGE(failure_frame, fake.failure, "so the script says"));
    else
        fake_send(MESSAGE(reply_frame, fake.reply.type ? fake.reply : empty));
    fake.failure = HY_OK;
    fake.reply.type = NULL;
}

static void on_call(hy_bytes frame)
{
    struct pool pool = {0};
    struct message message;
    assert_ok(message_decode(frame, FAMILY_SESSION, &pool, &message));
    const struct call_frame *call = message.body;
    fake.consumed = call->consumed;
    fake.quiet += call->quiet;
    fake.waited += !call->quiet;
    if (!call->quiet && !fake.holds_replies)
        answer(call->call, &pool);
    pool_free(&pool);
}

static void note_control(hy_bytes packet)
{
    struct pool pool = {0};
    for (hy_bytes frame; packet.size && !frame_next(&packet, &frame);) {
        struct message message;
        assert_ok(message_decode(frame, FAMILY_CONTROL, &pool, &message));
        if (message.type == &hello_type)
            fake.kind = ((const struct hello *)message.body)->kind;
        else if (message.type == &acknowledge_type)
            fake.acknowledged = ((const struct acknowledge *)message.body)->number;
    }
    pool_free(&pool);
}

static bool pipe_fails(void)
{
    return fake.is_cut || fake.is_down || (fake.refuses_stream && fake.wire == WIRE_STREAM);
}

static hy_status pipe_send(struct transport *pipe, const hy_bytes parts[2])
{
    (void)pipe;
    if (pipe_fails() || fake.is_mute)
        return HY_OK;
    fake.packets++;
    fake.is_serving = true;
    note_control(parts[0]);
    for (int i = 0; i < 2; i++) {
        hy_bytes packet = parts[i], frame;
        hy_status status;
        while (!(status = channel_receive(&fake.channel, &packet, &frame)) && frame.size)
            on_call(frame);
        if (status) {
            snprintf(fake.farewell, sizeof fake.farewell, "%s", status_text());
            fake_cut();
        }
    }
    fake.is_serving = false;
    return HY_OK;
}

bool fake_pipe_is_ready(void)
{
    return fake.is_connected && (pipe_fails() || (!fake.is_mute && channel_has_output(&fake.channel)));
}

static hy_status pipe_pump(struct transport *pipe, struct buffer *frames)
{
    (void)pipe;
    if (pipe_fails())
        return fail(HY_CONNECTION_FAILED, "the pipe broke");
    hy_bytes parts[2] = {0};
    if (!fake.is_mute)
        channel_take_output(&fake.channel, READ_SIZE, parts);
    for (int i = 0; i < 2; i++)
        if (!buffer_append(frames, parts[i].data, parts[i].size))
            return fail(HY_CONNECTION_FAILED, "out of memory");
    return HY_OK;
}

static hy_status pipe_open(const char *url, const struct route *route, struct transport **result)
{
    (void)route;
    assert_false(fake.is_connected);
    snprintf(fake.url, sizeof fake.url, "%s", url);
    fake.dials++;
    fake.is_connected = true;
    fake.is_cut = false;
    *result = (struct transport *)&fake;
    fake.is_serving = true;
    assert_ok(channel_greet(&fake.channel, RESUMED_SESSION, ""));
    fake.is_serving = false;
    return HY_OK;
}

static struct transport_watch pipe_watch(const struct transport *pipe)
{
    (void)pipe;
    return (struct transport_watch){(int)fake.dials, POLLIN, -1};
}

static size_t pipe_backlog(const struct transport *pipe)
{
    (void)pipe;
    return 0;
}

static enum obstacle pipe_obstacle(const struct transport *pipe)
{
    (void)pipe;
    return fake.refuses_stream && fake.wire == WIRE_STREAM ? OBSTACLE_WIRE : OBSTACLE_NETWORK;
}

static void pipe_close(struct transport *pipe)
{
    (void)pipe;
    fake.is_connected = false;
}

hy_status platform_transport(enum wire wire, const struct transport_class **result)
{
    static const struct transport_class class = {pipe_open,    pipe_send,     pipe_pump,  pipe_watch,
                                                 pipe_backlog, pipe_obstacle, pipe_close, status_text};
    if (wire == WIRE_SOAP && fake.lacks_soap)
        return fail(HY_CONNECTION_FAILED, "the soap module is missing");
    fake.wire = wire;
    *result = &class;
    return HY_OK;
}

bool platform_mark_process(struct process_mark *result)
{
    (void)result;
    return false;
}

hy_status platform_find_local(const char *index, struct wanted_local wanted, const struct route *route,
                              uint64_t deadline, struct pool *pool, struct text_list *urls, enum obstacle *obstacle)
{
    (void)route;
    *obstacle = OBSTACLE_NETWORK;
    static const char *url;
    (void)deadline;
    if (fake.is_down)
        return fail(HY_CONNECTION_FAILED, "cannot reach %s", index);
    *urls = (struct text_list){&url, 1};
    url = pool_format(pool, "%s/%s", index, wanted.site ? wanted.site : "any");
    return url ? HY_OK : fail_out_of_memory();
}

hy_rti *fake_join(const char *settings, hy_callback_model model, const hy_callbacks *callbacks, void *context)
{
    hy_rti *rti;
    assert_ok(hy_connect(settings, model, callbacks, context, &rti));
    assert_ok(hy_join(rti, "federation", NULL, "type", NULL));
    fake.packets = fake.waited = fake.quiet = fake.wakes = 0;
    return rti;
}

int fake_set_up(void **state)
{
    (void)state;
    fake = (struct fake){.channel.epoch = 1};
    return unsetenv("HALYARD_SETTINGS");
}

int fake_tear_down(void **state)
{
    (void)state;
    channel_free(&fake.channel);
    return fake.is_connected;
}
