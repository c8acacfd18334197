/* 4.11 to 4.15: synchronization points. */
#include <inttypes.h>

#include "tests/behaviour/cast.h"

static void register_for_all(const char *label)
{
    assert_ok(hy_register_sync_point(ann->rti, label, TAG("why"), NULL, 0));
    expect_line(ann, "registered %s", label);
    expect_line(ann, "announce %s #why", label);
    expect_line(bob, "announce %s #why", label);
    expect_line(cid, "announce %s #why", label);
}

/* ann registers it, and is not in the set. */
static void register_for_bob_and_cid(const char *label)
{
    hy_federate set[] = {cid->handle, bob->handle, cid->handle};
    assert_ok(hy_register_sync_point(ann->rti, label, HY_NO_TAG, set, 3));
    expect_line(ann, "registered %s", label);
    expect_line(bob, "announce %s", label);
    expect_line(cid, "announce %s", label);
}

static void achieve(struct probe *probe, const char *label)
{
    assert_ok(hy_achieve_sync_point(probe->rti, label, true));
}

BEHAVIOUR(a_point_waits_for_everyone_and_its_label_is_then_free)
{
    for (int round = 0; round < 2; round++) {
        register_for_all("go");
        achieve(ann, "go");
        achieve(bob, "go");
        expect_silence();
        achieve(cid, "go");
        expect_line(ann, "synchronized go");
        expect_line(bob, "synchronized go");
        expect_line(cid, "synchronized go");
    }
}

BEHAVIOUR(a_point_with_a_set_concerns_only_its_members)
{
    register_for_bob_and_cid("go");
    cast_join(dot);
    assert_fails(hy_achieve_sync_point(ann->rti, "go", true), HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, "'go'");
    achieve(bob, "go");
    achieve(cid, "go");
    expect_line(bob, "synchronized go");
    expect_line(cid, "synchronized go");
}

BEHAVIOUR(points_are_independent)
{
    register_for_bob_and_cid("first");
    register_for_bob_and_cid("second");
    achieve(bob, "first");
    achieve(cid, "second");
    expect_silence();
    achieve(bob, "second");
    achieve(cid, "first");
    expect_line(bob, "synchronized second");
    expect_line(bob, "synchronized first");
    expect_line(cid, "synchronized second");
    expect_line(cid, "synchronized first");
}

BEHAVIOUR(a_pending_label_cannot_be_registered)
{
    register_for_bob_and_cid("go");
    assert_ok(hy_register_sync_point(bob->rti, "go", HY_NO_TAG, NULL, 0));
    expect_line(bob, "not-registered go taken");
}

BEHAVIOUR(a_set_must_hold_only_members)
{
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_register_sync_point(ann->rti, "go", HY_NO_TAG, (hy_federate[]){bob->handle, cid->handle}, 2));
    expect_line(ann, "not-registered go absent");
    assert_fails(hy_register_sync_point(ann->rti, "go", HY_NO_TAG, (hy_federate[]){bob->handle, NO_SUCH_HANDLE}, 2),
                 HY_INVALID_FEDERATE_HANDLE, NO_SUCH_HANDLE_TEXT);
}

BEHAVIOUR(a_point_is_achieved_once_and_only_if_announced)
{
    assert_fails(hy_achieve_sync_point(bob->rti, "go", true), HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, "'go'");
    register_for_bob_and_cid("go");
    achieve(bob, "go");
    assert_fails(hy_achieve_sync_point(bob->rti, "go", true), HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, "'go'");
}

BEHAVIOUR(everyone_is_told_who_failed_to_achieve)
{
    register_for_all("go");
    assert_ok(hy_achieve_sync_point(cid->rti, "go", false));
    assert_ok(hy_achieve_sync_point(ann->rti, "go", false));
    achieve(bob, "go");
    expect_line(ann, "synchronized go %" PRIu64 " %" PRIu64, ann->handle, cid->handle);
    expect_line(bob, "synchronized go %" PRIu64 " %" PRIu64, ann->handle, cid->handle);
    expect_line(cid, "synchronized go %" PRIu64 " %" PRIu64, ann->handle, cid->handle);
}

BEHAVIOUR(a_late_joiner_is_told_of_a_point_for_all_and_waited_for)
{
    register_for_all("go");
    achieve(ann, "go");
    achieve(bob, "go");
    cast_join(dot);
    achieve(cid, "go");
    expect_line(dot, "announce go #why");
    expect_silence();
    achieve(dot, "go");
    expect_line(ann, "synchronized go");
    expect_line(bob, "synchronized go");
    expect_line(cid, "synchronized go");
    expect_line(dot, "synchronized go");
}

BEHAVIOUR(a_point_does_not_wait_for_one_who_resigns)
{
    register_for_all("go");
    achieve(ann, "go");
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
    achieve(cid, "go");
    expect_silence();
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_line(cid, "synchronized go");
}

BEHAVIOUR(a_point_ends_with_the_last_of_its_set)
{
    register_for_bob_and_cid("go");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_register_sync_point(ann->rti, "go", HY_NO_TAG, NULL, 0));
    expect_line(ann, "registered go");
    expect_line(ann, "announce go");
}
