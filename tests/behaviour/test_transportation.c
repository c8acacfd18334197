/* 6.23 to 6.30: changing and querying how messages travel. */
#include <inttypes.h>

#include "tests/behaviour/cast.h"

static hy_status change_attributes(struct probe *probe, hy_instance instance, const char *names, const char *to)
{
    struct handle_list attributes = probe_attributes(probe, "Vehicle.Car", names);
    return hy_change_attribute_transportation(probe->rti, instance, attributes.items, attributes.count,
                                              cast_transportation(probe, to));
}

static hy_status change_signal(struct probe *probe, const char *to)
{
    return hy_change_interaction_transportation(probe->rti, probe_interaction(probe, "Signal"),
                                                cast_transportation(probe, to));
}

static void check_speed_arrives(struct probe *owner, hy_instance van, const char *transportation)
{
    assert_ok(probe_update(owner, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
    assert_int_equal(cast_last_message(bob)->transportation, cast_transportation(bob, transportation));
}

static void check_signal_arrives(struct probe *sender, const char *transportation)
{
    assert_ok(probe_send(sender, "Signal", "", HY_NO_TIME));
    expect_line(bob, "receive Signal");
    assert_int_equal(cast_last_message(bob)->transportation, cast_transportation(bob, transportation));
}

static void check_speed_is_reported(struct probe *probe, hy_instance van, const char *transportation)
{
    assert_ok(hy_query_attribute_transportation(probe->rti, van, cast_attribute(probe, "Vehicle", "Speed")));
    expect_line(probe, "transportation van Speed %s", transportation);
}

static void check_signal_is_reported(struct probe *probe, hy_federate sender, const char *transportation)
{
    assert_ok(hy_query_interaction_transportation(probe->rti, sender, probe_interaction(probe, "Signal")));
    expect_line(probe, "transportation %" PRIu64 " Signal %s", sender, transportation);
}

static hy_instance share_van_with_best_effort(void)
{
    hy_instance van = cast_share_van("Speed");
    probe_subscribe(cid, "Vehicle", "Position");
    expect_line(cid, "discover van Vehicle");
    assert_ok(change_attributes(ann, van, "Speed", "HLAbestEffort"));
    expect_line(ann, "transportation-changed van Speed HLAbestEffort");
    return van;
}

BEHAVIOUR(an_attributes_transportation_changes_with_the_confirmation)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(change_attributes(ann, van, "Position Speed", "HLAbestEffort"));
    assert_fails(change_attributes(ann, van, "Note Speed", "HLAreliable"), HY_ATTRIBUTE_ALREADY_BEING_CHANGED, "Speed");
    check_speed_arrives(ann, van, "HLAreliable");
    expect_line(ann, "transportation-changed van Position HLAbestEffort");
    expect_line(ann, "transportation-changed van Speed HLAbestEffort");
    check_speed_arrives(ann, van, "HLAbestEffort");

    assert_ok(change_attributes(ann, van, "Speed", "HLAreliable"));
    expect_line(ann, "transportation-changed van Speed HLAreliable");
    check_speed_arrives(ann, van, "HLAreliable");
}

BEHAVIOUR(anyone_who_knows_an_instance_may_ask_how_it_travels)
{
    hy_instance van = share_van_with_best_effort();
    check_speed_is_reported(bob, van, "HLAbestEffort");
    check_speed_is_reported(cid, van, "HLAbestEffort");
    check_speed_is_reported(ann, van, "HLAbestEffort");

    hy_instance bus = probe_register(ann, "Vehicle", "bus");
    expect_line(bob, "discover bus Vehicle");
    expect_line(cid, "discover bus Vehicle");
    assert_ok(hy_query_attribute_transportation(bob->rti, bus, cast_attribute(bob, "Vehicle", "Speed")));
    expect_line(bob, "transportation bus Speed HLAreliable");
}

BEHAVIOUR(a_change_of_transportation_ends_with_the_ownership)
{
    hy_instance van = share_van_with_best_effort();
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_ok(hy_divest(ann->rti, van, &speed, 1));
    check_speed_is_reported(bob, van, "HLAreliable");
    assert_ok(hy_acquire_if_available(ann->rti, van, &speed, 1));
    expect_line(ann, "acquired van Speed");
    check_speed_arrives(ann, van, "HLAreliable");
}

BEHAVIOUR(a_bad_request_changes_no_attributes_transportation)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_fails(change_attributes(cid, van, "Speed", "HLAbestEffort"), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(change_attributes(bob, van, "Speed", "HLAbestEffort"), HY_ATTRIBUTE_NOT_OWNED, "Speed");
    assert_fails(change_attributes(ann, van, "Speed Doors", "HLAbestEffort"), HY_ATTRIBUTE_NOT_DEFINED, "Vehicle");
    assert_fails(hy_change_attribute_transportation(ann->rti, van, &speed, 1, NO_SUCH_HANDLE),
                 HY_INVALID_TRANSPORTATION_TYPE, NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_query_attribute_transportation(cid->rti, van, speed), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(hy_query_attribute_transportation(bob->rti, van, NO_SUCH_HANDLE), HY_ATTRIBUTE_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
    check_speed_arrives(ann, van, "HLAreliable");
}

BEHAVIOUR(an_interactions_transportation_changes_for_one_sender_with_the_confirmation)
{
    cast_publish_interaction(ann, "Signal");
    cast_publish_interaction(cid, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    assert_ok(change_signal(ann, "HLAbestEffort"));
    assert_fails(change_signal(ann, "HLAreliable"), HY_INTERACTION_CLASS_ALREADY_BEING_CHANGED, "Signal");
    check_signal_arrives(ann, "HLAreliable");
    expect_line(ann, "transportation-changed Signal HLAbestEffort");
    check_signal_is_reported(bob, ann->handle, "HLAbestEffort");
    check_signal_is_reported(cid, ann->handle, "HLAbestEffort");
    check_signal_is_reported(ann, cid->handle, "HLAreliable");
    check_signal_arrives(ann, "HLAbestEffort");
    check_signal_arrives(cid, "HLAreliable");
}

BEHAVIOUR(a_change_of_transportation_ends_with_the_publication)
{
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    assert_ok(change_signal(ann, "HLAbestEffort"));
    expect_line(ann, "transportation-changed Signal HLAbestEffort");
    assert_ok(hy_unpublish_interaction(ann->rti, probe_interaction(ann, "Signal")));
    check_signal_is_reported(bob, ann->handle, "HLAreliable");
    check_signal_is_reported(bob, NO_SUCH_HANDLE, "HLAreliable");
    cast_publish_interaction(ann, "Signal");
    check_signal_arrives(ann, "HLAreliable");
}

BEHAVIOUR(a_bad_request_changes_no_interactions_transportation)
{
    hy_transportation best_effort = cast_transportation(ann, "HLAbestEffort");
    assert_fails(change_signal(ann, "HLAbestEffort"), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
    cast_publish_interaction(ann, "Signal");
    assert_fails(hy_change_interaction_transportation(ann->rti, NO_SUCH_HANDLE, best_effort),
                 HY_INTERACTION_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_change_interaction_transportation(ann->rti, probe_interaction(ann, "Signal"), 0),
                 HY_INVALID_TRANSPORTATION_TYPE, "handle 0");
    assert_fails(hy_query_interaction_transportation(bob->rti, ann->handle, NO_SUCH_HANDLE),
                 HY_INTERACTION_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    check_signal_is_reported(bob, ann->handle, "HLAreliable");
}
