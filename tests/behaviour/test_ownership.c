/* Clause 7. ann registers the van; bob is at another Local Service, and cid at hers. */
#include "tests/behaviour/cast.h"

/* The arguments that most of these services start with. */
#define OF(probe, names) \
    (probe)->rti, van, probe_attributes(probe, "Vehicle", names).items, probe_attributes(probe, "Vehicle", names).count

static hy_instance van;

/* All three know the van, and could own its Position and Speed. */
static void share_van(void)
{
    probe_publish(bob, "Vehicle", "Position Speed");
    probe_publish(cid, "Vehicle", "Position Speed");
    probe_subscribe(cid, "Vehicle", "Position Speed");
    van = cast_share_van("Position Speed");
    expect_line(cid, "discover van Vehicle");
}

static bool owns(struct probe *probe, const char *name)
{
    bool result;
    assert_ok(hy_owns_attribute(probe->rti, van, cast_attribute(probe, "Vehicle", name), &result));
    return result;
}

static void expect_owner(struct probe *asker, const char *name, const struct probe *owner)
{
    assert_ok(hy_query_ownership(asker->rti, van, cast_attribute(asker, "Vehicle", name)));
    if (owner)
        expect_line(asker, "owner van %s %d", name, (int)owner->handle);
    else
        expect_line(asker, "owner van %s none", name);
}

static void ask_for(struct probe *probe, const char *names, struct probe *owner)
{
    assert_ok(hy_acquire(OF(probe, names), HY_NO_TAG));
    expect_line(owner, "release van %s", names);
}

static void offer(const char *names)
{
    assert_ok(hy_negotiate_divestiture(OF(ann, names), TAG("sale")));
    expect_line(bob, "offered van %s #sale", names);
    expect_line(cid, "offered van %s #sale", names);
}

