/* A save outlives every process that made it. */
#include "tests/integration/duet.h"
#include "tests/support/probe_lines.h"

#define OTHER_SERVERS "index " MANAGERS " local2 local3"

static void save(struct probe *ann, struct probe *bob)
{
    struct probe *both[] = {ann, bob};
    assert_ok(hy_request_save(ann->rti, "nightly", HY_NO_TIME));
    for (size_t i = 0; i < 2; i++) {
        expect_line(both[i], "save nightly");
        assert_ok(hy_begin_save(both[i]->rti));
        assert_ok(hy_complete_save(both[i]->rti, true));
    }
    expect_line(ann, "saved");
    expect_line(bob, "saved");
}

static void restore(struct probe *ann, struct probe *bob)
{
    assert_ok(hy_request_restore(bob->rti, "nightly"));
    expect_line(bob, "restore-accepted nightly");
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore nightly 1 ann");
    expect_line(bob, "restore-begun");
    expect_line(bob, "restore nightly 2 bob");
    assert_ok(hy_complete_restore(ann->rti, true));
    assert_ok(hy_complete_restore(bob->rti, true));
    expect_line(ann, "restored");
    expect_line(bob, "restored");
}

TEST(a_save_is_restored_after_every_service_was_killed)
{
    fixture_open(*state, "1.5");
    deployment_start(deployment, EIGHT_SERVERS);
    struct duet duet = duet_begin();
    duet_step(&duet);
    assert_ok(probe_update(duet.ann, duet.van, "Speed=queued", hy_float64(100)));
    save(duet.ann, duet.bob);

    for (char *names = TEXT(EIGHT_SERVERS); names;)
        process_kill(deployment_process(deployment, strsep(&names, " ")));
    deployment_start(deployment, OTHER_SERVERS);
    struct probe *sweeper = fixture_connect("local2");
    AWAIT(hy_destroy_federation(sweeper->rti, DUET) == HY_OK); /* once the leases of the old members have run out */
    duet.bob = fixture_join("local2", DUET, "bob");
    duet.ann = fixture_join("local3", DUET, "ann");
    restore(duet.ann, duet.bob);
    probe_remember(duet.ann, duet.van, probe_class(duet.ann, "Vehicle"), "van");
    probe_remember(duet.ann, duet.bus, probe_class(duet.ann, "Vehicle"), "bus");
    probe_remember(duet.bob, duet.van, probe_class(duet.bob, "Vehicle"), "van");
    probe_remember(duet.bob, duet.bus, probe_class(duet.bob, "Vehicle"), "bus");

    duet_step(&duet);
    assert_ok(hy_disable_regulation(duet.ann->rti));
    assert_ok(hy_request_next_message(duet.bob->rti, hy_float64(200)));
    expect_line(duet.bob, "reflect van Speed=queued @100");
    expect_line(duet.bob, "grant 100");
}

int main(void)
{
    const struct CMUnitTest tests[] = {ON_BOTH_WIRES(a_save_is_restored_after_every_service_was_killed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
