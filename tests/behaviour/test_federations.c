/* 4.5 to 4.10: creating, destroying, listing, joining and resigning. */
#include "tests/behaviour/cast.h"

BEHAVIOUR_FROM_SCRATCH(a_federation_is_listed_from_creation_to_destruction)
{
    assert_ok(hy_list_federations(bob->rti));
    expect_line(bob, "federations");
    assert_ok(hy_create_federation(ann->rti, federation, PROBE_FOM));
    assert_ok(hy_create_federation_with(bob->rti, "other", &(hy_module){PROBE_FOM}, 1, NULL, HY_INTEGER64_TIME));
    assert_ok(hy_list_federations(bob->rti));
    expect_line(bob, "federations %s:HLAfloat64Time other:HLAinteger64Time", federation);

    assert_ok(hy_destroy_federation(cid->rti, "other"));
    cast_join(bob);
    assert_ok(hy_list_federations(bob->rti));
    expect_line(bob, "federations %s:HLAfloat64Time", federation);
}

BEHAVIOUR_FROM_SCRATCH(a_name_belongs_to_one_federation_at_a_time)
{
    assert_ok(hy_create_federation(ann->rti, federation, PROBE_FOM));
    assert_fails(hy_create_federation(bob->rti, federation, PROBE_FOM), HY_FEDERATION_EXECUTION_ALREADY_EXISTS,
                 federation);
    cast_join(bob);
    probe_class(bob, "Vehicle");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(ann->rti, federation));

    assert_ok(hy_create_federation(ann->rti, federation, "tests/data/fom/harbour.xml"));
    cast_join(bob);
    probe_class(bob, "Vessel");
    assert_fails(hy_get_object_class(bob->rti, "Vehicle", &(hy_handle){0}), HY_NAME_NOT_FOUND, "'Vehicle'");
}

BEHAVIOUR_FROM_SCRATCH(a_federation_needs_a_name_and_a_type_of_time)
{
    assert_fails(hy_create_federation(ann->rti, "", PROBE_FOM), HY_RTI_INTERNAL_ERROR, "needs a name");
    assert_fails(hy_create_federation_with(ann->rti, federation, &(hy_module){PROBE_FOM}, 1, NULL, (hy_time_type)9),
                 HY_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY, "9");
}

BEHAVIOUR_FROM_SCRATCH(what_does_not_exist_is_neither_joined_nor_destroyed)
{
    assert_fails(cast_join_with(ann, NULL, 0), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, federation);
    assert_fails(hy_destroy_federation(ann->rti, federation), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, federation);
    assert_ok(hy_create_federation(ann->rti, federation, PROBE_FOM));
    assert_ok(hy_destroy_federation(bob->rti, federation));
    assert_fails(cast_join_with(ann, NULL, 0), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, federation);
    assert_fails(hy_destroy_federation(ann->rti, federation), HY_FEDERATION_EXECUTION_DOES_NOT_EXIST, federation);
}

BEHAVIOUR(a_federation_is_destroyed_only_once_all_have_resigned)
{
    assert_fails(hy_destroy_federation(ann->rti, federation), HY_FEDERATES_CURRENTLY_JOINED, "3 joined");
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_fails(hy_destroy_federation(dot->rti, federation), HY_FEDERATES_CURRENTLY_JOINED, "'bob'");
    expect_silence();
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(dot->rti, federation));
}

BEHAVIOUR(a_federate_joins_one_federation_once)
{
    assert_fails(hy_join(ann->rti, federation, "again", "", NULL), HY_FEDERATE_ALREADY_EXECUTION_MEMBER, federation);
    assert_ok(hy_create_federation(ann->rti, "other", PROBE_FOM));
    assert_fails(hy_join(ann->rti, "other", "ann", "", NULL), HY_FEDERATE_ALREADY_EXECUTION_MEMBER, federation);
    assert_ok(hy_destroy_federation(ann->rti, "other"));
}

BEHAVIOUR(a_federates_name_is_taken_until_it_resigns_and_its_handle_for_ever)
{
    assert_fails(hy_join(dot->rti, federation, "ann", "", &dot->handle), HY_FEDERATE_NAME_ALREADY_IN_USE, "'ann'");
    assert_int_equal(dot->handle, 0);
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    assert_ok(hy_join(dot->rti, federation, "ann", "", &dot->handle));
    assert_true(ann->handle != bob->handle && bob->handle != cid->handle && cid->handle != ann->handle);
    assert_true(dot->handle != ann->handle && dot->handle != bob->handle && dot->handle != cid->handle);
}

BEHAVIOUR(the_rti_names_a_federate_that_gives_no_name)
{
    const char *first, *second;
    hy_federate found;
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_join(cid->rti, federation, NULL, "", &cid->handle));
    assert_ok(hy_join(dot->rti, federation, "", "", &dot->handle));
    assert_ok(hy_get_federate_name(ann->rti, cid->handle, &first));
    assert_ok(hy_get_federate_name(ann->rti, dot->handle, &second));
    assert_true(*first && *second);
    assert_string_not_equal(first, second);
    assert_ok(hy_get_federate(bob->rti, second, &found));
    assert_int_equal(found, dot->handle);
}

