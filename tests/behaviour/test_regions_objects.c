/* 9.5 to 9.9 and 9.13: discovery, updates and requests. ann owns the ship; bob is at another Local Service, and cid at
 * hers. */
#include "tests/behaviour/cast.h"
#include "tests/support/probe_lines.h"

static hy_instance ship;
static hy_region spot;

static void launch(const char *attributes, const char *ranges)
{
    probe_publish(ann, "Ship", "Position Course Wake Call Flag");
    spot = probe_region(ann, ranges);
    ship = probe_register_in(ann, "Ship", "ship", attributes, REGIONS(spot));
}

static void update(const char *values)
{
    assert_ok(probe_update(ann, ship, values, HY_NO_TIME));
}

/* ---- Discovery */

static void check_discovery_when_either_side_moves(struct probe *watcher)
{
    hy_region eye = probe_watch(watcher, "Ship", "Position", "X=10..20 Y=10..20");
    launch("Position", "X=20..21 Y=10..11");
    hy_instance boat = probe_register_in(ann, "Ship", "boat", "Position", REGIONS(probe_region(ann, "X=70..71")));
    update("Position=1");
    expect_silence();
    probe_move(ann, spot, "X=19..20");
    update("Position=2");
    expect_line(watcher, "discover ship Ship");
    expect_line(watcher, "reflect ship Position=2");

    probe_move(watcher, eye, "X=70..80");
    expect_line(watcher, "discover boat Ship");
    update("Position=3");
    assert_ok(probe_update(ann, boat, "Position=4", HY_NO_TIME));
    expect_line(watcher, "reflect boat Position=4");
    probe_move(ann, spot, "X=79..80");
    update("Position=5");
    expect_line(watcher, "reflect ship Position=5");

    probe_move(watcher, eye, "X=0..1");
    probe_register_in(ann, "Ship", "raft", "Position", REGIONS(probe_region(ann, "X=0..1")));
    expect_line(watcher, "discover raft Ship");
    assert_ok(hy_delete_instance(ann->rti, ship, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(watcher, "remove ship");
}

BEHAVIOUR_ON_THE_CHART(an_instance_is_discovered_when_either_side_moves_and_stays_known)
{
    check_discovery_when_either_side_moves(bob);
}

BEHAVIOUR_ON_THE_CHART(discovery_is_the_same_at_the_owners_local_service)
{
    check_discovery_when_either_side_moves(cid);
}

BEHAVIOUR_ON_THE_CHART(the_default_region_overlaps_every_region_that_has_a_dimension)
{
    probe_subscribe(cid, "Ship", "Position");
    probe_watch(bob, "Ship", "Position Course", "");
    probe_watch(ann, "Ship", "Position Course", "X=0..100");
    launch("Position", "");
    update("Position=1 Course=1");
    expect_silence();

    probe_watch(bob, "Ship", "Position Course", "Y=5..6");
    expect_line(bob, "discover ship Ship");
    probe_associate(ann, ship, "Position", REGIONS(probe_region(ann, "X=0..100")));
    expect_line(cid, "discover ship Ship");
    update("Position=2 Course=2");
    expect_line(bob, "reflect ship Course=2");
    expect_line(cid, "reflect ship Position=2");
}

BEHAVIOUR_ON_THE_CHART(the_foms_range_fills_in_a_region_only_for_attributes_that_have_the_dimension)
{
    launch("Position Call", "X=0..10");
    hy_region eye = probe_watch(bob, "Ship", "Call", "X=0..10 Band=3..10");
    update("Call=1");
    expect_silence();
    probe_watch(cid, "Ship", "Position Call", "X=0..10");
    expect_line(cid, "discover ship Ship");
    probe_move(bob, eye, "Band=2..10");
    expect_line(bob, "discover ship Ship");

    probe_unassociate(ann, ship, "Call", REGIONS(spot));
    probe_associate(ann, ship, "Call", REGIONS(probe_region(ann, "X=0..10 Band=9..10")));
    update("Position=2 Call=2");
    expect_line(bob, "reflect ship Call=2");
    expect_line(cid, "reflect ship Position=2");
}

BEHAVIOUR_ON_THE_CHART(only_the_regions_of_the_nearest_subscribed_object_class_count)
{
    probe_watch(bob, "Ship", "Position", "X=0..10");
    probe_watch(cid, "Ship", "Position", "X=0..10");
    probe_watch(bob, "Ship.Tug", "Position Load", "X=90..100");
    probe_publish(ann, "Ship.Tug", "Position Load");
    spot = probe_region(ann, "X=0..1");
    ship = probe_register_in(ann, "Ship.Tug", "tug", "Position Load", REGIONS(spot));
    update("Position=1 Load=1");
    expect_line(cid, "discover tug Ship");
    expect_line(cid, "reflect tug Position=1");
    expect_silence();

    probe_watch(cid, "Ship.Tug", "Position Load", "X=90..100");
    probe_move(ann, spot, "X=99..100");
    update("Position=2 Load=2");
    expect_line(bob, "discover tug Tug");
    expect_line(bob, "reflect tug Position=2 Load=2");
    probe_move(ann, spot, "X=0..1");
    update("Position=3 Load=3");
    expect_line(cid, "reflect tug Position=3");
}

/* ---- Updates */

BEHAVIOUR_ON_THE_CHART(an_attribute_has_the_default_region_while_it_has_no_other)
{
    hy_region east = probe_region(ann, "X=90..100");
    probe_watch(bob, "Ship", "Position", "X=95..96");
    launch("Position", "X=0..10");
    probe_associate(ann, ship, "Position", REGIONS(east));
    expect_line(bob, "discover ship Ship");
    probe_unassociate(ann, ship, "Position", NO_REGIONS);
    update("Position=1");
    probe_unassociate(ann, ship, "Position", REGIONS(east));
    update("Position=2");
    probe_unassociate(ann, ship, "Position", REGIONS(spot));
    probe_associate(ann, ship, "Position", NO_REGIONS);
    update("Position=3");
    expect_line(bob, "reflect ship Position=1");
    expect_line(bob, "reflect ship Position=3");
}

BEHAVIOUR_ON_THE_CHART(attribute_subscriptions_with_and_without_regions_are_apart)
{
    hy_object_class class = probe_class(bob, "Ship");
    launch("Position Course", "X=0..10");
    probe_subscribe_in(cid, "Ship", "Position", NO_REGIONS);
    probe_subscribe(bob, "Ship", "Position Course");
    expect_line(bob, "discover ship Ship");
    hy_region eye = probe_watch(bob, "Ship", "Position Course", "X=0..10");
    probe_unsubscribe_in(bob, "Ship", "Course", REGIONS(eye));
    update("Position=1 Course=1");
    expect_line(bob, "reflect ship Position=1 Course=1");

    assert_ok(hy_unsubscribe_attributes(bob->rti, class, probe_attributes(bob, "Ship", "Position").items, 1));
    assert_ok(hy_unsubscribe_object_class(bob->rti, class));
    update("Position=2 Course=2");
    expect_line(bob, "reflect ship Position=2");
    probe_unsubscribe_in(bob, "Ship", "Position", REGIONS(eye));
    update("Position=3 Course=3");
}

BEHAVIOUR_FROM_SCRATCH(an_update_is_split_by_its_sets_of_regions_and_conveys_them)
{
    cast_open_chart(world_matching(), "<conveyRegionDesignatorSets isEnabled='true'/>");
    hy_region west = probe_region(ann, "X=0..10"), east = probe_region(ann, "X=90..100 Y=1..2");
    hy_attribute_regions pairs[] = {*probe_pair(ann, "Ship.Tug", "Position Course Call Load", REGIONS(west)),
                                    *probe_pair(ann, "Ship.Tug", "Course", REGIONS(east))};
    probe_publish(ann, "Ship.Tug", "Position Course Call Load Flag");
    probe_subscribe(cid, "Ship.Tug", "Position Course Call Load Flag");
    probe_watch(bob, "Ship.Tug", "Position Course", "X=95..96");
    assert_ok(hy_register_instance_with_regions(ann->rti, probe_class(ann, "Ship.Tug"), pairs, 2, NULL, &ship));
    const char *name;
    assert_ok(hy_get_instance_name(ann->rti, ship, &name));
    probe_remember(ann, ship, probe_class(ann, "Ship.Tug"), name);
    expect_line(bob, "discover %s Tug", name);
    expect_line(cid, "discover %s Tug", name);

    update("Position=1 Course=2 Call=3 Flag=4 Load=5");
    expect_line(bob, "reflect %s Course=2 (X=0..10) (X=90..100 Y=1..2)", name);
    expect_line(cid, "reflect %s Position=1 Load=5 (X=0..10)", name);
    expect_line(cid, "reflect %s Course=2 (X=0..10) (X=90..100 Y=1..2)", name);
    expect_line(cid, "reflect %s Call=3 (X=0..10 Band=0..3)", name);
    expect_line(cid, "reflect %s Flag=4", name);
}

/* ---- Time */

/* ann updates in the west at 5 and in the east at 6. While those wait, bob's region moves from west to east. */
static void update_ahead_of_a_move(void)
{
    launch("Position", "X=0..1");
    hy_region eye = probe_watch(bob, "Ship", "Position", "X=0..10");
    expect_line(bob, "discover ship Ship");
    probe_regulate(ann, 1);
    probe_constrain(bob);
    assert_ok(probe_update(ann, ship, "Position=west", hy_float64(5)));
    probe_move(ann, spot, "X=99..100");
    assert_ok(probe_update(ann, ship, "Position=east", hy_float64(6)));
    probe_move(ann, spot, "X=50..51");
    assert_ok(hy_disable_regulation(ann->rti));
    expect_silence();
    probe_move(bob, eye, "X=90..100");
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(9)));
}