BEHAVIOUR(the_registrar_owns_what_it_publishes)
{
    probe_publish(ann, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    van = probe_register(ann, "Vehicle", "van");
    expect_line(bob, "discover van Vehicle");
    assert_true(owns(ann, "Speed") && owns(ann, "HLAprivilegeToDeleteObject"));
    assert_false(owns(ann, "Position") || owns(bob, "Speed"));
    expect_owner(bob, "Speed", ann);
    expect_owner(bob, "Position", NULL);

    probe_publish(bob, "Vehicle", "Position");
    assert_ok(hy_acquire_if_available(OF(bob, "Position")));
    expect_line(bob, "acquired van Position");
    expect_owner(ann, "Position", bob);
}

BEHAVIOUR(what_is_divested_is_offered_and_goes_to_the_first_taker)
{
    share_van();
    assert_ok(hy_divest(OF(ann, "Speed")));
    assert_false(owns(ann, "Speed"));
    assert_fails(probe_update(ann, van, "Speed=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed");
    expect_line(bob, "offered van Speed");
    expect_line(cid, "offered van Speed");
    expect_owner(cid, "Speed", NULL);

    assert_ok(hy_acquire_if_available(OF(bob, "Speed")));
    assert_ok(hy_acquire_if_available(OF(cid, "Speed")));
    expect_line(cid, "unavailable van Speed");
    assert_false(owns(bob, "Speed")); /* until it has heard */
    expect_line(bob, "acquired van Speed");
    assert_ok(probe_update(bob, van, "Speed=2", HY_NO_TIME));
    expect_line(cid, "reflect van Speed=2");
}

BEHAVIOUR(an_offer_reaches_those_who_become_able_to_take_it)
{
    van = cast_share_van("Speed");
    assert_ok(hy_negotiate_divestiture(OF(ann, "Speed"), TAG("sale")));
    expect_silence();
    probe_publish(bob, "Vehicle", "Speed");
    expect_line(bob, "offered van Speed #sale");

    cast_join(dot);
    probe_publish(dot, "Vehicle", "Speed");
    probe_subscribe(dot, "Vehicle", "Position");
    expect_line(dot, "discover van Vehicle");
    expect_line(dot, "offered van Speed #sale");
}

BEHAVIOUR(a_negotiated_divestiture_waits_for_its_confirmation)
{
    share_van();
    offer("Position Speed");
    assert_fails(hy_negotiate_divestiture(OF(ann, "Speed"), HY_NO_TAG), HY_ATTRIBUTE_ALREADY_BEING_DIVESTED, "Speed");
    assert_fails(hy_confirm_divestiture(OF(ann, "Speed"), HY_NO_TAG), HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED,
                 "Speed");
    assert_ok(hy_acquire_if_available(OF(bob, "Speed")));
    expect_line(ann, "confirm van Speed");
    assert_ok(probe_update(ann, van, "Speed=last", HY_NO_TIME));
    assert_ok(hy_confirm_divestiture(OF(ann, "Speed"), TAG("yours")));
    expect_line(bob, "reflect van Speed=last");
    expect_line(bob, "acquired van Speed #yours");
    assert_ok(probe_update(bob, van, "Speed=first", HY_NO_TIME));
    expect_line(cid, "reflect van Speed=last");
    expect_line(cid, "reflect van Speed=first");
    assert_true(owns(ann, "Position") && !owns(ann, "Speed"));
}

BEHAVIOUR(a_negotiated_divestiture_meets_a_claim_that_is_waiting)
{
    share_van();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_negotiate_divestiture(OF(ann, "Speed"), HY_NO_TAG));
    expect_line(ann, "confirm van Speed");
    expect_line(cid, "offered van Speed");
    assert_ok(hy_confirm_divestiture(OF(ann, "Speed"), HY_NO_TAG));
    expect_line(bob, "acquired van Speed");
}

BEHAVIOUR(a_confirmation_fails_if_the_taker_has_withdrawn)
{
    share_van();
    offer("Speed");
    assert_ok(hy_acquire(OF(bob, "Speed"), HY_NO_TAG));
    expect_line(ann, "confirm van Speed");
    assert_ok(hy_cancel_acquisition(OF(bob, "Speed")));
    expect_line(bob, "cancelled van Speed");
    assert_fails(hy_confirm_divestiture(OF(ann, "Speed"), HY_NO_TAG), HY_NO_ACQUISITION_PENDING, "'van'");
    assert_true(owns(ann, "Speed"));

    assert_ok(hy_acquire(OF(cid, "Speed"), HY_NO_TAG));
    expect_line(ann, "confirm van Speed");
    assert_ok(hy_confirm_divestiture(OF(ann, "Speed"), HY_NO_TAG));
    expect_line(cid, "acquired van Speed");
}

BEHAVIOUR(cancelling_a_divestiture_turns_its_takers_back_to_the_owner)
{
    share_van();
    assert_fails(hy_cancel_divestiture(OF(ann, "Speed")), HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, "Speed");
    offer("Speed");
    assert_ok(hy_acquire(OF(bob, "Speed"), TAG("please")));
    assert_ok(hy_acquire_if_available(OF(cid, "Speed")));
    expect_line(ann, "confirm van Speed");
    assert_ok(hy_cancel_divestiture(OF(ann, "Speed")));
    expect_line(ann, "release van Speed #please");
    expect_line(cid, "unavailable van Speed");
    assert_fails(hy_confirm_divestiture(OF(ann, "Speed"), HY_NO_TAG), HY_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED,
                 "Speed");
}

BEHAVIOUR(an_owner_gives_up_only_what_is_wanted)
{
    const hy_attribute *divested;
    size_t count;
    share_van();
    assert_ok(hy_divest_if_wanted(OF(ann, "Position Speed"), &divested, &count));
    assert_int_equal(count, 0);

    assert_ok(hy_acquire(OF(bob, "Speed"), TAG("please")));
    expect_line(ann, "release van Speed #please");
    assert_ok(hy_divest_if_wanted(OF(ann, "Position Speed"), &divested, &count));
    assert_int_equal(count, 1);
    assert_int_equal(divested[0], cast_attribute(bob, "Vehicle", "Speed"));
    expect_line(bob, "acquired van Speed #please");
    assert_true(owns(ann, "Position") && !owns(ann, "Speed"));
}

BEHAVIOUR(claims_are_met_in_turn)
{
    share_van();
    ask_for(bob, "Speed", ann);
    ask_for(cid, "Speed", ann);
    assert_ok(hy_divest(OF(ann, "Speed")));
    expect_line(bob, "acquired van Speed");
    expect_line(bob, "release van Speed");
    assert_ok(hy_divest(OF(bob, "Speed")));
    expect_line(cid, "acquired van Speed");
}

BEHAVIOUR(a_denial_ends_every_claim)
{
    share_van();
    ask_for(bob, "Position Speed", ann);
    ask_for(cid, "Speed", ann);
    assert_ok(hy_deny_release(OF(ann, "Speed")));
    expect_line(bob, "unavailable van Speed");
    expect_line(cid, "unavailable van Speed");
    assert_fails(hy_cancel_acquisition(OF(bob, "Speed")), HY_ATTRIBUTE_ACQUISITION_WAS_NOT_REQUESTED, "Speed");
    assert_ok(hy_cancel_acquisition(OF(bob, "Position")));
    expect_line(bob, "cancelled van Position");
    expect_owner(bob, "Speed", ann);
}

BEHAVIOUR(one_request_goes_to_each_owner)
{
    share_van();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_divest(OF(ann, "Speed")));
    expect_line(bob, "acquired van Speed");
    assert_ok(hy_acquire(OF(cid, "Position Speed"), HY_NO_TAG));
    expect_line(ann, "release van Position");
    expect_line(bob, "release van Speed");
}

