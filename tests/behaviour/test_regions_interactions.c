/* 9.10 to 9.12, and with them which regions overlap. ann sends; bob is at another Local Service, and cid at hers. */
#include "base/memory.h"
#include "tests/behaviour/cast.h"

static void send_in(const char *class, const char *values, struct handle_list regions)
{
    assert_ok(probe_send_in(ann, class, values, regions, HY_NO_TIME));
}

static void unsubscribe_in(struct probe *probe, const char *class, hy_region region)
{
    assert_ok(hy_unsubscribe_interaction_with_regions(probe->rti, probe_interaction(probe, class), &region, 1));
}

/* ---- Overlap */

/* NULL stands for the default region. */
struct meeting {
    const char *subscribed, *sent;
    bool overlaps;
};

/* Returns the region, or 0 for the default one. */
static hy_region listen_in(struct probe *probe, const char *class, const char *ranges)
{
    if (ranges)
        return probe_listen(probe, class, ranges);
    cast_subscribe_interaction(probe, class);
    return 0;
}

static void stop_listening(struct probe *probe, const char *class, hy_region region)
{
    if (region)
        unsubscribe_in(probe, class, region);
    else
        assert_ok(hy_unsubscribe_interaction(probe->rti, probe_interaction(probe, class)));
}

/* A Chatter follows each message, so that one that should not have come shows in its place. */
static void check_meeting(const char *class, const struct meeting *meeting, size_t number)
{
    hy_region bobs = listen_in(bob, class, meeting->subscribed), cids = listen_in(cid, class, meeting->subscribed);
    const char *text = pool_format(&ann->pool, "Text=%zu", number);
    if (meeting->sent)
        send_in(class, text, REGIONS(probe_region(ann, meeting->sent)));
    else
        assert_ok(probe_send(ann, class, text, HY_NO_TIME));
    assert_ok(probe_send(ann, "Chatter", text, HY_NO_TIME));
    if (meeting->overlaps) {
        expect_line(bob, "receive %s %s", class, text);
        expect_line(cid, "receive %s %s", class, text);
    }
    expect_line(bob, "receive Chatter %s", text);
    expect_line(cid, "receive Chatter %s", text);
    stop_listening(bob, class, bobs);
    stop_listening(cid, class, cids);
}

static void check_meetings(const char *class, const struct meeting *meetings, size_t count)
{
    cast_publish_interaction(ann, class);
    cast_publish_interaction(ann, "Chatter");
    cast_subscribe_interaction(bob, "Chatter");
    cast_subscribe_interaction(cid, "Chatter");
    for (size_t i = 0; i < count; i++)
        check_meeting(class, &meetings[i], i);
}

BEHAVIOUR_ON_THE_CHART(regions_overlap_if_they_do_in_every_dimension_that_they_share)
{
    static const struct meeting meetings[] = {
        {"X=10..20 Y=10..20", "X=19..30 Y=0..11", true},
        {"X=10..20 Y=10..20", "X=20..30 Y=10..20", false},
        {"X=10..20 Y=10..20", "X=10..20 Y=0..10", false},
        {"X=10..20 Y=10..20", "Y=15..16", true},
        {"X=10..20", "X=0..100 Y=99..100", true},
        {"X=10..20 Y=10..20", "Y=20..21 Vast=0..1", false},
        {"X=0..100", "Y=0..100", false},
        {"", "X=0..100", false},
        {"X=0..100", "", false},
        {"", "", false},
        {NULL, "Y=99..100", true},
        {"Vast=5..6", NULL, true},
        {NULL, "", false},
        {"", NULL, false},
        {"Vast=9223372036854775807..9223372036854775808", "Vast=0..9223372036854775808", true},
        {"Vast=9223372036854775807..9223372036854775808", "Vast=0..9223372036854775807", false},
    };
    check_meetings("Flare", meetings, COUNT_OF(meetings));
}

BEHAVIOUR_ON_THE_CHART(a_dimension_that_a_region_lacks_has_the_foms_range)
{
    static const struct meeting meetings[] = {
        {"X=0..10", "X=0..10 Band=2..3", true},
        {"X=0..10", "X=0..10 Band=3..10", false},
        {"X=0..10 Band=3..10", "X=0..10", false},
        {"X=0..10 Band=9..10", "X=0..10 Band=3..10", true},
        {"Channel=5..6", "X=0..10", true},
        {"Channel=6..10", "X=0..10", false},
        {"X=0..10", "Channel=0..5", false},
        {"X=0..10", "X=0..10 Y=99..100", true},
        {"X=0..10", "Y=0..10", true},
        {"Band=9..10", NULL, true},
        {NULL, "Channel=0..1", true},
        {"", "X=0..10", true},
        {"", "Band=3..10", false},
    };
    check_meetings("Radio", meetings, COUNT_OF(meetings));
}

