/* Regions where they meet other services: deletions that wait for their time, FOM modules that come late, and time
 * algorithms whose grants do not share a link with the data. */
#include <stdio.h>

#include "base/memory.h"
#include "services/common/service.h"
#include "tests/simulated/stage.h"
#include "tests/support/probe_lines.h"
#include "tests/support/probe_regions.h"

#define IN_EACH_MODE(name) STAGED_BY(stage_play_in_each_mode, name)

/* ---- An instance whose removal has not reached everyone */

/* ann may delete the van, and bob owns its Position, in the west. cid knows it, and looks east. */
static hy_instance share_van(struct stage *stage, hy_region *west)
{
    struct probe *ann = stage->ann, *bob = stage->bob, *cid = stage->cid;
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    probe_subscribe(bob, "Vehicle", "Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    expect_line(bob, "discover van Vehicle");
    expect_line(cid, "discover van Vehicle");
    probe_watch(cid, "Vehicle", "Position", "X=80..90");
    *west = probe_region(bob, "X=0..10");
    probe_associate(bob, van, "Position", REGIONS(*west));
    probe_publish(bob, "Vehicle", "Position");
    assert_ok(hy_acquire(bob->rti, van, probe_attributes(bob, "Vehicle", "Position").items, 1, HY_NO_TAG));
    expect_line(bob, "acquired van Position");
    return van;
}

static void delete_later(struct stage *stage, hy_instance van)
{
    probe_regulate(stage->ann, 1);
    probe_constrain(stage->bob);
    probe_constrain(stage->cid);
    assert_ok(hy_enable_asynchronous_delivery(stage->cid->rti));
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, hy_float64(50), &stage->ann->retraction));
    probes_fence(stage->ann, stage->bob, stage->cid, NULL);
}

static void expect_unseen(struct stage *stage, hy_instance van)
{
    assert_ok(probe_update(stage->bob, van, "Position=west", HY_NO_TIME));
    probes_fence(stage->bob, stage->cid, NULL);
    expect_no_line(stage->cid);
}

IN_EACH_MODE(an_owner_keeps_its_regions_until_a_deletion_reaches_it)
{
    hy_region west;
    hy_instance van = share_van(stage, &west);
    delete_later(stage, van);
    expect_unseen(stage, van);
    assert_fails(hy_delete_region(stage->bob->rti, west), HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, "van");

    probe_associate(stage->bob, van, "Position", REGIONS(probe_region(stage->bob, "X=85..86")));
    assert_ok(probe_update(stage->bob, van, "Position=east", HY_NO_TIME));
    expect_line(stage->cid, "reflect van Position=east");
}

IN_EACH_MODE(a_region_is_free_once_the_removal_has_been_consumed)
{
    hy_region west;
    hy_instance van = share_van(stage, &west);
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(stage->bob, "remove van");
    assert_ok(hy_delete_region(stage->bob->rti, west));
}

IN_EACH_MODE(an_owner_is_refused_at_once_after_anothers_deletion_is_retracted)
{
    hy_region west;
    hy_instance van = share_van(stage, &west);
    delete_later(stage, van);
    assert_ok(hy_retract(stage->ann->rti, stage->ann->retraction));
    probes_fence(stage->ann, stage->bob, stage->cid, NULL);
    assert_fails(probe_update(stage->bob, van, "Position=west", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Position");
    assert_ok(hy_delete_region(stage->bob->rti, west));
}

/* ---- Modules that a joiner brings */

#define DEPTH(bound) "<dimensions><dimension><name>Depth</name>" bound "</dimension></dimensions>"
#define PING                                                                                             \
    "<interactions><interactionClass><name>HLAinteractionRoot</name><interactionClass><name>Ping</name>" \
    "<dimensions><dimension>Depth</dimension></dimensions><parameter><name>Text</name></parameter>"      \
    "</interactionClass></interactionClass></interactions>"
#define MODULE(tables) "<objectModel>" tables "</objectModel>"

static void visit_with(void *module)
{
    struct probe *dot = probe_connect(sim_settings(3));
    assert_ok(
        hy_join_with(dot->rti, FEDERATION, "dot", "", &(hy_module){"late", module, strlen(module)}, 1, &dot->handle));
    probe_close(dot);
}

IN_EACH_MODE(a_range_is_judged_by_the_bound_that_a_later_module_gives)
{
    struct probe *ann = stage->ann;
    visit_with(MODULE(DEPTH("")));
    hy_region region = probe_region(ann, "Depth=0..10");
    visit_with(MODULE(DEPTH("<upperBound>20</upperBound>")));
    probes_fence(ann, NULL);
    assert_fails(hy_set_range(ann->rti, region, probe_dimension(ann, "Depth"), 0, 21), HY_INVALID_RANGE_BOUND, "Depth");
}

IN_EACH_MODE(a_region_on_a_new_dimension_does_not_outrun_its_module)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    slow_down("dms", "local1");
    struct fiber *visitor = fiber_start(sim_place("dot"), visit_with, MODULE(PING DEPTH("")));
    for (hy_dimension depth; hy_get_dimension(ann->rti, "Depth", &depth);)
        sim_sleep(SIM_MS);
    probe_listen(ann, "Ping", "Depth=0..10");
    fiber_join(visitor);

    assert_ok(hy_publish_interaction(bob->rti, probe_interaction(bob, "Ping")));
    assert_ok(probe_send_in(bob, "Ping", "Text=hi", REGIONS(probe_region(bob, "Depth=1..2")), HY_NO_TIME));
    expect_line(ann, "receive Ping Text=hi");
}

/* ---- Time steps */

static void step_to(struct probe *ann, struct probe *bob, double time)
{
    assert_ok(hy_request_time_advance(ann->rti, hy_float64(time)));
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(time)));
    expect_line(ann, "grant %g", time);
}

