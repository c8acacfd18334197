/* 6.12 and 6.13: interactions. */
#include "tests/behaviour/cast.h"

BEHAVIOUR(every_other_subscriber_receives_an_interaction)
{
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    cast_subscribe_interaction(cid, "Signal");
    hy_value text = {cast_parameter(ann, "Signal", "Text"), "hi", 2};
    assert_ok(hy_send_interaction(ann->rti, probe_interaction(ann, "Signal"), &text, 1, TAG("t"), HY_NO_TIME, NULL));
    expect_line(bob, "receive Signal Text=hi #t");
    expect_line(cid, "receive Signal Text=hi #t");
    assert_int_equal(cast_last_message(bob)->sent_order, HY_RECEIVE);
    assert_int_equal(cast_last_message(bob)->transportation, cast_transportation(bob, "HLAreliable"));
}

BEHAVIOUR(an_interaction_is_received_once_as_the_nearest_subscribed_class)
{
    cast_publish_interaction(ann, "Signal.Alarm");
    cast_subscribe_interaction(bob, "Signal");
    cast_subscribe_interaction(bob, "Signal.Alarm");
    cast_subscribe_interaction(cid, "Signal");
    cast_join(dot);
    cast_subscribe_interaction(dot, "HLAinteractionRoot");
    assert_ok(probe_send(ann, "Signal.Alarm", "Text=fire Level=9", HY_NO_TIME));
    expect_line(bob, "receive Alarm Text=fire Level=9");
    expect_line(cid, "receive Signal Text=fire");
    expect_line(dot, "receive HLAinteractionRoot");
}

BEHAVIOUR(a_subscription_covers_neither_superclass_nor_sibling)
{
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal.Alarm");
    cast_subscribe_interaction(cid, "Chatter");
    assert_ok(probe_send(ann, "Signal", "Text=unheard", HY_NO_TIME));
    expect_silence();
}

BEHAVIOUR(parameters_may_be_left_out)
{
    cast_publish_interaction(ann, "Signal.Alarm");
    cast_subscribe_interaction(bob, "Signal.Alarm");
    cast_subscribe_interaction(cid, "Signal");
    assert_ok(probe_send(ann, "Signal.Alarm", "Level=1", HY_NO_TIME));
    assert_ok(probe_send(ann, "Signal.Alarm", "", HY_NO_TIME));
    expect_line(bob, "receive Alarm Level=1");
    expect_line(bob, "receive Alarm");
    expect_line(cid, "receive Signal");
    expect_line(cid, "receive Signal");
}

BEHAVIOUR(a_late_joiner_receives_only_what_is_sent_after_it_subscribes)
{
    cast_publish_interaction(ann, "Signal");
    assert_ok(probe_send(ann, "Signal", "Text=before", HY_NO_TIME));
    expect_silence();
    cast_join(dot);
    cast_subscribe_interaction(dot, "Signal");
    assert_ok(probe_send(ann, "Signal", "Text=after", HY_NO_TIME));
    expect_line(dot, "receive Signal Text=after");
}

BEHAVIOUR(one_senders_messages_of_all_kinds_keep_their_order)
{
    hy_instance van = cast_share_van("Speed");
    cast_publish_interaction(ann, "Chatter");
    cast_subscribe_interaction(bob, "Chatter");
    assert_ok(probe_send(ann, "Chatter", "Text=1", HY_NO_TIME));
    assert_ok(probe_update(ann, van, "Speed=2", HY_NO_TIME));
    assert_ok(probe_send(ann, "Chatter", "Text=3", HY_NO_TIME));
    assert_ok(hy_delete_instance(ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_ok(probe_send(ann, "Chatter", "Text=5", HY_NO_TIME));
    expect_line(bob, "receive Chatter Text=1");
    expect_line(bob, "reflect van Speed=2");
    expect_line(bob, "receive Chatter Text=3");
    expect_line(bob, "remove van");
    expect_line(bob, "receive Chatter Text=5");
}

BEHAVIOUR(publishing_a_class_publishes_no_relative)
{
    cast_publish_interaction(ann, "Signal");
    cast_publish_interaction(bob, "Signal.Alarm");
    assert_fails(probe_send(ann, "Signal.Alarm", "", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal.Alarm");
    assert_fails(probe_send(bob, "Signal", "", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Root.Signal");
}

static hy_status send_with_text(hy_interaction_class class, hy_parameter other)
{
    hy_value values[] = {{cast_parameter(ann, "Signal", "Text"), "1", 1}, {other, "2", 1}};
    return hy_send_interaction(ann->rti, class, values, 2, HY_NO_TAG, HY_NO_TIME, NULL);
}

BEHAVIOUR(an_interaction_with_a_bad_handle_is_not_sent)
{
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    hy_parameter level = cast_parameter(ann, "Signal.Alarm", "Level");
    cast_publish_interaction(ann, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    assert_fails(send_with_text(NO_SUCH_HANDLE, level), HY_INTERACTION_CLASS_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    assert_fails(send_with_text(signal, NO_SUCH_HANDLE), HY_INTERACTION_PARAMETER_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    assert_fails(send_with_text(signal, level), HY_INTERACTION_PARAMETER_NOT_DEFINED, "Signal has no parameter");
    assert_fails(send_with_text(signal, cast_parameter(ann, "Chatter", "Text")), HY_INTERACTION_PARAMETER_NOT_DEFINED,
                 "Signal has no parameter");
}
