/* Clause 8, one service at a time. tests/simulated puts the algorithm under stress. */
#include <math.h>

#include "tests/behaviour/cast.h"

static hy_time at(double time)
{
    return probe_time(ann, time);
}

static void advance(struct probe *probe, double time)
{
    assert_ok(hy_request_time_advance(probe->rti, at(time)));
}

/* For a federate that nobody holds back. */
static void move_to(struct probe *probe, double time)
{
    advance(probe, time);
    expect_line(probe, "grant %g", time);
}

/* NAN stands for no time. */
static double query(hy_status (*call)(hy_rti *rti, hy_time *time), struct probe *probe)
{
    hy_time time = HY_NO_TIME;
    assert_ok(call(probe->rti, &time));
    if (!time.is_set)
        return NAN;
    assert_int_equal(time.type, probe->time_type);
    return time.type == HY_FLOAT64_TIME ? time.as.float64 : (double)time.as.integer64;
}

/* ann regulates with a lookahead of 2, and sends to bob, who is constrained. */
static void pair_up(void)
{
    cast_publish_interaction(ann, "Signal");
    cast_publish_interaction(ann, "Chatter");
    cast_subscribe_interaction(bob, "Signal");
    cast_subscribe_interaction(bob, "Chatter");
    assert_true(probe_regulate(ann, 2) == 0);
    assert_true(probe_constrain(bob) == 0);
}

static void signal_at(double time, const char *text)
{
    assert_ok(probe_send(ann, "Signal", pool_format(&ann->pool, "Text=%s", text), at(time)));
}

/* ---- Roles */

BEHAVIOUR_IN_BOTH_TIMES(regulation_is_off_pending_or_on)
{
    assert_fails(hy_disable_regulation(ann->rti), HY_TIME_REGULATION_IS_NOT_ENABLED, "does not regulate");
    assert_fails(hy_modify_lookahead(ann->rti, at(1)), HY_TIME_REGULATION_IS_NOT_ENABLED, "does not regulate");
    assert_fails(hy_query_lookahead(ann->rti, &(hy_time){0}), HY_TIME_REGULATION_IS_NOT_ENABLED, "does not regulate");
    assert_fails(hy_enable_regulation(ann->rti, at(-1)), HY_INVALID_LOOKAHEAD, "not -1");

    assert_ok(hy_enable_regulation(ann->rti, at(2)));
    assert_fails(hy_enable_regulation(ann->rti, at(2)), HY_REQUEST_FOR_TIME_REGULATION_PENDING, "not been delivered");
    assert_fails(hy_request_time_advance(ann->rti, at(1)), HY_REQUEST_FOR_TIME_REGULATION_PENDING,
                 "not been delivered");
    expect_line(ann, "regulating 0");

    assert_fails(hy_enable_regulation(ann->rti, at(2)), HY_TIME_REGULATION_ALREADY_ENABLED, "already");
    assert_true(query(hy_query_lookahead, ann) == 2);
    assert_ok(hy_disable_regulation(ann->rti));
    assert_fails(hy_disable_regulation(ann->rti), HY_TIME_REGULATION_IS_NOT_ENABLED, "does not regulate");
}

BEHAVIOUR_IN_BOTH_TIMES(constraint_is_off_pending_or_on)
{
    assert_fails(hy_disable_constraint(bob->rti), HY_TIME_CONSTRAINED_IS_NOT_ENABLED, "not time-constrained");
    assert_ok(hy_enable_constraint(bob->rti));
    assert_fails(hy_enable_constraint(bob->rti), HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING, "not been delivered");
    assert_fails(hy_request_next_message(bob->rti, at(1)), HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING, "not been");
    expect_line(bob, "constrained 0");

    assert_fails(hy_enable_constraint(bob->rti), HY_TIME_CONSTRAINED_ALREADY_ENABLED, "already");
    move_to(bob, 9);
    assert_ok(hy_disable_constraint(bob->rti));
    assert_fails(hy_disable_constraint(bob->rti), HY_TIME_CONSTRAINED_IS_NOT_ENABLED, "not time-constrained");
}

BEHAVIOUR_IN_BOTH_TIMES(a_late_regulator_cannot_send_into_anyones_past)
{
    pair_up();
    move_to(ann, 10);
    move_to(bob, 10);
    cast_join(dot);
    cast_publish_interaction(dot, "Signal");
    assert_true(probe_regulate(dot, 1) >= 10);
    assert_fails(probe_send(dot, "Signal", "", at(10)), HY_INVALID_LOGICAL_TIME, "too early");
}

/* ---- Advancing */

