/* When a commit takes effect, and what it costs. Each test of order slows the paths on which the wrong one would come
 * about. Regions lie on the dimension X, each at one of a few spots that share no cell of a grid. */
#include "base/memory.h"
#include "tests/simulated/stage.h"
#include "tests/support/probe_lines.h"
#include "wsdl/contracts.h"

#define DISTRIBUTED(name) STAGED_BY(stage_play_distributed, name)
#define CENTRAL(name) STAGED_BY(stage_play_central, name)
#define IN_EACH_MODE(name) STAGED_BY(stage_play_in_each_mode, name)

enum spot { WEST = 0, MIDDLE = 40, EAST = 80 };
enum { WIDTH = 10, LEASE_SECONDS = 20 };

static hy_dimension dimension_x(struct probe *probe)
{
    hy_dimension x = 0;
    assert_ok(hy_get_dimension(probe->rti, "X", &x));
    return x;
}

static void move(struct probe *probe, hy_region region, enum spot spot)
{
    assert_ok(hy_set_range(probe->rti, region, dimension_x(probe), spot, spot + WIDTH));
    assert_ok(hy_commit_regions(probe->rti, &region, 1));
}

static const hy_attribute *position(struct probe *probe)
{
    return probe_attributes(probe, "Vehicle", "Position").items;
}

/* Position, with a new region. */
static hy_attribute_regions position_at(struct probe *probe, enum spot spot)
{
    hy_dimension x = dimension_x(probe);
    hy_region *region = pool_new(&probe->pool, sizeof *region);
    assert_ok(hy_create_region(probe->rti, &x, 1, region));
    move(probe, *region, spot);
    return (hy_attribute_regions){position(probe), 1, region, 1};
}

static hy_region watch(struct probe *probe, enum spot spot)
{
    hy_attribute_regions pair = position_at(probe, spot);
    assert_ok(hy_subscribe_attributes_with_regions(probe->rti, probe_class(probe, "Vehicle"), &pair, 1, false, NULL));
    return *pair.regions;
}

struct van {
    hy_instance instance;
    hy_region region;
};

static struct van park_van(struct probe *probe, enum spot spot)
{
    hy_attribute_regions pair = position_at(probe, spot);
    hy_object_class vehicle = probe_class(probe, "Vehicle");
    struct van van = {.region = *pair.regions};
    probe_publish(probe, "Vehicle", "Position");
    assert_ok(hy_reserve_name(probe->rti, "van"));
    expect_line(probe, "reserved van");
    assert_ok(hy_register_instance_with_regions(probe->rti, vehicle, &pair, 1, "van", &van.instance));
    probe_remember(probe, van.instance, vehicle, "van");
    return van;
}

/* Regions reach a Local Service from its peers, or from the DDMS. */
static void slow_regions_down(const char *from, const char *to)
{
    slow_down(from, to);
    slow_down("ddms", to);
}

static void expect_silence(struct stage *stage)
{
    sim_sleep(10 * SLOW);
    expect_no_line(stage->ann);
    expect_no_line(stage->bob);
    expect_no_line(stage->cid);
}

/* ---- A commit is in force everywhere before the federate's next act can be seen. */

static void prepare_relay(struct probe *from, struct probe *via, struct probe *to)
{
    assert_ok(hy_publish_interaction(from->rti, probe_interaction(from, "Signal")));
    assert_ok(hy_subscribe_interaction(via->rti, probe_interaction(via, "Signal")));
    assert_ok(hy_publish_interaction(via->rti, probe_interaction(via, "Chatter")));
    assert_ok(hy_subscribe_interaction(to->rti, probe_interaction(to, "Chatter")));
}

static void relay(struct probe *from, struct probe *via)
{
    assert_ok(probe_send(from, "Signal", "Text=moved", HY_NO_TIME));
    expect_line(via, "receive Signal Text=moved");
    assert_ok(probe_send(via, "Chatter", "Text=moved", HY_NO_TIME));
}

IN_EACH_MODE(a_moved_subscription_outruns_word_of_it_through_a_third_federate)
{
    struct van van = park_van(stage->ann, WEST);
    hy_region region = watch(stage->bob, EAST);
    prepare_relay(stage->bob, stage->cid, stage->ann);
    slow_regions_down("local1", "local0");

    move(stage->bob, region, WEST);
    relay(stage->bob, stage->cid);
    expect_line(stage->ann, "receive Chatter Text=moved");
    assert_ok(probe_update(stage->ann, van.instance, "Position=west", HY_NO_TIME));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "reflect van Position=west");
}