BEHAVIOUR(a_request_names_only_what_is_still_owned)
{
    share_van();
    assert_ok(hy_acquire(OF(bob, "Position Speed"), TAG("please")));
    assert_ok(hy_divest(OF(ann, "Speed")));
    expect_line(ann, "release van Position #please");
    expect_line(bob, "acquired van Speed #please");
}

BEHAVIOUR(a_cancellation_can_come_too_late)
{
    share_van();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_divest(OF(ann, "Speed")));
    assert_ok(hy_cancel_acquisition(OF(bob, "Speed")));
    expect_line(bob, "acquired van Speed");
    assert_fails(hy_cancel_acquisition(OF(bob, "Speed")), HY_ATTRIBUTE_ALREADY_OWNED, "Speed");
}

BEHAVIOUR(the_privilege_to_delete_changes_hands)
{
    share_van();
    assert_fails(hy_delete_instance(bob->rti, van, HY_NO_TAG, HY_NO_TIME, NULL), HY_DELETE_PRIVILEGE_NOT_HELD, "van");
    ask_for(bob, "HLAprivilegeToDeleteObject", ann);
    assert_ok(hy_divest(OF(ann, "HLAprivilegeToDeleteObject")));
    expect_line(bob, "acquired van HLAprivilegeToDeleteObject");
    assert_fails(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL), HY_DELETE_PRIVILEGE_NOT_HELD, "van");
    assert_ok(hy_delete_instance(bob->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(ann, "remove van");
    expect_line(cid, "remove van");
}

BEHAVIOUR(a_deletion_with_a_time_stamp_ends_all_dealings_at_once)
{
    share_van();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_divest(OF(ann, "Speed")));
    expect_line(bob, "acquired van Speed");
    ask_for(cid, "Speed", bob);
    probe_regulate(ann, 1);
    probe_constrain(bob);
    probe_constrain(cid);
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, probe_time(ann, 5), NULL));
    expect_line(cid, "unavailable van Speed");
    assert_ok(hy_acquire(OF(cid, "Position"), HY_NO_TAG));
    expect_line(cid, "unavailable van Position");
    assert_ok(hy_divest(OF(bob, "Speed")));
    assert_false(owns(bob, "Speed"));
}

BEHAVIOUR(requests_for_values_go_to_the_present_owner)
{
    share_van();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_divest(OF(ann, "Speed")));
    expect_line(bob, "acquired van Speed");
    expect_owner(cid, "Speed", bob);
    assert_ok(hy_request_instance_update(OF(cid, "Position Speed"), HY_NO_TAG));
    expect_line(ann, "provide van Position");
    expect_line(bob, "provide van Speed");
}

BEHAVIOUR(unpublishing_divests_but_not_with_a_claim_open)
{
    share_van();
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    ask_for(bob, "Speed", ann);
    assert_fails(hy_unpublish_attributes(bob->rti, vehicle, &speed, 1), HY_OWNERSHIP_ACQUISITION_PENDING, "Speed");
    assert_fails(hy_unpublish_object_class(bob->rti, vehicle), HY_OWNERSHIP_ACQUISITION_PENDING, "Speed");
    assert_fails(hy_delete_instance_locally(bob->rti, van), HY_OWNERSHIP_ACQUISITION_PENDING, "Speed");
    assert_ok(hy_unpublish_attributes(ann->rti, vehicle, &speed, 1));
    expect_line(bob, "acquired van Speed");
}

