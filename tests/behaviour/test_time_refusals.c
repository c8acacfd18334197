/* The exceptions of clause 8 that several services share, and bad stamps in clause 6. */
#include <math.h>

#include "tests/behaviour/cast.h"

static hy_status (*const advances[])(hy_rti *, hy_time) = {hy_request_time_advance, hy_request_time_advance_available,
                                                           hy_request_next_message, hy_request_next_message_available,
                                                           hy_request_flush_queue};

static void check_no_advance(double time, hy_status refusal)
{
    for (size_t i = 0; i < sizeof advances / sizeof *advances; i++)
        assert_fails(advances[i](ann->rti, hy_float64(time)), refusal, NULL);
}

BEHAVIOUR(no_advance_begins_while_another_request_is_pending)
{
    assert_ok(hy_enable_regulation(ann->rti, hy_float64(1)));
    check_no_advance(5, HY_REQUEST_FOR_TIME_REGULATION_PENDING);
    expect_line(ann, "regulating 0");
    assert_ok(hy_enable_constraint(ann->rti));
    check_no_advance(5, HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING);
    expect_line(ann, "constrained 0");
    assert_ok(hy_request_time_advance(ann->rti, hy_float64(5)));
    check_no_advance(6, HY_IN_TIME_ADVANCING_STATE);
    assert_fails(hy_modify_lookahead(ann->rti, hy_float64(2)), HY_IN_TIME_ADVANCING_STATE, NULL);
    expect_line(ann, "grant 5");
}

BEHAVIOUR(no_advance_goes_back_or_to_what_is_no_time)
{
    assert_ok(hy_request_time_advance(ann->rti, hy_float64(5)));
    expect_line(ann, "grant 5");
    check_no_advance(4, HY_LOGICAL_TIME_ALREADY_PASSED);
    check_no_advance(NAN, HY_INVALID_LOGICAL_TIME);
}

BEHAVIOUR(an_update_or_a_deletion_must_respect_the_lookahead)
{
    hy_instance van = cast_share_van("Speed");
    probe_regulate(ann, 2);
    assert_fails(probe_update(ann, van, "Speed=1", hy_float64(1)), HY_INVALID_LOGICAL_TIME, "at least 2");
    assert_fails(hy_delete_instance(ann->rti, van, HY_NO_TAG, hy_float64(NAN), NULL), HY_INVALID_LOGICAL_TIME, "nan");
}

BEHAVIOUR(only_a_sender_changes_the_order)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed"), doors = cast_attribute(ann, "Vehicle.Car", "Doors");
    assert_fails(hy_change_attribute_order(cid->rti, van, &speed, 1, HY_RECEIVE), HY_OBJECT_INSTANCE_NOT_KNOWN,
                 "no instance");
    assert_fails(hy_change_attribute_order(bob->rti, van, &speed, 1, HY_RECEIVE), HY_ATTRIBUTE_NOT_OWNED, "Speed");
    assert_fails(hy_change_attribute_order(ann->rti, van, &doors, 1, HY_RECEIVE), HY_ATTRIBUTE_NOT_DEFINED, "Vehicle");
    assert_fails(hy_change_interaction_order(ann->rti, probe_interaction(ann, "Signal"), HY_RECEIVE),
                 HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
    assert_fails(hy_change_interaction_order(ann->rti, NO_SUCH_HANDLE, HY_RECEIVE), HY_INTERACTION_CLASS_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
}
