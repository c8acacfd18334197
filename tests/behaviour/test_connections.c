/* 4.2 and 4.3: connecting and disconnecting. */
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