BEHAVIOUR_IN_BOTH_TIMES(nothing_holds_back_a_federate_that_is_not_constrained)
{
    probe_regulate(ann, 1);
    assert_true(query(hy_query_logical_time, bob) == 0);
    move_to(bob, 50);
    move_to(bob, 50);
    assert_true(query(hy_query_logical_time, bob) == 50);
    assert_fails(hy_request_time_advance(bob->rti, at(49)), HY_LOGICAL_TIME_ALREADY_PASSED, "49 is before");
    assert_fails(hy_request_next_message(bob->rti, at(49)), HY_LOGICAL_TIME_ALREADY_PASSED, "49 is before");
}

BEHAVIOUR_IN_BOTH_TIMES(a_grant_waits_for_every_regulator_to_pass_it)
{
    pair_up();
    probe_regulate(cid, 1);
    advance(bob, 10);
    move_to(ann, 9);
    move_to(cid, 9);
    expect_silence();
    move_to(cid, 10);
    expect_line(bob, "grant 10");
}

BEHAVIOUR_IN_BOTH_TIMES(an_available_grant_needs_the_regulators_only_to_reach_it)
{
    pair_up();
    assert_ok(hy_request_time_advance_available(bob->rti, at(10)));
    move_to(ann, 7);
    expect_silence();
    move_to(ann, 8);
    expect_line(bob, "grant 10");
    signal_at(10, "tie");
    assert_ok(hy_request_next_message_available(bob->rti, at(20)));
    expect_line(bob, "receive Signal Text=tie @10");
    expect_line(bob, "grant 10");
}

BEHAVIOUR_IN_BOTH_TIMES(an_advancing_federate_cannot_change_its_request_or_its_role)
{
    pair_up();
    advance(bob, 10);
    assert_fails(hy_request_time_advance(bob->rti, at(11)), HY_IN_TIME_ADVANCING_STATE, "10");
    assert_fails(hy_request_next_message(bob->rti, at(11)), HY_IN_TIME_ADVANCING_STATE, "10");
    assert_fails(hy_enable_regulation(bob->rti, at(1)), HY_IN_TIME_ADVANCING_STATE, "10");
    assert_true(query(hy_query_logical_time, bob) == 0);
    advance(ann, 3);
    assert_fails(hy_modify_lookahead(ann->rti, at(1)), HY_IN_TIME_ADVANCING_STATE, "3");
    assert_fails(hy_enable_constraint(ann->rti), HY_IN_TIME_ADVANCING_STATE, "3");
    expect_line(ann, "grant 3");
}

BEHAVIOUR_IN_BOTH_TIMES(a_regulator_that_stops_or_resigns_frees_the_others)
{
    pair_up();
    probe_regulate(cid, 1);
    advance(bob, 10);
    assert_ok(hy_disable_regulation(ann->rti));
    expect_silence();
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    expect_line(bob, "grant 10");
}

BEHAVIOUR_IN_BOTH_TIMES(federates_in_both_roles_step_together)
{
    struct probe *const all[] = {ann, bob, cid};
    for (size_t i = 0; i < 3; i++) {
        probe_regulate(all[i], 1);
        probe_constrain(all[i]);
    }
    for (int step = 1; step <= 10; step++) {
        for (size_t i = 0; i < 3; i++)
            advance(all[i], step);
        for (size_t i = 0; i < 3; i++)
            expect_line(all[i], "grant %d", step);
    }
    advance(ann, 11);
    advance(bob, 11);
    expect_silence();
}

BEHAVIOUR_IN_BOTH_TIMES(galt_and_lits_follow_the_regulators_and_the_queue)
{
    assert_true(isnan(query(hy_query_galt, bob)));
    assert_true(isnan(query(hy_query_lits, bob)));
    pair_up();
    signal_at(5, "queued");
    move_to(ann, 7);
    move_to(bob, 4);
    assert_true(query(hy_query_galt, bob) == 9);
    assert_true(query(hy_query_lits, bob) == 5);
}

/* ---- Time-stamp order */

BEHAVIOUR_IN_BOTH_TIMES(messages_come_in_stamp_order_up_to_the_grant)
{
    pair_up();
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, at(11), NULL));
    signal_at(10, "third");
    signal_at(3, "first");
    signal_at(7, "second");
    move_to(ann, 20);
    expect_silence();

    advance(bob, 10);
    expect_line(bob, "receive Signal Text=first @3");
    expect_line(bob, "receive Signal Text=second @7");
    assert_int_equal(cast_last_message(bob)->retraction, ann->retraction);
    expect_line(bob, "receive Signal Text=third @10");
    expect_line(bob, "grant 10");
    advance(bob, 11);
    expect_line(bob, "remove van @11");
    expect_line(bob, "grant 11");
}