/* Returns whether bob has discovered the van by his next grant. */
static bool discovers_by_grant(struct probe *bob)
{
    bool has_discovered = false;
    for (const char *line; (line = probe_next(bob, 10)) && strncmp(line, "grant", strlen("grant")) != 0;)
        has_discovered |= !strcmp(line, "discover van Vehicle");
    return has_discovered;
}

/* The van comes into bob's region in one step, and he looks away in the next. Everything lies in one cell. */
static void glimpse(const char *time_algorithm, uint64_t seed)
{
    char settings[160];
    sim_begin((struct sim_plan){seed, 2, .weather = FAIR_WEATHER});
    snprintf(settings, sizeof settings, "%s;tm=%s;ddm=grid;ddm.cells=1", sim_settings(0), time_algorithm);
    struct probe *ann = probe_join(settings, FEDERATION, "ann"), *bob = probe_join(sim_settings(1), FEDERATION, "bob");
    probe_regulate(ann, 1);
    probe_regulate(bob, 1);
    probe_constrain(ann);
    probe_constrain(bob);
    hy_region spot = probe_region(ann, "X=20..21"), view = probe_watch(bob, "Vehicle", "Position", "X=0..10");
    probe_publish(ann, "Vehicle", "Position");
    probe_register_in(ann, "Vehicle", "van", "Position", REGIONS(spot));
    slow_down("local0", "local1");

    probe_move(ann, spot, "X=5..6");
    step_to(ann, bob, 2);
    bool has_discovered = discovers_by_grant(bob);
    probe_move(bob, view, "X=30..40");
    step_to(ann, bob, 4);
    assert_true(discovers_by_grant(bob) || has_discovered);
    probe_close(ann);
    probe_close(bob);
    sim_end();
}

static void a_move_that_a_grid_hides_does_not_overtake_an_earlier_time_step(void **state)
{
    struct seeds seeds = sim_seeds(3);
    (void)state;
    for (const char *const *algorithm = settings_time_algorithms; *algorithm; algorithm++)
        for (uint64_t seed = seeds.first; seed <= seeds.last; seed++)
            glimpse(*algorithm, seed);
}

/* ---- Sizes */

/* A million uses in one message would be over the limit of a SOAP body. */
static void news_of_zones_with_many_uses_is_sent_in_small_parts(void **state)
{
    enum { ZONES = 5000, USES = 200, MOST_USES = 100000 };
    static struct zone_news news[ZONES];
    (void)state;
    for (size_t i = 0; i < ZONES; i++)
        news[i].uses.count = USES;
    size_t sent = 0;
    for (struct zone_news_list rest = {news, ZONES}; rest.count;) {
        struct zone_news_list part = zones_take_part(&rest);
        assert_ptr_equal(part.items, news + sent);
        assert_in_range(part.count * USES, USES, MOST_USES);
        sent += part.count;
    }
    assert_int_equal(sent, ZONES);
}

/* ---- Many regions */

enum { MANY = 3000 };

static void make_many(struct probe *probe, hy_region regions[MANY])
{
    for (size_t i = 0; i < MANY; i++)
        regions[i] = probe_draft_region(probe, "X=0..1");
    assert_ok(hy_commit_regions(probe->rti, regions, MANY));
}

static void handles_stay_apart_from_one_block_to_the_next(void **state)
{
    static hy_region all[2 * MANY];
    struct pool pool = {0};
    (void)state;
    sim_begin((struct sim_plan){1, 2, .weather = FAIR_WEATHER});
    struct probe *ann = probe_join(sim_settings(0), FEDERATION, "ann"),
                 *bob = probe_join(sim_settings(1), FEDERATION, "bob");
    make_many(ann, all);
    make_many(bob, all + MANY);
    assert_int_equal(handles_union(&pool, NO_HANDLES, (struct handle_list){all, COUNT_OF(all)}).count, COUNT_OF(all));
    for (size_t i = 1022; i < 1027; i++)
        assert_fails(hy_delete_region(bob->rti, all[i]), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    pool_free(&pool);
    probe_close(ann);
    probe_close(bob);
    sim_end();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(handles_stay_apart_from_one_block_to_the_next),
        cmocka_unit_test(an_owner_keeps_its_regions_until_a_deletion_reaches_it),
        cmocka_unit_test(a_region_is_free_once_the_removal_has_been_consumed),
        cmocka_unit_test(an_owner_is_refused_at_once_after_anothers_deletion_is_retracted),
        cmocka_unit_test(a_range_is_judged_by_the_bound_that_a_later_module_gives),
        cmocka_unit_test(a_region_on_a_new_dimension_does_not_outrun_its_module),
        cmocka_unit_test(a_move_that_a_grid_hides_does_not_overtake_an_earlier_time_step),
        cmocka_unit_test(news_of_zones_with_many_uses_is_sent_in_small_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
