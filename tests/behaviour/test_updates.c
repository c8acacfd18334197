/* 6.10, 6.11, 6.19 and 6.20: updates, and requests for them. */
#include "tests/behaviour/cast.h"

static hy_status update_one(struct probe *probe, hy_instance instance, hy_attribute attribute)
{
    return hy_update_attributes(probe->rti, instance, &(hy_value){attribute, "x", 1}, 1, HY_NO_TAG, HY_NO_TIME, NULL);
}

BEHAVIOUR(each_other_subscriber_reflects_what_it_subscribes_to)
{
    probe_subscribe(ann, "Vehicle", "Position Speed");
    probe_subscribe(cid, "Vehicle", "Position");
    hy_instance van = cast_share_van("Position Speed");
    expect_line(cid, "discover van Vehicle");
    assert_ok(probe_update(ann, van, "Position=north Speed=3", HY_NO_TIME));
    assert_ok(probe_update(ann, van, "Speed=4", HY_NO_TIME));
    assert_ok(probe_update(ann, van, "Note=unwanted", HY_NO_TIME));
    expect_line(bob, "reflect van Position=north Speed=3");
    expect_line(bob, "reflect van Speed=4");
    expect_line(cid, "reflect van Position=north");
}

BEHAVIOUR(a_reflection_tells_how_it_came)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    hy_retraction retraction = 5;
    assert_ok(hy_update_attributes(ann->rti, van, &(hy_value){speed, "3", 1}, 1, TAG("t"), HY_NO_TIME, &retraction));
    assert_int_equal(retraction, 0);
    expect_line(bob, "reflect van Speed=3 #t");

    const hy_message *message = cast_last_message(bob);
    assert_int_equal(message->sent_order, HY_RECEIVE);
    assert_int_equal(message->received_order, HY_RECEIVE);
    assert_int_equal(message->transportation, cast_transportation(bob, "HLAreliable"));
    assert_int_equal(message->retraction, 0);
    assert_int_equal(message->producer, 0);
    assert_ptr_equal(hy_find_value(message, speed), message->values);
    assert_null(hy_find_value(message, cast_attribute(bob, "Vehicle", "Note")));
}

