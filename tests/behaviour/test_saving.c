/* 4.16 to 4.32. tests/simulated/test_restoring.c has restores into other executions, and under faults. */
#include "tests/behaviour/saves.h"

static void expect_no_save(const char *label)
{
    assert_ok(hy_request_restore(ann->rti, label));
    expect_line(ann, "restore-refused %s", label);
}

static void advance(struct probe *probe, double time)
{
    assert_ok(hy_request_time_advance(probe->rti, probe_time(probe, time)));
}

/* ---- The steps of a save */

BEHAVIOUR(a_save_goes_through_its_states)
{
    assert_fails(hy_begin_save(ann->rti), HY_SAVE_NOT_INITIATED, "not been told");
    assert_fails(hy_abort_save(ann->rti), HY_SAVE_NOT_IN_PROGRESS, "not being saved");
    assert_ok(hy_query_save_status(bob->rti));
    expect_line(bob, "save-status 1:none 2:none 3:none");

    start_save("<l'été>");
    assert_fails(hy_complete_save(ann->rti, true), HY_FEDERATE_HAS_NOT_BEGUN_SAVE, "not begun");
    assert_fails(hy_complete_save(ann->rti, false), HY_FEDERATE_HAS_NOT_BEGUN_SAVE, "not begun");
    assert_fails(hy_request_save(bob->rti, "another", HY_NO_TIME), HY_SAVE_IN_PROGRESS, "being saved");
    assert_fails(hy_request_restore(bob->rti, "another"), HY_SAVE_IN_PROGRESS, "being saved");
    assert_fails(hy_complete_restore(bob->rti, true), HY_SAVE_IN_PROGRESS, "being saved");
    assert_fails(hy_query_restore_status(bob->rti), HY_SAVE_IN_PROGRESS, "being saved");
    assert_fails(cast_join_with(dot, NULL, 0), HY_SAVE_IN_PROGRESS, "<l'été>");
    do_save(ann);
    assert_ok(hy_begin_save(bob->rti));
    assert_fails(hy_begin_save(bob->rti), HY_SAVE_NOT_INITIATED, "already begun");
    assert_ok(hy_query_save_status(cid->rti));
    expect_line(cid, "save-status 1:waiting 2:saving 3:instructed");
    assert_ok(hy_complete_save(bob->rti, true));
    do_save(cid);
    all_expect("saved");
    restore("<l'été>");
}

BEHAVIOUR(a_save_that_fails_leaves_the_last_one_of_its_label)
{
    save("kept");
    hy_instance van = cast_share_van("Speed");
    start_save("kept");
    assert_ok(hy_begin_save(bob->rti));
    assert_ok(hy_complete_save(bob->rti, false));
    all_expect("not-saved reported");
    restore("kept");
    assert_fails(probe_update(ann, van, "Speed=1", HY_NO_TIME), HY_OBJECT_INSTANCE_NOT_KNOWN, "");
}

BEHAVIOUR(a_save_can_be_aborted)
{
    start_save("never");
    do_save(ann);
    assert_ok(hy_abort_save(bob->rti));
    all_expect("not-saved aborted");
    expect_no_save("never");
}

BEHAVIOUR(a_resignation_ends_a_save)
{
    start_save("never");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_line(ann, "not-saved resigned");
    expect_line(cid, "not-saved resigned");
    expect_no_save("never");
}

BEHAVIOUR(what_is_sent_during_a_save_comes_after_it_and_again_after_its_restore)
{
    cast_publish_interaction(bob, "Chatter");
    cast_subscribe_interaction(ann, "Chatter");
    expect_silence();
    assert_ok(hy_request_save(ann->rti, "here", HY_NO_TIME));
    expect_line(ann, "save here");
    assert_ok(probe_send(bob, "Chatter", "Text=late", HY_NO_TIME)); /* bob has not heard yet */
    expect_line(bob, "save here");
    expect_line(cid, "save here");
    assert_fails(probe_send(bob, "Chatter", "Text=later", HY_NO_TIME), HY_SAVE_IN_PROGRESS, "being saved");
    finish_save();
    expect_line(ann, "receive Chatter Text=late");
    restore("here");
    expect_line(ann, "receive Chatter Text=late");
}

BEHAVIOUR(what_waits_for_the_end_of_a_save_keeps_its_order_and_its_point)
{
    probe_publish(bob, "Vehicle", "Speed");
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    assert_ok(hy_request_save(cid->rti, "here", HY_NO_TIME));
    assert_ok(hy_acquire(bob->rti, van, &speed, 1, HY_NO_TAG));
    assert_ok(probe_update(ann, van, "Speed=last", HY_NO_TIME));
    assert_ok(hy_divest(ann->rti, van, &speed, 1));
    all_expect("save here");
    finish_save();
    for (int round = 0; round < 2; round++) {
        expect_line(bob, "reflect van Speed=last");
        expect_line(bob, "acquired van Speed");
        expect_silence(); /* ann is not asked to release it */
        if (!round)
            restore("here");
    }
}

