#include "tests/integration/duet.h"

static struct probe *enter(const char *local, const char *name)
{
    struct probe *probe = fixture_join(local, DUET, name);
    probe_publish(probe, "Vehicle", "Speed");
    probe_subscribe(probe, "Vehicle", "Speed");
    probe_regulate(probe, 1);
    probe_constrain(probe);
    return probe;
}

struct duet duet_begin(void)
{
    struct duet duet = {.ann = enter("local0", "ann")};
    duet.bob = enter("local1", "bob");
    duet.van = probe_register(duet.ann, "Vehicle", "van");
    duet.bus = probe_register(duet.bob, "Vehicle", "bus");
    expect_line(duet.ann, "discover bus Vehicle");
    expect_line(duet.bob, "discover van Vehicle");
    return duet;
}

void duet_step(struct duet *duet)
{
    int time = ++duet->time;
    assert_ok(probe_update(duet->ann, duet->van, TEXT("Speed=%d", time), hy_float64(time)));
    assert_ok(probe_update(duet->bob, duet->bus, TEXT("Speed=%d", -time), hy_float64(time)));
    assert_ok(hy_request_time_advance(duet->ann->rti, hy_float64(time)));
    assert_ok(hy_request_time_advance(duet->bob->rti, hy_float64(time)));
    expect_line(duet->ann, "reflect bus Speed=%d @%d", -time, time);
    expect_line(duet->ann, "grant %d", time);
    expect_line(duet->bob, "reflect van Speed=%d @%d", time, time);
    expect_line(duet->bob, "grant %d", time);
}
