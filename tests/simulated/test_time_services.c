/* Clause 8, case by case, under each algorithm. */
#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "tests/simulated/stage.h"

#define AT hy_float64

/* ann regulates with this lookahead and sends Signal; bob is constrained and receives it. */
static void connect_ann_to_bob(struct stage *stage, double lookahead)
{
    assert_ok(hy_publish_interaction(stage->ann->rti, probe_interaction(stage->ann, "Signal")));
    assert_ok(hy_subscribe_interaction(stage->bob->rti, probe_interaction(stage->bob, "Signal")));
    probe_regulate(stage->ann, lookahead);
    probe_constrain(stage->bob);
}

static void advance_ann(struct stage *stage, double time)
{
    assert_ok(hy_request_time_advance(stage->ann->rti, AT(time)));
    expect_line(stage->ann, "grant %.17g", time);
}

/* Under `pull` a query fetches news for the next, so this asks twice. */
static hy_time query(hy_status (*call)(hy_rti *, hy_time *), struct probe *probe)
{
    hy_time time;
    assert_ok(call(probe->rti, &time));
    sim_sleep(SLOW);
    assert_ok(call(probe->rti, &time));
    return time;
}

#define assert_time(time, value) assert_true((time).is_set && (time).as.float64 == (value))

TIMED(bad_input_gets_its_exception_and_changes_nothing)
{
    hy_rti *ann = stage->ann->rti;
    assert_fails(hy_enable_regulation(ann, AT(-1)), HY_INVALID_LOOKAHEAD, "-1");
    assert_fails(hy_enable_regulation(ann, AT(NAN)), HY_INVALID_LOOKAHEAD, "nan");
    assert_fails(hy_enable_regulation(ann, hy_integer64(1)), HY_INVALID_LOOKAHEAD, "HLAfloat64Time");
    assert_fails(hy_modify_lookahead(ann, AT(1)), HY_TIME_REGULATION_IS_NOT_ENABLED, "regulate");
    connect_ann_to_bob(stage, 2);
    advance_ann(stage, 10);
    assert_fails(hy_modify_lookahead(ann, AT(-1)), HY_INVALID_LOOKAHEAD, "-1");
    assert_fails(hy_request_time_advance(ann, AT(9)), HY_LOGICAL_TIME_ALREADY_PASSED, "10");
    assert_fails(hy_request_next_message(ann, AT(NAN)), HY_INVALID_LOGICAL_TIME, "nan");
    assert_fails(hy_request_flush_queue(ann, hy_integer64(20)), HY_INVALID_LOGICAL_TIME, "HLAfloat64Time");
    assert_fails(probe_send(stage->ann, "Signal", "", AT(11.5)), HY_INVALID_LOGICAL_TIME, "at least 12");
    assert_fails(probe_send(stage->ann, "Signal", "", AT(NAN)), HY_INVALID_LOGICAL_TIME, "nan");

    assert_ok(hy_request_time_advance(stage->bob->rti, AT(12)));
    assert_fails(hy_request_next_message(stage->bob->rti, AT(13)), HY_IN_TIME_ADVANCING_STATE, "12");
    assert_fails(hy_enable_regulation(stage->bob->rti, AT(1)), HY_IN_TIME_ADVANCING_STATE, "12");
    assert_time(query(hy_query_lookahead, stage->ann), 2);
    assert_time(query(hy_query_galt, stage->bob), 12);
    expect_no_line(stage->bob);
    advance_ann(stage, 11);
    expect_line(stage->bob, "grant 12");
}

TIMED(galt_and_lits_are_undefined_without_regulators_and_messages)
{
    assert_false(query(hy_query_galt, stage->bob).is_set);
    connect_ann_to_bob(stage, 5);
    assert_false(query(hy_query_galt, stage->ann).is_set);
    assert_time(query(hy_query_lits, stage->bob), 5);
    assert_ok(probe_send(stage->ann, "Signal", "", AT(7)));
    advance_ann(stage, 20);
    assert_time(query(hy_query_galt, stage->bob), 25);
    assert_time(query(hy_query_lits, stage->bob), 7);

    assert_ok(hy_resign(stage->ann->rti, HY_NO_ACTION));
    assert_false(query(hy_query_galt, stage->bob).is_set);
    assert_time(query(hy_query_lits, stage->bob), 7);
}

