#include "tests/behaviour/cast.h"

hy_attribute cast_attribute(struct probe *probe, const char *class, const char *name)
{
    return probe_attributes(probe, class, name).items[0];
}

hy_parameter cast_parameter(struct probe *probe, const char *class, const char *name)
{
    hy_parameter parameter = 0;
    assert_ok(hy_get_parameter(probe->rti, probe_interaction(probe, class), name, &parameter));
    return parameter;
}

hy_transportation cast_transportation(struct probe *probe, const char *name)
{
    hy_transportation transportation = 0;
    assert_ok(hy_get_transportation(probe->rti, name, &transportation));
    return transportation;
}

void cast_publish_interaction(struct probe *probe, const char *class)
{
    assert_ok(hy_publish_interaction(probe->rti, probe_interaction(probe, class)));
}

void cast_subscribe_interaction(struct probe *probe, const char *class)
{
    assert_ok(hy_subscribe_interaction(probe->rti, probe_interaction(probe, class)));
}

hy_instance cast_share_van(const char *attributes)
{
    probe_publish(ann, "Vehicle", "Position Speed Note");
    probe_subscribe(bob, "Vehicle", attributes);
    hy_instance van = probe_register(ann, "Vehicle", "van");
    expect_line(bob, "discover van Vehicle");
    return van;
}
