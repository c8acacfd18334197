/* A matcher of regions cannot be chosen, since none is built. */
#include "tests/behaviour/cast.h"

BEHAVIOUR_FROM_SCRATCH(matchers_are_not_implemented)
{
    hy_rti *rti;
    assert_fails(hy_connect(pool_format(&ann->pool, "%s;ddm=grid", world_settings(0)), HY_EVOKED, NULL, NULL, &rti),
                 HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "not implemented");
}
