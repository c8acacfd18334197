/* 4.10: each resign action, for a federate that may delete one instance, owns part of another, and is acquiring more.
 */
#include "tests/behaviour/cast.h"

static hy_instance van, bus;

static hy_status acquire(struct probe *probe, hy_instance instance, const char *name)
{
    return hy_acquire(probe->rti, instance, &(hy_attribute){cast_attribute(probe, "Vehicle", name)}, 1, HY_NO_TAG);
}

static void expect_owner(hy_instance instance, const char *name, const char *line)
{
    assert_ok(hy_query_ownership(ann->rti, instance, cast_attribute(ann, "Vehicle", name)));
    expect_line(ann, "%s", line);
}

static void share_van(void)
{
    probe_publish(bob, "Vehicle", "Position Speed");
    probe_subscribe(ann, "Vehicle", "Speed");
    van = cast_share_van("Speed");
}

static void bob_registers_a_bus(void)
{
    bus = probe_register(bob, "Vehicle", "bus");
    expect_line(ann, "discover bus Vehicle");
}

static void bob_asks_for(const char *name)
{
    assert_ok(acquire(bob, van, name));
    expect_line(ann, "release van %s", name);
}

static void bob_takes_speed(void)
{
    bob_asks_for("Speed");
    assert_ok(hy_divest(ann->rti, van, &(hy_attribute){cast_attribute(ann, "Vehicle", "Speed")}, 1));
    expect_line(bob, "acquired van Speed");
}

static void assert_position_is_unwanted(void)
{
    const hy_attribute *divested;
    size_t count;
    hy_attribute position = cast_attribute(ann, "Vehicle", "Position");
    assert_ok(hy_divest_if_wanted(ann->rti, van, &position, 1, &divested, &count));
    assert_int_equal(count, 0);
}

BEHAVIOUR(divesting_leaves_the_instances_to_others)
{
    share_van();
    bob_registers_a_bus();
    assert_fails(hy_resign(bob->rti, HY_NO_ACTION), HY_FEDERATE_OWNS_ATTRIBUTES, "'bus'");
    assert_fails(hy_resign(bob->rti, HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS), HY_FEDERATE_OWNS_ATTRIBUTES, "'bus'");
    assert_ok(acquire(ann, bus, "Speed"));
    expect_line(bob, "release bus Speed");
    assert_ok(hy_resign(bob->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    expect_line(ann, "offered bus HLAprivilegeToDeleteObject Position");
    expect_line(ann, "acquired bus Speed");
    expect_owner(bus, "Position", "owner bus Position none");
}

BEHAVIOUR(deleting_is_not_enough_for_a_part_owner)
{
    share_van();
    bob_registers_a_bus();
    bob_takes_speed();
    assert_fails(hy_resign(bob->rti, HY_DELETE_OBJECTS), HY_FEDERATE_OWNS_ATTRIBUTES, "'van'");
    expect_silence();
    assert_ok(hy_resign(bob->rti, HY_DELETE_OBJECTS_THEN_DIVEST));
    expect_line(ann, "remove bus");
    expect_line(ann, "offered van Speed");
}

BEHAVIOUR(a_claim_must_be_cancelled)
{
    share_van();
    bob_asks_for("Position");
    assert_fails(hy_resign(bob->rti, HY_NO_ACTION), HY_OWNERSHIP_ACQUISITION_PENDING, "Position");
    assert_fails(hy_resign(bob->rti, HY_DELETE_OBJECTS), HY_OWNERSHIP_ACQUISITION_PENDING, "Position");
    assert_fails(hy_resign(bob->rti, HY_DELETE_OBJECTS_THEN_DIVEST), HY_OWNERSHIP_ACQUISITION_PENDING, "Position");
    assert_fails(hy_resign(bob->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES), HY_OWNERSHIP_ACQUISITION_PENDING,
                 "Position");
    assert_ok(hy_resign(bob->rti, HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS));
    assert_position_is_unwanted();
}

static void bob_has_everything(void)
{
    share_van();
    bob_registers_a_bus();
    bob_takes_speed();
    bob_asks_for("Position");
}

BEHAVIOUR(one_action_does_it_all)
{
    bob_has_everything();
    assert_ok(hy_resign(bob->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    expect_line(ann, "remove bus");
    expect_line(ann, "offered van Speed");
    assert_position_is_unwanted();
}

BEHAVIOUR(a_lost_federate_resigns_by_its_directive)
{
    bob_has_everything();
    assert_ok(hy_set_automatic_resign(bob->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    cast_drop(&bob);
    expect_line(ann, "remove bus");
    expect_line(ann, "offered van Speed");
    assert_position_is_unwanted();
}

BEHAVIOUR(a_lost_federate_keeps_nothing_whatever_its_directive)
{
    share_van();
    bob_takes_speed();
    bob_asks_for("Position");
    assert_ok(hy_set_automatic_resign(bob->rti, HY_NO_ACTION));
    cast_drop(&bob);
    expect_line(ann, "offered van Speed");
    assert_position_is_unwanted();
}
