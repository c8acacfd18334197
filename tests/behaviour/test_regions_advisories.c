/* Scope, relevance and update rates under regions. ann owns the ship; bob is at another Local Service, and cid at
 * hers. */
#include "tests/behaviour/cast.h"

static hy_instance ship;
static hy_region spot;

static void launch(const char *attributes)
{
    probe_publish(ann, "Ship", attributes);
    spot = probe_region(ann, "X=10..11");
    ship = probe_register_in(ann, "Ship", "ship", attributes, REGIONS(spot));
}

static void subscribe_with(struct probe *probe, const char *attributes, hy_region region, bool passive,
                           const char *rate)
{
    const hy_attribute_regions *pair = probe_pair(probe, "Ship", attributes, REGIONS(region));
    assert_ok(hy_subscribe_attributes_with_regions(probe->rti, probe_class(probe, "Ship"), pair, 1, passive, rate));
}

/* ---- Scope and relevance */

/* The watcher hears of scope, and ann of relevance, at the same moments. */
static void expect_overlap(struct probe *watcher, bool overlaps, const char *attributes)
{
    expect_line(watcher, "%s ship %s", overlaps ? "in-scope" : "out-of-scope", attributes);
    expect_line(ann, "updates-%s ship %s", overlaps ? "on" : "off", attributes);
}

static hy_region begin_to_watch(struct probe *watcher)
{
    assert_ok(hy_enable_scope_advisories(watcher->rti));
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    probe_watch(ann, "Ship", "Position Course", "X=0..100");
    launch("Position Course");
    hy_region eye = probe_watch(watcher, "Ship", "Position Course", "X=11..20");
    expect_silence();
    probe_move(watcher, eye, "X=10..20");
    expect_line(watcher, "discover ship Ship");
    expect_overlap(watcher, true, "Position Course");
    return eye;
}

static void check_advice_follows_overlap(struct probe *watcher)
{
    hy_region eye = begin_to_watch(watcher);
    probe_move(ann, spot, "X=19..20");
    probe_move(ann, spot, "X=20..21");
    expect_overlap(watcher, false, "Position Course");
    probe_unassociate(ann, ship, "Course", REGIONS(spot));
    expect_overlap(watcher, true, "Course");
    probe_move(ann, spot, "X=10..11");
    expect_overlap(watcher, true, "Position");
    probe_move(watcher, eye, "X=11..20");
    expect_overlap(watcher, false, "Position");
    probe_associate(ann, ship, "Course", REGIONS(spot));
    expect_overlap(watcher, false, "Course");
    probe_subscribe(watcher, "Ship", "Course");
    expect_overlap(watcher, true, "Course");
    probe_subscribe_in(watcher, "Ship", "Position", REGIONS(eye = probe_region(watcher, "X=0..100")));
    expect_overlap(watcher, true, "Position");
    probe_unsubscribe_in(watcher, "Ship", "Position", REGIONS(eye));
    expect_overlap(watcher, false, "Position");
}

BEHAVIOUR_ON_THE_CHART(scope_and_relevance_follow_the_overlap)
{
    check_advice_follows_overlap(bob);
}

BEHAVIOUR_ON_THE_CHART(advice_is_the_same_at_the_owners_local_service)
{
    check_advice_follows_overlap(cid);
}

static void swap(struct probe *probe, hy_region leaving, const char *away, hy_region coming, const char *here)
{
    probe_set_ranges(probe, leaving, away);
    probe_set_ranges(probe, coming, here);
    assert_ok(hy_commit_regions(probe->rti, (hy_region[]){leaving, coming}, 2));
    expect_silence();
}

BEHAVIOUR_ON_THE_CHART(an_attribute_that_passes_to_another_region_in_one_commit_stays_in_scope)
{
    hy_region eye = begin_to_watch(bob), other_eye = probe_watch(bob, "Ship", "Position Course", "X=80..90");
    hy_region other_spot = probe_region(ann, "X=50..51");
    probe_associate(ann, ship, "Position Course", REGIONS(other_spot));
    swap(bob, eye, "X=80..90", other_eye, "X=10..20");
    swap(bob, other_eye, "X=80..90", eye, "X=10..20");
    swap(ann, spot, "X=50..51", other_spot, "X=10..11");
    probe_move(ann, other_spot, "X=80..81");
}

