/* 6.16: a federate forgets an instance. */
#include "tests/behaviour/cast.h"

static void check_forgets_and_rediscovers(struct probe *forgetful, struct probe *other, hy_instance van)
{
    assert_ok(hy_delete_instance_locally(forgetful->rti, van));
    expect_silence();
    assert_fails(hy_get_instance(forgetful->rti, "van", &(hy_instance){0}), HY_OBJECT_INSTANCE_NOT_KNOWN, "'van'");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(forgetful, "discover van Vehicle");
    expect_line(forgetful, "reflect van Speed=1");
    expect_line(other, "reflect van Speed=1");
}

BEHAVIOUR(a_forgotten_instance_is_discovered_again_at_its_next_update)
{
    hy_instance van = cast_share_van("Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    expect_line(cid, "discover van Vehicle");
    check_forgets_and_rediscovers(bob, cid, van);
    check_forgets_and_rediscovers(cid, bob, van);
}

BEHAVIOUR(only_an_update_that_it_would_reflect_reminds_a_federate)
{
    hy_instance van = cast_share_van("Speed");
    probe_subscribe(cid, "Vehicle", "Position");
    expect_line(cid, "discover van Vehicle");
    assert_ok(hy_delete_instance_locally(bob->rti, van));
    assert_ok(hy_delete_instance_locally(cid->rti, van));
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=1");
    expect_silence();
    assert_ok(probe_update(ann, van, "Position=north", HY_NO_TIME));
    expect_line(cid, "discover van Vehicle");
    expect_line(cid, "reflect van Position=north");
}

BEHAVIOUR(a_forgotten_instance_may_come_back_as_a_nearer_class)
{
    probe_publish(ann, "Vehicle.Car", "Speed Doors");
    probe_subscribe(bob, "Vehicle", "Speed");
    hy_instance cab = probe_register(ann, "Vehicle.Car", "cab");
    expect_line(bob, "discover cab Vehicle");
    assert_ok(hy_delete_instance_locally(bob->rti, cab));
    probe_subscribe(bob, "Vehicle.Car", "Doors");
    expect_line(bob, "discover cab Car");
}

BEHAVIOUR(nothing_more_is_said_of_a_forgotten_instance)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    assert_ok(hy_query_attribute_transportation(bob->rti, van, speed));
    assert_ok(hy_query_ownership(bob->rti, van, speed));
    probes_fence(ann, cid, NULL);
    assert_ok(hy_delete_instance_locally(bob->rti, van));
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
}

BEHAVIOUR(a_federate_forgets_only_what_it_knows_and_has_no_stake_in)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_fails(hy_delete_instance_locally(cid->rti, van), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(hy_delete_instance_locally(ann->rti, van), HY_FEDERATE_OWNS_ATTRIBUTES, "'van'");

    probe_publish(bob, "Vehicle", "Speed");
    assert_ok(hy_acquire_if_available(bob->rti, van, &speed, 1));
    assert_fails(hy_delete_instance_locally(bob->rti, van), HY_OWNERSHIP_ACQUISITION_PENDING, "Speed");
    expect_line(bob, "unavailable van Speed");
    assert_ok(hy_delete_instance_locally(bob->rti, van));
    assert_fails(hy_delete_instance_locally(bob->rti, van), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
}