BEHAVIOUR_IN_BOTH_TIMES(the_messages_of_several_senders_are_merged)
{
    pair_up();
    hy_instance van = cast_share_van("Speed");
    cast_publish_interaction(cid, "Signal");
    probe_regulate(cid, 1);
    advance(bob, 9);
    assert_ok(probe_update(ann, van, "Speed=b", at(5)));
    move_to(ann, 9);
    assert_ok(probe_send(cid, "Signal", "Text=c", at(6)));
    assert_ok(probe_send(cid, "Signal", "Text=a", at(4)));
    move_to(cid, 9);
    expect_line(bob, "receive Signal Text=a @4");
    expect_line(bob, "reflect van Speed=b @5");
    expect_line(bob, "receive Signal Text=c @6");
    expect_line(bob, "grant 9");
}

BEHAVIOUR_IN_BOTH_TIMES(a_next_message_request_stops_at_each_stamp)
{
    pair_up();
    signal_at(7, "last");
    signal_at(3, "one");
    signal_at(3, "two");
    move_to(ann, 50);
    assert_ok(hy_request_next_message(bob->rti, at(20)));
    expect_line(bob, "receive Signal Text=one @3");
    expect_line(bob, "receive Signal Text=two @3");
    expect_line(bob, "grant 3");
    assert_ok(hy_request_next_message(bob->rti, at(5)));
    expect_line(bob, "grant 5");
    assert_ok(hy_request_next_message(bob->rti, at(20)));
    expect_line(bob, "receive Signal Text=last @7");
    expect_line(bob, "grant 7");
}

BEHAVIOUR_IN_BOTH_TIMES(a_flush_delivers_the_queue_and_grants_what_is_safe)
{
    pair_up();
    signal_at(30, "unsafe");
    expect_silence();
    assert_ok(hy_request_flush_queue(bob->rti, at(50)));
    expect_line(bob, "receive Signal Text=unsafe @30");
    expect_line(bob, "grant 2");
}

BEHAVIOUR_IN_BOTH_TIMES(a_stamp_must_respect_the_lookahead)
{
    pair_up();
    hy_instance van = cast_share_van("Speed");
    assert_fails(probe_send(ann, "Signal", "", at(1)), HY_INVALID_LOGICAL_TIME, "at least 2");
    assert_fails(probe_update(ann, van, "Speed=1", at(1)), HY_INVALID_LOGICAL_TIME, "at least 2");
    assert_fails(hy_delete_instance(ann->rti, van, HY_NO_TAG, at(1), NULL), HY_INVALID_LOGICAL_TIME, "at least 2");
    assert_ok(hy_modify_lookahead(ann->rti, at(5)));
    assert_true(query(hy_query_lookahead, ann) == 5);
    advance(ann, 10);
    assert_fails(probe_send(ann, "Signal", "", at(14)), HY_INVALID_LOGICAL_TIME, "at least 15");
    signal_at(15, "just");
    expect_line(ann, "grant 10");
}

BEHAVIOUR_IN_BOTH_TIMES(time_stamp_order_needs_the_fom_a_regulator_and_a_constrained_receiver)
{
    pair_up();
    cast_publish_interaction(cid, "Signal");
    cast_subscribe_interaction(cid, "Signal");
    advance(bob, 100);

    assert_ok(probe_send(cid, "Signal", "Text=unregulated", at(50)));
    assert_int_equal(cid->retraction, 0);
    expect_line(bob, "receive Signal Text=unregulated @50!");
    assert_ok(probe_send(ann, "Chatter", "Text=unordered", at(50)));
    assert_int_equal(ann->retraction, 0);
    expect_line(bob, "receive Chatter Text=unordered @50!");

    signal_at(50, "unconstrained");
    expect_line(cid, "receive Signal Text=unconstrained @50!");
    assert_int_equal(cast_last_message(cid)->sent_order, HY_TIME_STAMP);
}

BEHAVIOUR_IN_BOTH_TIMES(receive_order_messages_are_held_until_an_advance)
{
    pair_up();
    assert_ok(probe_send(ann, "Chatter", "Text=held", HY_NO_TIME));
    assert_ok(probe_send(ann, "Signal", "Text=unstamped", HY_NO_TIME));
    expect_silence();
    advance(bob, 1);
    expect_line(bob, "receive Chatter Text=held");
    expect_line(bob, "receive Signal Text=unstamped");
    expect_line(bob, "grant 1");
}