BEHAVIOUR_FROM_SCRATCH(the_producer_is_conveyed_if_the_fom_asks)
{
    cast_open_with(MODULE("convey.xml", "<switches><conveyProducingFederate isEnabled='true'/></switches>"));
    hy_instance van = cast_share_van("Speed");
    assert_int_equal(cast_last_discovery_producer(bob), ann->handle);
    assert_ok(probe_update(ann, van, "Speed=1", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=1");
    assert_int_equal(cast_last_message(bob)->producer, ann->handle);

    cast_publish_interaction(cid, "Signal");
    cast_subscribe_interaction(bob, "Signal");
    assert_ok(probe_send(cid, "Signal", "", HY_NO_TIME));
    expect_line(bob, "receive Signal");
    assert_int_equal(cast_last_message(bob)->producer, cid->handle);

    assert_ok(hy_resign(ann->rti, HY_DELETE_OBJECTS));
    expect_line(bob, "remove van");
    assert_int_equal(cast_last_message(bob)->producer, ann->handle);
}

BEHAVIOUR(a_burst_of_updates_arrives_whole_and_in_order)
{
    enum { BURST = 1000 };
    hy_instance van = cast_share_van("Speed");
    for (int i = 0; i < BURST; i++)
        assert_ok(probe_update(ann, van, pool_format(&ann->pool, "Speed=%d", i), HY_NO_TIME));
    for (int i = 0; i < BURST; i++)
        expect_line(bob, "reflect van Speed=%d", i);
}

BEHAVIOUR(attributes_with_different_transportations_are_reflected_apart)
{
    hy_instance van = cast_share_van("Position Speed Note");
    assert_ok(probe_update(ann, van, "Position=1 Note=2 Speed=3", HY_NO_TIME));
    expect_line(bob, "reflect van Position=1 Speed=3");
    assert_int_equal(cast_last_message(bob)->transportation, cast_transportation(bob, "HLAreliable"));
    expect_line(bob, "reflect van Note=2");
    assert_int_equal(cast_last_message(bob)->transportation, cast_transportation(bob, "HLAbestEffort"));
}

static void expect_part(const char *line, hy_order order, const char *transportation)
{
    expect_line(bob, "%s", line);
    const hy_message *message = cast_last_message(bob);
    assert_int_equal(message->sent_order, order);
    assert_int_equal(message->retraction, order == HY_TIME_STAMP ? ann->retraction : 0);
    assert_int_equal(message->transportation, cast_transportation(bob, transportation));
}

#define EACH_ORDER(a, b, transportation) \
    ATTRIBUTE(a, transportation, "TimeStamp") ATTRIBUTE(b, transportation, "Receive")
#define MIXED_ATTRIBUTES EACH_ORDER("A", "B", "HLAreliable") EACH_ORDER("C", "D", "HLAbestEffort")

BEHAVIOUR_FROM_SCRATCH(one_update_may_mix_both_orders_and_both_transportations)
{
    cast_open_with(MODULE("mixed.xml", OBJECTS(CLASS("Mixed", MIXED_ATTRIBUTES))));
    probe_publish(ann, "Mixed", "A B C D");
    probe_subscribe(bob, "Mixed", "A B C D");
    probe_regulate(ann, 1);
    probe_constrain(bob);
    assert_ok(probe_update(ann, probe_register(ann, "Mixed", "it"), "A=1 B=2 C=3 D=4", hy_float64(5)));
    assert_int_not_equal(ann->retraction, 0);

    assert_ok(hy_request_time_advance(bob->rti, hy_float64(5)));
    expect_line(bob, "discover it Mixed");
    expect_part("reflect it B=2 @5!", HY_RECEIVE, "HLAreliable");
    expect_part("reflect it D=4 @5!", HY_RECEIVE, "HLAbestEffort");
    expect_silence();
    assert_ok(hy_resign(ann->rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    expect_part("reflect it A=1 @5", HY_TIME_STAMP, "HLAreliable");
    expect_part("reflect it C=3 @5", HY_TIME_STAMP, "HLAbestEffort");
    expect_line(bob, "grant 5");
}

BEHAVIOUR(only_an_owner_updates)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle", "Speed");
    assert_fails(update_one(bob, van, speed), HY_ATTRIBUTE_NOT_OWNED, "Speed of 'van'");
    assert_fails(update_one(cid, van, speed), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
}

BEHAVIOUR(an_update_with_a_bad_handle_sends_nothing)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    hy_value values[] = {{speed, "1", 1}, {NO_SUCH_HANDLE, "2", 1}};
    assert_fails(hy_update_attributes(ann->rti, van, values, 2, HY_NO_TAG, HY_NO_TIME, NULL), HY_ATTRIBUTE_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
    assert_fails(update_one(ann, van, cast_attribute(ann, "Vehicle.Car", "Doors")), HY_ATTRIBUTE_NOT_DEFINED,
                 "Vehicle has no attribute");
    assert_fails(update_one(ann, van, 0), HY_ATTRIBUTE_NOT_DEFINED, "handle 0");
    assert_fails(update_one(ann, NO_SUCH_HANDLE, speed), HY_OBJECT_INSTANCE_NOT_KNOWN, NO_SUCH_HANDLE_TEXT);
    assert_fails(update_one(ann, 0, speed), HY_OBJECT_INSTANCE_NOT_KNOWN, "handle 0");
}

/* ---- Requests */

static hy_status request_instance(struct probe *probe, hy_instance instance, const char *class, const char *attributes)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    return hy_request_instance_update(probe->rti, instance, handles.items, handles.count, TAG("now"));
}

static void request_class(struct probe *probe, const char *class, const char *attributes)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    assert_ok(hy_request_class_update(probe->rti, probe_class(probe, class), handles.items, handles.count, HY_NO_TAG));
}

BEHAVIOUR(an_owner_is_asked_for_what_it_owns_of_one_instance)
{
    probe_publish(ann, "Vehicle", "Position Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    probe_register(ann, "Vehicle", "bus");
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "discover bus Vehicle");

    assert_ok(request_instance(bob, van, "Vehicle", "Note"));
    assert_ok(request_instance(ann, van, "Vehicle", "Speed"));
    assert_ok(request_instance(bob, van, "Vehicle", "Position Speed Note"));
    expect_line(ann, "provide van Position Speed #now");
    assert_ok(probe_update(ann, van, "Position=1 Speed=2", HY_NO_TIME));
    expect_line(bob, "reflect van Speed=2");
}

BEHAVIOUR(a_request_for_a_class_covers_its_subclasses)
{
    probe_publish(ann, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle.Car", "Speed Doors");
    probe_register(ann, "Vehicle", "van");
    probe_register(bob, "Vehicle.Car", "mini");
    assert_ok(hy_delete_instance(ann->rti, probe_register(ann, "Vehicle", "gone"), HY_NO_TAG, HY_NO_TIME, NULL));

    cast_join(dot);
    request_class(dot, "Vehicle", "Speed");
    expect_line(ann, "provide van Speed");
    expect_line(bob, "provide mini Speed");
    request_class(cid, "Vehicle.Car", "Speed Doors");
    expect_line(bob, "provide mini Speed Doors");
}

BEHAVIOUR(a_request_needs_what_the_federate_knows)
{
    hy_instance van = cast_share_van("Speed");
    hy_attribute none = NO_SUCH_HANDLE;
    assert_fails(request_instance(cid, van, "Vehicle", "Speed"), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    assert_fails(request_instance(bob, van, "Vehicle.Car", "Speed Doors"), HY_ATTRIBUTE_NOT_DEFINED,
                 "Vehicle has no attribute");
    assert_fails(hy_request_class_update(bob->rti, probe_class(bob, "Vehicle"), &none, 1, HY_NO_TAG),
                 HY_ATTRIBUTE_NOT_DEFINED, NO_SUCH_HANDLE_TEXT);
    assert_fails(hy_request_class_update(bob->rti, NO_SUCH_HANDLE, NULL, 0, HY_NO_TAG), HY_OBJECT_CLASS_NOT_DEFINED,
                 NO_SUCH_HANDLE_TEXT);
}