BEHAVIOUR(a_federate_is_in_the_save_that_it_has_heard_of)
{
    start_save("first");
    assert_ok(hy_begin_save(bob->rti));
    assert_ok(hy_abort_save(ann->rti));
    expect_line(ann, "not-saved aborted");
    assert_ok(hy_request_save(ann->rti, "second", HY_NO_TIME));
    assert_fails(hy_reserve_name(bob->rti, "van"), HY_SAVE_IN_PROGRESS, "being saved");
    assert_ok(hy_complete_save(bob->rti, true));
    expect_line(bob, "not-saved aborted");
    expect_line(cid, "not-saved aborted");
    all_expect("save second");
    finish_save();
}

/* ---- Timed saves */

static void start_time(void)
{
    probe_regulate(ann, 1);
    probe_constrain(bob);
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
}

BEHAVIOUR_IN_BOTH_TIMES(a_timed_save_holds_the_messages_that_are_still_queued)
{
    start_time();
    assert_ok(probe_send(ann, "Signal", "Text=before", probe_time(ann, 5)));
    assert_ok(probe_send(ann, "Signal", "Text=after", probe_time(ann, 6)));
    assert_ok(hy_request_save(ann->rti, "five", probe_time(ann, 5)));
    advance(bob, 8);
    expect_silence();
    advance(ann, 9);
    expect_line(ann, "grant 9");
    expect_line(bob, "receive Signal Text=before @5");
    all_expect("save five @5");
    finish_save();
    for (int round = 0; round < 2; round++) {
        expect_line(bob, "receive Signal Text=after @6");
        expect_line(bob, "grant 8");
        advance(ann, 20);
        expect_line(ann, "grant 20");
        advance(bob, 15);
        expect_line(bob, "grant 15");
        if (!round)
            restore("five");
    }
}

BEHAVIOUR(a_message_at_the_time_of_a_save_still_ends_a_request_for_the_next)
{
    start_time();
    assert_ok(probe_send(ann, "Signal", "Text=now", probe_time(ann, 5)));
    assert_ok(hy_request_save(ann->rti, "five", probe_time(ann, 5)));
    assert_ok(hy_request_next_message(bob->rti, probe_time(bob, 8)));
    advance(ann, 9);
    expect_line(ann, "grant 9");
    expect_line(bob, "receive Signal Text=now @5");
    all_expect("save five @5");
    finish_save();
    expect_line(bob, "grant 5");
}

BEHAVIOUR_IN_BOTH_TIMES(a_save_needs_a_time_that_can_be_kept)
{
    start_time();
    advance(ann, 4);
    expect_line(ann, "grant 4");
    advance(bob, 3);
    expect_line(bob, "grant 3");
    assert_fails(hy_request_save(bob->rti, "past", probe_time(bob, 2)), HY_LOGICAL_TIME_ALREADY_PASSED, "3");
    assert_fails(hy_request_save(ann->rti, "near", probe_time(ann, 4)), HY_FEDERATE_UNABLE_TO_USE_TIME, "5");
    assert_fails(hy_request_save(ann->rti, "negative", probe_time(ann, -1)), HY_INVALID_LOGICAL_TIME, "-1");
    assert_ok(hy_request_save(cid->rti, "passed", probe_time(cid, 2)));
    all_expect("not-saved time");
}

BEHAVIOUR(a_later_request_takes_the_place_of_a_timed_save)
{
    start_time();
    assert_ok(hy_request_save(ann->rti, "first", probe_time(ann, 5)));
    assert_ok(hy_request_save(ann->rti, "second", probe_time(ann, 7)));
    advance(ann, 9);
    expect_line(ann, "grant 9");
    advance(bob, 6);
    expect_line(bob, "grant 6");
    advance(bob, 7);
    all_expect("save second @7");
    finish_save();
    expect_line(bob, "grant 7");
}

/* ---- The steps of a restore */

BEHAVIOUR(a_restore_goes_through_its_states)
{
    save("here");
    assert_fails(hy_complete_restore(ann->rti, true), HY_RESTORE_NOT_REQUESTED, "not been told");
    assert_fails(hy_complete_restore(ann->rti, false), HY_RESTORE_NOT_REQUESTED, "not been told");
    assert_fails(hy_abort_restore(ann->rti), HY_RESTORE_NOT_IN_PROGRESS, "not being restored");
    assert_ok(hy_query_restore_status(ann->rti));
    expect_line(ann, "restore-status 1>0:none 2>0:none 3>0:none");

    start_restore("here");
    assert_fails(hy_request_save(ann->rti, "another", HY_NO_TIME), HY_RESTORE_IN_PROGRESS, "being restored");
    assert_fails(hy_request_restore(ann->rti, "here"), HY_RESTORE_IN_PROGRESS, "being restored");
    assert_fails(hy_begin_save(ann->rti), HY_RESTORE_IN_PROGRESS, "being restored");
    assert_fails(hy_complete_save(ann->rti, true), HY_RESTORE_IN_PROGRESS, "being restored");
    assert_fails(hy_query_save_status(ann->rti), HY_RESTORE_IN_PROGRESS, "being restored");
    assert_fails(cast_join_with(dot, NULL, 0), HY_RESTORE_IN_PROGRESS, "'here'");
    assert_ok(hy_complete_restore(ann->rti, true));
    assert_ok(hy_query_restore_status(bob->rti));
    expect_line(bob, "restore-status 1>1:waiting 2>2:restoring 3>3:restoring");
    assert_ok(hy_complete_restore(bob->rti, true));
    assert_ok(hy_complete_restore(cid->rti, true));
    all_expect("restored");
}

