/* 6.17, 6.18, 6.21 and 6.22, and their switches. */
#include "tests/behaviour/cast.h"

#define SCOPE_ON MODULE("switches.xml", "<switches><attributeScopeAdvisory isEnabled='true'/></switches>")
#define RELEVANCE_ON MODULE("switches.xml", "<switches><attributeRelevanceAdvisory isEnabled='true'/></switches>")

static hy_attribute speed(void)
{
    return cast_attribute(ann, "Vehicle", "Speed");
}

static void unsubscribe_speed(struct probe *probe)
{
    assert_ok(hy_unsubscribe_attributes(probe->rti, probe_class(probe, "Vehicle"), &(hy_attribute){speed()}, 1));
}

static void acquire_speed(struct probe *probe, hy_instance van)
{
    assert_ok(hy_acquire_if_available(probe->rti, van, &(hy_attribute){speed()}, 1));
    expect_line(probe, "acquired van Speed");
}

/* ---- Scope */

BEHAVIOUR_FROM_SCRATCH(an_attribute_is_in_scope_while_it_is_subscribed)
{
    cast_open_with(SCOPE_ON);
    cast_share_van("Position Speed");
    expect_line(bob, "in-scope van Position Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    expect_line(cid, "discover van Vehicle");
    expect_line(cid, "in-scope van Speed");
    probe_subscribe(ann, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed Note");
    expect_line(bob, "in-scope van Note");

    unsubscribe_speed(bob);
    expect_line(bob, "out-of-scope van Speed");
    assert_ok(hy_unsubscribe_object_class(cid->rti, probe_class(cid, "Vehicle")));
    expect_line(cid, "out-of-scope van Speed");
}

BEHAVIOUR_FROM_SCRATCH(an_attribute_is_in_scope_while_another_federate_owns_it)
{
    cast_open_with(SCOPE_ON);
    hy_instance van = cast_share_van("Speed");
    expect_line(bob, "in-scope van Speed");
    probe_subscribe(ann, "Vehicle", "Speed");
    assert_ok(hy_divest(ann->rti, van, &(hy_attribute){speed()}, 1));
    expect_line(bob, "out-of-scope van Speed");

    probe_publish(bob, "Vehicle", "Speed");
    expect_line(bob, "offered van Speed");
    acquire_speed(bob, van);
    expect_line(ann, "in-scope van Speed");
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(bob, "remove van");
}

BEHAVIOUR(the_scope_switch_is_each_federates_own_and_catches_up)
{
    cast_share_van("Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    expect_line(cid, "discover van Vehicle");
    assert_fails(hy_disable_scope_advisories(bob->rti), HY_ATTRIBUTE_SCOPE_ADVISORY_SWITCH_IS_OFF, "already");
    assert_ok(hy_enable_scope_advisories(bob->rti));
    assert_fails(hy_enable_scope_advisories(bob->rti), HY_ATTRIBUTE_SCOPE_ADVISORY_SWITCH_IS_ON, "already");
    expect_line(bob, "in-scope van Speed");

    assert_ok(hy_disable_scope_advisories(bob->rti));
    unsubscribe_speed(bob);
    expect_silence();
    assert_ok(hy_enable_scope_advisories(bob->rti));
    expect_line(bob, "out-of-scope van Speed");
}

/* ---- Relevance */

BEHAVIOUR_FROM_SCRATCH(an_owner_hears_of_an_attributes_first_subscriber_and_of_its_last)
{
    cast_open_with(RELEVANCE_ON);
    cast_share_van("Speed");
    expect_line(ann, "updates-on van Speed");
    probe_subscribe(cid, "Vehicle", "Position Speed");
    expect_line(cid, "discover van Vehicle");
    expect_line(ann, "updates-on van Position");
    unsubscribe_speed(bob);
    expect_silence();
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    expect_line(ann, "updates-off van Position Speed");
}

BEHAVIOUR_FROM_SCRATCH(only_anothers_active_subscription_turns_updates_on)
{
    cast_open_with(RELEVANCE_ON);
    probe_publish(ann, "Vehicle.Car", "Speed");
    probe_subscribe(ann, "Vehicle.Car", "Speed");
    probe_register(ann, "Vehicle.Car", "cab");
    hy_object_class vehicle = probe_class(bob, "Vehicle");
    assert_ok(hy_subscribe_attributes_with(bob->rti, vehicle, &(hy_attribute){speed()}, 1, true, NULL));
    expect_line(bob, "discover cab Vehicle");
    expect_silence();
    probe_subscribe(bob, "Vehicle", "Speed");
    expect_line(ann, "updates-on cab Speed");
}

BEHAVIOUR_FROM_SCRATCH(a_new_owner_is_told_to_turn_updates_on)
{
    cast_open_with(RELEVANCE_ON);
    hy_instance van = cast_share_van("Speed");
    expect_line(ann, "updates-on van Speed");
    assert_ok(hy_divest(ann->rti, van, &(hy_attribute){speed()}, 1));
    acquire_speed(ann, van);
    expect_line(ann, "updates-on van Speed");
}

BEHAVIOUR_FROM_SCRATCH(advice_about_an_attribute_that_is_given_up_is_taken_back)
{
    cast_open_with(RELEVANCE_ON);
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_divest(ann->rti, van, &(hy_attribute){speed()}, 1));
}

BEHAVIOUR(the_relevance_switch_is_each_federates_own_and_catches_up)
{
    cast_share_van("Speed");
    assert_fails(hy_disable_attribute_advisories(ann->rti), HY_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH_IS_OFF, "already");
    assert_ok(hy_enable_attribute_advisories(cid->rti));
    expect_silence();
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    assert_fails(hy_enable_attribute_advisories(ann->rti), HY_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH_IS_ON, "already");
    expect_line(ann, "updates-on van Speed");

    assert_ok(hy_disable_attribute_advisories(ann->rti));
    unsubscribe_speed(bob);
    expect_silence();
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    expect_line(ann, "updates-off van Speed");
}
