/* 10.41 to 10.44: evoked and immediate callbacks. */
#include <stdatomic.h>

#include "tests/behaviour/cast.h"

enum { PATIENCE_SECONDS = 30, PINGS = 20 };

/* A federate that answers each Signal with a Chatter from within the callback. */
static struct echo {
    hy_rti *rti;
    hy_interaction_class chatter;
    hy_parameter text;
    hy_status forbidden[6]; /* what it got for calls that a callback may not make */
    atomic_int answered;
} echo;

static void on_signal(void *context, hy_interaction_class class, const hy_message *message)
{
    struct echo *self = context;
    (void)class;
    self->forbidden[0] = hy_evoke(self->rti, 0, NULL);
    self->forbidden[1] = hy_evoke_many(self->rti, 0, 0, NULL);
    self->forbidden[2] = hy_join(self->rti, federation, "again", "", NULL);
    self->forbidden[3] = hy_resign(self->rti, HY_NO_ACTION);
    self->forbidden[4] = hy_disconnect(self->rti);
    self->forbidden[5] = hy_close(self->rti);
    hy_value answer = {self->text, message->values[0].data, message->values[0].size};
    if (!hy_get_federate(self->rti, "ann", &(hy_federate){0}) &&
        !hy_send_interaction(self->rti, self->chatter, &answer, 1, HY_NO_TAG, HY_NO_TIME, NULL))
        self->answered++;
}

static void echo_join(hy_callback_model model)
{
    echo = (struct echo){.chatter = probe_interaction(ann, "Chatter"), .text = cast_parameter(ann, "Chatter", "Text")};
    hy_callbacks callbacks = {.receive_interaction = on_signal};
    assert_ok(hy_connect(world_settings(1), model, &callbacks, &echo, &echo.rti));
    assert_ok(hy_join(echo.rti, federation, "echo", "", NULL));
    assert_ok(hy_publish_interaction(echo.rti, echo.chatter));
    assert_ok(hy_subscribe_interaction(echo.rti, probe_interaction(ann, "Signal")));
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(ann, "Chatter");
}

static void echo_leave(void)
{
    assert_ok(hy_resign(echo.rti, HY_NO_ACTION));
    assert_ok(hy_close(echo.rti));
    for (size_t i = 0; i < sizeof echo.forbidden / sizeof *echo.forbidden; i++)
        assert_int_equal(echo.forbidden[i], HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK);
}

static void ping(int number)
{
    assert_ok(probe_send(ann, "Signal", pool_format(&ann->pool, "Text=%d", number), HY_NO_TIME));
}

/* A fence takes the pings to the echo's Local Service, and the reply to a call comes behind them. */
static void await_arrival(void)
{
    expect_silence();
    assert_ok(hy_get_federate(echo.rti, "ann", &(hy_federate){0}));
}

BEHAVIOUR(evoked_callbacks_run_only_within_an_evoke)
{
    bool more;
    echo_join(HY_EVOKED);
    assert_ok(hy_evoke(echo.rti, 0, &more));
    assert_false(more);
    for (int i = 0; i < 3; i++)
        ping(i);
    await_arrival();
    assert_int_equal(echo.answered, 0);

    assert_ok(hy_evoke(echo.rti, PATIENCE_SECONDS, &more));
    assert_true(echo.answered == 1 && more);
    assert_ok(hy_evoke_many(echo.rti, 0, PATIENCE_SECONDS, &more));
    assert_true(echo.answered == 3 && !more);
    for (int i = 0; i < 3; i++)
        expect_line(ann, "receive Chatter Text=%d", i);
    echo_leave();
}

BEHAVIOUR(immediate_callbacks_need_no_evoke)
{
    echo_join(HY_IMMEDIATE);
    for (int i = 0; i < PINGS; i++)
        ping(i);
    for (int i = 0; i < PINGS; i++)
        expect_line(ann, "receive Chatter Text=%d", i);
    echo_leave();
}

BEHAVIOUR(an_evoke_in_immediate_mode_waits_for_a_callback_to_finish)
{
    echo_join(HY_IMMEDIATE);
    ping(1);
    assert_ok(hy_evoke(echo.rti, PATIENCE_SECONDS, NULL));
    assert_int_equal(echo.answered, 1);
    expect_line(ann, "receive Chatter Text=1");
    echo_leave();
}

static void check_disabled_callbacks_wait(hy_callback_model model)
{
    echo_join(model);
    assert_ok(hy_disable_callbacks(echo.rti));
    ping(1);
    await_arrival();
    assert_ok(hy_evoke(echo.rti, 0, NULL));
    assert_int_equal(echo.answered, 0);

    assert_ok(hy_enable_callbacks(echo.rti));
    assert_ok(hy_evoke(echo.rti, PATIENCE_SECONDS, NULL));
    expect_line(ann, "receive Chatter Text=1");
    echo_leave();
}

BEHAVIOUR(evoked_callbacks_wait_while_disabled)
{
    check_disabled_callbacks_wait(HY_EVOKED);
}

BEHAVIOUR(immediate_callbacks_wait_while_disabled)
{
    check_disabled_callbacks_wait(HY_IMMEDIATE);
}

BEHAVIOUR(a_federate_needs_no_callbacks)
{
    hy_rti *deaf;
    assert_ok(hy_connect(world_settings(0), HY_EVOKED, NULL, NULL, &deaf));
    assert_ok(hy_join(deaf, federation, "deaf", "", NULL));
    assert_ok(hy_request_time_advance(deaf, hy_float64(4)));
    assert_ok(hy_evoke(deaf, PATIENCE_SECONDS, NULL));
    hy_time time;
    assert_ok(hy_query_logical_time(deaf, &time));
    assert_true(time.as.float64 == 4);
    assert_ok(hy_resign(deaf, HY_NO_ACTION));
    assert_ok(hy_close(deaf));
}
