/* Connecting, resuming and ending a session, and delivering callbacks. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/lrc_fake/fake.h"

static struct heard {
    hy_rti *rti;
    unsigned reflections, losses;
    char reason[STATUS_TEXT_SIZE];
    void (*during)(const hy_message *message);
} heard;

static void on_reflection(void *context, hy_instance instance, const hy_message *message)
{
    assert_ptr_equal(context, &heard);
    assert_int_equal(instance, ++heard.reflections);
    if (heard.during)
        heard.during(message);
}

static void on_loss(void *context, const char *reason)
{
    (void)context;
    heard.losses++;
    snprintf(heard.reason, sizeof heard.reason, "%s", reason);
}

static hy_rti *join(const char *settings, hy_callback_model model)
{
    heard = (struct heard){0};
    hy_callbacks callbacks = {.connection_lost = on_loss, .reflect_attributes = on_reflection};
    return heard.rti = fake_join(settings, model, &callbacks, &heard);
}

/* Instances count the reflections, so that on_reflection can check their order. */
static void reflect(hy_instance first, hy_instance last)
{
    static const char block[1000];
    for (hy_instance instance = first; instance <= last; instance++)
        fake_send(MESSAGE(reflect_attribute_values, instance, {&(hy_value){1, block, sizeof block}, 1}, {"tag", 3}));
}

static void connect_and_close(const char *settings)
{
    hy_rti *rti;
    assert_ok(hy_connect(settings, HY_EVOKED, NULL, NULL, &rti));
    hy_close(rti);
    channel_free(&fake.channel);
    fake.channel = (struct channel){.epoch = 1};
}

static void settings_choose_the_local_service(void **state)
{
    (void)state;
    connect_and_close("local=http://local");
    assert_string_equal(fake.url, "http://local/local");
    connect_and_close("local=http://a/local/");
    assert_string_equal(fake.url, "http://a/local");
    setenv("HALYARD_SETTINGS", "index=http://b;site=north;lease=2", true);
    connect_and_close("http://a/index");
    assert_string_equal(fake.url, "http://a/north");
    assert_string_equal(fake.settings, "lease=2.000");
}

static void start_soon(void *context)
{
    (void)context;
    fake_sleep(SECOND);
    fake.is_down = false;
}

