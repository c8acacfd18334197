/* 5.2 to 5.9: publishing and subscribing. */
#include "tests/behaviour/cast.h"

typedef hy_status declaration(hy_rti *rti, hy_object_class class, const hy_attribute *attributes, size_t count);

static void declare(declaration *call, struct probe *probe, const char *class, const char *attributes)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    assert_ok(call(probe->rti, probe_class(probe, class), handles.items, handles.count));
}

static hy_status register_unnamed(struct probe *probe, const char *class)
{
    return hy_register_instance(probe->rti, probe_class(probe, class), NULL, &(hy_instance){0});
}

BEHAVIOUR(publications_add_up_and_count_for_later_instances)
{
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance early = probe_register(ann, "Vehicle", "early");
    probe_publish(ann, "Vehicle", "Position");
    hy_instance late = probe_register(ann, "Vehicle", "late");
    assert_ok(probe_update(ann, late, "Position=1 Speed=2", HY_NO_TIME));
    assert_fails(probe_update(ann, late, "Note=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Note of 'late'");
    assert_fails(probe_update(ann, early, "Position=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Position of 'early'");
}

BEHAVIOUR(a_publication_is_for_one_class_and_one_federate)
{
    probe_publish(ann, "Vehicle", "Speed");
    probe_publish(cid, "Vehicle.Car", "Speed");
    assert_fails(register_unnamed(ann, "Vehicle.Car"), HY_OBJECT_CLASS_NOT_PUBLISHED, "HLAobjectRoot.Vehicle.Car");
    assert_fails(register_unnamed(cid, "Vehicle"), HY_OBJECT_CLASS_NOT_PUBLISHED, "HLAobjectRoot.Vehicle");
}

BEHAVIOUR(an_empty_set_changes_nothing)
{
    hy_instance van = cast_share_van("Speed");
    declare(hy_publish_attributes, ann, "Vehicle", "");
    declare(hy_unpublish_attributes, ann, "Vehicle", "");
    declare(hy_subscribe_attributes, bob, "Vehicle", "");
    declare(hy_unsubscribe_attributes, bob, "Vehicle", "");
    declare(hy_publish_attributes, cid, "Vehicle", "");
    declare(hy_subscribe_attributes, cid, "Vehicle", "");

    assert_fails(register_unnamed(cid, "Vehicle"), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
}

BEHAVIOUR(withdrawing_what_was_never_declared_is_harmless)
{
    declare(hy_unpublish_attributes, ann, "Vehicle", "Speed");
    declare(hy_unsubscribe_attributes, ann, "Vehicle", "Speed");
    assert_ok(hy_unpublish_object_class(ann->rti, probe_class(ann, "Vehicle")));
    assert_ok(hy_unsubscribe_object_class(ann->rti, probe_class(ann, "Vehicle")));
    assert_ok(hy_unpublish_interaction(ann->rti, probe_interaction(ann, "Signal")));
    assert_ok(hy_unsubscribe_interaction(ann->rti, probe_interaction(ann, "Signal")));
}

BEHAVIOUR(unpublishing_attributes_gives_them_up_for_good)
{
    hy_instance van = cast_share_van("Position Speed");
    assert_ok(probe_update(ann, van, "Speed=before", HY_NO_TIME));
    declare(hy_unpublish_attributes, ann, "Vehicle", "Speed");
    assert_fails(probe_update(ann, van, "Position=1 Speed=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed of 'van'");
    probe_publish(ann, "Vehicle", "Speed");
    assert_fails(probe_update(ann, van, "Speed=2", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed of 'van'");
    assert_ok(probe_update(ann, van, "Position=after", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=before");
    expect_line(bob, "reflect van Position=after");
}

BEHAVIOUR(unpublishing_a_class_gives_up_its_instances_but_not_those_of_a_subclass)
{
    hy_instance van = cast_share_van("Speed");
    probe_publish(ann, "Vehicle.Car", "Speed");
    hy_instance mini = probe_register(ann, "Vehicle.Car", "mini");
    assert_ok(hy_unpublish_object_class(ann->rti, probe_class(ann, "Vehicle")));

    assert_fails(register_unnamed(ann, "Vehicle"), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    assert_fails(probe_update(ann, van, "Speed=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed of 'van'");
    assert_fails(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL), HY_DELETE_PRIVILEGE_NOT_HELD, "'van'");
    assert_ok(probe_update(ann, mini, "Speed=2", HY_NO_TIME));
    expect_line(bob, "discover mini Vehicle");
    expect_line(bob, "reflect mini Speed=2");
}

BEHAVIOUR(an_unpublished_privilege_to_delete_stays_unpublished)
{
    probe_publish(ann, "Vehicle", "Speed");
    declare(hy_unpublish_attributes, ann, "Vehicle", "HLAprivilegeToDeleteObject");
    probe_publish(ann, "Vehicle", "Position");
    assert_fails(hy_delete_instance(ann->rti, probe_register(ann, "Vehicle", "van"), HY_NO_TAG, HY_NO_TIME, NULL),
                 HY_DELETE_PRIVILEGE_NOT_HELD, "'van'");
    probe_publish(ann, "Vehicle", "HLAprivilegeToDeleteObject");
    assert_ok(hy_delete_instance(ann->rti, probe_register(ann, "Vehicle", "bus"), HY_NO_TAG, HY_NO_TIME, NULL));
}

BEHAVIOUR(the_privilege_to_delete_goes_with_the_last_attribute_unless_it_was_named)
{
    probe_publish(ann, "Vehicle", "Speed");
    declare(hy_unpublish_attributes, ann, "Vehicle", "Speed");
    assert_fails(register_unnamed(ann, "Vehicle"), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    probe_publish(ann, "Vehicle", "Speed HLAprivilegeToDeleteObject");
    declare(hy_unpublish_attributes, ann, "Vehicle", "Speed");
    assert_ok(register_unnamed(ann, "Vehicle"));
}

BEHAVIOUR(subscriptions_add_up_and_are_withdrawn_one_by_one)
{
    hy_instance van = cast_share_van("Speed");
    probe_subscribe(bob, "Vehicle", "Position Position");
    assert_ok(probe_update(ann, van, "Position=1 Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Position=1 Speed=1");
    declare(hy_unsubscribe_attributes, bob, "Vehicle", "Speed");
    assert_ok(probe_update(ann, van, "Speed=2", HY_NO_TIME));
    assert_ok(probe_update(ann, van, "Position=3 Speed=3", HY_NO_TIME));
    expect_line(bob, "reflect van Position=3");
}

BEHAVIOUR(unsubscribing_a_class_ends_discoveries_and_reflections_but_not_knowledge)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_unsubscribe_object_class(bob->rti, probe_class(bob, "Vehicle")));
    assert_ok(probe_update(ann, van, "Speed=unheard", HY_NO_TIME));
    probe_register(ann, "Vehicle", "bus");
    expect_silence();
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(bob, "remove van");
}

BEHAVIOUR(subscribing_again_discovers_nothing_twice)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_unsubscribe_object_class(bob->rti, probe_class(bob, "Vehicle")));
    probe_subscribe(bob, "Vehicle", "Speed");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
}

BEHAVIOUR(a_passive_subscriber_receives_like_any_other)
{
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_ok(hy_subscribe_attributes_with(bob->rti, probe_class(bob, "Vehicle"), &speed, 1, true, NULL));
    assert_ok(hy_subscribe_interaction_with(bob->rti, probe_interaction(bob, "Signal"), true));
    probe_publish(ann, "Vehicle", "Speed");
    cast_publish_interaction(ann, "Signal");
    assert_ok(probe_update(ann, probe_register(ann, "Vehicle", "van"), "Speed=1", HY_NO_TIME));
    assert_ok(probe_send(ann, "Signal", "Text=hi", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=1");
    expect_line(bob, "receive Signal Text=hi");
}

BEHAVIOUR(an_interaction_is_sent_while_published_and_received_while_subscribed)
{
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    assert_fails(probe_send(ann, "Signal", "Text=0", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
    cast_publish_interaction(ann, "Signal");
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    assert_ok(probe_send(ann, "Signal", "Text=1", HY_NO_TIME));
    expect_line(bob, "receive Signal Text=1");

    assert_ok(hy_unsubscribe_interaction(bob->rti, signal));
    assert_ok(probe_send(ann, "Signal", "Text=2", HY_NO_TIME));
    assert_ok(hy_unpublish_interaction(ann->rti, signal));
    assert_fails(probe_send(ann, "Signal", "Text=3", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
}

BEHAVIOUR(a_declaration_with_a_bad_attribute_has_no_effect)
{
    declaration *const calls[] = {hy_publish_attributes, hy_unpublish_attributes, hy_subscribe_attributes,
                                  hy_unsubscribe_attributes};
    hy_instance van = cast_share_van("Speed");
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed"), doors = cast_attribute(ann, "Vehicle.Car", "Doors");
    hy_rti *const callers[] = {cid->rti, ann->rti, cid->rti, bob->rti};
    for (size_t i = 0; i < 4; i++) {
        assert_fails(calls[i](callers[i], NO_SUCH_HANDLE, &speed, 1), HY_OBJECT_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
        assert_fails(calls[i](callers[i], vehicle, (hy_attribute[]){speed, NO_SUCH_HANDLE}, 2),
                     HY_ATTRIBUTE_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
        assert_fails(calls[i](callers[i], vehicle, (hy_attribute[]){speed, doors}, 2), HY_ATTRIBUTE_NOT_DEFINED,
                     "Vehicle has no attribute");
    }
    assert_fails(register_unnamed(cid, "Vehicle"), HY_OBJECT_CLASS_NOT_PUBLISHED, "Vehicle");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
}

BEHAVIOUR(a_declaration_needs_a_class_that_exists)
{
    const hy_handle handles[] = {0, NO_SUCH_HANDLE, UINT64_MAX};
    for (const hy_handle *bad = handles; bad < handles + 3; bad++) {
        assert_fails(hy_unpublish_object_class(ann->rti, *bad), HY_OBJECT_CLASS_NOT_DEFINED, "handle");
        assert_fails(hy_unsubscribe_object_class(ann->rti, *bad), HY_OBJECT_CLASS_NOT_DEFINED, "handle");
        assert_fails(hy_publish_interaction(ann->rti, *bad), HY_INTERACTION_CLASS_NOT_DEFINED, "handle");
        assert_fails(hy_unpublish_interaction(ann->rti, *bad), HY_INTERACTION_CLASS_NOT_DEFINED, "handle");
        assert_fails(hy_subscribe_interaction(ann->rti, *bad), HY_INTERACTION_CLASS_NOT_DEFINED, "handle");
        assert_fails(hy_unsubscribe_interaction(ann->rti, *bad), HY_INTERACTION_CLASS_NOT_DEFINED, "handle");
    }
}

BEHAVIOUR(an_update_rate_must_be_in_the_fom)
{
    hy_object_class vehicle = probe_class(bob, "Vehicle");
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_fails(hy_subscribe_attributes_with(bob->rti, vehicle, &speed, 1, false, "Brisk"),
                 HY_INVALID_UPDATE_RATE_DESIGNATOR, "'Brisk'");
    assert_ok(hy_subscribe_attributes_with(bob->rti, vehicle, &speed, 1, false, "HLAdefault"));
}