BEHAVIOUR(federations_share_nothing)
{
    struct probe *twin = probe_join(world_settings(0), "other", "ann");
    probe_publish(twin, "Vehicle", "Speed");
    cast_publish_interaction(twin, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    cast_share_van("Speed");

    assert_ok(probe_update(twin, probe_register(twin, "Vehicle", "van"), "Speed=1", HY_NO_TIME));
    assert_ok(probe_send(twin, "Signal", "Text=private", HY_NO_TIME));
    probes_fence(twin, NULL);
    expect_no_line(twin);
    probe_close(twin);
    assert_ok(hy_destroy_federation(ann->rti, "other"));
}

/* ---- Resigning */

static void check_resignation_deletes(hy_resign_action action)
{
    cast_share_van("Speed");
    assert_ok(hy_resign(ann->rti, action));
    expect_line(bob, "remove van");
}

BEHAVIOUR(resigning_may_delete_objects)
{
    check_resignation_deletes(HY_DELETE_OBJECTS);
}

BEHAVIOUR(resigning_may_delete_objects_then_divest)
{
    check_resignation_deletes(HY_DELETE_OBJECTS_THEN_DIVEST);
}

BEHAVIOUR(resigning_may_cancel_then_delete_then_divest)
{
    check_resignation_deletes(HY_CANCEL_THEN_DELETE_THEN_DIVEST);
}

/* The instance lives on and keeps its name, but with no owner there is nothing to discover or to provide. */
BEHAVIOUR(resigning_may_divest)
{
    hy_instance van = cast_share_van("Speed"), found;
    hy_attribute speed = cast_attribute(bob, "Vehicle", "Speed");
    assert_ok(hy_resign(ann->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    probe_subscribe(cid, "Vehicle", "Speed");
    assert_ok(hy_request_instance_update(bob->rti, van, &speed, 1, HY_NO_TAG));
    expect_silence();

    assert_ok(hy_get_instance(bob->rti, "van", &found));
    assert_int_equal(found, van);
    assert_ok(hy_reserve_name(cid->rti, "van"));
    expect_line(cid, "refused van");
}

BEHAVIOUR(an_owner_cannot_resign_without_deleting_or_divesting)
{
    hy_instance van = cast_share_van("Speed");
    assert_fails(hy_resign(ann->rti, HY_NO_ACTION), HY_FEDERATE_OWNS_ATTRIBUTES, "'van'");
    assert_fails(hy_resign(ann->rti, HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS), HY_FEDERATE_OWNS_ATTRIBUTES, "'van'");
    assert_ok(probe_update(ann, van, "Speed=still", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=still");

    assert_ok(hy_resign(bob->rti, HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS));
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
}

BEHAVIOUR(resigning_deletes_only_with_the_privilege)
{
    cast_share_van("Speed");
    hy_attribute privilege = cast_attribute(ann, "Vehicle", "HLAprivilegeToDeleteObject");
    assert_ok(hy_unpublish_attributes(ann->rti, probe_class(ann, "Vehicle"), &privilege, 1));
    probe_publish(ann, "Vehicle.Car", "Speed");
    probe_register(ann, "Vehicle.Car", "mini");
    expect_line(bob, "discover mini Vehicle");

    assert_fails(hy_resign(ann->rti, HY_DELETE_OBJECTS), HY_FEDERATE_OWNS_ATTRIBUTES, "'van'");
    expect_silence();
    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS_THEN_DIVEST));
    expect_line(bob, "remove mini");
}

BEHAVIOUR(an_unknown_resign_action_is_refused)
{
    assert_fails(hy_resign(ann->rti, (hy_resign_action)77), HY_INVALID_RESIGN_ACTION, "77");
}

BEHAVIOUR(a_federate_that_joins_again_starts_afresh)
{
    hy_instance van = cast_share_van("Speed");
    cast_publish_interaction(bob, "Signal");
    probe_regulate(bob, 1);
    assert_ok(hy_reserve_name(bob->rti, "undelivered"));
    hy_federate before = bob->handle;
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));

    cast_join(bob);
    assert_int_not_equal(bob->handle, before);
    assert_ok(probe_update(ann, van, "Speed=unheard", HY_NO_TIME));
    assert_fails(hy_get_instance_class(bob->rti, van, &(hy_handle){0}), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(probe_send(bob, "Signal", "", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
    assert_fails(hy_disable_regulation(bob->rti), HY_TIME_REGULATION_IS_NOT_ENABLED, "does not regulate");
    expect_silence();
    probe_subscribe(bob, "Vehicle", "Speed");
    expect_line(bob, "discover van Vehicle");
}
