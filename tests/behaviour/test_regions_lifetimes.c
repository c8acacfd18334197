/* What becomes of regions and associations when owners, instances and federates come and go, and in a save. */
#include "tests/behaviour/saves.h"
#include "tests/support/probe_lines.h"

static hy_instance ship;
static hy_region spot;

/* The arguments of an ownership service, for the ship's Position. */
#define POSITION(probe) (probe)->rti, ship, &(hy_attribute){cast_attribute(probe, "Ship", "Position")}, 1

/* ann's ship lies in the west, where bob sees it. cid looks east, and does not. */
static void launch(void)
{
    probe_publish(ann, "Ship", "Position");
    probe_watch(bob, "Ship", "Position", "X=0..10");
    probe_watch(cid, "Ship", "Position", "X=90..100");
    spot = probe_region(ann, "X=0..1");
    ship = probe_register_in(ann, "Ship", "ship", "Position", REGIONS(spot));
    expect_line(bob, "discover ship Ship");
}

static void update(struct probe *owner, const char *values)
{
    assert_ok(probe_update(owner, ship, values, HY_NO_TIME));
}

/* ---- Ownership */

static void hand_over(struct probe *owner, struct probe *taker)
{
    const hy_attribute *divested;
    size_t count;
    probe_publish(taker, "Ship", "Position");
    assert_ok(hy_acquire(POSITION(taker), HY_NO_TAG));
    expect_line(owner, "release ship Position");
    assert_ok(hy_divest_if_wanted(POSITION(owner), &divested, &count));
    expect_line(taker, "acquired ship Position");
}

BEHAVIOUR_ON_THE_CHART(a_new_owner_has_the_default_region)
{
    launch();
    hand_over(ann, bob);
    expect_line(cid, "discover ship Ship");
    update(bob, "Position=1");
    expect_line(cid, "reflect ship Position=1");

    hand_over(bob, ann);
    update(ann, "Position=2");
    expect_line(bob, "reflect ship Position=2");
    expect_line(cid, "reflect ship Position=2");
    assert_ok(hy_delete_region(ann->rti, spot));
}

BEHAVIOUR_ON_THE_CHART(an_association_made_beforehand_takes_effect_with_the_acquisition)
{
    launch();
    hy_region middle = probe_region(bob, "X=50..51");
    probe_watch(ann, "Ship", "Position", "X=40..60");
    cast_join(dot);
    probe_watch(dot, "Ship", "Position", "X=40..60");
    probe_associate(bob, ship, "Position", REGIONS(middle));
    assert_fails(hy_delete_region(bob->rti, middle), HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, "'ship'");
    update(ann, "Position=1");
    expect_line(bob, "reflect ship Position=1");
    expect_silence();

    hand_over(ann, bob);
    expect_line(dot, "discover ship Ship");
    update(bob, "Position=2");
    expect_line(ann, "reflect ship Position=2");
    expect_line(dot, "reflect ship Position=2");
    expect_silence();
    probe_move(bob, middle, "X=99..100");
    expect_line(cid, "discover ship Ship");
}

BEHAVIOUR_ON_THE_CHART(an_attribute_that_is_given_up_leaves_its_regions)
{
    launch();
    assert_ok(hy_enable_scope_advisories(bob->rti));
    expect_line(bob, "in-scope ship Position");
    assert_ok(hy_divest(POSITION(ann)));
    expect_line(bob, "out-of-scope ship Position");
    assert_ok(hy_delete_region(ann->rti, spot));
    expect_silence();

    spot = probe_region(ann, "X=5..6");
    probe_associate(ann, ship, "Position", REGIONS(spot));
    expect_silence();
    assert_ok(hy_acquire_if_available(POSITION(ann)));
    expect_line(ann, "acquired ship Position");
    expect_line(bob, "in-scope ship Position");
    assert_ok(hy_unpublish_object_class(ann->rti, probe_class(ann, "Ship")));
    expect_line(bob, "out-of-scope ship Position");
    assert_ok(hy_delete_region(ann->rti, spot));
}

/* ---- Deletion */

static hy_region associate_bobs_region(void)
{
    hy_region region = probe_region(bob, "X=50..51");
    probe_associate(bob, ship, "Position", REGIONS(region));
    return region;
}

