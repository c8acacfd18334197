/* A service that is not built says so, and changes nothing. */
#include "tests/behaviour/cast.h"

#define assert_unbuilt(call) assert_fails(call, HY_RTI_INTERNAL_ERROR, "not implemented")

BEHAVIOUR(retraction_and_changes_of_order_are_not_implemented)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    cast_publish_interaction(ann, "Signal");
    probe_regulate(ann, 1);
    probe_constrain(bob);
    assert_unbuilt(hy_change_attribute_order(ann->rti, van, &speed, 1, HY_RECEIVE));
    assert_unbuilt(hy_change_interaction_order(ann->rti, probe_interaction(ann, "Signal"), HY_RECEIVE));
    assert_ok(probe_update(ann, van, "Speed=1", hy_float64(3)));
    assert_unbuilt(hy_retract(ann->rti, ann->retraction));

    assert_ok(hy_disable_regulation(ann->rti));
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(3)));
    expect_line(bob, "reflect van Speed=1 @3");
    expect_line(bob, "grant 3");
}

BEHAVIOUR_FROM_SCRATCH(update_rate_reduction_is_not_implemented)
{
    cast_open_with(
        MODULE("rates.xml", "<updateRates><updateRate><name>Slow</name><rate>1</rate></updateRate></updateRates>"));
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_unbuilt(hy_subscribe_attributes_with(bob->rti, probe_class(bob, "Vehicle"), &speed, 1, false, "Slow"));
    probe_publish(ann, "Vehicle", "Speed");
    probe_register(ann, "Vehicle", "van");
}

BEHAVIOUR_FROM_SCRATCH(matchers_are_not_implemented)
{
    hy_rti *rti;
    assert_fails(hy_connect(pool_format(&ann->pool, "%s;ddm=grid", world_settings(0)), HY_EVOKED, NULL, NULL, &rti),
                 HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "not implemented");
}
