/* --max-federates and --max-message, as a federate with the library meets them. */
#include "tests/integration/duet.h"

#define TOO_LARGE "over the limit of 1048576 bytes"

enum { LIMIT = 1024 * 1024 };

static void start(const char *wire, const char *flag)
{
    fixture_open(wire, NULL);
    deployment->flag = flag;
    deployment_start(deployment, "up local0 local1");
}

static hy_status try_connect(const char *local)
{
    hy_rti *rti;
    return hy_connect(deployment_settings(deployment, local), HY_EVOKED, NULL, NULL, &rti) ?: hy_close(rti);
}

TEST(a_federate_too_many_is_refused_until_one_leaves)
{
    start(*state, "--max-federates=2");
    struct duet duet = duet_begin();
    struct probe *second = fixture_connect("local1");
    assert_fails(try_connect("local1"), HY_CONNECTION_FAILED, "its limit of 2 federates (--max-federates)");
    assert_ok(probe_attach(duet.bob, probe_detach(duet.bob), deployment_settings(deployment, NULL))); /* not one more */
    duet_step(&duet);
    assert_ok(hy_disconnect(second->rti));
    AWAIT(try_connect("local1") == HY_OK);
}

TEST(a_local_service_that_is_full_is_passed_over)
{
    fixture_open(*state, NULL);
    deployment->flag = "--max-federates=1";
    deployment_start(deployment, "index local0");
    deployment->flag = "--max-federates=4";
    deployment_start(deployment, "local1");
    for (int i = 0; i < 5; i++)
        fixture_connect(NULL);
    assert_fails(try_connect(NULL), HY_CONNECTION_FAILED, "--max-federates");
}

TEST(a_message_too_large_is_refused_and_the_connection_goes_on)
{
    start(*state, "--max-message=1M");
    struct duet duet = duet_begin();
    const char *large = TEXT("Speed=%0*d", LIMIT, 0), *fitting = TEXT("Speed=%0*d", LIMIT - 100, 0);
    for (int has_moved = 0; has_moved < 2; has_moved++) {
        assert_fails(probe_update(duet.bob, duet.bus, large, hy_float64(9)), HY_RTI_INTERNAL_ERROR, TOO_LARGE);
        assert_fails(hy_reserve_name(duet.bob->rti, large), HY_RTI_INTERNAL_ERROR, TOO_LARGE);
        assert_ok(probe_update(duet.bob, duet.bus, "Speed=retracted", hy_float64(duet.time + 2)));
        assert_ok(hy_retract(duet.bob->rti, duet.bob->retraction));
        duet_step(&duet);
        assert_ok(probe_attach(duet.bob, probe_detach(duet.bob), deployment_settings(deployment, NULL)));
    }
    duet_step(&duet);
    assert_ok(hy_enable_asynchronous_delivery(duet.ann->rti));
    assert_ok(probe_update(duet.bob, duet.bus, fitting, HY_NO_TIME));
    assert_true(!strcmp(probe_next(duet.ann, DEPLOYMENT_PATIENCE_SECONDS) ?: "", TEXT("reflect bus %s", fitting)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(a_federate_too_many_is_refused_until_one_leaves),
        ON_BOTH_WIRES(a_local_service_that_is_full_is_passed_over),
        ON_BOTH_WIRES(a_message_too_large_is_refused_and_the_connection_goes_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