TIMED(a_lookahead_grows_at_once_and_shrinks_as_time_advances)
{
    connect_ann_to_bob(stage, 2);
    assert_ok(hy_modify_lookahead(stage->ann->rti, AT(10)));
    assert_time(query(hy_query_galt, stage->bob), 10);
    assert_ok(hy_modify_lookahead(stage->ann->rti, AT(1)));
    advance_ann(stage, 4);
    assert_time(query(hy_query_lookahead, stage->ann), 6);
    assert_fails(probe_send(stage->ann, "Signal", "", AT(9)), HY_INVALID_LOGICAL_TIME, "at least 10");
    advance_ann(stage, 30);
    assert_time(query(hy_query_lookahead, stage->ann), 1);
    assert_time(query(hy_query_galt, stage->bob), 31);
}

TIMED(zero_lookahead_is_closed_after_an_available_grant_and_open_after_a_strict_one)
{
    connect_ann_to_bob(stage, 0);
    assert_ok(hy_request_time_advance_available(stage->ann->rti, AT(5)));
    expect_line(stage->ann, "grant 5");
    assert_ok(hy_request_time_advance_available(stage->bob->rti, AT(5)));
    expect_line(stage->bob, "grant 5");
    assert_ok(hy_request_time_advance(stage->bob->rti, AT(5)));
    assert_null(probe_next(stage->bob, 8));

    assert_ok(probe_send(stage->ann, "Signal", "Text=now", AT(5)));
    advance_ann(stage, 5);
    assert_fails(probe_send(stage->ann, "Signal", "", AT(5)), HY_INVALID_LOGICAL_TIME, "later than 5");
    assert_ok(probe_send(stage->ann, "Signal", "Text=next", AT(nextafter(5, 6))));
    expect_line(stage->bob, "receive Signal Text=now @5");
    expect_line(stage->bob, "grant 5");
}

TIMED(a_request_to_infinity_is_granted_at_the_next_message_or_when_all_ask)
{
    connect_ann_to_bob(stage, 1);
    probe_constrain(stage->ann);
    probe_regulate(stage->bob, 1);
    assert_ok(hy_request_next_message(stage->bob->rti, AT(DBL_MAX)));
    assert_ok(probe_send(stage->ann, "Signal", "", AT(1e12)));
    assert_ok(hy_request_next_message(stage->ann->rti, AT(DBL_MAX)));
    expect_line(stage->bob, "receive Signal @1000000000000");
    expect_line(stage->bob, "grant 1000000000000");
    assert_ok(hy_request_next_message(stage->bob->rti, AT(DBL_MAX)));
    expect_line(stage->bob, "grant %.17g", DBL_MAX);
    expect_line(stage->ann, "grant %.17g", DBL_MAX);
}

TIMED(equal_stamps_go_by_sender_name_and_then_by_send)
{
    connect_ann_to_bob(stage, 1);
    struct probe *abe = probe_join(sim_settings(3), FEDERATION, "abe");
    struct probe *senders[] = {stage->cid, stage->ann, abe};
    for (size_t i = 0; i < 3; i += 2) {
        assert_ok(hy_publish_interaction(senders[i]->rti, probe_interaction(abe, "Signal")));
        probe_regulate(senders[i], 1);
    }
    assert_ok(hy_request_time_advance(stage->bob->rti, AT(5)));
    static const char *const texts[] = {"Text=c2", "Text=c1", "Text=b2", "Text=b1", "Text=a2", "Text=a1"};
    for (size_t i = 0; i < 3; i++) {
        assert_ok(probe_send(senders[i], "Signal", texts[2 * i], AT(3)));
        assert_ok(probe_send(senders[i], "Signal", texts[2 * i + 1], AT(3)));
        assert_ok(hy_request_time_advance(senders[i]->rti, AT(5)));
        sim_sleep(SLOW);
    }
    for (size_t i = 0; i < 6; i++)
        expect_line(stage->bob, "receive Signal %s @3", texts[4 - i / 2 * 2 + i % 2]);
    expect_line(stage->bob, "grant 5");
    probe_close(abe);
}