static void connecting_waits_briefly_for_a_server(void **state)
{
    (void)state;
    const char *const ways[] = {"index=http://a", "local=http://a"};
    for (int i = 0; i < 2; i++) {
        hy_rti *rti;
        fake.is_down = true;
        uint64_t start = platform_now();
        assert_fails(hy_connect(ways[i], HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, "`halyard up`");
        assert_in_range(platform_now() - start, SECOND, 2 * SECOND);

        struct platform_thread *starter;
        assert_ok(platform_thread_start(start_soon, NULL, &starter));
        connect_and_close(ways[i]);
        platform_thread_join(starter);
    }
    hy_rti *rti;
    fake.is_mute = true;
    uint64_t start = platform_now();
    assert_fails(hy_connect(NULL, HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, "does not answer");
    assert_in_range(platform_now() - start, 4 * SECOND, 5 * SECOND);
}

static void a_refused_stream_falls_back_to_soap(void **state)
{
    (void)state;
    hy_rti *rti;
    fake.refuses_stream = true;
    connect_and_close(NULL);
    assert_int_equal(fake.wire, WIRE_SOAP);
    assert_fails(hy_connect("wire=stream", HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, "the pipe broke");
    fake.lacks_soap = true;
    assert_fails(hy_connect(NULL, HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, "broke, and the soap module");
    assert_fails(hy_connect("wire=soap", HY_EVOKED, NULL, NULL, &rti), HY_CONNECTION_FAILED, "soap module is missing");
}

static void a_broken_pipe_loses_and_repeats_nothing(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_EVOKED);
    assert_int_equal(fake.kind, NEW_SESSION);
    reflect(1, 3);
    uint64_t first = fake.channel.sent - 2;
    assert_ok(hy_evoke(rti, 1, NULL));
    assert_ok(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_int_equal(fake.acknowledged, first);

    fake_cut();
    reflect(4, 5);
    assert_ok(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    fake_sleep(SECOND);
    assert_int_equal(fake.kind, RESUMED_SESSION);
    assert_int_equal(fake.quiet, 2);
    assert_int_equal(heard.reflections, 1);
    assert_ok(hy_evoke_many(rti, 0, 1, NULL));
    assert_int_equal(heard.reflections, 5);
    hy_close(rti);
}

static void a_lease_of_silence_is_a_loss(void **state)
{
    (void)state;
    hy_rti *rti = join("lease=10", HY_EVOKED);
    reflect(1, 1);
    assert_ok(hy_list_federations(rti));
    fake.is_mute = true;
    uint64_t start = platform_now();
    assert_fails(hy_list_federations(rti), HY_NOT_CONNECTED, "silent for the whole lease");
    assert_int_equal(platform_now() - start, 10 * SECOND);
    assert_int_equal(fake.dials, 2);

    assert_ok(hy_evoke_many(rti, INFINITY, INFINITY, NULL));
    assert_int_equal(heard.reflections, 1);
    assert_int_equal(heard.losses, 1);
    assert_fails(hy_evoke(rti, INFINITY, NULL), HY_NOT_CONNECTED, "silent");
    assert_ok(hy_disconnect(rti));
    hy_close(rti);
}

static void compute_for_three_leases(const hy_message *message)
{
    (void)message;
    for (int i = 0; i < 12; i++) {
        unsigned packets = fake.packets;
        fake_sleep(SECOND / 4);
        assert_true(fake.packets > packets);
        fake_heartbeat();
    }
}

static void neither_a_slow_callback_nor_downtime_costs_the_lease(void **state)
{
    (void)state;
    hy_rti *rti = join("lease=1", HY_IMMEDIATE);
    heard.during = compute_for_three_leases;
    reflect(1, 1);
    assert_ok(hy_evoke(rti, INFINITY, NULL));
    fake_freeze(60 * SECOND);
    fake_sleep(SECOND / 10);
    assert_ok(hy_list_federations(rti));
    assert_int_equal(fake.dials, 1);
    hy_close(rti);
    assert_int_equal(heard.losses, 0);
}

static void the_helper_reads_ahead_only_so_far(void **state)
{
    (void)state;
    hy_rti *rti = join("lease=1", HY_EVOKED);
    reflect(1, 10000);
    fake_sleep(5 * SECOND);
    assert_in_range(fake.channel.kept_written, 4000000, 4500000);
    assert_ok(hy_evoke_many(rti, 0, 1, NULL));
    assert_int_equal(heard.reflections, 10000);
    assert_true(fake.channel.kept.size < 300000);
    hy_close(rti);
}

static void the_service_may_end_the_session(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_EVOKED);
    fake_send((struct message){0}); /* a frame of a later release */
    fake_send(MESSAGE(connection_lost, "expelled"));
    assert_ok(hy_evoke(rti, 1, NULL));
    assert_string_equal(heard.reason, "expelled");
    assert_fails(hy_resign(rti, HY_NO_ACTION), HY_NOT_CONNECTED, "expelled");
    hy_close(rti);
}

static void call_from_within(const hy_message *message)
{
    heard.during = NULL;
    reflect(2, 1000);
    assert_ok(hy_list_federations(heard.rti));
    assert_memory_equal(message->tag.data, "tag", 3);
    assert_fails(hy_evoke(heard.rti, 0, NULL), HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, "hy_evoke");
    assert_fails(hy_resign(heard.rti, HY_NO_ACTION), HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, "hy_resign");
    assert_fails(hy_close(heard.rti), HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, "hy_close");
}

static void callbacks_may_call_and_end_with_the_membership(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_EVOKED);
    heard.during = call_from_within;
    reflect(1, 1);
    bool more;
    assert_ok(hy_evoke(rti, 1, &more));
    assert_true(more);
    assert_ok(hy_disable_callbacks(rti));
    assert_ok(hy_evoke(rti, 1, &more));
    assert_ok(hy_enable_callbacks(rti));
    assert_ok(hy_resign(rti, HY_NO_ACTION));
    assert_ok(hy_evoke(rti, 1, &more));
    assert_false(more);
    assert_int_equal(heard.reflections, 1);
    hy_close(rti);
}

static void answer_late(void *context)
{
    (void)context;
    reflect(1, 1);
    fake_sleep(SECOND);
    assert_int_equal(heard.reflections, 0);
    fake_send(MESSAGE(reply_frame, MESSAGE(list_federation_executions_response, 0)));
}

static void no_delivery_begins_while_a_call_is_open(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_IMMEDIATE);
    struct platform_thread *service;
    assert_ok(platform_thread_start(answer_late, NULL, &service));
    fake.holds_replies = true;
    assert_ok(hy_list_federations(rti));
    fake.holds_replies = false;
    assert_ok(hy_list_federations(rti));
    assert_int_equal(heard.reflections, 1);
    platform_thread_join(service);
    hy_close(rti);
}

static void leaving_needs_no_reply(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_IMMEDIATE);
    assert_ok(hy_resign(rti, HY_NO_ACTION));
    fake_cut();
    assert_ok(hy_disconnect(rti));
    assert_fails(hy_evoke(rti, INFINITY, NULL), HY_NOT_CONNECTED, "has disconnected");
    hy_close(rti);
    assert_int_equal(heard.losses, 0);
}

static void closing_while_joined_sends_the_tail_and_tells_the_service(void **state)
{
    (void)state;
    hy_rti *rti = join(NULL, HY_EVOKED);
    for (int i = 0; i < 3; i++)
        assert_ok(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    hy_close(rti);
    assert_int_equal(fake.quiet, 3);
    assert_non_null(strstr(fake.farewell, "while joined"));
}

static hy_status live_briefly(void)
{
    const char *name;
    hy_callbacks callbacks = {.reflect_attributes = on_reflection};
    hy_status status = hy_connect("site=a;lease=1", HY_EVOKED, &callbacks, &heard, &heard.rti);
    if (status || (status = hy_join_with(heard.rti, "f", NULL, "t", &(hy_module){NULL, "<", 1}, 1, NULL)))
        return status;
    fake.is_serving = true;
    reflect(1, 2);
    fake.is_serving = false;
    if ((status = hy_get_order_name(heard.rti, HY_RECEIVE, &name)) ||
        (status = hy_send_interaction(heard.rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL)))
        return status;
    while (!status && heard.reflections < 2)
        status = hy_evoke(heard.rti, INFINITY, NULL);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    unsigned number = 0, failures = 0;
    do {
        assert_int_equal(fake_tear_down(state), 0);
        fake_set_up(state);
        heard = (struct heard){0};
        fake.failing_allocation = ++number;
        if (live_briefly()) {
            failures++;
            assert_non_null(strstr(hy_error(), "out of memory"));
        }
        hy_close(heard.rti);
    } while (!fake.failing_allocation);
    assert_int_equal(heard.reflections, 2);
    assert_true(failures > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(settings_choose_the_local_service),
        FAKE_TEST(connecting_waits_briefly_for_a_server),
        FAKE_TEST(a_refused_stream_falls_back_to_soap),
        FAKE_TEST(a_broken_pipe_loses_and_repeats_nothing),
        FAKE_TEST(a_lease_of_silence_is_a_loss),
        FAKE_TEST(neither_a_slow_callback_nor_downtime_costs_the_lease),
        FAKE_TEST(the_helper_reads_ahead_only_so_far),
        FAKE_TEST(the_service_may_end_the_session),
        FAKE_TEST(callbacks_may_call_and_end_with_the_membership),
        FAKE_TEST(no_delivery_begins_while_a_call_is_open),
        FAKE_TEST(leaving_needs_no_reply),
        FAKE_TEST(any_allocation_may_fail),
        FAKE_TEST(closing_while_joined_sends_the_tail_and_tells_the_service),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
