/* The creator's choice of matcher and mode, and what each costs in traffic. */
#include "base/memory.h"
#include "tests/behaviour/cast.h"

static const char *matcher_of(struct probe *probe)
{
    const char *name = NULL;
    assert_ok(hy_get_matcher(probe->rti, &name));
    return name;
}

/* With two cells along each dimension, the grids cannot tell any two places of the west apart. */
static void play_a_voyage(void)
{
    probe_publish(ann, "Ship", "Position");
    cast_publish_interaction(ann, "Flare");
    hy_region eye = probe_watch(bob, "Ship", "Position", "X=10..20 Y=10..20"), spot = probe_region(ann, "X=9..10");
    probe_listen(cid, "Flare", "X=0..10 Vast=0..9223372036854775808");
    hy_instance ship = probe_register_in(ann, "Ship", "ship", "Position", REGIONS(spot));
    assert_ok(probe_update(ann, ship, "Position=1", HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=1", REGIONS(spot), HY_NO_TIME));
    probe_move(ann, spot, "X=10..11");
    assert_ok(probe_update(ann, ship, "Position=2", HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=2", REGIONS(spot), HY_NO_TIME));
    expect_line(cid, "receive Flare Text=1");
    expect_line(bob, "discover ship Ship");
    expect_line(bob, "in-scope ship Position");
    expect_line(bob, "reflect ship Position=2");

    probe_move(bob, eye, "X=60..70");
    expect_line(bob, "out-of-scope ship Position");
    assert_ok(probe_update(ann, ship, "Position=3", HY_NO_TIME));
    probe_move(ann, spot, "X=69..80");
    assert_ok(probe_update(ann, ship, "Position=4", HY_NO_TIME));
    expect_line(bob, "in-scope ship Position");
    expect_line(bob, "reflect ship Position=4");
}

BEHAVIOUR_FROM_SCRATCH(the_callbacks_are_the_same_under_every_matcher_and_mode)
{
    static const char *const matchers[] = {"region", "grid", "dynamic-grid", "hybrid",
                                           "raczy",  "sort", "incremental",  "p-pruning"};
    for (size_t i = 0; i < 2 * COUNT_OF(matchers); i++) {
        const char *matcher = matchers[i / 2], *mode = i % 2 ? "central" : "distributed";
        cast_open_chart(pool_format(&ann->pool, "ddm=%s;ddm.mode=%s;ddm.cells=2", matcher, mode),
                        "<attributeScopeAdvisory isEnabled='true'/>");
        assert_string_equal(matcher_of(ann), matcher);
        assert_string_equal(matcher_of(bob), matcher);
        play_a_voyage();
        cast_close();
    }
}

/* ---- Statistics */

/* bob's region moves twice and ann's three times, all in the west. Of her four messages with regions, two overlap. */
static void cause_traffic(const char *matching)
{
    cast_open_chart(matching, "");
    probe_publish(ann, "Ship", "Position");
    cast_publish_interaction(ann, "Flare");
    hy_region eye = probe_watch(bob, "Ship", "Position", "X=10..20"), spot = probe_region(ann, "X=10..11");
    probe_listen(bob, "Flare", "X=10..20");
    hy_instance ship = probe_register_in(ann, "Ship", "ship", "Position", REGIONS(spot));
    expect_line(bob, "discover ship Ship");
    probe_move(bob, eye, "X=10..21");
    probe_move(bob, eye, "X=10..22");
    probe_move(ann, spot, "X=11..12");
    assert_ok(probe_update(ann, ship, "Position=1", HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=1", REGIONS(spot), HY_NO_TIME));
    assert_ok(probe_send(ann, "Flare", "Text=2", HY_NO_TIME));
    probe_move(ann, spot, "X=30..31");
    probe_move(ann, spot, "X=31..32");
    assert_ok(probe_update(ann, ship, "Position=3", HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=3", REGIONS(spot), HY_NO_TIME));
    expect_line(bob, "reflect ship Position=1");
    expect_line(bob, "receive Flare Text=1");
    expect_line(bob, "receive Flare Text=2");
    expect_silence();
}

static void check_statistics(struct probe *asker, hy_ddm_statistics expected)
{
    hy_ddm_statistics got;
    assert_ok(hy_get_ddm_statistics(asker->rti, &got));
    assert_int_equal(got.region_updates, expected.region_updates);
    assert_int_equal(got.update_region_moves, expected.update_region_moves);
    assert_int_equal(got.messages_sent, expected.messages_sent);
    assert_int_equal(got.messages_discarded, expected.messages_discarded);
}

BEHAVIOUR_FROM_SCRATCH(exact_matching_tells_of_every_move_and_sends_only_what_is_wanted)
{
    cause_traffic("ddm=region");
    uint64_t peers = world_local_services() > 3 ? 2 : world_local_services() - 1, is_apart = peers > 0;
    hy_ddm_statistics expected = {2 * peers, 2 * is_apart, 2 * is_apart, 0};
    check_statistics(ann, expected);
    check_statistics(bob, expected);
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    check_statistics(cid, expected);
}

BEHAVIOUR_FROM_SCRATCH(a_grid_tells_of_no_move_within_a_cell_and_discards_on_arrival)
{
    cause_traffic("ddm=grid;ddm.cells=2");
    uint64_t is_apart = world_local_services() > 1;
    check_statistics(cid, (hy_ddm_statistics){0, 3 * is_apart, 4 * is_apart, 2 * is_apart});
}
