/* 6.5 to 6.7: reserving and releasing several names at once. */
#include "tests/behaviour/cast.h"

#define NAMES(...) (const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *)

static void reserve_van_and_bus(struct probe *probe)
{
    assert_ok(hy_reserve_names(probe->rti, NAMES("van", "bus")));
    expect_line(probe, "reserved-all van bus");
}

static hy_status register_as(struct probe *probe, const char *name)
{
    return hy_register_instance(probe->rti, probe_class(probe, "Vehicle"), name, &(hy_instance){0});
}

BEHAVIOUR(names_that_are_reserved_together_serve_once_that_is_told)
{
    probe_publish(ann, "Vehicle", "Speed");
    assert_ok(hy_reserve_names(ann->rti, NAMES("van", "bus")));
    assert_fails(register_as(ann, "bus"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'bus'");
    expect_line(ann, "reserved-all van bus");
    assert_ok(register_as(ann, "bus"));
    assert_ok(register_as(ann, "van"));
}

BEHAVIOUR(one_name_that_is_taken_refuses_them_all)
{
    reserve_van_and_bus(ann);
    assert_ok(hy_reserve_names(bob->rti, NAMES("cab", "bus")));
    expect_line(bob, "refused-all cab bus");
    assert_ok(hy_reserve_names(cid->rti, NAMES("van", "cab")));
    expect_line(cid, "refused-all van cab");
    assert_ok(hy_reserve_name(ann->rti, "cab"));
    expect_line(ann, "reserved cab");
}

BEHAVIOUR(an_empty_set_or_an_illegal_name_reserves_nothing)
{
    assert_fails(hy_reserve_names(ann->rti, NULL, 0), HY_NAME_SET_WAS_EMPTY, "at least one");
    assert_fails(hy_reserve_names(ann->rti, NAMES("van", "HLAbus")), HY_ILLEGAL_NAME, "'HLAbus'");
    assert_fails(hy_reserve_names(ann->rti, NAMES("bus", "")), HY_ILLEGAL_NAME, "empty");
    reserve_van_and_bus(bob);
}

BEHAVIOUR(names_are_released_all_or_none)
{
    probe_publish(ann, "Vehicle", "Speed");
    reserve_van_and_bus(ann);
    assert_fails(hy_release_names(bob->rti, NAMES("van")), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'van'");
    assert_fails(hy_release_names(ann->rti, NAMES("van", "cab")), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'cab'");
    assert_ok(hy_release_names(ann->rti, NULL, 0));
    assert_ok(hy_reserve_name(bob->rti, "van"));
    expect_line(bob, "refused van");

    assert_ok(hy_release_names(ann->rti, NAMES("bus", "van")));
    assert_fails(register_as(ann, "van"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'van'");
    reserve_van_and_bus(bob);
}

BEHAVIOUR(a_name_that_is_given_twice_counts_once)
{
    assert_ok(hy_reserve_names(ann->rti, NAMES("van", "van")));
    expect_line(ann, "reserved-all van van");
    assert_ok(hy_release_names(ann->rti, NAMES("van", "van")));
    reserve_van_and_bus(cid);
}

BEHAVIOUR(a_released_name_stays_taken_while_an_instance_has_it)
{
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    assert_ok(hy_release_names(ann->rti, NAMES("van")));
    assert_ok(hy_reserve_names(bob->rti, NAMES("van", "bus")));
    expect_line(bob, "refused-all van bus");
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    reserve_van_and_bus(cid);
}