TIMED(a_federate_that_is_ahead_becomes_constrained_only_when_it_is_safe)
{
    probe_regulate(stage->ann, 1);
    assert_ok(hy_request_time_advance(stage->bob->rti, AT(50)));
    expect_line(stage->bob, "grant 50");
    assert_ok(hy_enable_constraint(stage->bob->rti));
    advance_ann(stage, 40);
    assert_null(probe_next(stage->bob, 8));
    advance_ann(stage, 49);
    expect_line(stage->bob, "constrained 50");
}

TIMED(a_new_regulator_respects_a_galt_that_was_told)
{
    connect_ann_to_bob(stage, 10);
    assert_time(query(hy_query_galt, stage->bob), 10);
    assert_float_equal(probe_regulate(stage->cid, 2), 8, 0);
    assert_time(query(hy_query_galt, stage->bob), 10);
}

TIMED(a_galt_that_was_told_does_not_cover_answers_to_ones_own_messages)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    connect_ann_to_bob(stage, 1);
    probe_constrain(ann);
    probe_regulate(stage->cid, 60);
    assert_ok(hy_subscribe_interaction(ann->rti, probe_interaction(ann, "Signal")));
    assert_ok(hy_publish_interaction(bob->rti, probe_interaction(bob, "Signal")));
    assert_ok(hy_request_next_message(ann->rti, AT(100)));
    assert_time(query(hy_query_galt, bob), 60);

    assert_float_equal(probe_regulate(bob, 1), 0, 0);
    assert_ok(probe_send(bob, "Signal", "Text=question", AT(5)));
    assert_ok(hy_request_time_advance(bob->rti, AT(50)));
    expect_line(ann, "receive Signal Text=question @5");
    expect_line(ann, "grant 5");
    assert_ok(probe_send(ann, "Signal", "Text=answer", AT(6)));
    advance_ann(stage, 50);
    expect_line(bob, "receive Signal Text=answer @6");
    expect_line(bob, "grant 50");
}

TIMED(a_regulators_query_does_not_put_a_newcomer_out_of_its_reach)
{
    connect_ann_to_bob(stage, 10);
    probe_regulate(stage->bob, 1);
    assert_time(query(hy_query_galt, stage->bob), 10);
    probe_constrain(stage->cid);
    assert_float_equal(probe_regulate(stage->cid, 1), 0, 0);
}

TIMED(an_available_request_to_the_end_of_time_lets_the_others_come)
{
    connect_ann_to_bob(stage, 1);
    assert_ok(hy_request_next_message_available(stage->ann->rti, AT(DBL_MAX)));
    assert_ok(hy_request_next_message(stage->bob->rti, AT(DBL_MAX)));
    expect_line(stage->bob, "grant %.17g", DBL_MAX);
}

STAGED(a_flush_is_not_held_back_by_those_that_only_it_could_wake)
{
    connect_ann_to_bob(stage, 0);
    probe_constrain(stage->ann);
    probe_regulate(stage->bob, 0);
    assert_ok(hy_request_next_message_available(stage->ann->rti, AT(100)));
    sim_sleep(SLOW);
    assert_ok(hy_request_flush_queue(stage->bob->rti, AT(1000)));
    expect_line(stage->bob, "grant 100");
    expect_line(stage->ann, "grant 100");
}

STAGED(unsubscribing_drops_what_is_queued)
{
    connect_ann_to_bob(stage, 1);
    assert_ok(probe_send(stage->ann, "Signal", "", AT(5)));
    advance_ann(stage, 10);
    sim_sleep(SLOW);
    assert_ok(hy_unsubscribe_interaction(stage->bob->rti, probe_interaction(stage->bob, "Signal")));
    assert_ok(hy_subscribe_interaction(stage->bob->rti, probe_interaction(stage->bob, "Signal")));
    assert_ok(hy_request_next_message(stage->bob->rti, AT(10)));
    expect_line(stage->bob, "grant 10");
}