IN_EACH_MODE(advice_to_turn_updates_off_outruns_word_of_the_move)
{
    assert_ok(hy_enable_attribute_advisories(stage->ann->rti));
    park_van(stage->ann, WEST);
    hy_region region = watch(stage->bob, WEST);
    expect_line(stage->ann, "updates-on van Position");
    prepare_relay(stage->bob, stage->cid, stage->ann);
    slow_regions_down("local1", "local0");

    move(stage->bob, region, EAST);
    relay(stage->bob, stage->cid);
    expect_line(stage->ann, "updates-off van Position");
    expect_line(stage->ann, "receive Chatter Text=moved");
}

/* In distributed mode such a move is ordered only with what shares its link, as a registration is. */
CENTRAL(a_moved_update_region_outruns_word_of_it_through_a_third_federate)
{
    struct van van = park_van(stage->ann, WEST);
    watch(stage->bob, EAST);
    prepare_relay(stage->ann, stage->cid, stage->bob);
    slow_regions_down("local0", "local1");

    move(stage->ann, van.region, EAST);
    relay(stage->ann, stage->cid);
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "receive Chatter Text=moved");
}

IN_EACH_MODE(a_moved_update_region_comes_before_synchronization)
{
    struct van van = park_van(stage->ann, WEST);
    watch(stage->bob, EAST);
    slow_regions_down("local0", "local1");
    move(stage->ann, van.region, EAST);
    probes_fence(stage->ann, stage->bob, NULL);
    assert_string_equal(probe_next(stage->bob, 0) ?: "", "discover van Vehicle");
}

/* The subscription region stays in its cells, so under a grid only the update region is news. */
IN_EACH_MODE(a_commit_with_a_subscription_region_is_in_force_as_a_whole_when_it_returns)
{
    struct van van = park_van(stage->ann, WEST);
    hy_region both[] = {van.region, watch(stage->ann, EAST)};
    watch(stage->bob, EAST);
    slow_regions_down("local0", "local1");

    assert_ok(hy_set_range(stage->ann->rti, both[0], dimension_x(stage->ann), EAST, EAST + WIDTH));
    assert_ok(hy_set_range(stage->ann->rti, both[1], dimension_x(stage->ann), EAST, EAST + WIDTH - 1));
    assert_ok(hy_commit_regions(stage->ann->rti, both, 2));
    assert_string_equal(probe_next(stage->bob, (double)SLOW / SIM_SECOND / 2) ?: "", "discover van Vehicle");
}

IN_EACH_MODE(discovery_and_scope_come_before_the_first_reflection)
{
    assert_ok(hy_enable_scope_advisories(stage->bob->rti));
    struct van van = park_van(stage->ann, WEST);
    watch(stage->bob, EAST);
    slow_down("ddms", "local1");
    slow_down("ooms", "local1");

    assert_ok(probe_update(stage->ann, van.instance, "Position=west", HY_NO_TIME));
    move(stage->ann, van.region, EAST);
    assert_ok(probe_update(stage->ann, van.instance, "Position=east", HY_NO_TIME));
    move(stage->ann, van.region, MIDDLE);
    assert_ok(probe_update(stage->ann, van.instance, "Position=middle", HY_NO_TIME));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "in-scope van Position");
    expect_line(stage->bob, "reflect van Position=east");
    expect_line(stage->bob, "out-of-scope van Position");
    expect_silence(stage);
}

/* ---- An attribute that has regions never appears with the default region, at which cid would discover it. */

static void transfer(struct van van, struct probe *from, struct probe *to)
{
    assert_ok(hy_acquire(to->rti, van.instance, position(to), 1, HY_NO_TAG));
    expect_line(from, "release van Position");
    assert_ok(hy_divest(from->rti, van.instance, position(from), 1));
    expect_line(to, "acquired van Position");
}

/* ann has it in the west, and bob takes it to the middle. */
static void hand_over(struct stage *stage, struct van van)
{
    struct probe *bob = stage->bob;
    probe_publish(bob, "Vehicle", "Position");
    watch(bob, WEST);
    expect_line(bob, "discover van Vehicle");
    hy_attribute_regions pair = position_at(bob, MIDDLE);
    assert_ok(hy_associate_regions(bob->rti, van.instance, &pair, 1));
    transfer(van, stage->ann, bob);
}

static void transfer_unseen(struct stage *stage, const char *slow_way)
{
    struct van van = park_van(stage->ann, WEST);
    hy_region region = watch(stage->cid, EAST);
    slow_down(slow_way, "local2");
    hand_over(stage, van);
    assert_ok(probe_update(stage->bob, van.instance, "Position=unseen", HY_NO_TIME));
    expect_silence(stage);

    move(stage->cid, region, MIDDLE);
    expect_line(stage->cid, "discover van Vehicle");
}

