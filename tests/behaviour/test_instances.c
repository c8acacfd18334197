/* 6.2 to 6.9, 6.14 and 6.15: names, registration, discovery and deletion. */
#include "tests/behaviour/cast.h"

static hy_status register_as(struct probe *probe, const char *name)
{
    return hy_register_instance(probe->rti, probe_class(probe, "Vehicle"), name, &(hy_instance){0});
}

static hy_status delete_now(struct probe *probe, hy_instance instance)
{
    return hy_delete_instance(probe->rti, instance, HY_NO_TAG, HY_NO_TIME, NULL);
}

static void reserve(struct probe *probe, const char *name, const char *outcome)
{
    assert_ok(hy_reserve_name(probe->rti, name));
    expect_line(probe, "%s %s", outcome, name);
}

/* ---- Names */

BEHAVIOUR(a_name_is_reserved_for_one_federate_until_it_releases_it)
{
    reserve(ann, "van", "reserved");
    reserve(bob, "van", "refused");
    reserve(ann, "van", "refused");
    reserve(bob, "Van", "reserved");
    assert_fails(hy_release_name(bob->rti, "van"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'van'");
    assert_ok(hy_release_name(ann->rti, "van"));
    assert_fails(hy_release_name(ann->rti, "van"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'van'");
    reserve(bob, "van", "reserved");
}

BEHAVIOUR(resigning_releases_names)
{
    cast_share_van("Speed");
    reserve(ann, "spare", "reserved");
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    expect_line(bob, "remove van");
    reserve(bob, "spare", "reserved");
    reserve(bob, "van", "reserved");
}

BEHAVIOUR(some_names_are_illegal)
{
    assert_fails(hy_reserve_name(ann->rti, ""), HY_ILLEGAL_NAME, "empty");
    assert_fails(hy_reserve_name(ann->rti, "HLAvan"), HY_ILLEGAL_NAME, "'HLAvan'");
}

BEHAVIOUR(a_name_must_be_the_registrars_and_free)
{
    probe_publish(ann, "Vehicle", "Speed");
    reserve(bob, "bus", "reserved");
    assert_fails(register_as(ann, "van"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'van'");
    assert_fails(register_as(ann, "bus"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'bus'");
    probe_register(ann, "Vehicle", "van");
    assert_fails(register_as(ann, "van"), HY_OBJECT_INSTANCE_NAME_IN_USE, "'van'");

    reserve(ann, "cab", "reserved");
    assert_ok(hy_release_name(ann->rti, "cab"));
    assert_fails(register_as(ann, "cab"), HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "'cab'");
}

BEHAVIOUR(a_name_serves_one_instance_after_another)
{
    hy_instance first = cast_share_van("Speed"), second;
    assert_ok(delete_now(ann, first));
    assert_ok(register_as(ann, "van"));
    expect_line(bob, "remove van");
    expect_line(bob, "discover van Vehicle");
    assert_ok(hy_get_instance(bob->rti, "van", &second));
    assert_int_not_equal(first, second);

    assert_ok(hy_release_name(ann->rti, "van"));
    reserve(bob, "van", "refused");
    assert_ok(delete_now(ann, second));
    expect_line(bob, "remove van");
    reserve(ann, "van", "reserved");
}

/* ---- Registration and discovery */

BEHAVIOUR(every_other_subscriber_discovers_an_instance_under_one_handle)
{
    probe_subscribe(ann, "Vehicle", "Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    hy_instance van = cast_share_van("Speed"), at_bob, at_cid;
    expect_line(cid, "discover van Vehicle");
    assert_ok(hy_get_instance(bob->rti, "van", &at_bob));
    assert_ok(hy_get_instance(cid->rti, "van", &at_cid));
    assert_int_equal(at_bob, van);
    assert_int_equal(at_cid, van);
}

BEHAVIOUR(the_rti_gives_unnamed_instances_different_names_and_handles)
{
    struct probe *const registrars[] = {ann, bob, ann};
    hy_instance instances[3];
    const char *names[3];
    probe_subscribe(cid, "Vehicle", "Speed");
    for (size_t i = 0; i < 3; i++) {
        probe_publish(registrars[i], "Vehicle", "Speed");
        assert_ok(hy_register_instance(registrars[i]->rti, probe_class(ann, "Vehicle"), NULL, &instances[i]));
        assert_ok(hy_get_instance_name(registrars[i]->rti, instances[i], &names[i]));
        expect_line(cid, "discover %s Vehicle", names[i]);
    }
    for (size_t i = 0; i < 3; i++) {
        assert_int_not_equal(instances[i], instances[(i + 1) % 3]);
        assert_string_not_equal(names[i], names[(i + 1) % 3]);
        assert_fails(hy_reserve_name(cid->rti, names[i]), HY_ILLEGAL_NAME, names[i]);
    }
}

BEHAVIOUR(registration_needs_a_published_class)
{
    hy_instance untouched = 5;
    assert_fails(register_as(ann, NULL), HY_OBJECT_CLASS_NOT_PUBLISHED, "HLAobjectRoot.Vehicle");
    assert_fails(hy_register_instance(ann->rti, NO_SUCH_HANDLE, NULL, &untouched), HY_OBJECT_CLASS_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
    assert_int_equal(untouched, 5);
}

BEHAVIOUR(an_instance_is_discovered_as_the_nearest_subscribed_class)
{
    probe_subscribe(bob, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle.Car", "Doors");
    probe_subscribe(cid, "Vehicle", "Speed");
    probe_publish(ann, "Vehicle.Car", "Speed Doors");
    hy_instance mini = probe_register(ann, "Vehicle.Car", "mini");
    assert_ok(probe_update(ann, mini, "Speed=1 Doors=2", HY_NO_TIME));
    expect_line(bob, "discover mini Car");
    expect_line(bob, "reflect mini Doors=2");
    expect_line(cid, "discover mini Vehicle");
    expect_line(cid, "reflect mini Speed=1");
}

BEHAVIOUR(an_instance_keeps_the_class_as_which_it_was_discovered)
{
    hy_object_class known;
    probe_subscribe(bob, "Vehicle", "Speed");
    probe_publish(ann, "Vehicle.Car", "Speed Doors");
    hy_instance mini = probe_register(ann, "Vehicle.Car", "mini");
    expect_line(bob, "discover mini Vehicle");
    probe_subscribe(bob, "Vehicle.Car", "Speed Doors");
    assert_ok(probe_update(ann, mini, "Speed=1 Doors=2", HY_NO_TIME));
    expect_line(bob, "reflect mini Speed=1");
    assert_ok(hy_get_instance_class(bob->rti, mini, &known));
    assert_int_equal(known, probe_class(bob, "Vehicle"));
}

BEHAVIOUR(discovery_needs_an_owned_attribute_at_the_class_or_above)
{
    probe_subscribe(bob, "Vehicle", "Position");
    probe_subscribe(cid, "Vehicle.Car", "Speed");
    probe_publish(ann, "Vehicle", "Speed");
    assert_ok(probe_update(ann, probe_register(ann, "Vehicle", "van"), "Speed=1", HY_NO_TIME));
    expect_silence();
    probe_subscribe(bob, "Vehicle", "Speed");
    expect_line(bob, "discover van Vehicle");
}

BEHAVIOUR(a_late_joiner_discovers_what_exists_and_gets_no_old_values)
{
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    assert_ok(delete_now(ann, probe_register(ann, "Vehicle", "gone")));
    assert_ok(probe_update(ann, van, "Speed=old", HY_NO_TIME));
    probe_publish(bob, "Vehicle.Car", "Doors");
    hy_instance mini = probe_register(bob, "Vehicle.Car", "mini");
    expect_silence();

    cast_join(dot);
    probe_subscribe(dot, "Vehicle.Car", "Doors");
    expect_line(dot, "discover mini Car");
    probe_subscribe(dot, "Vehicle", "Speed");
    expect_line(dot, "discover van Vehicle");
    assert_ok(probe_update(ann, van, "Speed=new", HY_NO_TIME));
    expect_line(dot, "reflect van Speed=new");
    assert_ok(delete_now(bob, mini));
    expect_line(dot, "remove mini");
}

/* With two Local Services, bob's leaves the federation with him, and comes back with dot. */
BEHAVIOUR(a_local_service_that_returns_learns_what_it_missed)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(delete_now(ann, van));
    hy_instance bus = probe_register(ann, "Vehicle", "bus");
    cast_join(dot);
    probe_subscribe(dot, "Vehicle", "Speed");
    assert_ok(probe_update(ann, bus, "Speed=1", HY_NO_TIME));
    expect_line(dot, "discover bus Vehicle");
    expect_line(dot, "reflect bus Speed=1");
}

/* ---- Deletion */

BEHAVIOUR(a_deletion_reaches_those_who_know_the_instance)
{
    hy_retraction retraction = 5;
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_delete_instance(ann->rti, van, TAG("scrapped"), HY_NO_TIME, &retraction));
    assert_int_equal(retraction, 0);
    expect_line(bob, "remove van #scrapped");
    assert_int_equal(cast_last_message(bob)->sent_order, HY_RECEIVE);
    assert_int_equal(cast_last_message(bob)->value_count, 0);
    expect_silence();
    probe_subscribe(cid, "Vehicle", "Speed");
}

BEHAVIOUR(a_deleted_instance_is_unknown)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(delete_now(ann, van));
    expect_line(bob, "remove van");
    assert_fails(delete_now(ann, van), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(probe_update(ann, van, "Speed=1", HY_NO_TIME), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(hy_get_instance(ann->rti, "van", &van), HY_OBJECT_INSTANCE_NOT_KNOWN, "'van'");
    assert_fails(hy_get_instance(bob->rti, "van", &van), HY_OBJECT_INSTANCE_NOT_KNOWN, "'van'");
}

BEHAVIOUR(only_the_holder_of_the_privilege_deletes)
{
    hy_instance van = cast_share_van("Speed");
    probe_publish(bob, "Vehicle", "Speed");
    assert_fails(delete_now(bob, van), HY_DELETE_PRIVILEGE_NOT_HELD, "'van'");
    assert_fails(delete_now(cid, van), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(delete_now(ann, NO_SUCH_HANDLE), HY_OBJECT_INSTANCE_NOT_KNOWN, NO_SUCH_HANDLE_TEXT);
}