BEHAVIOUR(a_restore_needs_its_save_and_the_same_federates)
{
    expect_no_save("nowhere");
    save("three");
    cast_join(dot);
    expect_no_save("three");
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_resign(dot->rti, HY_NO_ACTION));
    expect_no_save("three");
    assert_ok(hy_join_with(dot->rti, federation, "dot", "stranger", NULL, 0, &dot->handle));
    expect_no_save("three");
}

BEHAVIOUR(a_restore_that_fails_changes_nothing)
{
    save("empty");
    hy_instance van = cast_share_van("Speed");
    start_restore("empty");
    assert_ok(hy_complete_restore(ann->rti, true));
    assert_ok(hy_complete_restore(bob->rti, false));
    all_expect("not-restored reported");
    start_restore("empty");
    assert_ok(hy_abort_restore(cid->rti));
    all_expect("not-restored aborted");
    start_restore("empty");
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    expect_line(ann, "not-restored resigned");
    expect_line(bob, "not-restored resigned");
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
}

/* ---- What a save holds */

BEHAVIOUR(a_restore_brings_back_instances_names_and_declarations)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_reserve_name(cid->rti, "cab"));
    expect_line(cid, "reserved cab");
    save("here");

    hy_instance bus = probe_register(ann, "Vehicle", "bus");
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(bob, "discover bus Vehicle");
    expect_line(bob, "remove van");
    assert_ok(hy_release_name(cid->rti, "cab"));
    probe_subscribe(bob, "Vehicle", "Position");
    restore("here");

    assert_fails(probe_update(ann, bus, "Speed=1", HY_NO_TIME), HY_OBJECT_INSTANCE_NOT_KNOWN, "");
    assert_ok(probe_update(ann, van, "Position=north Speed=2", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=2");
    assert_ok(hy_reserve_name(bob->rti, "cab"));
    expect_line(bob, "refused cab");
    assert_ok(hy_release_name(cid->rti, "cab"));
    hy_instance new_bus = probe_register(ann, "Vehicle", "bus");
    assert_true(new_bus != van && new_bus != bus);
    expect_line(bob, "discover bus Vehicle");
}

BEHAVIOUR(an_instance_that_was_deleted_locally_is_discovered_again_after_a_restore)
{
    hy_instance van = cast_share_van("Speed");
    assert_ok(hy_delete_instance_locally(bob->rti, van));
    save("here");
    restore("here");
    expect_silence();
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=1");
}

BEHAVIOUR(a_restore_brings_back_owners_and_claims)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle", "Speed");
    assert_ok(hy_acquire(bob->rti, van, &speed, 1, TAG("please")));
    expect_line(ann, "release van Speed #please");
    save("here");
    for (int round = 0; round < 2; round++) {
        assert_fails(probe_update(bob, van, "Speed=0", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed");
        assert_fails(hy_resign(bob->rti, HY_NO_ACTION), HY_OWNERSHIP_ACQUISITION_PENDING, "Speed");
        assert_ok(hy_divest(ann->rti, van, &speed, 1));
        expect_line(bob, "acquired van Speed #please");
        assert_ok(probe_update(bob, van, "Speed=1", HY_NO_TIME));
        restore("here");
    }
}

BEHAVIOUR(a_restore_brings_back_synchronization_points)
{
    assert_ok(hy_register_sync_point(ann->rti, "ready", HY_NO_TAG, NULL, 0));
    expect_line(ann, "registered ready");
    all_expect("announce ready");
    assert_ok(hy_achieve_sync_point(ann->rti, "ready", true));
    save("here");
    for (int round = 0; round < 2; round++) {
        assert_ok(hy_achieve_sync_point(bob->rti, "ready", true));
        assert_ok(hy_achieve_sync_point(cid->rti, "ready", true));
        all_expect("synchronized ready");
        if (!round)
            restore("here");
    }
}

BEHAVIOUR(a_message_from_before_a_save_can_be_retracted_after_its_restore)
{
    start_time();
    assert_ok(probe_send(ann, "Signal", "Text=maybe", probe_time(ann, 6)));
    hy_retraction maybe = ann->retraction;
    save("here");
    advance(ann, 9);
    expect_line(ann, "grant 9");
    advance(bob, 8);
    expect_line(bob, "receive Signal Text=maybe @6");
    expect_line(bob, "grant 8");
    restore("here");

    assert_ok(hy_retract(ann->rti, maybe));
    assert_ok(probe_send(ann, "Signal", "Text=surely", probe_time(ann, 1)));
    assert_int_not_equal(ann->retraction, maybe);
    advance(ann, 9);
    expect_line(ann, "grant 9");
    advance(bob, 8);
    expect_line(bob, "receive Signal Text=surely @1");
    expect_line(bob, "grant 8");
}
