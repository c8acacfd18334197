/* Clause 11 under regions. ann, bob and cid are federates 1, 2 and 3, and ann is the manager. */
#include <inttypes.h>

#include "tests/behaviour/manager.h"

#define REPORT(name) "HLAmanager.HLAfederate.HLAreport.HLAreport" name
#define FEDERATES "HLAmanager.HLAfederate"

static const char *point(const char *dimension, uint64_t at)
{
    return pool_format(&ann->pool, "%s=%" PRIu64 "..%" PRIu64, dimension, at, at + 1);
}

static const char *place_of(const struct probe *subject)
{
    uint64_t at = 0;
    assert_ok(hy_normalize_federate(ann->rti, subject->handle, &at));
    return point("HLAfederate", at);
}

static const char *place_of_group(hy_service_group group)
{
    uint64_t at = 0;
    assert_ok(hy_normalize_service_group(ann->rti, group, &at));
    return point("HLAserviceGroup", at);
}

static void request(const char *what, int federate)
{
    manage(ann, pool_format(&ann->pool, "federate.request.request%s", what), "federate=%d", federate);
}

BEHAVIOUR_ON_THE_CHART(a_federates_instance_lies_at_its_normalized_handle)
{
    hy_region eye = probe_watch(ann, FEDERATES, "HLAfederateName", place_of(bob));
    expect_line(ann, "discover HLAfederate2 HLAfederate");
    cast_join(dot);
    request_attributes(ann, "federate", NULL, "federateName");
    expect_report(ann, "HLAfederate2 federateName=bob");
    expect_silence();

    probe_move(ann, eye, place_of(cid));
    expect_line(ann, "discover HLAfederate3 HLAfederate");
    request_attributes(ann, "federate", NULL, "federateName");
    expect_report(ann, "HLAfederate3 federateName=cid");
    expect_silence();

    probe_subscribe_in(ann, FEDERATES, "HLAfederateName", REGIONS(probe_region(ann, place_of(bob))));
    assert_ok(hy_request_update_with_regions(ann->rti, probe_class(ann, FEDERATES),
                                             probe_pair(ann, FEDERATES, "HLAfederateName", REGIONS(eye)), 1,
                                             HY_NO_TAG));
    expect_report(ann, "HLAfederate3 federateName=cid");
    assert_ok(hy_resign(dot->rti, HY_NO_ACTION));
}

BEHAVIOUR_ON_THE_CHART(a_report_lies_at_its_subjects_normalized_handle)
{
    hy_region ear = probe_listen(ann, REPORT("InteractionPublication"), place_of(bob));
    probe_listen(ann, REPORT("FederateLost"), place_of(bob));
    for (int federate = 1; federate <= 3; federate++)
        request("Publications", federate);
    expect_report(ann, "reportInteractionPublication federate=2 *");
    expect_silence();

    probe_move(ann, ear, place_of(cid));
    request("Publications", 2);
    request("Publications", 3);
    expect_report(ann, "reportInteractionPublication federate=3 *");
    cast_drop(&cid);
    cast_drop(&bob);
    expect_report(ann, "reportFederateLost federate=2 *");
}

static void report_bobs_services(void)
{
    manage(ann, "federate.adjust.setServiceReporting", "federate=2 reportingState=1");
    watch_reports("ObjectInstancesUpdated");
    request("ObjectInstancesUpdated", 2); /* its report shows that the switch is set */
    expect_report(ann, "reportObjectInstancesUpdated *");
}

