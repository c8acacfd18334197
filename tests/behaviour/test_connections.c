/* 4.2 and 4.3, and what a federate may do before it has joined. */
#include "tests/behaviour/cast.h"

static hy_status connect_with(const char *more_settings)
{
    hy_rti *rti = NULL;
    hy_status status =
        hy_connect(pool_format(&ann->pool, "%s;%s", world_settings(0), more_settings), HY_EVOKED, NULL, NULL, &rti);
    assert_true(status ? !rti : !hy_close(rti));
    return status;
}

BEHAVIOUR_FROM_SCRATCH(bad_settings_are_refused_with_the_valid_ones)
{
    assert_ok(connect_with("tm=adaptive"));
    assert_fails(connect_with("colour=red"), HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "'colour'");
    assert_fails(connect_with("colour=red"), HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "index, local");
    assert_fails(connect_with("tm=sundial"), HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "adaptive");
    assert_fails(connect_with("file=no/such.conf"), HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, "no/such.conf");
}

BEHAVIOUR_FROM_SCRATCH(an_unknown_callback_model_is_refused)
{
    hy_rti *rti;
    assert_fails(hy_connect(world_settings(0), (hy_callback_model)7, NULL, NULL, &rti), HY_UNSUPPORTED_CALLBACK_MODEL,
                 "7");
}

BEHAVIOUR_FROM_SCRATCH(nothing_works_after_disconnecting)
{
    assert_ok(hy_disconnect(ann->rti));
    assert_fails(hy_list_federations(ann->rti), HY_NOT_CONNECTED, "disconnected");
    assert_fails(hy_create_federation(ann->rti, federation, PROBE_FOM), HY_NOT_CONNECTED, "disconnected");
    assert_fails(cast_join_with(ann, NULL, 0), HY_NOT_CONNECTED, "disconnected");
    assert_fails(hy_evoke(ann->rti, 0, NULL), HY_NOT_CONNECTED, "disconnected");
    assert_ok(hy_disconnect(ann->rti));

    assert_ok(hy_list_federations(cid->rti));
    expect_line(cid, "federations");
}

BEHAVIOUR(a_member_must_resign_before_it_disconnects)
{
    assert_fails(hy_disconnect(ann->rti), HY_FEDERATE_IS_EXECUTION_MEMBER, "resign");
    expect_silence();
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    assert_ok(hy_disconnect(ann->rti));
}

BEHAVIOUR(closing_while_joined_resigns_the_federate)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_register_sync_point(bob->rti, "gone", HY_NO_TAG, (hy_federate[]){ann->handle, bob->handle}, 2));
    expect_line(bob, "registered gone");
    expect_line(bob, "announce gone");
    assert_ok(hy_achieve_sync_point(bob->rti, "gone", true));

    assert_ok(probe_update(ann, van, "Speed=last", HY_NO_TIME));
    cast_drop(&ann);
    expect_line(bob, "reflect van Speed=last");
    expect_line(bob, "remove van");
    expect_line(bob, "synchronized gone");
    assert_fails(hy_get_federate(bob->rti, "ann", &(hy_federate){0}), HY_NAME_NOT_FOUND, "'ann'");
}

#define assert_not_member(call) assert_fails(call, HY_FEDERATE_NOT_EXECUTION_MEMBER, "joined")

static void check_is_no_member(hy_rti *rti, hy_object_class class, hy_interaction_class signal, hy_instance instance)
{
    hy_handle handle = 1;
    hy_time time;
    assert_not_member(hy_resign(rti, HY_NO_ACTION));
    assert_not_member(hy_register_sync_point(rti, "go", HY_NO_TAG, NULL, 0));
    assert_not_member(hy_achieve_sync_point(rti, "go", true));
    assert_not_member(hy_publish_attributes(rti, class, &handle, 1));
    assert_not_member(hy_subscribe_attributes(rti, class, &handle, 1));
    assert_not_member(hy_publish_interaction(rti, signal));
    assert_not_member(hy_subscribe_interaction(rti, signal));
    assert_not_member(hy_reserve_name(rti, "van"));
    assert_not_member(hy_register_instance(rti, class, NULL, &handle));
    assert_not_member(hy_update_attributes(rti, instance, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_not_member(hy_send_interaction(rti, signal, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_not_member(hy_delete_instance(rti, instance, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_not_member(hy_request_class_update(rti, class, &handle, 1, HY_NO_TAG));
    assert_not_member(hy_enable_regulation(rti, hy_float64(1)));
    assert_not_member(hy_enable_constraint(rti));
    assert_not_member(hy_request_time_advance(rti, hy_float64(1)));
    assert_not_member(hy_query_logical_time(rti, &time));
    assert_not_member(hy_create_region(rti, &handle, 1, &handle));
    assert_not_member(hy_get_object_class(rti, "Vehicle", &handle));
    assert_not_member(hy_enable_class_advisories(rti));
}

/* ann's library has by then remembered handles, and what it may send. */
BEHAVIOUR(a_federations_services_are_only_for_its_members)
{
    hy_instance van = cast_share_van("Speed");
    cast_publish_interaction(ann, "Signal");
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    assert_ok(hy_resign(ann->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));

    check_is_no_member(dot->rti, vehicle, signal, van);
    check_is_no_member(ann->rti, vehicle, signal, van);
}