TIMED(a_flush_delivers_all_and_a_retraction_then_follows)
{
    connect_ann_to_bob(stage, 2);
    assert_ok(probe_send(stage->ann, "Signal", "Text=far", AT(9)));
    hy_retraction far = stage->ann->retraction;
    assert_ok(probe_send(stage->ann, "Signal", "Text=near", AT(2)));
    hy_retraction near = stage->ann->retraction;
    assert_time(query(hy_query_galt, stage->bob), 2);
    assert_ok(hy_request_flush_queue(stage->bob->rti, AT(20)));
    expect_line(stage->bob, "receive Signal Text=near @2");
    expect_line(stage->bob, "receive Signal Text=far @9");
    expect_line(stage->bob, "grant 2");

    assert_fails(hy_retract(stage->ann->rti, near), HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, "lookahead");
    assert_fails(hy_retract(stage->ann->rti, near + 1), HY_INVALID_MESSAGE_RETRACTION_HANDLE, "no message");
    assert_fails(hy_retract(stage->bob->rti, far), HY_TIME_REGULATION_IS_NOT_ENABLED, "regulates");
    assert_ok(hy_retract(stage->ann->rti, far));
    assert_fails(hy_retract(stage->ann->rti, far), HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, "already");
    expect_line(stage->bob, "retraction %" PRIu64, far);
}

/* bob has the deletion in his queue. cid, who is not constrained, has already removed the instance. */
TIMED(retracting_a_deletion_restores_the_instance)
{
    struct probe *ann = stage->ann, *bob = stage->bob, *cid = stage->cid;
    connect_ann_to_bob(stage, 1);
    probe_publish(ann, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    hy_retraction deletion;
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, AT(5), &deletion));
    expect_line(cid, "discover van Vehicle");
    expect_line(cid, "remove van @5!");

    assert_ok(hy_retract(ann->rti, deletion));
    assert_ok(probe_update(ann, van, "Speed=3", AT(7)));
    expect_line(cid, "retraction %" PRIu64, deletion);
    expect_line(cid, "discover van Vehicle");
    expect_line(cid, "reflect van Speed=3 @7!");
    advance_ann(stage, 10);
    assert_ok(hy_request_time_advance(bob->rti, AT(10)));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=3 @7");
    expect_line(bob, "grant 10");

    struct probe *dot = probe_join(sim_settings(3), FEDERATION, "dot");
    probe_subscribe(dot, "Vehicle", "Speed");
    expect_line(dot, "discover van Vehicle");
    probe_close(dot);
}

TIMED(changing_the_order_changes_how_later_messages_travel)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    connect_ann_to_bob(stage, 1);
    probe_publish(ann, "Vehicle", "Speed Note");
    probe_subscribe(bob, "Vehicle", "Speed Note");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    const hy_attribute *members = probe_attributes(ann, "Vehicle", "Speed Note Position").items;
    assert_fails(hy_change_attribute_order(ann->rti, van, members, 3, HY_RECEIVE), HY_ATTRIBUTE_NOT_OWNED, "Position");
    assert_fails(hy_change_interaction_order(ann->rti, probe_interaction(ann, "Chatter"), HY_TIME_STAMP),
                 HY_INTERACTION_CLASS_NOT_PUBLISHED, "Chatter");
    assert_ok(hy_change_attribute_order(ann->rti, van, &members[0], 1, HY_RECEIVE));
    assert_ok(hy_change_attribute_order(ann->rti, van, &members[1], 1, HY_TIME_STAMP));
    assert_ok(hy_change_interaction_order(ann->rti, probe_interaction(ann, "Signal"), HY_RECEIVE));
    assert_ok(probe_update(ann, van, "Note=ordered Speed=loose", AT(3)));
    assert_ok(probe_send(ann, "Signal", "", AT(0)));
    assert_int_equal(ann->retraction, 0);

    assert_ok(hy_enable_asynchronous_delivery(bob->rti));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=loose @3!");
    expect_line(bob, "receive Signal @0!");
    advance_ann(stage, 5);
    assert_ok(hy_request_time_advance(bob->rti, AT(5)));
    expect_line(bob, "reflect van Note=ordered @3");
}