BEHAVIOUR_ON_THE_CHART(a_service_report_lies_at_its_service_group_too)
{
    hy_time time;
    hy_region ear = probe_listen(ann, REPORT("ServiceInvocation"),
                                 pool_format(&ann->pool, "%s %s", place_of(bob), place_of_group(HY_TIME_MANAGEMENT)));
    report_bobs_services();
    hy_region bobs = probe_region(bob, "X=0..10");
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(2)));
    expect_line(bob, "grant 2");
    expect_report(ann, "* federate=2 service=timeAdvanceRequest *");
    expect_report(ann, "* federate=2 service=timeAdvanceGrant *");

    probe_move(ann, ear, place_of_group(HY_DATA_DISTRIBUTION_MANAGEMENT));
    assert_ok(hy_query_logical_time(bob->rti, &time));
    cast_publish_interaction(bob, "Flare");
    probe_move(bob, bobs, "X=5..10");
    assert_ok(probe_send_in(bob, "Flare", "", REGIONS(bobs), HY_NO_TIME));
    expect_report(ann, "* service=commitRegionModifications successIndicator=1 *");
    expect_report(ann, "* service=sendInteractionWithRegions successIndicator=1 *");

    probe_move(ann, ear, place_of(cid));
    assert_ok(hy_delete_region(bob->rti, bobs));
}

BEHAVIOUR_ON_THE_CHART(a_federate_cannot_both_be_reported_and_subscribe_to_the_reports_in_a_region)
{
    hy_region region = probe_region(bob, place_of(cid));
    report_bobs_services();
    assert_fails(hy_subscribe_interaction_with_regions(bob->rti, probe_interaction(bob, REPORT("ServiceInvocation")),
                                                       &region, 1, false),
                 HY_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM, "cannot subscribe");
    assert_ok(hy_delete_region(bob->rti, region));

    probe_listen(cid, REPORT("ServiceInvocation"), place_of(ann));
    watch_reports("MOMexception");
    manage(ann, "federate.adjust.setServiceReporting", "federate=3 reportingState=1");
    expect_report(ann, "reportMOMexception federate=3 * exception=FederateServiceInvocationsAreBeingReportedViaMOM: *");
}

BEHAVIOUR_ON_THE_CHART(what_a_federate_does_with_regions_is_reported_and_counted)
{
    hy_object_class ship = probe_class(ann, "Ship");
    hy_interaction_class flare = probe_interaction(ann, "Flare");
    probe_watch(bob, "Ship", "Position", "X=0..10");
    hy_region region = probe_listen(bob, "Flare", "X=0..10");
    cast_publish_interaction(bob, "Flare");
    cast_publish_interaction(cid, "Flare");
    assert_ok(probe_send_in(bob, "Flare", "", REGIONS(region), HY_NO_TIME));
    assert_ok(probe_send_in(cid, "Flare", "", REGIONS(probe_region(cid, "X=10..11")), HY_NO_TIME));
    assert_ok(probe_send_in(cid, "Flare", "", REGIONS(probe_region(cid, "X=9..10")), HY_NO_TIME));
    expect_line(bob, "receive Flare");
    expect_silence();

    watch_reports("ObjectClassSubscription InteractionSubscription InteractionsSent InteractionsReceived");
    request("Subscriptions", 2);
    expect_report(ann, "reportObjectClassSubscription * objectClass=%lu active=1 * attributeList=(%lu)", ship,
                  cast_attribute(ann, "Ship", "Position"));
    expect_report(ann, "reportInteractionSubscription federate=2 interactionClassList=(%lu:1)", flare);
    for (int i = 0; i < 2; i++) {
        request(i ? "InteractionsReceived" : "InteractionsSent", 2);
        expect_report(ann, "* federate=2 transportation=HLAreliable interactionCounts=(%lu:1)", flare);
        expect_report(ann, "* federate=2 transportation=HLAbestEffort interactionCounts=()");
    }
}

BEHAVIOUR_ON_THE_CHART(the_switch_for_conveying_regions_is_each_receivers_own)
{
    cast_publish_interaction(ann, "Flare");
    cast_subscribe_interaction(bob, "Flare");
    cast_subscribe_interaction(cid, "Flare");
    manage(ann, "federate.adjust.setSwitches", "federate=2 conveyRegionDesignatorSets=1");
    expect_silence();
    assert_ok(probe_send_in(ann, "Flare", "", REGIONS(probe_region(ann, "X=1..2")), HY_NO_TIME));
    expect_line(bob, "receive Flare (X=1..2)");
    expect_line(cid, "receive Flare");
}