/* ---- Sets of regions, and classes */

BEHAVIOUR_ON_THE_CHART(an_interaction_comes_once_if_any_of_its_regions_overlaps_any_of_the_subscribers)
{
    cast_publish_interaction(ann, "Flare");
    hy_region west = probe_listen(bob, "Flare", "X=0..10");
    probe_listen(bob, "Flare", "X=5..20");
    probe_listen(cid, "Flare", "X=90..100");
    probe_listen(ann, "Flare", "X=0..100");
    hy_region near = probe_region(ann, "X=0..6"), far = probe_region(ann, "X=95..96");
    send_in("Flare", "Text=1", REGIONS(near, near));
    send_in("Flare", "Text=2", REGIONS(far, near));
    send_in("Flare", "Text=3", NO_REGIONS);
    expect_line(bob, "receive Flare Text=1");
    expect_line(bob, "receive Flare Text=2");
    expect_line(cid, "receive Flare Text=2");
    expect_silence();

    unsubscribe_in(bob, "Flare", west);
    send_in("Flare", "Text=4", REGIONS(probe_region(ann, "X=0..5")));
    send_in("Flare", "Text=5", REGIONS(near));
    expect_line(bob, "receive Flare Text=5");
}

BEHAVIOUR_ON_THE_CHART(interaction_subscriptions_with_and_without_regions_are_apart)
{
    hy_interaction_class flare = probe_interaction(bob, "Flare");
    hy_region near = probe_region(ann, "X=0..1"), far = probe_region(ann, "X=99..100");
    cast_publish_interaction(ann, "Flare");
    cast_subscribe_interaction(bob, "Flare");
    unsubscribe_in(bob, "Flare", probe_listen(bob, "Flare", "X=90..100"));
    probe_listen(bob, "Flare", "X=0..10");
    send_in("Flare", "Text=1", REGIONS(near));
    send_in("Flare", "Text=2", NO_REGIONS);
    send_in("Flare", "Text=3", REGIONS(far));
    expect_line(bob, "receive Flare Text=1");
    expect_line(bob, "receive Flare Text=3");

    assert_ok(hy_unsubscribe_interaction(bob->rti, flare));
    assert_ok(hy_subscribe_interaction_with_regions(cid->rti, flare, NULL, 0, false));
    send_in("Flare", "Text=4", REGIONS(far));
    assert_ok(probe_send(ann, "Flare", "Text=5", HY_NO_TIME));
    expect_line(bob, "receive Flare Text=5");
}

BEHAVIOUR_ON_THE_CHART(only_the_regions_of_the_nearest_subscribed_interaction_class_count)
{
    hy_region west = probe_region(ann, "X=0..1"), east = probe_region(ann, "X=99..100");
    cast_publish_interaction(ann, "Flare.Rocket");
    probe_listen(bob, "Flare", "X=0..10");
    send_in("Flare.Rocket", "Text=1 Height=1", REGIONS(west));
    expect_line(bob, "receive Flare Text=1");

    hy_region ear = probe_listen(bob, "Flare.Rocket", "X=90..100");
    send_in("Flare.Rocket", "Text=2 Height=2", REGIONS(west));
    send_in("Flare.Rocket", "Text=3 Height=3", REGIONS(east));
    expect_line(bob, "receive Rocket Text=3 Height=3");
    unsubscribe_in(bob, "Flare.Rocket", ear);
    send_in("Flare.Rocket", "Text=4 Height=4", REGIONS(east));
    send_in("Flare.Rocket", "Text=5 Height=5", REGIONS(west));
    expect_line(bob, "receive Flare Text=5");
}

BEHAVIOUR_ON_THE_CHART(interactions_are_turned_on_by_an_active_region_wherever_it_lies)
{
    hy_interaction_class flare = probe_interaction(bob, "Flare");
    hy_region ear = probe_region(bob, "X=0..10");
    cast_publish_interaction(ann, "Flare");
    assert_ok(hy_enable_interaction_advisories(ann->rti));
    assert_ok(hy_subscribe_interaction_with_regions(bob->rti, flare, &ear, 1, true));
    send_in("Flare", "", REGIONS(probe_region(ann, "X=0..1")));
    expect_line(bob, "receive Flare");
    expect_silence();

    hy_region other = probe_listen(bob, "Flare", "Y=50..60");
    expect_line(ann, "on Flare");
    unsubscribe_in(bob, "Flare", other);
    expect_line(ann, "off Flare");
    assert_ok(hy_subscribe_interaction_with_regions(bob->rti, flare, &ear, 1, false));
    expect_line(ann, "on Flare");
}