TIMED(disabling_the_constraint_in_an_advance_delivers_the_queue_and_grants)
{
    connect_ann_to_bob(stage, 1);
    assert_ok(probe_send(stage->ann, "Signal", "", AT(8)));
    assert_ok(hy_request_next_message(stage->bob->rti, AT(20)));
    assert_null(probe_next(stage->bob, 1));
    assert_ok(hy_disable_constraint(stage->bob->rti));
    expect_line(stage->bob, "receive Signal @8!");
    expect_line(stage->bob, "grant 20");
}

static void start_tms(const char *name, const char *algorithms)
{
    struct service_options options = sim_options();
    options.algorithms = algorithms;
    sim_await_ready(machine_start(name, options));
}

static hy_status count_row(void *count, uint64_t resource, hy_bytes value)
{
    (void)resource, (void)value;
    ++*(size_t *)count;
    return HY_OK;
}

static void the_index_picks_a_tms_that_offers_the_algorithm(void **state)
{
    (void)state;
    sim_begin((struct sim_plan){1, 1, 0, FAIR_WEATHER});
    machine_terminate(machine_named("tms"));
    start_tms("tms1", "sync,pull");
    start_tms("tms2", "central");
    sim_sleep(3 * SIM_SECOND);

    struct probe *refused = probe_connect("index=http://index;tm=hybrid");
    assert_fails(hy_create_federation(refused->rti, "none", PROBE_FOM), HY_RTI_INTERNAL_ERROR,
                 "on offer are sync, pull, central");
    struct probe *first = probe_join("index=http://index;tm=central", "chosen", "first");
    struct probe *second = probe_join("index=http://index;tm=sync", "chosen", "second");
    const char *algorithm;
    assert_ok(hy_get_time_algorithm(second->rti, &algorithm));
    assert_string_equal(algorithm, "central");
    size_t rows[2] = {0};
    assert_ok(store_load(machine_named("tms1")->store, count_row, &rows[0]));
    assert_ok(store_load(machine_named("tms2")->store, count_row, &rows[1]));
    assert_true(!rows[0] && rows[1]);
    probe_close(refused);
    probe_close(first);
    probe_close(second);
    sim_end();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_gets_its_exception_and_changes_nothing),
        cmocka_unit_test(galt_and_lits_are_undefined_without_regulators_and_messages),
        cmocka_unit_test(a_lookahead_grows_at_once_and_shrinks_as_time_advances),
        cmocka_unit_test(zero_lookahead_is_closed_after_an_available_grant_and_open_after_a_strict_one),
        cmocka_unit_test(a_request_to_infinity_is_granted_at_the_next_message_or_when_all_ask),
        cmocka_unit_test(equal_stamps_go_by_sender_name_and_then_by_send),
        cmocka_unit_test(a_federate_that_is_ahead_becomes_constrained_only_when_it_is_safe),
        cmocka_unit_test(a_new_regulator_respects_a_galt_that_was_told),
        cmocka_unit_test(a_galt_that_was_told_does_not_cover_answers_to_ones_own_messages),
        cmocka_unit_test(a_regulators_query_does_not_put_a_newcomer_out_of_its_reach),
        cmocka_unit_test(an_available_request_to_the_end_of_time_lets_the_others_come),
        cmocka_unit_test(a_flush_is_not_held_back_by_those_that_only_it_could_wake),
        cmocka_unit_test(unsubscribing_drops_what_is_queued),
        cmocka_unit_test(a_flush_delivers_all_and_a_retraction_then_follows),
        cmocka_unit_test(retracting_a_deletion_restores_the_instance),
        cmocka_unit_test(changing_the_order_changes_how_later_messages_travel),
        cmocka_unit_test(disabling_the_constraint_in_an_advance_delivers_the_queue_and_grants),
        cmocka_unit_test(the_index_picks_a_tms_that_offers_the_algorithm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