BEHAVIOUR(asynchronous_delivery_holds_no_receive_order_message)
{
    pair_up();
    assert_fails(hy_disable_asynchronous_delivery(bob->rti), HY_ASYNCHRONOUS_DELIVERY_ALREADY_DISABLED, "not enabled");
    assert_ok(probe_send(ann, "Chatter", "Text=held", HY_NO_TIME));
    signal_at(2, "stamped");
    expect_silence();
    assert_ok(hy_enable_asynchronous_delivery(bob->rti));
    assert_fails(hy_enable_asynchronous_delivery(bob->rti), HY_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED, "already");
    assert_ok(probe_send(ann, "Chatter", "Text=prompt", HY_NO_TIME));
    expect_line(bob, "receive Chatter Text=held");
    expect_line(bob, "receive Chatter Text=prompt");
    assert_ok(hy_disable_asynchronous_delivery(bob->rti));
    assert_ok(probe_send(ann, "Chatter", "Text=held", HY_NO_TIME));
    expect_silence();
}

BEHAVIOUR_IN_BOTH_TIMES(ending_the_constraint_releases_the_queue_in_receive_order)
{
    pair_up();
    signal_at(30, "queued");
    expect_silence();
    assert_ok(hy_disable_constraint(bob->rti));
    expect_line(bob, "receive Signal Text=queued @30!");
}

BEHAVIOUR(a_retracted_message_is_not_delivered)
{
    pair_up();
    signal_at(5, "retracted");
    assert_ok(hy_retract(ann->rti, ann->retraction));
    signal_at(6, "kept");
    move_to(ann, 10);
    advance(bob, 10);
    expect_line(bob, "receive Signal Text=kept @6");
    expect_line(bob, "grant 10");
}

BEHAVIOUR(a_sender_may_change_the_order_of_what_it_sends)
{
    pair_up();
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_ok(hy_change_attribute_order(ann->rti, van, &speed, 1, HY_RECEIVE));
    assert_ok(hy_change_interaction_order(ann->rti, probe_interaction(ann, "Chatter"), HY_TIME_STAMP));
    assert_ok(probe_send(ann, "Chatter", "Text=ordered", at(3)));
    assert_ok(probe_update(ann, van, "Speed=unordered", at(9)));
    move_to(ann, 10);
    advance(bob, 5);
    expect_line(bob, "reflect van Speed=unordered @9!");
    expect_line(bob, "receive Chatter Text=ordered @3");
    expect_line(bob, "grant 5");
}

/* ---- Values of time */

BEHAVIOUR_IN_BOTH_TIMES(a_time_must_be_of_the_federations_type)
{
    bool is_float = ann->time_type == HY_FLOAT64_TIME;
    hy_time foreign = is_float ? hy_integer64(5) : hy_float64(5);
    const char *own = is_float ? "HLAfloat64Time" : "HLAinteger64Time";
    cast_publish_interaction(ann, "Signal");
    assert_fails(hy_enable_regulation(ann->rti, foreign), HY_INVALID_LOOKAHEAD, own);
    assert_fails(hy_request_time_advance(ann->rti, foreign), HY_INVALID_LOGICAL_TIME, own);
    assert_fails(probe_send(ann, "Signal", "", foreign), HY_INVALID_LOGICAL_TIME, own);
    assert_fails(hy_request_time_advance(ann->rti, HY_NO_TIME), HY_INVALID_LOGICAL_TIME, "not set");
}

BEHAVIOUR(not_a_number_is_not_a_time)
{
    cast_publish_interaction(ann, "Signal");
    assert_fails(hy_enable_regulation(ann->rti, hy_float64(NAN)), HY_INVALID_LOOKAHEAD, "nan");
    assert_fails(hy_request_time_advance(ann->rti, hy_float64(NAN)), HY_INVALID_LOGICAL_TIME, "nan");
    assert_fails(probe_send(ann, "Signal", "", hy_float64(NAN)), HY_INVALID_LOGICAL_TIME, "nan");
}

/* No double holds the integer, and no short decimal the double. */
BEHAVIOUR_IN_BOTH_TIMES(a_time_travels_exactly)
{
    bool is_float = ann->time_type == HY_FLOAT64_TIME;
    hy_time time = is_float ? hy_float64(nextafter(3, 4)) : hy_integer64(9007199254740993);
    const char *text = is_float ? "3.0000000000000004" : "9007199254740993";
    pair_up();
    assert_ok(probe_send(ann, "Signal", "", time));
    assert_ok(hy_request_time_advance(ann->rti, time));
    assert_ok(hy_request_time_advance(bob->rti, time));
    expect_line(ann, "grant %s", text);
    expect_line(bob, "receive Signal @%s", text);
    expect_line(bob, "grant %s", text);
}