BEHAVIOUR_ON_THE_CHART(associations_end_when_a_federate_stops_knowing_the_instance)
{
    launch();
    hy_region bobs = associate_bobs_region();
    assert_ok(hy_delete_instance_locally(bob->rti, ship));
    assert_ok(hy_delete_region(bob->rti, bobs));
    probe_move(ann, spot, "X=50..51");
    update(ann, "Position=1");
    expect_silence();
    probe_move(ann, spot, "X=0..1");
    update(ann, "Position=2");
    expect_line(bob, "discover ship Ship");
    expect_line(bob, "reflect ship Position=2");

    bobs = associate_bobs_region();
    assert_ok(hy_delete_instance(ann->rti, ship, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_ok(hy_delete_region(ann->rti, spot));
    expect_line(bob, "remove ship");
    assert_ok(hy_delete_region(bob->rti, bobs));
}

BEHAVIOUR_ON_THE_CHART(an_instance_whose_deletion_is_retracted_has_the_default_region)
{
    hy_retraction deletion;
    launch();
    probe_regulate(ann, 1);
    probe_constrain(bob);
    assert_ok(hy_enable_asynchronous_delivery(bob->rti));
    assert_ok(hy_delete_instance(ann->rti, ship, HY_NO_TAG, hy_float64(5), &deletion));
    expect_silence();
    assert_ok(hy_retract(ann->rti, deletion));
    expect_line(cid, "discover ship Ship");
    update(ann, "Position=1");
    expect_line(bob, "reflect ship Position=1");
    expect_line(cid, "reflect ship Position=1");
    assert_ok(hy_delete_region(ann->rti, spot));
}

/* ---- Federates */

BEHAVIOUR_ON_THE_CHART(a_late_joiner_meets_the_regions_that_are_there)
{
    launch();
    cast_publish_interaction(ann, "Flare");
    probe_listen(cid, "Flare", "X=90..100");
    probe_move(ann, spot, "X=50..51");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    cast_join(dot);
    hy_region eye = probe_watch(dot, "Ship", "Position", "X=0..10");
    expect_silence();
    probe_move(dot, eye, "X=50..60");
    expect_line(dot, "discover ship Ship");

    hy_region east = probe_region(dot, "X=99..100");
    probe_publish(dot, "Ship", "Position");
    cast_publish_interaction(dot, "Flare");
    probe_register_in(dot, "Ship", "raft", "Position", REGIONS(eye));
    probe_register_in(dot, "Ship", "boat", "Position", REGIONS(east));
    expect_line(cid, "discover boat Ship");
    assert_ok(probe_send_in(dot, "Flare", "Text=1", REGIONS(eye), HY_NO_TIME));
    assert_ok(probe_send_in(dot, "Flare", "Text=2", REGIONS(east), HY_NO_TIME));
    expect_line(cid, "receive Flare Text=2");
}

BEHAVIOUR_ON_THE_CHART(the_regions_of_a_federate_that_resigns_or_is_lost_count_no_more)
{
    launch();
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    expect_line(ann, "updates-on ship Position");
    cast_drop(&bob);
    expect_line(ann, "updates-off ship Position");

    cast_join(dot);
    assert_ok(hy_enable_scope_advisories(dot->rti));
    probe_watch(dot, "Ship", "Position", "X=0..10");
    expect_line(dot, "discover ship Ship");
    expect_line(dot, "in-scope ship Position");
    expect_line(ann, "updates-on ship Position");
    assert_ok(hy_resign(ann->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    expect_line(dot, "out-of-scope ship Position");
    expect_silence();

    probe_publish(dot, "Ship", "Position");
    expect_line(dot, "offered ship HLAprivilegeToDeleteObject Position");
    assert_ok(hy_acquire_if_available(POSITION(dot)));
    expect_line(dot, "acquired ship Position");
    expect_line(cid, "discover ship Ship");
}

/* ---- Saves */

static hy_region ear, beforehand, draft;

static void save_regions(void)
{
    launch();
    cast_publish_interaction(ann, "Flare");
    assert_ok(hy_enable_scope_advisories(bob->rti));
    expect_line(bob, "in-scope ship Position");
    ear = probe_listen(bob, "Flare", "X=0..10 Y=0..10");
    beforehand = associate_bobs_region();
    draft = probe_draft_region(cid, "Vast=1..9223372036854775808");
    probe_set_ranges(ann, spot, "X=99..100");
    save("noon");
}

static void check_restored_regions(void)
{
    assert_string_equal(probe_ranges(ann, spot), "X=99..100");
    assert_string_equal(probe_ranges(bob, ear), "X=0..10 Y=0..10");
    assert_string_equal(probe_ranges(cid, draft), "Vast=1..9223372036854775808");
    assert_fails(hy_subscribe_interaction_with_regions(cid->rti, probe_interaction(cid, "Flare"), &draft, 1, false),
                 HY_INVALID_REGION, "commit");
    assert_fails(hy_delete_region(ann->rti, ear), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to");
    assert_fails(hy_delete_region(bob->rti, beforehand), HY_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, "'ship'");
    hy_region fresh = probe_region(ann, "X=10..11");
    assert_true(fresh != spot && fresh != ear && fresh != beforehand && fresh != draft);

    update(ann, "Position=1");
    assert_ok(probe_send_in(ann, "Flare", "Text=1", REGIONS(fresh), HY_NO_TIME));
    assert_ok(probe_send_in(ann, "Flare", "Text=2", REGIONS(spot), HY_NO_TIME));
    expect_line(bob, "reflect ship Position=1");
    expect_line(bob, "receive Flare Text=2");
    expect_silence();
    assert_ok(hy_commit_regions(ann->rti, &spot, 1));
    expect_line(bob, "out-of-scope ship Position");
    expect_line(cid, "discover ship Ship");
}

BEHAVIOUR_ON_THE_CHART(a_restore_brings_back_regions_and_their_uses)
{
    save_regions();
    hy_region later = probe_watch(cid, "Ship", "Position", "X=0..100");
    expect_line(cid, "discover ship Ship");
    probe_move(bob, ear, "X=10..20");
    probe_unassociate(ann, ship, "Position", REGIONS(spot));
    assert_ok(hy_delete_region(ann->rti, spot));
    assert_ok(hy_commit_regions(cid->rti, &draft, 1));
    expect_silence();

    restore("noon");
    assert_fails(hy_delete_region(cid->rti, later), HY_INVALID_REGION, "no region");
    check_restored_regions();
}

BEHAVIOUR_ON_THE_CHART(a_save_can_be_restored_under_another_matcher_and_mode)
{
    static const char *const others[] = {"ddm=dynamic-grid;ddm.cells=3", "ddm=p-pruning;ddm.mode=central"};
    save_regions();
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        cast_close();
        cast_open_chart(others[i], "");
        restore("noon");
        check_restored_regions();
    }
}