IN_EACH_MODE(a_new_owner_has_its_prior_association_though_its_link_is_slow)
{
    transfer_unseen(stage, "local1");
}

IN_EACH_MODE(a_new_owner_has_its_prior_association_though_the_ddms_is_slow)
{
    transfer_unseen(stage, "ddms");
}

IN_EACH_MODE(an_old_owner_keeps_its_association_until_the_transfer_is_known)
{
    transfer_unseen(stage, "ooms");
}

/* Its association has ended, so here the default region is right from the start. */
IN_EACH_MODE(an_owner_that_takes_an_attribute_back_does_not_appear_where_it_was)
{
    struct van van = park_van(stage->ann, WEST);
    hand_over(stage, van);
    assert_ok(hy_enable_scope_advisories(stage->cid->rti));
    watch(stage->cid, MIDDLE);
    expect_line(stage->cid, "discover van Vehicle");
    expect_line(stage->cid, "in-scope van Position");
    slow_regions_down("local0", "local2");

    transfer(van, stage->bob, stage->ann);
    expect_silence(stage);
}

IN_EACH_MODE(an_owner_that_resigns_keeps_its_association_until_the_divestiture_is_known)
{
    park_van(stage->ann, WEST);
    watch(stage->cid, EAST);
    slow_down("ooms", "local2");
    assert_ok(hy_resign(stage->ann->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    expect_silence(stage);
}

IN_EACH_MODE(a_late_local_service_gets_an_instance_with_its_association)
{
    park_van(stage->ann, WEST);
    slow_regions_down("local0", "local3");
    struct probe *dot = probe_join(sim_settings(3), FEDERATION, "dot");
    hy_region region = watch(dot, EAST);
    assert_null(probe_next(dot, 5));
    move(dot, region, WEST);
    expect_line(dot, "discover van Vehicle");
    probe_close(dot);
}

/* ---- A Local Service that is lost takes its regions along. */

static hy_ddm_statistics statistics(struct probe *probe)
{
    hy_ddm_statistics counts = {0};
    assert_ok(hy_get_ddm_statistics(probe->rti, &counts));
    return counts;
}

static void lose_bob(struct stage *stage)
{
    machine_kill(sim_local(1));
    probe_close(stage->bob);
    stage->bob = NULL;
    sim_sleep(2 * SIM_SECOND * LEASE_SECONDS);
}

IN_EACH_MODE(a_lost_local_service_takes_its_subscription_regions_along)
{
    assert_ok(hy_enable_attribute_advisories(stage->ann->rti));
    struct van van = park_van(stage->ann, WEST);
    watch(stage->bob, WEST);
    expect_line(stage->ann, "updates-on van Position");
    lose_bob(stage);
    expect_line(stage->ann, "updates-off van Position");

    machine_restart(sim_local(1));
    sim_await_ready(sim_local(1));
    stage->bob = probe_join(sim_settings(1), FEDERATION, "bob");
    watch(stage->bob, EAST);
    move(stage->ann, van.region, MIDDLE);
    move(stage->ann, van.region, WEST);
    assert_ok(probe_update(stage->ann, van.instance, "Position=unseen", HY_NO_TIME));
    expect_silence(stage);
    assert_int_equal(statistics(stage->ann).messages_sent, 0);
}

/* ann keeps the privilege to delete, so the van outlives bob. */
IN_EACH_MODE(a_lost_local_service_takes_its_update_regions_along)
{
    hand_over(stage, park_van(stage->ann, WEST));
    hy_region region = watch(stage->cid, EAST);
    assert_ok(hy_enable_scope_advisories(stage->ann->rti));
    watch(stage->ann, MIDDLE);
    expect_line(stage->ann, "in-scope van Position");
    slow_down("ooms", "local2");
    lose_bob(stage);

    probes_fence(stage->ann, stage->cid, NULL);
    const char *first = probe_next(stage->ann, 0) ?: "", *second = probe_next(stage->ann, 0) ?: "";
    assert_string_equal(strcmp(first, "offered van Position") ? first : second, "out-of-scope van Position");
    move(stage->cid, region, MIDDLE);
    assert_null(probe_next(stage->cid, 5));
}

IN_EACH_MODE(a_commit_outlasts_a_local_service_that_is_lost_meanwhile)
{
    park_van(stage->ann, WEST);
    hy_region region = watch(stage->cid, EAST);
    machine_kill(sim_local(1));
    move(stage->cid, region, WEST);
    expect_line(stage->cid, "discover van Vehicle");
}

/* ---- Costs */

IN_EACH_MODE(setting_a_range_and_committing_an_update_region_wait_for_no_reply)
{
    struct van van = park_van(stage->ann, WEST);
    hy_region watched = watch(stage->ann, WEST);
    watch(stage->bob, EAST);
    network_set_delay(sim_local(0)->place, fiber_place(fiber_current()), SLOW);

    uint64_t began = sim_now();
    for (unsigned lower = 0; lower < EAST; lower++)
        assert_ok(hy_set_range(stage->ann->rti, watched, dimension_x(stage->ann), lower, lower + WIDTH));
    move(stage->ann, van.region, MIDDLE);
    move(stage->ann, van.region, EAST);
    assert_int_equal(sim_now() - began, 0);
    expect_line(stage->bob, "discover van Vehicle");

    began = sim_now();
    move(stage->ann, watched, MIDDLE);
    assert_true(sim_now() - began >= SLOW);
}

static uint64_t calls_to_managers(void)
{
    const struct contract *const contracts[] = {&index_contract, &fms_contract, &dms_contract,
                                                &ooms_contract,  &tms_contract, &ddms_contract};
    uint64_t calls = 0;
    for (size_t i = 0; i < COUNT_OF(contracts); i++)
        for (size_t operation = 0; operation < contracts[i]->operation_count; operation++)
            calls += network_count(contracts[i]->operations[operation]);
    return calls;
}

/* It is all over before the first renewal of a lease. */
DISTRIBUTED(a_distributed_commit_touches_no_management_service)
{
    assert_ok(hy_enable_scope_advisories(stage->bob->rti));
    struct van van = park_van(stage->ann, WEST);
    hy_region region = watch(stage->bob, EAST);
    sim_sleep(SLOW);
    uint64_t calls = calls_to_managers();
    assert_int_not_equal(calls, 0);

    move(stage->bob, region, WEST);
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "in-scope van Position");
    move(stage->ann, van.region, EAST);
    expect_line(stage->bob, "out-of-scope van Position");
    sim_sleep(SLOW);
    assert_int_equal(calls_to_managers(), calls);
}

IN_EACH_MODE(an_update_goes_only_where_it_overlaps_a_subscription)
{
    struct van van = park_van(stage->ann, WEST);
    watch(stage->bob, MIDDLE);
    watch(stage->cid, EAST);
    assert_ok(probe_update(stage->ann, van.instance, "Position=west", HY_NO_TIME));
    expect_silence(stage);
    assert_int_equal(network_count(&peer_update_type), 0);

    move(stage->ann, van.region, EAST);
    assert_ok(probe_update(stage->ann, van.instance, "Position=east", HY_NO_TIME));
    expect_line(stage->cid, "discover van Vehicle");
    expect_line(stage->cid, "reflect van Position=east");
    expect_silence(stage);
    assert_int_equal(network_count(&peer_update_type), 1);
    assert_int_equal(statistics(stage->ann).messages_sent, 1);
    assert_int_equal(statistics(stage->ann).messages_discarded, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_moved_subscription_outruns_word_of_it_through_a_third_federate),
        cmocka_unit_test(advice_to_turn_updates_off_outruns_word_of_the_move),
        cmocka_unit_test(a_moved_update_region_outruns_word_of_it_through_a_third_federate),
        cmocka_unit_test(a_moved_update_region_comes_before_synchronization),
        cmocka_unit_test(a_commit_with_a_subscription_region_is_in_force_as_a_whole_when_it_returns),
        cmocka_unit_test(discovery_and_scope_come_before_the_first_reflection),
        cmocka_unit_test(a_new_owner_has_its_prior_association_though_its_link_is_slow),
        cmocka_unit_test(a_new_owner_has_its_prior_association_though_the_ddms_is_slow),
        cmocka_unit_test(an_old_owner_keeps_its_association_until_the_transfer_is_known),
        cmocka_unit_test(an_owner_that_takes_an_attribute_back_does_not_appear_where_it_was),
        cmocka_unit_test(an_owner_that_resigns_keeps_its_association_until_the_divestiture_is_known),
        cmocka_unit_test(a_late_local_service_gets_an_instance_with_its_association),
        cmocka_unit_test(a_lost_local_service_takes_its_subscription_regions_along),
        cmocka_unit_test(a_lost_local_service_takes_its_update_regions_along),
        cmocka_unit_test(a_commit_outlasts_a_local_service_that_is_lost_meanwhile),
        cmocka_unit_test(setting_a_range_and_committing_an_update_region_wait_for_no_reply),
        cmocka_unit_test(a_distributed_commit_touches_no_management_service),
        cmocka_unit_test(an_update_goes_only_where_it_overlaps_a_subscription),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
