/* The C API's additions for HLA 1.3, where the C++ API's own tests cannot reach: races, and calls that it never makes.
 */
#include "tests/behaviour/cast.h"

static hy_status register_as(struct probe *probe, const char *name, hy_instance *instance)
{
    return hy_register_named_instance(probe->rti, probe_class(probe, "Vehicle"), NULL, 0, name, instance);
}

BEHAVIOUR(a_name_without_a_reservation_passes_from_instance_to_instance)
{
    hy_instance van, other;
    probe_publish(ann, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle", "Speed");
    for (int round = 0; round < 4; round++) {
        struct probe *user = round % 2 ? bob : ann, *rival = round % 2 ? ann : bob;
        assert_ok(register_as(user, "van", &van));
        assert_fails(register_as(rival, "van", &other), HY_OBJECT_INSTANCE_NAME_IN_USE, "'van'");
        assert_ok(hy_reserve_name(cid->rti, "van"));
        expect_line(cid, "refused van");
        assert_ok(hy_delete_instance(user->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    }
    probe_reserve(cid, "van");
    assert_fails(register_as(ann, "van", &van), HY_OBJECT_INSTANCE_NAME_IN_USE, "reserved");
    assert_fails(register_as(ann, "", &van), HY_ILLEGAL_NAME, "empty");
    assert_fails(register_as(ann, "HLAfederate1", &van), HY_ILLEGAL_NAME, "belong to the RTI");
    assert_fails(register_as(ann, "HLAfederation", &van), HY_ILLEGAL_NAME, "belong to the RTI");
    assert_ok(register_as(ann, "HLAfederate1s van", &van));
}

BEHAVIOUR(a_replaced_subscription_takes_back_what_is_waiting)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute position = cast_attribute(bob, "Vehicle", "Position");
    bool had_any = false;
    assert_ok(probe_update(ann, van, "Speed=3", HY_NO_TIME));
    assert_ok(hy_replace_subscription(bob->rti, probe_class(bob, "Vehicle"), &position, 1, false, &had_any));
    assert_true(had_any);
    assert_ok(probe_update(ann, van, "Position=north Speed=4", HY_NO_TIME));
    expect_line(bob, "reflect van Position=north");
}

BEHAVIOUR_FROM_SCRATCH(a_replaced_subscription_has_values_provided)
{
    cast_open_chart("", "<autoProvide isEnabled='true'/>");
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_ok(hy_replace_subscription(bob->rti, probe_class(bob, "Vehicle"), &speed, 1, false, &(bool){0}));
    expect_line(ann, "provide van Speed");
    assert_ok(probe_update(ann, van, "Speed=3", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=3");
}

static hy_space space_called(const char *name)
{
    hy_space space;
    assert_ok(hy_match_name(ann->rti, HY_NAME_OF_SPACE, 0, name, &space));
    return space;
}

BEHAVIOUR_ON_THE_CHART(extents_belong_with_a_first_one_of_their_space)
{
    hy_space plane = space_called("X+Y"), line = space_called("X"), space;
    hy_region first, second, plain = probe_region(ann, "X=1..2");
    const hy_region *extents;
    size_t count;
    assert_ok(hy_create_extent(ann->rti, plane, 0, &first));
    assert_ok(hy_create_extent(ann->rti, plane, 0, &second));
    assert_ok(hy_create_extent(ann->rti, plane, first, &second));
    assert_ok(hy_get_extents(ann->rti, first, &extents, &count));
    assert_int_equal(count, 2);
    assert_true(extents[0] == first && extents[1] == second);
    assert_ok(hy_get_extent_space(ann->rti, second, &space));
    assert_int_equal(space, plane);

    assert_fails(hy_create_extent(ann->rti, line, first, &second), HY_INVALID_REGION_CONTEXT, "another routing space");
    assert_fails(hy_create_extent(ann->rti, plane, second, &second), HY_INVALID_REGION, "no first extent");
    assert_fails(hy_create_extent(ann->rti, NO_SUCH_HANDLE, 0, &second), HY_INVALID_DIMENSION_HANDLE,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_get_extents(bob->rti, first, &extents, &count), HY_INVALID_REGION, "no first extent");
    assert_fails(hy_get_extent_space(ann->rti, plain, &space), HY_INVALID_REGION, "no extent");
}

BEHAVIOUR_FROM_SCRATCH(an_exact_name_comes_before_one_in_another_case)
{
    hy_handle lower, upper;
    cast_open_with(MODULE("cases", OBJECTS(CLASS("buoy", "") CLASS("BUOY", ""))));
    assert_ok(hy_match_name(ann->rti, HY_NAME_OF_OBJECT_CLASS, 0, "buoy", &lower));
    assert_ok(hy_match_name(ann->rti, HY_NAME_OF_OBJECT_CLASS, 0, "BUOY", &upper));
    assert_int_equal(lower, probe_class(ann, "buoy"));
    assert_int_equal(upper, probe_class(ann, "BUOY"));
    assert_fails(hy_match_name(ann->rti, (hy_name_kind)7, 0, "buoy", &lower), HY_RTI_INTERNAL_ERROR, "7 is not");
}