/* ---- Time */

/* ann sends in the west at 5 and in the east at 6. While those wait, everyone's regions change sides. */
static void send_ahead_of_a_move(void)
{
    hy_region west = probe_region(ann, "X=0..1"), east = probe_region(ann, "X=99..100");
    hy_region bobs = probe_listen(bob, "Flare", "X=0..10"), cids = probe_listen(cid, "Flare", "X=0..10");
    cast_publish_interaction(ann, "Flare");
    probe_regulate(ann, 1);
    probe_constrain(bob);
    probe_constrain(cid);
    assert_ok(probe_send_in(ann, "Flare", "Text=retracted", REGIONS(west, east), hy_float64(4)));
    assert_ok(hy_retract(ann->rti, ann->retraction));
    assert_ok(probe_send_in(ann, "Flare", "Text=east", REGIONS(east), hy_float64(6)));
    assert_ok(probe_send_in(ann, "Flare", "Text=west", REGIONS(west), hy_float64(5)));
    probe_move(ann, west, "X=99..100");
    assert_ok(hy_delete_region(ann->rti, east));
    assert_ok(hy_disable_regulation(ann->rti));
    expect_silence();
    probe_move(bob, bobs, "X=90..100");
    probe_move(cid, cids, "X=90..100");
}

static void expect_only_flare(struct probe *probe, const char *text, int time)
{
    assert_ok(hy_request_next_message(probe->rti, hy_float64(9)));
    expect_line(probe, "receive Flare Text=%s @%d", text, time);
    expect_line(probe, "grant %d", time);
    assert_ok(hy_request_next_message(probe->rti, hy_float64(9)));
    expect_line(probe, "grant 9");
}

BEHAVIOUR_ON_THE_CHART(a_stamped_interaction_is_judged_when_it_arrives)
{
    send_ahead_of_a_move();
    expect_only_flare(bob, "west", 5);
    expect_only_flare(cid, "west", 5);
}

BEHAVIOUR_FROM_SCRATCH(with_delayed_evaluation_an_interaction_is_judged_at_delivery)
{
    cast_open_chart(world_matching(), "<delaySubscriptionEvaluation isEnabled='true'/>");
    send_ahead_of_a_move();
    expect_only_flare(bob, "east", 6);
    expect_only_flare(cid, "east", 6);
}

/* ---- Conveyed regions */

/* bob's library hears of the messages so far, and runs no callback. */
static void let_bob_lag(void)
{
    probes_fence(ann, cid, NULL);
    probe_region(bob, "");
}

static void expect_conveyed_regions(struct probe *probe)
{
    expect_line(probe, "receive Flare Text=1 (X=1..2 Y=3..4) (Vast=7..9223372036854775808)");
    expect_line(probe, "receive Flare Text=2");
    expect_line(probe, "receive Flare Text=3 (X=5..6 Y=3..4)");
    expect_line(probe, "receive Flare Text=4 (X=7..8 Y=3..4)");
}

BEHAVIOUR_FROM_SCRATCH(an_interaction_conveys_its_regions_as_they_were_sent)
{
    cast_open_chart(world_matching(), "<conveyRegionDesignatorSets isEnabled='true'/>");
    cast_publish_interaction(ann, "Flare");
    cast_subscribe_interaction(cid, "Flare");
    probe_listen(bob, "Flare", "X=0..10");
    hy_region near = probe_region(ann, "X=1..2 Y=3..4"), far = probe_region(ann, "Vast=7..9223372036854775808");
    probe_set_ranges(ann, near, "X=5..6");
    send_in("Flare", "Text=1", REGIONS(near, far));
    assert_ok(probe_send(ann, "Flare", "Text=2", HY_NO_TIME));
    assert_ok(hy_commit_regions(ann->rti, &near, 1));
    send_in("Flare", "Text=3", REGIONS(near));
    let_bob_lag();
    probe_move(ann, near, "X=7..8");
    send_in("Flare", "Text=4", REGIONS(near));
    assert_ok(hy_delete_region(ann->rti, near));
    let_bob_lag();
    expect_conveyed_regions(bob);
    expect_conveyed_regions(cid);
}
