/* A federate, nearly always bob, detaches, and a new connection attaches in its place. */
#include "tests/behaviour/manager.h"
#include "tests/behaviour/saves.h"
#include "tests/support/probe_lines.h"

#define TEXT(...) pool_format(&ann->pool, __VA_ARGS__)
#define USED "no federate waits"

static void attach_bob(const char *token)
{
    bob->handle = 0;
    assert_ok(probe_attach(bob, token, world_settings(1)));
    assert_int_equal(bob->handle, 2);
}

static void move_bob(void)
{
    attach_bob(probe_detach(bob));
}

static hy_status try_token(const char *token)
{
    hy_rti *rti = NULL;
    hy_status status = hy_attach(token, world_settings(1), HY_EVOKED, NULL, NULL, NULL, &rti);
    assert_null(rti);
    return status;
}

static void open_chat(void)
{
    cast_publish_interaction(ann, "Chatter");
    cast_subscribe_interaction(bob, "Chatter");
}

static void chat(int first, int last)
{
    for (int i = first; i <= last; i++)
        assert_ok(probe_send(ann, "Chatter", TEXT("Text=%d", i), HY_NO_TIME));
}

static void expect_chat(int first, int last)
{
    for (int i = first; i <= last; i++)
        expect_line(bob, "receive Chatter Text=%d", i);
}

/* What ann has sent is at bob's Local Service after the fence, and an answer from there comes behind it. */
static void fill_bobs_inbox(void)
{
    probes_fence(ann, NULL);
    assert_fails(hy_get_federate(bob->rti, "nobody", &(hy_federate){0}), HY_NAME_NOT_FOUND, NULL);
}

BEHAVIOUR(exactly_the_callbacks_that_were_not_consumed_follow)
{
    open_chat();
    chat(1, 6);
    fill_bobs_inbox();
    expect_chat(1, 2);
    const char *token = probe_detach(bob);
    chat(7, 9);
    probes_fence(ann, NULL);
    attach_bob(token);
    chat(10, 11);
    expect_chat(3, 11);
}

BEHAVIOUR(a_federate_may_move_again_and_again)
{
    open_chat();
    for (int move = 0; move < 4; move++) {
        chat(10 * move + 1, 10 * move + 10);
        fill_bobs_inbox();
        expect_chat(3 * move + 1, 3 * move + 3);
        move_bob();
        move_bob(); /* this one consumes nothing */
    }
    expect_chat(13, 40);
}

BEHAVIOUR_IN_BOTH_TIMES(a_grant_comes_once_wherever_it_was)
{
    probe_regulate(ann, 1);
    probe_constrain(bob);
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    for (int time = 2; time <= 6; time += 2)
        assert_ok(probe_send(ann, "Signal", "Text=tick", probe_time(ann, time)));
    assert_ok(hy_request_time_advance(bob->rti, probe_time(bob, 5)));
    move_bob(); /* it is not due yet */
    assert_fails(hy_request_time_advance(bob->rti, probe_time(bob, 6)), HY_IN_TIME_ADVANCING_STATE, NULL);

    assert_ok(hy_request_time_advance(ann->rti, probe_time(ann, 9)));
    expect_line(ann, "grant 9");
    expect_line(bob, "receive Signal Text=tick @2");
    fill_bobs_inbox();
    move_bob(); /* it is on its way */
    assert_fails(hy_request_time_advance(bob->rti, probe_time(bob, 6)), HY_IN_TIME_ADVANCING_STATE, NULL);
    expect_line(bob, "receive Signal Text=tick @4");
    expect_line(bob, "grant 5");

    move_bob(); /* it has been consumed, and no call has said so */
    assert_fails(hy_request_time_advance(bob->rti, probe_time(bob, 4)), HY_LOGICAL_TIME_ALREADY_PASSED, NULL);
    assert_ok(hy_request_time_advance(bob->rti, probe_time(bob, 7)));
    expect_line(bob, "receive Signal Text=tick @6");
    expect_line(bob, "grant 7");
}

BEHAVIOUR(callbacks_that_were_taken_back_stay_so)
{
    open_chat();
    hy_instance van = cast_share_van("Speed");
    chat(1, 1);
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    chat(2, 2);
    assert_ok(probe_update(ann, van, "Speed=2", HY_NO_TIME));
    chat(3, 3);
    fill_bobs_inbox();
    assert_ok(hy_unsubscribe_object_class(bob->rti, probe_class(bob, "Vehicle")));
    move_bob();
    expect_chat(1, 2);
    move_bob();
    expect_chat(3, 3);
}

