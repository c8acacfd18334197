/* A service that is not built says so, and changes nothing. */
#include "tests/behaviour/cast.h"

#define assert_unbuilt(call) assert_fails(call, HY_RTI_INTERNAL_ERROR, "not implemented")

BEHAVIOUR(saving_and_restoring_are_not_implemented)
{
    assert_unbuilt(hy_request_save(ann->rti, "now", HY_NO_TIME));
    assert_unbuilt(hy_request_restore(ann->rti, "now"));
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