BEHAVIOUR_FROM_SCRATCH(switches_that_are_enabled_late_tell_of_exact_overlaps_under_a_grid)
{
    cast_open_chart("ddm=grid;ddm.cells=2", "");
    launch("Position Course");
    hy_region near = probe_watch(bob, "Ship", "Course", "X=0..5"), eye = probe_watch(bob, "Ship", "Position", "X=0..5");
    probe_move(bob, eye, "X=10..20");
    expect_line(bob, "discover ship Ship");
    assert_ok(hy_enable_scope_advisories(bob->rti));
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    expect_overlap(bob, true, "Position");
    expect_silence();

    probe_move(bob, near, "X=0..11");
    expect_overlap(bob, true, "Course");
    assert_ok(hy_disable_attribute_advisories(ann->rti));
    probe_move(bob, eye, "X=11..20");
    expect_line(bob, "out-of-scope ship Position");
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    expect_line(ann, "updates-off ship Position");
}

BEHAVIOUR_ON_THE_CHART(registration_is_started_by_an_active_region_wherever_it_lies)
{
    hy_region eye = probe_region(bob, "X=90..100");
    assert_ok(hy_enable_class_advisories(ann->rti));
    launch("Position");
    subscribe_with(bob, "Position", eye, true, NULL);
    expect_silence();
    subscribe_with(bob, "Position", eye, false, NULL);
    expect_line(ann, "start Ship");
    probe_unsubscribe_in(bob, "Ship", "Position", REGIONS(eye));
    expect_line(ann, "stop Ship");
}

/* ---- Activity and rates */

BEHAVIOUR_ON_THE_CHART(an_owner_hears_of_the_highest_rate_among_the_active_regions_that_it_overlaps)
{
    hy_region wide = probe_region(bob, "X=0..50"), narrow = probe_region(bob, "X=20..30");
    assert_ok(hy_enable_attribute_advisories(ann->rti));
    launch("Wake");
    subscribe_with(bob, "Wake", narrow, false, "Often");
    subscribe_with(bob, "Wake", wide, true, NULL);
    expect_line(bob, "discover ship Ship");
    expect_silence();
    subscribe_with(bob, "Wake", wide, false, "Rare");
    expect_line(ann, "updates-on ship Wake /Rare");
    probe_move(ann, spot, "X=25..26");
    expect_line(ann, "updates-on ship Wake /Often");
    double rate = 0;
    assert_ok(hy_get_attribute_update_rate(ann->rti, ship, cast_attribute(ann, "Ship", "Wake"), &rate));
    assert_true(rate == 20);

    subscribe_with(bob, "Wake", narrow, true, "Often");
    expect_line(ann, "updates-on ship Wake /Rare");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_line(ann, "updates-off ship Wake");
}

static void update_wake(int first, int last)
{
    for (int i = first; i <= last; i++)
        assert_ok(probe_update(ann, ship, pool_format(&ann->pool, "Wake=%d", i), HY_NO_TIME));
}

BEHAVIOUR_ON_THE_CHART(an_update_is_reduced_to_the_highest_rate_among_the_regions_that_it_overlaps)
{
    launch("Wake");
    subscribe_with(bob, "Wake", probe_region(bob, "X=0..50"), false, "Rare");
    subscribe_with(bob, "Wake", probe_region(bob, "X=20..30"), true, NULL);
    expect_line(bob, "discover ship Ship");
    update_wake(1, 2);
    probe_move(ann, spot, "X=25..26");
    update_wake(3, 4);
    expect_line(bob, "reflect ship Wake=1");
    expect_line(bob, "reflect ship Wake=3");
    expect_line(bob, "reflect ship Wake=4");
}