BEHAVIOUR(what_it_publishes_and_owns_stays)
{
    hy_instance known;
    probe_publish(bob, "Vehicle", "Speed Position");
    cast_publish_interaction(bob, "Chatter");
    probe_subscribe(ann, "Vehicle", "Speed");
    cast_subscribe_interaction(ann, "Chatter");
    hy_instance bus = probe_register(bob, "Vehicle", "bus");
    hy_object_class vehicle = probe_class(bob, "Vehicle");
    hy_attribute position = cast_attribute(bob, "Vehicle", "Position");
    assert_ok(hy_divest(bob->rti, bus, &position, 1));
    probe_reserve(bob, "spare");
    assert_ok(probe_update(bob, bus, "Speed=1", HY_NO_TIME));
    move_bob();

    assert_int_equal(probe_class(bob, "Vehicle"), vehicle);
    assert_ok(hy_get_instance(bob->rti, "bus", &known));
    assert_int_equal(known, bus);
    assert_fails(probe_update(bob, bus, "Position=here", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, NULL);
    assert_fails(probe_send(bob, "Signal", "Text=no", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, NULL);
    assert_ok(probe_update(bob, bus, "Speed=2", HY_NO_TIME));
    assert_ok(probe_send(bob, "Chatter", "Text=moved", HY_NO_TIME));
    assert_ok(hy_register_instance(bob->rti, vehicle, "spare", &known));
    assert_int_not_equal(known, bus);
    expect_line(ann, "discover bus Vehicle");
    expect_line(ann, "reflect bus Speed=1");
    expect_line(ann, "reflect bus Speed=2");
    expect_line(ann, "receive Chatter Text=moved");
    expect_line(ann, "discover spare Vehicle");
}

BEHAVIOUR(an_acquisition_counts_from_its_callback)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle", "Speed");
    probe_subscribe(ann, "Vehicle", "Speed");
    assert_ok(hy_acquire(bob->rti, van, &speed, 1, HY_NO_TAG));
    expect_line(ann, "release van Speed");
    assert_ok(hy_divest(ann->rti, van, &speed, 1));
    fill_bobs_inbox();
    move_bob();
    assert_fails(probe_update(bob, van, "Speed=early", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, NULL);
    expect_line(bob, "acquired van Speed");
    assert_ok(probe_update(bob, van, "Speed=1", HY_NO_TIME));
    move_bob();
    assert_ok(probe_update(bob, van, "Speed=2", HY_NO_TIME));
    expect_line(ann, "reflect van Speed=1");
    expect_line(ann, "reflect van Speed=2");
}

BEHAVIOUR_IN_BOTH_TIMES(lookahead_and_retraction_handles_stay)
{
    hy_retraction sent[4];
    probe_regulate(bob, 2);
    probe_constrain(ann);
    cast_publish_interaction(bob, "Signal");
    cast_subscribe_interaction(ann, "Signal");
    for (int i = 0; i < 4; i++) {
        if (i == 2)
            move_bob();
        assert_ok(probe_send(bob, "Signal", TEXT("Text=%d", i), probe_time(bob, 5 + i)));
        sent[i] = bob->retraction;
    }
    assert_fails(probe_send(bob, "Signal", "Text=soon", probe_time(bob, 1)), HY_INVALID_LOGICAL_TIME, NULL);
    assert_ok(hy_retract(bob->rti, sent[0]));
    assert_ok(hy_retract(bob->rti, sent[3]));
    assert_ok(hy_request_time_advance(bob->rti, probe_time(bob, 10)));
    assert_ok(hy_request_time_advance(ann->rti, probe_time(ann, 10)));
    expect_line(bob, "grant 10");
    for (int i = 1; i <= 2; i++) {
        expect_line(ann, "receive Signal Text=%d @%d", i, 5 + i);
        assert_int_equal(cast_last_message(ann)->retraction, sent[i]);
    }
    expect_line(ann, "grant 10");
}

BEHAVIOUR_ON_THE_CHART(regions_stay_with_what_was_set_and_not_committed)
{
    hy_region ear = probe_listen(bob, "Flare", "X=10..20");
    cast_publish_interaction(ann, "Flare");
    hy_region near = probe_region(ann, "X=15..16"), far = probe_region(ann, "X=55..56");
    probe_set_ranges(bob, ear, "X=50..60");
    move_bob();
    assert_string_equal(probe_ranges(bob, ear), "X=50..60");
    assert_ok(probe_send_in(ann, "Flare", "Text=1", REGIONS(far), HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=2", REGIONS(near), HY_NO_TIME));
    expect_line(bob, "receive Flare Text=2");

    assert_ok(hy_commit_regions(bob->rti, &ear, 1));
    assert_ok(probe_send_in(ann, "Flare", "Text=3", REGIONS(near), HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=4", REGIONS(far), HY_NO_TIME));
    expect_line(bob, "receive Flare Text=4");
    assert_int_not_equal(probe_region(bob, "X=0..1"), ear);
    assert_fails(hy_delete_region(bob->rti, ear), HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, NULL);
}

BEHAVIOUR(the_old_connection_is_locked_out)
{
    const char *token;
    hy_rti *old = bob->rti;
    open_chat();
    cast_publish_interaction(bob, "Chatter");
    hy_interaction_class chatter = probe_interaction(bob, "Chatter");
    chat(1, 2);
    fill_bobs_inbox();
    assert_ok(hy_detach(old, &token));
    for (int is_attached = 0; is_attached < 2; is_attached++) {
        if (is_attached)
            attach_bob(token);
        assert_fails(hy_send_interaction(old, chatter, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL), HY_NOT_CONNECTED,
                     "detached");
        assert_fails(hy_resign(old, HY_NO_ACTION), HY_NOT_CONNECTED, "detached");
        assert_fails(hy_detach(old, &(const char *){0}), HY_NOT_CONNECTED, "detached");
        hy_evoke(old, 0, NULL);
        assert_int_equal(bob->lines.count, 0);
    }
    assert_ok(hy_close(old));
    expect_chat(1, 2);
}

BEHAVIOUR(a_token_works_once)
{
    const char *first = probe_detach(bob);
    attach_bob(first);
    assert_fails(try_token(first), HY_CONNECTION_FAILED, USED);
    const char *second = probe_detach(bob);
    assert_fails(try_token(first), HY_CONNECTION_FAILED, USED);
    attach_bob(second);
}

BEHAVIOUR(what_is_not_the_token_is_refused)
{
    const char *token = probe_detach(bob);
    const char *const garbage[] = {
        NULL, "", " \n", "token", "ünï", token + 1, TEXT("%.32s", token), TEXT("%.35s", token), TEXT("0%s", token),
    };
    for (size_t i = 0; i < sizeof garbage / sizeof *garbage; i++)
        assert_fails(try_token(garbage[i]), HY_CONNECTION_FAILED, "not a token");
    assert_fails(try_token(TEXT("%.31s%c%s", token, token[31] == '0' ? '1' : '0', token + 32)), HY_CONNECTION_FAILED,
                 USED);
    assert_fails(probe_attach(bob, token, "colour=red"), HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "colour");
    attach_bob(token);
}

BEHAVIOUR(a_token_from_a_file_is_enough)
{
    static const char *const endings[] = {"\n", "\r\n", " \t\n\n"};
    open_chat();
    for (int i = 0; i < 3; i++) {
        assert_ok(probe_attach(bob, TEXT("%*s%s%s", i, "", probe_detach(bob), endings[i]), NULL));
        chat(i, i);
        expect_chat(i, i);
    }
}

/* ---- Immediate mode */

struct echo {
    hy_rti *rti;
    hy_interaction_class signal;
    hy_parameter text;
};

static void on_chatter(void *context, hy_interaction_class class, const hy_message *message)
{
    const struct echo *echo = context;
    hy_value value = {echo->text, message->values->data, message->values->size};
    (void)class;
    hy_send_interaction(echo->rti, echo->signal, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL);
}

static void attach_echo(struct echo *echo, const char *token)
{
    *echo = (struct echo){NULL, probe_interaction(ann, "Signal"), cast_parameter(ann, "Signal", "Text")};
    assert_ok(hy_attach(token, world_settings(1), HY_IMMEDIATE, &(hy_callbacks){.receive_interaction = on_chatter},
                        echo, NULL, &echo->rti));
}

/* Wherever in the stream each detachment falls, each message is answered once. */
BEHAVIOUR(a_federate_in_immediate_mode_moves_between_two_callbacks)
{
    enum { BURST = 100, ECHOES = 4 };
    static struct echo echo;
    open_chat();
    cast_publish_interaction(bob, "Signal");
    cast_subscribe_interaction(ann, "Signal");
    const char *token = probe_detach(bob);
    int answered = 0;
    for (int i = 0; i < ECHOES; i++) {
        chat(i * BURST + 1, (i + 1) * BURST);
        attach_echo(&echo, token);
        while (answered < (i == ECHOES - 1 ? ECHOES * BURST : i * BURST + 1))
            expect_line(ann, "receive Signal Text=%d", ++answered);
        assert_ok(hy_detach(echo.rti, &token));
        token = TEXT("%s", token);
        assert_ok(hy_close(echo.rti));
    }
    attach_bob(token);
}

/* ---- Refusals */

BEHAVIOUR(only_a_member_detaches)
{
    const char *token = NULL;
    assert_fails(hy_detach(dot->rti, &token), HY_FEDERATE_NOT_EXECUTION_MEMBER, "detach");
    assert_null(token);
    assert_fails(hy_detach(bob->rti, NULL), HY_RTI_INTERNAL_ERROR, "detach");
    cast_join(dot); /* and so takes part in the last fence, with its callbacks */
}

static hy_status detached_in_callback;

static void detach_in_callback(void *context, hy_interaction_class class, const hy_message *message)
{
    detached_in_callback = hy_detach(bob->rti, &(const char *){0});
    probe_callbacks.receive_interaction(context, class, message);
}

BEHAVIOUR(a_callback_cannot_detach)
{
    hy_callbacks callbacks = probe_callbacks;
    callbacks.receive_interaction = detach_in_callback;
    open_chat();
    assert_ok(hy_attach(probe_detach(bob), world_settings(1), HY_EVOKED, &callbacks, bob, NULL, &bob->rti));
    detached_in_callback = HY_OK;
    chat(1, 1);
    expect_chat(1, 1);
    assert_int_equal(detached_in_callback, HY_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK);
}

BEHAVIOUR(nobody_detaches_in_a_save_or_a_restore)
{
    start_save("noon");
    assert_fails(hy_detach(bob->rti, &(const char *){0}), HY_SAVE_IN_PROGRESS, NULL);
    finish_save();
    start_restore("noon");
    assert_fails(hy_detach(bob->rti, &(const char *){0}), HY_RESTORE_IN_PROGRESS, NULL);
    EACH_MEMBER (probe)
        assert_ok(hy_complete_restore(probe->rti, true));
    all_expect("restored");
    move_bob();
}

/* ---- Meanwhile */

BEHAVIOUR(a_save_and_a_restore_wait_for_a_federate_that_is_detached)
{
    const char *token = probe_detach(bob);
    assert_ok(hy_request_save(ann->rti, "noon", HY_NO_TIME));
    expect_line(ann, "save noon");
    expect_line(cid, "save noon");
    do_save(ann);
    do_save(cid);
    attach_bob(token);
    expect_line(bob, "save noon");
    do_save(bob);
    all_expect("saved");

    token = probe_detach(bob);
    assert_ok(hy_request_restore(ann->rti, "noon"));
    expect_line(ann, "restore-accepted noon");
    expect_line(ann, "restore-begun");
    attach_bob(token);
    expect_line(bob, "restore-begun");
    expect_line(cid, "restore-begun");
    expect_line(ann, "restore noon 1 ann");
    expect_line(bob, "restore noon 2 bob");
    expect_line(cid, "restore noon 3 cid");
    EACH_MEMBER (probe)
        assert_ok(hy_complete_restore(probe->rti, true));
    all_expect("restored");
}

BEHAVIOUR(the_lease_resigns_a_federate_that_nobody_attaches)
{
    watch_reports("FederateLost");
    assert_ok(probe_attach(bob, probe_detach(bob), "lease=1"));
    const char *token = probe_detach(bob);
    expect_report(ann, "reportFederateLost federate=2 *nobody attached within its lease of 1 s");
    assert_fails(try_token(token), HY_CONNECTION_FAILED, USED);
}
