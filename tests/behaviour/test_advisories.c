/* 5.10 to 5.13, and their switches. */
#include "tests/behaviour/cast.h"

#define SWITCHES_ON                                                                     \
    MODULE("switches.xml", "<switches><objectClassRelevanceAdvisory isEnabled='true'/>" \
                           "<interactionRelevanceAdvisory isEnabled='true'/></switches>")

static void subscribe_passively(struct probe *probe)
{
    hy_attribute speed = cast_attribute(probe, "Vehicle", "Speed");
    assert_ok(hy_subscribe_attributes_with(probe->rti, probe_class(probe, "Vehicle"), &speed, 1, true, NULL));
    assert_ok(hy_subscribe_interaction_with(probe->rti, probe_interaction(probe, "Signal"), true));
}

static void subscribe_actively(struct probe *probe)
{
    probe_subscribe(probe, "Vehicle", "Speed");
    cast_subscribe_interaction(probe, "Signal");
}

static void unsubscribe(struct probe *probe)
{
    assert_ok(hy_unsubscribe_object_class(probe->rti, probe_class(probe, "Vehicle")));
    assert_ok(hy_unsubscribe_interaction(probe->rti, probe_interaction(probe, "Signal")));
}

static void publish(struct probe *probe)
{
    probe_publish(probe, "Vehicle", "Speed");
    cast_publish_interaction(probe, "Signal");
}

static void expect_wanted(struct probe *probe)
{
    expect_line(probe, "start Vehicle");
    expect_line(probe, "on Signal");
}

static void expect_unwanted(struct probe *probe)
{
    expect_line(probe, "stop Vehicle");
    expect_line(probe, "off Signal");
}

BEHAVIOUR_FROM_SCRATCH(a_publisher_hears_of_the_first_subscriber_and_of_the_last)
{
    cast_open_with(SWITCHES_ON);
    publish(ann);
    expect_silence();
    subscribe_actively(bob);
    expect_wanted(ann);
    subscribe_actively(cid);
    unsubscribe(bob);
    expect_silence();
    unsubscribe(cid);
    expect_unwanted(ann);
}

BEHAVIOUR_FROM_SCRATCH(a_late_publisher_is_advised_at_once_and_each_time)
{
    cast_open_with(SWITCHES_ON);
    subscribe_actively(ann);
    cast_join(dot);
    publish(dot);
    expect_wanted(dot);
    publish(dot);
    assert_ok(hy_unpublish_object_class(dot->rti, probe_class(dot, "Vehicle")));
    assert_ok(hy_unpublish_interaction(dot->rti, probe_interaction(dot, "Signal")));
    expect_silence();
    publish(dot);
    expect_wanted(dot);
}

BEHAVIOUR_FROM_SCRATCH(a_passive_subscription_causes_no_advisory)
{
    cast_open_with(SWITCHES_ON);
    publish(ann);
    subscribe_passively(bob);
    expect_silence();
    subscribe_actively(bob);
    expect_wanted(ann);
    subscribe_passively(bob);
    expect_unwanted(ann);
}

BEHAVIOUR_FROM_SCRATCH(a_subscribers_resignation_is_advised)
{
    cast_open_with(SWITCHES_ON);
    publish(ann);
    subscribe_actively(bob);
    expect_wanted(ann);
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_unwanted(ann);
}

BEHAVIOUR_FROM_SCRATCH(a_subscription_counts_for_subclasses)
{
    cast_open_with(SWITCHES_ON);
    probe_publish(ann, "Vehicle.Car", "Speed Doors");
    cast_publish_interaction(ann, "Signal.Alarm");
    subscribe_actively(bob);
    expect_line(ann, "start Car");
    expect_line(ann, "on Alarm");
}

BEHAVIOUR_FROM_SCRATCH(a_subscription_that_would_get_nothing_does_not_count)
{
    cast_open_with(SWITCHES_ON);
    publish(ann);
    subscribe_actively(ann);
    probe_subscribe(bob, "Vehicle", "Position");
    probe_subscribe(cid, "Vehicle.Car", "Speed");
    cast_subscribe_interaction(cid, "Signal.Alarm");
    expect_silence();
    probe_publish(ann, "Vehicle", "Position");
    expect_line(ann, "start Vehicle");
}

BEHAVIOUR(the_switches_are_off_unless_the_fom_or_the_federate_sets_them)
{
    assert_fails(hy_disable_class_advisories(ann->rti), HY_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH_IS_OFF, "already");
    assert_fails(hy_disable_interaction_advisories(ann->rti), HY_INTERACTION_RELEVANCE_ADVISORY_SWITCH_IS_OFF,
                 "already");
    assert_ok(hy_enable_class_advisories(ann->rti));
    assert_ok(hy_enable_interaction_advisories(cid->rti));
    publish(ann);
    publish(cid);
    subscribe_actively(bob);
    expect_line(ann, "start Vehicle");
    expect_line(cid, "on Signal");
}

BEHAVIOUR_FROM_SCRATCH(a_federate_may_switch_advisories_off_and_catches_up_later)
{
    cast_open_with(SWITCHES_ON);
    assert_fails(hy_enable_class_advisories(ann->rti), HY_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH_IS_ON, "already");
    assert_fails(hy_enable_interaction_advisories(ann->rti), HY_INTERACTION_RELEVANCE_ADVISORY_SWITCH_IS_ON, "already");
    assert_ok(hy_disable_class_advisories(ann->rti));
    assert_ok(hy_disable_interaction_advisories(ann->rti));
    publish(ann);
    subscribe_actively(bob);
    expect_silence();
    assert_ok(hy_enable_class_advisories(ann->rti));
    assert_ok(hy_enable_interaction_advisories(ann->rti));
    expect_wanted(ann);
}
