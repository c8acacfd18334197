/* Data and time flow peer to peer, and a judge's own downtime does not count against a lease. */
#include <signal.h>
#include <stdlib.h>

#include "tests/integration/duet.h"
#include "tests/support/probe_regions.h"

#define LEASE "1.5"

/* A lease is judged to have ended up to a quarter of a lease late. */
#define LEASES_TO_BE_LOST 1.5

static void play_for(struct duet *duet, double leases)
{
    for (double end = fixture_seconds() + leases * strtod(LEASE, NULL); fixture_seconds() < end; usleep(10000))
        duet_step(duet);
    duet_step(duet);
}

static void use_each_service(struct probe *probe, const char *new_name)
{
    hy_dimension x;
    assert_ok(hy_list_federations(probe->rti));
    expect_line(probe, "federations " DUET ":HLAfloat64Time");
    probes_fence(probe, NULL);
    probe_publish(probe, "Vehicle.Car", "Doors");
    probe_register(probe, "Vehicle.Car", new_name);
    assert_ok(hy_disable_constraint(probe->rti));
    probe_constrain(probe);
    assert_ok(hy_get_dimension(probe->rti, "X", &x));
    assert_ok(hy_create_region(probe->rti, &x, 1, &(hy_region){0}));
}

TEST(federates_carry_on_while_management_is_stopped)
{
    fixture_open(*state, LEASE);
    deployment_start(deployment, EIGHT_SERVERS);
    struct duet duet = duet_begin();
    duet_step(&duet);

    deployment_signal(deployment, "index " MANAGERS, SIGSTOP);
    play_for(&duet, 3);
    deployment_signal(deployment, "index " MANAGERS, SIGCONT);
    play_for(&duet, LEASES_TO_BE_LOST);

    use_each_service(duet.ann, "mini");
    use_each_service(duet.bob, "coupe");
    probes_fence(duet.ann, duet.bob, NULL);
    duet_step(&duet);

    struct probe *late = fixture_join(NULL, DUET, "late");
    probe_subscribe(late, "Vehicle.Car", "Doors");
    expect_line(late, "discover mini Car");
    expect_line(late, "discover coupe Car");
    assert_ok(hy_create_federation(late->rti, "next", PROBE_FOM));
}

TEST(regions_move_and_route_while_management_is_stopped)
{
    fixture_open(*state, NULL);
    deployment_start(deployment, EIGHT_SERVERS);
    assert_ok(hy_create_federation_with(fixture_connect(NULL)->rti, "sea", (hy_module[]){{PROBE_FOM}, {CHART_FOM}}, 2,
                                        NULL, HY_FLOAT64_TIME));
    struct probe *ann = fixture_join("local0", "sea", "ann"), *bob = fixture_join("local1", "sea", "bob");
    hy_region spot = probe_region(ann, "X=0..1"), eye = probe_watch(bob, "Ship", "Position", "X=10..20");
    assert_ok(hy_subscribe_interaction_with_regions(bob->rti, probe_interaction(bob, "Flare"), &eye, 1, false));
    assert_ok(hy_publish_interaction(ann->rti, probe_interaction(ann, "Flare")));
    assert_ok(hy_enable_scope_advisories(bob->rti));
    probe_publish(ann, "Ship", "Position");
    hy_instance ship = probe_register_in(ann, "Ship", "ship", "Position", REGIONS(spot));

    deployment_signal(deployment, "index " MANAGERS, SIGSTOP);
    probe_move(bob, eye, "X=0..10");
    expect_line(bob, "discover ship Ship");
    expect_line(bob, "in-scope ship Position");
    assert_ok(probe_update(ann, ship, "Position=1", HY_NO_TIME));
    probe_move(ann, spot, "X=50..51");
    assert_ok(probe_send_in(ann, "Flare", "Text=2", REGIONS(spot), HY_NO_TIME));
    probe_move(ann, spot, "X=9..10");
    assert_ok(probe_send_in(ann, "Flare", "Text=3", REGIONS(spot), HY_NO_TIME));
    expect_line(bob, "reflect ship Position=1");
    expect_line(bob, "out-of-scope ship Position");
    expect_line(bob, "in-scope ship Position");
    expect_line(bob, "receive Flare Text=3");

    deployment_signal(deployment, "index " MANAGERS, SIGCONT);
    probes_fence(ann, bob, NULL);
    expect_no_line(bob);
}

/* So these leases do end, for a service that alone is stopped. */
TEST(a_stopped_local_service_is_lost_with_its_federates)
{
    fixture_open(NULL, LEASE);
    deployment_start(deployment, EIGHT_SERVERS);
    struct duet duet = duet_begin();
    duet_step(&duet);

    assert_ok(hy_enable_asynchronous_delivery(duet.ann->rti));
    deployment_signal(deployment, "local1", SIGSTOP);
    expect_line(duet.ann, "remove bus");
    assert_ok(hy_request_time_advance(duet.ann->rti, hy_float64(5)));
    expect_line(duet.ann, "grant 5");
    AWAIT(hy_get_federate(duet.ann->rti, "bob", &(hy_federate){0}) == HY_NAME_NOT_FOUND);
    assert_contains(probe_next(duet.bob, DEPLOYMENT_PATIENCE_SECONDS) ?: "", "lost ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BOTH_WIRES(federates_carry_on_while_management_is_stopped),
        ON_BOTH_WIRES(regions_move_and_route_while_management_is_stopped),
        WITH_FIXTURE(a_stopped_local_service_is_lost_with_its_federates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
