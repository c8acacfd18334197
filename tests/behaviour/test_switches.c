/* Auto-provide, delayed subscription evaluation, and the automatic resign directive (10.2, 10.3). */
#include "tests/behaviour/cast.h"

#define SWITCHES(switches) MODULE("switches.xml", "<switches>" switches "</switches>")
#define AUTO_PROVIDE SWITCHES("<autoProvide isEnabled='true'/>")
#define DELAYED_EVALUATION SWITCHES("<delaySubscriptionEvaluation isEnabled='true'/>")

/* ---- Auto-provide */

static void check_registration_asks_for_values(struct probe *subscriber)
{
    cast_open_with(AUTO_PROVIDE);
    probe_publish(ann, "Vehicle", "Position Speed");
    probe_subscribe(subscriber, "Vehicle", "Speed Note");
    probe_register(ann, "Vehicle", "van");
    expect_line(subscriber, "discover van Vehicle");
    expect_line(ann, "provide van Speed");
}

BEHAVIOUR_FROM_SCRATCH(a_discovery_elsewhere_asks_the_owner_for_values)
{
    check_registration_asks_for_values(bob);
}

BEHAVIOUR_FROM_SCRATCH(a_discovery_at_the_owners_local_service_asks_it_for_values)
{
    check_registration_asks_for_values(cid);
}

BEHAVIOUR_FROM_SCRATCH(a_late_subscriber_gets_the_values_that_are_provided)
{
    cast_open_with(AUTO_PROVIDE);
    probe_publish(ann, "Vehicle", "Position Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    cast_join(dot);
    probe_subscribe(dot, "Vehicle", "Speed");
    expect_line(ann, "provide van Speed");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(dot, "discover van Vehicle");
    expect_line(dot, "reflect van Speed=1");
    probe_subscribe(dot, "Vehicle", "Position");
}

/* ---- Delayed subscription evaluation */

/* ann sends at time 5 what the constrained `receiver` does not subscribe to yet. */
static void send_ahead_of_the_subscription(struct probe *receiver)
{
    probe_publish(ann, "Vehicle", "Position Speed");
    cast_publish_interaction(ann, "Signal");
    probe_subscribe(receiver, "Vehicle", "Position");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    expect_line(receiver, "discover van Vehicle");
    probe_regulate(ann, 1);
    probe_constrain(receiver);
    assert_ok(probe_update(ann, van, "Speed=1", hy_float64(5)));
    assert_ok(probe_send(ann, "Signal", "Text=hi", hy_float64(5)));
    assert_ok(hy_disable_regulation(ann->rti));
    expect_silence();
}

static void subscribe_and_advance(struct probe *receiver)
{
    probe_subscribe(receiver, "Vehicle", "Speed");
    cast_subscribe_interaction(receiver, "Signal");
    assert_ok(hy_request_next_message(receiver->rti, hy_float64(9)));
}

static void check_late_subscription_counts(struct probe *receiver)
{
    send_ahead_of_the_subscription(receiver);
    subscribe_and_advance(receiver);
    expect_line(receiver, "reflect van Speed=1 @5");
    expect_line(receiver, "receive Signal Text=hi @5");
    expect_line(receiver, "grant 5");
}

BEHAVIOUR(a_message_is_for_those_who_subscribe_when_it_is_sent)
{
    send_ahead_of_the_subscription(bob);
    subscribe_and_advance(bob);
    expect_line(bob, "grant 9");
}

BEHAVIOUR_FROM_SCRATCH(with_delayed_evaluation_a_subscription_counts_until_delivery)
{
    cast_open_with(DELAYED_EVALUATION);
    check_late_subscription_counts(bob);
}

BEHAVIOUR_FROM_SCRATCH(delayed_evaluation_holds_at_the_senders_local_service)
{
    cast_open_with(DELAYED_EVALUATION);
    check_late_subscription_counts(cid);
}

BEHAVIOUR_FROM_SCRATCH(delayed_evaluation_holds_for_a_late_joiner)
{
    cast_open_with(DELAYED_EVALUATION);
    cast_publish_interaction(ann, "Chatter");
    assert_ok(probe_send(ann, "Chatter", "", HY_NO_TIME));
    expect_silence();
    cast_join(dot);
    probe_constrain(dot);
    assert_ok(probe_send(ann, "Chatter", "Text=hi", HY_NO_TIME));
    expect_silence();
    cast_subscribe_interaction(dot, "Chatter");
    assert_ok(hy_enable_asynchronous_delivery(dot->rti));
    expect_line(dot, "receive Chatter Text=hi");
}

BEHAVIOUR_FROM_SCRATCH(with_delayed_evaluation_an_unwanted_message_stops_no_advance)
{
    cast_open_with(DELAYED_EVALUATION);
    send_ahead_of_the_subscription(bob);
    assert_ok(hy_request_next_message(bob->rti, hy_float64(9)));
    expect_line(bob, "grant 9");
    subscribe_and_advance(bob);
    expect_line(bob, "grant 9");
}

/* ---- The automatic resign directive */

static hy_resign_action directive_of(struct probe *probe)
{
    hy_resign_action action = HY_NO_ACTION;
    assert_ok(hy_get_automatic_resign(probe->rti, &action));
    return action;
}

BEHAVIOUR_FROM_SCRATCH(the_directive_starts_as_the_foms_and_is_each_federates_own)
{
    cast_open_with(SWITCHES("<automaticResignAction resignAction='DeleteObjects'/>"));
    assert_ok(hy_set_automatic_resign(ann->rti, HY_DELETE_OBJECTS_THEN_DIVEST));
    assert_fails(hy_set_automatic_resign(ann->rti, (hy_resign_action)7), HY_INVALID_RESIGN_ACTION, "7");
    assert_int_equal(directive_of(ann), HY_DELETE_OBJECTS_THEN_DIVEST);
    assert_int_equal(directive_of(cid), HY_DELETE_OBJECTS);
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    cast_join(ann);
    assert_int_equal(directive_of(ann), HY_DELETE_OBJECTS);
}

static void check_van_outlives_its_lost_owner(hy_resign_action directive)
{
    cast_share_van("Speed");
    probe_publish(bob, "Vehicle", "Speed");
    assert_ok(hy_set_automatic_resign(ann->rti, directive));
    cast_drop(&ann);
    expect_line(bob, "offered van HLAprivilegeToDeleteObject Speed");
}

BEHAVIOUR(a_lost_federate_is_resigned_by_its_directive)
{
    check_van_outlives_its_lost_owner(HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES);
}

BEHAVIOUR(a_lost_federate_keeps_nothing_even_if_its_directive_is_no_action)
{
    check_van_outlives_its_lost_owner(HY_NO_ACTION);
}
