/* Clause 11: ann calls services on behalf of bob, who is federate 2 and at another Local Service. */
#include "tests/behaviour/manager.h"

#define ORDER(name, ...) manage(ann, "federate.service." name, "federate=2 " __VA_ARGS__)

/* Orders run in turn, so when one that must fail has failed, and no other has, those before it have succeeded. */
static void await_orders(void)
{
    watch_reports("MOMexception");
    ORDER("publishInteractionClass", "interactionClass=" NO_SUCH_HANDLE_TEXT);
    expect_report(ann, "reportMOMexception * exception=InteractionClassNotDefined: *");
}

static hy_instance share_bobs_van(void)
{
    probe_publish(bob, "Vehicle", "Speed Position");
    probe_subscribe(cid, "Vehicle", "Speed Position");
    hy_instance van = probe_register(bob, "Vehicle", "van");
    expect_line(cid, "discover van Vehicle");
    return van;
}

BEHAVIOUR(publications_can_be_ordered)
{
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    ORDER("publishObjectClassAttributes", "objectClass=%lu attributeList=%lu", vehicle, speed);
    ORDER("publishInteractionClass", "interactionClass=%lu", signal);
    await_orders();
    hy_instance van = probe_register(bob, "Vehicle", "van");
    assert_ok(probe_update(bob, van, "Speed=1", HY_NO_TIME));
    assert_ok(probe_send(bob, "Signal", "", HY_NO_TIME));
    expect_silence();

    ORDER("unpublishObjectClassAttributes", "objectClass=%lu attributeList=%lu", vehicle, speed);
    ORDER("unpublishInteractionClass", "interactionClass=%lu", signal);
    await_orders();
    expect_silence();
    assert_fails(probe_update(bob, van, "Speed=1", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed");
    assert_fails(probe_send(bob, "Signal", "", HY_NO_TIME), HY_INTERACTION_CLASS_NOT_PUBLISHED, "Signal");
}

BEHAVIOUR(subscriptions_and_a_local_deletion_can_be_ordered)
{
    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    hy_interaction_class signal = probe_interaction(ann, "Signal");
    probe_publish(cid, "Vehicle", "Speed");
    cast_publish_interaction(cid, "Signal");
    hy_instance van = probe_register(cid, "Vehicle", "van");
    ORDER("subscribeObjectClassAttributes", "objectClass=%lu attributeList=%lu active=1", vehicle, speed);
    ORDER("subscribeInteractionClass", "interactionClass=%lu active=0", signal);
    expect_line(bob, "discover van Vehicle");
    ORDER("localDeleteObjectInstance", "objectInstance=%lu", van);
    await_orders();
    assert_ok(probe_update(cid, van, "Speed=1", HY_NO_TIME));
    assert_ok(probe_send(cid, "Signal", "", HY_NO_TIME));
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=1");
    expect_line(bob, "receive Signal");
    watch_reports("InteractionSubscription");
    manage(ann, "federate.request.requestSubscriptions", "federate=2");
    expect_report(ann, "reportInteractionSubscription federate=2 interactionClassList=(%lu:0)", signal);

    ORDER("unsubscribeObjectClassAttributes", "objectClass=%lu attributeList=%lu", vehicle, speed);
    ORDER("unsubscribeInteractionClass", "interactionClass=%lu", signal);
    await_orders();
    assert_ok(probe_update(cid, van, "Speed=2", HY_NO_TIME));
    assert_ok(probe_send(cid, "Signal", "", HY_NO_TIME));
}

BEHAVIOUR(a_divestiture_and_a_deletion_can_be_ordered)
{
    hy_instance van = share_bobs_van();
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    ORDER("unconditionalAttributeOwnershipDivestiture", "objectInstance=%lu attributeList=%lu", van, speed);
    await_orders();
    assert_ok(hy_query_ownership(cid->rti, van, speed));
    expect_line(cid, "owner van Speed none");
    ORDER("deleteObjectInstance", "objectInstance=%lu tag=bye timeStamp=4", van);
    expect_line(cid, "remove van #bye @4!");
}

BEHAVIOUR(an_undefined_time_is_no_time_stamp)
{
    hy_instance van = share_bobs_van();
    watch_reports("MOMexception");
    ORDER("timeAdvanceRequest", "timeStamp=-");
    expect_report(ann, "reportMOMexception * HLAtimeStamp is malformed: * parameterError=1");
    ORDER("deleteObjectInstance", "objectInstance=%lu tag=bye timeStamp=-", van);
    expect_line(cid, "remove van #bye");
}

BEHAVIOUR(transportation_and_order_can_be_ordered)
{
    hy_instance van = share_bobs_van();
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    hy_interaction_class chatter = probe_interaction(ann, "Chatter");
    cast_publish_interaction(bob, "Chatter");
    cast_subscribe_interaction(cid, "Chatter");
    probe_regulate(bob, 1);
    ORDER("requestAttributeTransportationTypeChange",
          "objectInstance=%lu attributeList=%lu transportation=HLAbestEffort", van, speed);
    ORDER("requestInteractionTransportationTypeChange", "interactionClass=%lu transportation=HLAbestEffort", chatter);
    ORDER("changeAttributeOrderType", "objectInstance=%lu attributeList=%lu sendOrder=0", van, speed);
    ORDER("changeInteractionOrderType", "interactionClass=%lu sendOrder=1", chatter);
    expect_line(bob, "transportation-changed van Speed HLAbestEffort");
    expect_line(bob, "transportation-changed Chatter HLAbestEffort");
    await_orders();
    assert_ok(probe_update(bob, van, "Speed=1", hy_float64(2)));
    expect_line(cid, "reflect van Speed=1 @2!");
    assert_int_equal(cast_last_message(cid)->sent_order, HY_RECEIVE);
    assert_ok(probe_send(bob, "Chatter", "", hy_float64(2)));
    expect_line(cid, "receive Chatter @2!");
    assert_int_equal(cast_last_message(cid)->sent_order, HY_TIME_STAMP);
}

BEHAVIOUR_IN_BOTH_TIMES(a_federate_that_makes_no_call_can_be_steered_through_time)
{
    watch_reports("MOMexception");
    ORDER("enableTimeRegulation", "lookahead=1");
    expect_line(bob, "regulating 0");
    ORDER("enableTimeConstrained", "");
    expect_line(bob, "constrained 0");
    ORDER("timeAdvanceRequest", "timeStamp=1");
    expect_line(bob, "grant 1");
    ORDER("timeAdvanceRequestAvailable", "timeStamp=2");
    expect_line(bob, "grant 2");
    ORDER("nextMessageRequest", "timeStamp=3");
    expect_line(bob, "grant 3");
    ORDER("nextMessageRequestAvailable", "timeStamp=4");
    expect_line(bob, "grant 4");
    ORDER("flushQueueRequest", "timeStamp=5");
    expect_line(bob, "grant 5");
    ORDER("modifyLookahead", "lookahead=3");
    ORDER("enableAsynchronousDelivery", "");
    await_orders();

    cast_publish_interaction(bob, "Signal");
    assert_fails(probe_send(bob, "Signal", "", probe_time(bob, 7)), HY_INVALID_LOGICAL_TIME, NULL);
    assert_ok(probe_send(bob, "Signal", "", probe_time(bob, 8)));
    assert_fails(hy_enable_asynchronous_delivery(bob->rti), HY_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED, NULL);
    ORDER("disableAsynchronousDelivery", "");
    ORDER("disableTimeRegulation", "");
    ORDER("disableTimeConstrained", "");
    await_orders();
    assert_ok(hy_enable_asynchronous_delivery(bob->rti));
    probe_regulate(bob, 1);
    probe_constrain(bob);
}

BEHAVIOUR(a_federates_own_request_fails_while_an_ordered_one_is_pending)
{
    probe_regulate(cid, 1);
    probe_constrain(bob);
    ORDER("timeAdvanceRequest", "timeStamp=5");
    await_orders();
    expect_silence();
    assert_fails(hy_request_time_advance(bob->rti, hy_float64(6)), HY_IN_TIME_ADVANCING_STATE, NULL);
}

BEHAVIOUR(a_synchronization_and_a_resignation_can_be_ordered)
{
    share_bobs_van();
    assert_ok(hy_register_sync_point(bob->rti, "ready", HY_NO_TAG, &bob->handle, 1));
    expect_line(bob, "registered ready");
    expect_line(bob, "announce ready");
    ORDER("synchronizationPointAchieved", "label=ready");
    expect_line(bob, "synchronized ready");

    watch_reports("MOMexception");
    watch_attributes(ann, "federation", "federatesInFederation");
    expect_line(ann, "discover HLAfederation HLAfederation");
    ORDER("resignFederationExecution", "resignAction=6");
    expect_report(ann, "reportMOMexception * exception=FederateOwnsAttributes: *");
    ORDER("resignFederationExecution", "resignAction=2");
    expect_line(cid, "remove van");
    expect_report(ann, "HLAfederation federatesInFederation=(1 3)");
    assert_fails(hy_enable_asynchronous_delivery(bob->rti), HY_FEDERATE_NOT_EXECUTION_MEMBER, NULL);
    cast_join(bob);
    expect_report(ann, "HLAfederation federatesInFederation=(1 3 4)");
}

/* ann can give her orders as long as she has not evoked the callback that pauses her too. */
static void save_by_order(int success)
{
    assert_ok(hy_request_save(bob->rti, "one", HY_NO_TIME));
    expect_line(bob, "save one");
    ORDER("federateSaveBegun", "");
    ORDER("federateSaveComplete", "successIndicator=%d", success);
    expect_line(ann, "save one");
    if (success) {
        assert_ok(hy_begin_save(ann->rti));
        assert_ok(hy_complete_save(ann->rti, true));
    }
    expect_line(ann, success ? "saved" : "not-saved reported");
    expect_line(bob, success ? "saved" : "not-saved reported");
}

static void restore_by_order(int success)
{
    assert_ok(hy_request_restore(bob->rti, "one"));
    expect_line(bob, "restore-accepted one");
    expect_line(bob, "restore-begun");
    expect_line(bob, "restore one 2 bob");
    ORDER("federateRestoreComplete", "successIndicator=%d", success);
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore one 1 ann");
    if (success)
        assert_ok(hy_complete_restore(ann->rti, true));
    expect_line(ann, success ? "restored" : "not-restored reported");
    expect_line(bob, success ? "restored" : "not-restored reported");
}

BEHAVIOUR(a_federates_part_in_a_save_and_a_restore_can_be_ordered)
{
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    save_by_order(false);
    save_by_order(true);
    restore_by_order(false);
    restore_by_order(true);
}

BEHAVIOUR(ownership_can_be_moved_without_telling_the_owners)
{
    const char *modify = "federate.adjust.modifyAttributeState";
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    probe_publish(cid, "Vehicle", "Speed");
    probe_subscribe(cid, "Vehicle", "Speed");
    probe_subscribe(bob, "Vehicle", "Speed");
    hy_instance van = probe_register(cid, "Vehicle", "van");
    expect_line(bob, "discover van Vehicle");
    watch_reports("MOMexception");
    manage(ann, modify, "federate=2 objectInstance=%lu attribute=%lu attributeState=1", van, speed);
    expect_report(ann, "reportMOMexception * exception=AttributeNotPublished: *");

    probe_publish(bob, "Vehicle", "Speed");
    manage(ann, modify, "federate=2 objectInstance=%lu attribute=%lu attributeState=1", van, speed);
    await_orders();
    assert_ok(probe_update(bob, van, "Speed=1", HY_NO_TIME));
    expect_line(cid, "reflect van Speed=1");
    assert_fails(probe_update(cid, van, "Speed=2", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "Speed");

    manage(ann, modify, "federate=2 objectInstance=%lu attribute=%lu attributeState=0", van, speed);
    await_orders();
    assert_ok(hy_query_ownership(cid->rti, van, speed));
    expect_line(cid, "owner van Speed none");
}
