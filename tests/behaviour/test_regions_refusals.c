/* The exceptions of 9.5 to 9.13. ann makes each call with something good first and the bad thing last, and nothing may
 * come of the good part. */
#include "tests/behaviour/cast.h"

static hy_region good;
static hy_instance ship;

typedef hy_status pairs_call(hy_handle subject, const hy_attribute_regions *pairs, size_t count);
typedef hy_status regions_call(hy_interaction_class class, const hy_region *regions, size_t count);

struct flaw {
    hy_region region;
    hy_status refusal;
    const char *words;
};

enum { MOST_FLAWS = 6 };
enum purpose { TO_USE, TO_STOP_USING };

/* Returns how many there are. Ending a use that a region cannot have had is no mistake. */
static size_t make_flaws(struct flaw *flaws, enum purpose purpose)
{
    hy_region deleted = probe_region(ann, "X=0..100");
    assert_ok(hy_delete_region(ann->rti, deleted));
    struct flaw *next = flaws;
    *next++ = (struct flaw){NO_SUCH_HANDLE, HY_INVALID_REGION, NO_SUCH_HANDLE_TEXT};
    *next++ = (struct flaw){deleted, HY_INVALID_REGION, "no region"};
    *next++ = (struct flaw){probe_region(bob, "X=0..100"), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to"};
    *next++ = (struct flaw){probe_region(cid, "X=0..100"), HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "belongs to"};
    if (purpose == TO_USE) {
        *next++ = (struct flaw){probe_draft_region(ann, "X=0..100"), HY_INVALID_REGION, "never been committed"};
        *next++ = (struct flaw){probe_region(ann, "X=0..100 Channel=0..1"), HY_INVALID_REGION_CONTEXT, "Channel"};
    }
    return (size_t)(next - flaws);
}

static void check_bad_pairs(pairs_call *call, hy_handle subject, enum purpose purpose)
{
    struct flaw flaws[MOST_FLAWS];
    size_t count = make_flaws(flaws, purpose);
    hy_attribute_regions pairs[2] = {*probe_pair(ann, "Ship", "Position", REGIONS(good))};
    for (size_t i = 0; i < count; i++) {
        pairs[1] = *probe_pair(ann, "Ship", "Course", REGIONS(good, flaws[i].region));
        assert_fails(call(subject, pairs, 2), flaws[i].refusal, flaws[i].words);
    }
    pairs[1] = *probe_pair(ann, "Ship.Tug", "Course Load", REGIONS(good));
    assert_fails(call(subject, pairs, 2), HY_ATTRIBUTE_NOT_DEFINED, "Ship has no");
    if (purpose == TO_STOP_USING)
        return;
    pairs[1] = *probe_pair(ann, "Ship", "Course Flag", REGIONS(good));
    assert_fails(call(subject, pairs, 2), HY_INVALID_REGION_CONTEXT, "Flag");
}

static void check_bad_class_and_pairs(pairs_call *call, enum purpose purpose)
{
    assert_fails(call(NO_SUCH_HANDLE, probe_pair(ann, "Ship", "Position", REGIONS(good)), 1),
                 HY_OBJECT_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    check_bad_pairs(call, probe_class(ann, "Ship"), purpose);
}

static void check_bad_instance_and_pairs(pairs_call *call, enum purpose purpose)
{
    assert_fails(call(NO_SUCH_HANDLE, probe_pair(ann, "Ship", "Position", REGIONS(good)), 1),
                 HY_OBJECT_INSTANCE_NOT_KNOWN, NO_SUCH_HANDLE_TEXT);
    check_bad_pairs(call, ship, purpose);
}

static void check_bad_class_and_regions(regions_call *call, enum purpose purpose)
{
    struct flaw flaws[MOST_FLAWS];
    size_t count = make_flaws(flaws, purpose);
    for (size_t i = 0; i < count; i++)
        assert_fails(call(probe_interaction(ann, "Flare"), (hy_region[]){good, flaws[i].region}, 2), flaws[i].refusal,
                     flaws[i].words);
    assert_fails(call(NO_SUCH_HANDLE, &good, 1), HY_INTERACTION_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
}

/* ---- Objects */

static hy_status register_ship(hy_object_class class, const hy_attribute_regions *pairs, size_t count)
{
    return hy_register_instance_with_regions(ann->rti, class, pairs, count, "ship", &ship);
}

BEHAVIOUR_ON_THE_CHART(a_registration_that_fails_leaves_no_instance)
{
    hy_object_class class = probe_class(ann, "Ship");
    good = probe_region(ann, "X=0..10");
    const hy_attribute_regions *pair = probe_pair(ann, "Ship", "Position", REGIONS(good));
    probe_subscribe(bob, "Ship", "Position");
    probe_reserve(ann, "ship");
    assert_fails(register_ship(class, pair, 1), HY_OBJECT_CLASS_NOT_PUBLISHED, "Ship");
    probe_publish(ann, "Ship", "Position Course Flag");
    assert_fails(register_ship(class, probe_pair(ann, "Ship", "Position Wake", REGIONS(good)), 1),
                 HY_ATTRIBUTE_NOT_PUBLISHED, "Wake");
    assert_fails(hy_register_instance_with_regions(ann->rti, class, pair, 1, "boat", &ship),
                 HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'boat'");
    check_bad_class_and_pairs(register_ship, TO_USE);
    expect_silence();

    assert_ok(register_ship(class, NULL, 0));
    expect_line(bob, "discover ship Ship");
    assert_fails(register_ship(class, pair, 1), HY_OBJECT_INSTANCE_NAME_IN_USE, "'ship'");
    assert_ok(hy_delete_region(ann->rti, good));
}

static hy_status associate(hy_instance instance, const hy_attribute_regions *pairs, size_t count)
{
    return hy_associate_regions(ann->rti, instance, pairs, count);
}

static hy_status unassociate(hy_instance instance, const hy_attribute_regions *pairs, size_t count)
{
    return hy_unassociate_regions(ann->rti, instance, pairs, count);
}

BEHAVIOUR_ON_THE_CHART(associations_stay_as_they_are_when_a_change_fails)
{
    good = probe_region(ann, "X=0..10");
    probe_publish(ann, "Ship", "Position Course");
    probe_watch(bob, "Ship", "Position Course", "X=50..60");
    ship = probe_register(ann, "Ship", "ship");
    expect_line(bob, "discover ship Ship");
    check_bad_instance_and_pairs(associate, TO_USE);
    assert_ok(probe_update(ann, ship, "Position=1 Course=1", HY_NO_TIME));
    expect_line(bob, "reflect ship Position=1 Course=1");

    probe_associate(ann, ship, "Position Course", REGIONS(good));
    check_bad_instance_and_pairs(unassociate, TO_STOP_USING);
    probe_unassociate(ann, ship, "Position Flag", REGIONS(probe_draft_region(ann, "Channel=0..1")));
    assert_ok(probe_update(ann, ship, "Position=2 Course=2", HY_NO_TIME));
}

static hy_status subscribe(hy_object_class class, const hy_attribute_regions *pairs, size_t count)
{
    return hy_subscribe_attributes_with_regions(ann->rti, class, pairs, count, false, NULL);
}

static hy_status unsubscribe(hy_object_class class, const hy_attribute_regions *pairs, size_t count)
{
    return hy_unsubscribe_attributes_with_regions(ann->rti, class, pairs, count);
}

static void launch_bobs_ship(void)
{
    good = probe_region(ann, "X=0..10");
    probe_publish(bob, "Ship", "Position Course");
    ship = probe_register(bob, "Ship", "ship");
}

BEHAVIOUR_ON_THE_CHART(subscriptions_to_attributes_stay_as_they_are_when_a_change_fails)
{
    launch_bobs_ship();
    check_bad_class_and_pairs(subscribe, TO_USE);
    assert_fails(hy_subscribe_attributes_with_regions(ann->rti, probe_class(ann, "Ship"),
                                                      probe_pair(ann, "Ship", "Position", REGIONS(good)), 1, false,
                                                      "Never"),
                 HY_INVALID_UPDATE_RATE_DESIGNATOR, "'Never'");
    expect_silence();
    assert_ok(hy_delete_region(ann->rti, good));

    good = probe_watch(ann, "Ship", "Position Course", "X=0..10");
    expect_line(ann, "discover ship Ship");
    check_bad_class_and_pairs(unsubscribe, TO_STOP_USING);
    probe_unsubscribe_in(ann, "Ship", "Position Flag", REGIONS(probe_draft_region(ann, "Channel=0..1")));
    assert_ok(probe_update(bob, ship, "Position=1 Course=1", HY_NO_TIME));
    expect_line(ann, "reflect ship Position=1 Course=1");
}

static hy_status request(hy_object_class class, const hy_attribute_regions *pairs, size_t count)
{
    return hy_request_update_with_regions(ann->rti, class, pairs, count, HY_NO_TAG);
}

BEHAVIOUR_ON_THE_CHART(a_request_that_fails_asks_nobody)
{
    launch_bobs_ship();
    check_bad_class_and_pairs(request, TO_USE);
}

/* ---- Interactions */

static hy_status subscribe_interaction(hy_interaction_class class, const hy_region *regions, size_t count)
{
    return hy_subscribe_interaction_with_regions(ann->rti, class, regions, count, false);
}

static hy_status unsubscribe_interaction(hy_interaction_class class, const hy_region *regions, size_t count)
{
    return hy_unsubscribe_interaction_with_regions(ann->rti, class, regions, count);
}

BEHAVIOUR_ON_THE_CHART(subscriptions_to_interactions_stay_as_they_are_when_a_change_fails)
{
    good = probe_region(ann, "X=0..10");
    cast_publish_interaction(bob, "Flare");
    check_bad_class_and_regions(subscribe_interaction, TO_USE);
    assert_fails(subscribe_interaction(probe_interaction(ann, "Signal"), &good, 1), HY_INVALID_REGION_CONTEXT,
                 "Signal");
    assert_ok(probe_send(bob, "Flare", "Text=1", HY_NO_TIME));
    expect_silence();
    assert_ok(hy_delete_region(ann->rti, good));

    good = probe_listen(ann, "Flare", "X=0..10");
    check_bad_class_and_regions(unsubscribe_interaction, TO_STOP_USING);
    assert_ok(unsubscribe_interaction(probe_interaction(ann, "Signal"), &good, 1));
    assert_ok(probe_send(bob, "Flare", "Text=2", HY_NO_TIME));
    expect_line(ann, "receive Flare Text=2");
}

static hy_status send_interaction(hy_interaction_class class, const hy_region *regions, size_t count)
{
    return hy_send_interaction_with_regions(ann->rti, class, NULL, 0, regions, count, HY_NO_TAG, HY_NO_TIME, NULL);
}

/* The first send succeeds, so that the library knows all that it needs to send without waiting. */
BEHAVIOUR_ON_THE_CHART(a_send_that_fails_reaches_nobody)
{
    good = probe_region(ann, "X=0..10");
    cast_subscribe_interaction(bob, "HLAinteractionRoot");
    cast_publish_interaction(ann, "Flare");
    cast_publish_interaction(ann, "Signal");
    probe_regulate(ann, 2);
    assert_ok(probe_send_in(ann, "Flare", "", REGIONS(good), HY_NO_TIME));
    expect_line(bob, "receive HLAinteractionRoot");

    check_bad_class_and_regions(send_interaction, TO_USE);
    assert_fails(probe_send_in(ann, "Signal", "", REGIONS(good), HY_NO_TIME), HY_INVALID_REGION_CONTEXT, "Signal");
    assert_fails(probe_send_in(ann, "Radio", "", REGIONS(good), HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED,
                 "Radio");
    assert_fails(probe_send_in(ann, "Flare", "", REGIONS(good), hy_float64(1)), HY_INVALID_LOGICAL_TIME, "too early");
    assert_fails(probe_send_in(ann, "Flare", "", NO_REGIONS, hy_float64(1)), HY_INVALID_LOGICAL_TIME, "too early");
    hy_value height = {cast_parameter(ann, "Flare.Rocket", "Height")};
    assert_fails(hy_send_interaction_with_regions(ann->rti, probe_interaction(ann, "Flare"), &height, 1, &good, 1,
                                                  HY_NO_TAG, HY_NO_TIME, NULL),
                 HY_INTERACTION_PARAMETER_NOT_DEFINED, "Flare has no");
    assert_ok(hy_delete_region(ann->rti, good));
    assert_fails(probe_send_in(ann, "Flare", "", REGIONS(good), HY_NO_TIME), HY_INVALID_REGION, "no region");
}