BEHAVIOUR_ON_THE_CHART(a_stamped_update_is_judged_when_it_arrives)
{
    update_ahead_of_a_move();
    expect_line(bob, "reflect ship Position=west @5");
    expect_line(bob, "grant 9");
}

BEHAVIOUR_FROM_SCRATCH(with_delayed_evaluation_an_update_is_judged_at_delivery)
{
    cast_open_chart(world_matching(), "<delaySubscriptionEvaluation isEnabled='true'/>");
    update_ahead_of_a_move();
    expect_line(bob, "reflect ship Position=east @6");
    expect_line(bob, "grant 9");
}

/* ---- Requests */

static void request_in(struct probe *probe, const char *attributes, struct handle_list regions)
{
    assert_ok(hy_request_update_with_regions(probe->rti, probe_class(probe, "Ship"),
                                             probe_pair(probe, "Ship", attributes, regions), 1, TAG("please")));
}

static void check_requests(struct probe *asker)
{
    hy_region west = probe_region(asker, "X=0..10"), east = probe_region(asker, "X=90..100");
    request_in(asker, "Position", REGIONS(west));
    expect_line(ann, "provide ship Position #please");
    request_in(asker, "Position Course", REGIONS(east));
    expect_line(ann, "provide ship Course #please");
    expect_line(ann, "provide tug Position #please");
    request_in(asker, "Position Course", NO_REGIONS);
    request_in(asker, "Position Course", REGIONS(probe_region(asker, "")));
    request_in(asker, "Position", REGIONS(probe_region(asker, "X=10..99"), probe_region(asker, "Y=0..100")));
    expect_silence();

    hy_attribute_regions pairs[] = {*probe_pair(asker, "Ship", "Position Course", REGIONS(west)),
                                    *probe_pair(asker, "Ship", "Course", REGIONS(east))};
    assert_ok(hy_request_update_with_regions(asker->rti, probe_class(asker, "Ship"), pairs, 2, HY_NO_TAG));
    assert_ok(hy_delete_region(asker->rti, west));
    expect_line(ann, "provide ship Position Course");
}

BEHAVIOUR_ON_THE_CHART(a_request_asks_for_the_attributes_whose_update_regions_it_overlaps)
{
    launch("Position", "X=0..10");
    probe_publish(ann, "Ship.Tug", "Position");
    probe_register_in(ann, "Ship.Tug", "tug", "Position", REGIONS(probe_region(ann, "X=99..100")));
    check_requests(bob);
    check_requests(cid);
    request_in(ann, "Position Course", REGIONS(spot));
}

BEHAVIOUR_FROM_SCRATCH(a_discovery_by_a_move_asks_the_owner_for_values)
{
    cast_open_chart(world_matching(), "<autoProvide isEnabled='true'/>");
    launch("Position", "X=0..10");
    hy_region eye = probe_watch(bob, "Ship", "Position", "X=10..20");
    expect_silence();
    probe_move(bob, eye, "X=9..20");
    expect_line(bob, "discover ship Ship");
    expect_line(ann, "provide ship Position");
}