BEHAVIOUR(an_acquirer_must_publish_and_not_own)
{
    van = cast_share_van("Position Speed");
    assert_fails(hy_acquire(OF(bob, "Speed"), HY_NO_TAG), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    assert_fails(hy_acquire_if_available(OF(bob, "Speed")), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    probe_publish(bob, "Vehicle", "Speed");
    assert_fails(hy_acquire(OF(bob, "Speed Position"), HY_NO_TAG), HY_ATTRIBUTE_NOT_PUBLISHED, "Position");
    assert_fails(hy_acquire_if_available(OF(bob, "Position")), HY_ATTRIBUTE_NOT_PUBLISHED, "Position");
    assert_fails(hy_acquire(OF(ann, "Speed"), HY_NO_TAG), HY_FEDERATE_OWNS_ATTRIBUTES, "Speed");
    assert_fails(hy_acquire_if_available(OF(ann, "Speed")), HY_FEDERATE_OWNS_ATTRIBUTES, "Speed");
    expect_silence();
    ask_for(bob, "Speed", ann);
    assert_ok(hy_acquire(OF(bob, "Speed"), HY_NO_TAG));
    assert_fails(hy_acquire_if_available(OF(bob, "Speed")), HY_ATTRIBUTE_ALREADY_BEING_ACQUIRED, "Speed");
}

static void assert_owners_services_fail(hy_instance instance, hy_attribute attribute, hy_status status)
{
    hy_rti *rti = bob->rti;
    assert_fails(hy_divest(rti, instance, &attribute, 1), status, "");
    assert_fails(hy_negotiate_divestiture(rti, instance, &attribute, 1, HY_NO_TAG), status, "");
    assert_fails(hy_confirm_divestiture(rti, instance, &attribute, 1, HY_NO_TAG), status, "");
    assert_fails(hy_divest_if_wanted(rti, instance, &attribute, 1, &(const hy_attribute *){0}, &(size_t){0}), status,
                 "");
    assert_fails(hy_cancel_divestiture(rti, instance, &attribute, 1), status, "");
    assert_fails(hy_deny_release(rti, instance, &attribute, 1), status, "");
}

static void assert_all_services_fail(hy_instance instance, hy_attribute attribute, hy_status status)
{
    hy_rti *rti = bob->rti;
    assert_owners_services_fail(instance, attribute, status);
    assert_fails(hy_acquire(rti, instance, &attribute, 1, HY_NO_TAG), status, "");
    assert_fails(hy_acquire_if_available(rti, instance, &attribute, 1), status, "");
    assert_fails(hy_cancel_acquisition(rti, instance, &attribute, 1), status, "");
    assert_fails(hy_query_ownership(rti, instance, attribute), status, "");
    assert_fails(hy_owns_attribute(rti, instance, attribute, &(bool){0}), status, "");
}

BEHAVIOUR(wrong_handles_change_nothing)
{
    share_van();
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_owners_services_fail(van, speed, HY_ATTRIBUTE_NOT_OWNED);
    assert_all_services_fail(NO_SUCH_HANDLE, speed, HY_OBJECT_INSTANCE_NOT_KNOWN);
    assert_all_services_fail(van, NO_SUCH_HANDLE, HY_ATTRIBUTE_NOT_DEFINED);
    assert_all_services_fail(van, cast_attribute(bob, "Vehicle.Car", "Doors"), HY_ATTRIBUTE_NOT_DEFINED);
    expect_owner(bob, "Speed", ann);
}

/* 1516-2025 lets a module add attributes to a class that has instances. */
BEHAVIOUR(an_attribute_that_is_added_later_starts_unowned)
{
    static const char more[] = "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2025'>" OBJECTS(
        CLASS("Vehicle", ATTRIBUTE("Fuel", "HLAreliable", "Receive"))) "</objectModel>";
    share_van();
    assert_ok(cast_join_with(dot, &(hy_module){"more", more, sizeof more - 1}, 1));
    probe_publish(dot, "Vehicle", "Fuel");
    probe_subscribe(dot, "Vehicle", "Speed");
    expect_line(dot, "discover van Vehicle");
    assert_ok(hy_acquire_if_available(OF(dot, "Fuel")));
    expect_line(dot, "acquired van Fuel");
    expect_silence();
    probe_subscribe(ann, "Vehicle", "Fuel");
    assert_ok(probe_update(dot, van, "Fuel=full", HY_NO_TIME));
    expect_line(ann, "reflect van Fuel=full");
}
