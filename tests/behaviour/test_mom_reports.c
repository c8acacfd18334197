/* Clause 11: requests and their reports, and the reports that come unasked. ann, bob and cid are federates 1, 2 and 3.
 */
#include "tests/behaviour/manager.h"

#define RATES MODULE("rates", "<updateRates><updateRate><name>Slow</name><rate>1</rate></updateRate></updateRates>")

static void request(const char *what)
{
    manage(ann, pool_format(&ann->pool, "federate.request.request%s", what), "federate=2");
}

static void watch_federation_report(const char *name)
{
    const char *class = pool_format(&ann->pool, "federation.report.report%s", name);
    assert_ok(hy_subscribe_interaction(ann->rti, manager_interaction(ann, class)));
}

BEHAVIOUR(publications_are_reported)
{
    watch_reports("ObjectClassPublication InteractionPublication");
    request("Publications");
    expect_report(ann, "reportObjectClassPublication federate=2 numberOfClasses=0");
    expect_report(ann, "reportInteractionPublication federate=2 interactionClassList=()");

    probe_publish(bob, "Vehicle", "Speed");
    probe_publish(bob, "Vehicle.Car", "Doors");
    cast_publish_interaction(bob, "Signal");
    request("Publications");
    expect_report(ann,
                  "reportObjectClassPublication federate=2 numberOfClasses=2 objectClass=%lu attributeList=(1 %lu)",
                  probe_class(ann, "Vehicle"), cast_attribute(ann, "Vehicle", "Speed"));
    expect_report(ann,
                  "reportObjectClassPublication federate=2 numberOfClasses=2 objectClass=%lu attributeList=(1 %lu)",
                  probe_class(ann, "Vehicle.Car"), cast_attribute(ann, "Vehicle.Car", "Doors"));
    expect_report(ann, "reportInteractionPublication federate=2 interactionClassList=(%lu)",
                  probe_interaction(ann, "Signal"));
}

BEHAVIOUR_FROM_SCRATCH(subscriptions_are_reported_by_activity_and_rate)
{
    cast_open_with(RATES);
    watch_reports("ObjectClassSubscription InteractionSubscription");
    request("Subscriptions");
    expect_report(ann, "reportObjectClassSubscription federate=2 numberOfClasses=0");
    expect_report(ann, "reportInteractionSubscription federate=2 interactionClassList=()");

    hy_object_class vehicle = probe_class(ann, "Vehicle");
    hy_attribute note = cast_attribute(ann, "Vehicle", "Note");
    hy_interaction_class signal = probe_interaction(ann, "Signal"), chatter = probe_interaction(ann, "Chatter");
    probe_subscribe(bob, "Vehicle", "Speed");
    assert_ok(hy_subscribe_attributes_with(bob->rti, vehicle, &note, 1, true, "Slow"));
    assert_ok(hy_subscribe_interaction_with(bob->rti, signal, true));
    assert_ok(hy_subscribe_interaction(bob->rti, chatter));
    request("Subscriptions");
    expect_report(ann, "* numberOfClasses=2 objectClass=%lu active=0 maxUpdateRate=Slow attributeList=(%lu)", vehicle,
                  note);
    expect_report(ann, "* numberOfClasses=2 objectClass=%lu active=1 maxUpdateRate=HLAdefault attributeList=(%lu)",
                  vehicle, cast_attribute(ann, "Vehicle", "Speed"));
    expect_report(ann, "reportInteractionSubscription federate=2 interactionClassList=(%lu:0 %lu:1)", signal, chatter);
}

BEHAVIOUR(what_was_sent_is_reported_by_class_and_transportation)
{
    hy_object_class car = probe_class(ann, "Vehicle.Car");
    probe_publish(bob, "Vehicle.Car", "Speed Note");
    cast_publish_interaction(bob, "Signal");
    hy_instance cab = probe_register(bob, "Vehicle.Car", "cab");
    probe_register(bob, "Vehicle.Car", "van");
    assert_ok(probe_update(bob, cab, "Speed=1", HY_NO_TIME));
    assert_ok(probe_update(bob, cab, "Speed=2 Note=x", HY_NO_TIME));
    assert_ok(probe_send(bob, "Signal", "", HY_NO_TIME));
    expect_silence();

    watch_reports("ObjectInstancesThatCanBeDeleted ObjectInstancesUpdated UpdatesSent InteractionsSent");
    request("ObjectInstancesThatCanBeDeleted");
    expect_report(ann, "reportObjectInstancesThatCanBeDeleted federate=2 objectInstanceCounts=(%lu:2)", car);
    request("ObjectInstancesUpdated");
    expect_report(ann, "reportObjectInstancesUpdated federate=2 objectInstanceCounts=(%lu:1)", car);
    request("UpdatesSent");
    expect_report(ann, "reportUpdatesSent federate=2 transportation=HLAreliable updateCounts=(%lu:2)", car);
    expect_report(ann, "reportUpdatesSent federate=2 transportation=HLAbestEffort updateCounts=(%lu:1)", car);
    request("InteractionsSent");
    expect_report(ann, "reportInteractionsSent federate=2 transportation=HLAreliable interactionCounts=(%lu:1)",
                  probe_interaction(ann, "Signal"));
    expect_report(ann, "reportInteractionsSent federate=2 transportation=HLAbestEffort interactionCounts=()");
}

BEHAVIOUR(what_was_received_is_reported_by_its_senders_class)
{
    hy_object_class car = probe_class(ann, "Vehicle.Car");
    probe_publish(cid, "Vehicle.Car", "Note");
    probe_subscribe(bob, "Vehicle", "Note");
    cast_publish_interaction(cid, "Signal.Alarm");
    cast_subscribe_interaction(bob, "Signal");
    hy_instance cab = probe_register(cid, "Vehicle.Car", "cab");
    expect_line(bob, "discover cab Vehicle");
    for (int i = 0; i < 2; i++) {
        assert_ok(probe_update(cid, cab, "Note=x", HY_NO_TIME));
        expect_line(bob, "reflect cab Note=x");
    }
    assert_ok(probe_send(cid, "Signal.Alarm", "", HY_NO_TIME));
    expect_line(bob, "receive Signal");

    watch_reports("ObjectInstancesReflected ReflectionsReceived InteractionsReceived ObjectInstanceInformation");
    request("ObjectInstancesReflected");
    expect_report(ann, "reportObjectInstancesReflected federate=2 objectInstanceCounts=(%lu:1)", car);
    request("ReflectionsReceived");
    expect_report(ann, "reportReflectionsReceived federate=2 transportation=HLAreliable reflectCounts=()");
    expect_report(ann, "reportReflectionsReceived federate=2 transportation=HLAbestEffort reflectCounts=(%lu:2)", car);
    request("InteractionsReceived");
    expect_report(ann, "reportInteractionsReceived federate=2 transportation=HLAreliable interactionCounts=(%lu:1)",
                  probe_interaction(ann, "Signal.Alarm"));
    expect_report(ann, "reportInteractionsReceived federate=2 transportation=HLAbestEffort interactionCounts=()");

    const char *information = "federate.request.requestObjectInstanceInformation";
    manage(ann, information, "federate=1 objectInstance=%lu", cab);
    expect_report(ann, "reportObjectInstanceInformation federate=1 objectInstance=%lu ownedInstanceAttributeList=()",
                  cab);
    manage(ann, information, "federate=2 objectInstance=%lu", cab);
    expect_report(ann, "* ownedInstanceAttributeList=() registeredClass=%lu knownClass=%lu", car,
                  probe_class(ann, "Vehicle"));
    manage(ann, information, "federate=3 objectInstance=%lu", cab);
    expect_report(ann, "* ownedInstanceAttributeList=(1 %lu) registeredClass=%lu knownClass=%lu",
                  cast_attribute(ann, "Vehicle", "Note"), car, car);
}

BEHAVIOUR(modules_and_the_mim_are_reported_as_text)
{
    hy_module latin = MODULE("latin", OBJECTS(CLASS("Caf\xe9", "")));
    assert_ok(cast_join_with(dot, &latin, 1));
    watch_reports("FOMmoduleData MOMexception");
    watch_federation_report("FOMmoduleData");
    watch_federation_report("MIMdata");
    manage(ann, "federate.request.requestFOMmoduleData", "federate=4 FOMmoduleIndicator=0");
    expect_report(ann, "reportFOMmoduleData federate=4 FOMmoduleIndicator=0 FOMmoduleData=<objectModel>*Caf\xc3\xa9<*");
    manage(ann, "federate.request.requestFOMmoduleData", "federate=4 FOMmoduleIndicator=1");
    expect_report(ann, "reportMOMexception federate=4 * there is no module 1: *");
    manage(bob, "federation.request.requestFOMmoduleData", "FOMmoduleIndicator=0");
    expect_report(ann, "reportFOMmoduleData FOMmoduleIndicator=0 FOMmoduleData=<objectModel *<name>probe</name>*");
    manage(bob, "federation.request.requestMIMdata", " ");
    expect_report(ann, "reportMIMdata MIMdata=<objectModel *<name>HLAreportMIMdata</name>*</objectModel>?");
}

BEHAVIOUR(synchronization_points_are_reported)
{
    watch_federation_report("SynchronizationPoints");
    watch_federation_report("SynchronizationPointStatus");
    manage(ann, "federation.request.requestSynchronizationPointStatus", " ");
    expect_report(ann, "reportSynchronizationPointStatus syncPointName= syncPointFederates=()");

    assert_ok(hy_register_sync_point(bob->rti, "ready", HY_NO_TAG, (hy_federate[]){2, 3}, 2));
    expect_line(bob, "registered ready");
    expect_line(bob, "announce ready");
    expect_line(cid, "announce ready");
    assert_ok(hy_achieve_sync_point(bob->rti, "ready", true));
    manage(ann, "federation.request.requestSynchronizationPoints", " ");
    expect_report(ann, "reportSynchronizationPoints syncPoints=(ready)");
    manage(ann, "federation.request.requestSynchronizationPointStatus", " ");
    expect_report(ann, "reportSynchronizationPointStatus syncPointName=ready syncPointFederates=(2:3 3:2)");
}

BEHAVIOUR(a_lost_federate_is_reported_and_one_that_resigns_is_not)
{
    watch_reports("FederateLost");
    assert_ok(hy_resign(cid->rti, HY_NO_ACTION));
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(7)));
    expect_line(bob, "grant 7");
    cast_drop(&bob);
    expect_report(ann, "reportFederateLost federate=2 federateName=bob timeStamp=7 faultDescription=?*");
}

static void set_reporting(const char *kind, int is_on)
{
    manage(ann, pool_format(&ann->pool, "federate.adjust.set%sReporting", kind), "federate=2 reportingState=%d", is_on);
    watch_reports("ObjectInstancesUpdated");
    request("ObjectInstancesUpdated"); /* its report shows that the switch is set */
    expect_report(ann, "reportObjectInstancesUpdated *");
}

BEHAVIOUR(calls_and_callbacks_are_reported_while_the_switch_is_on)
{
    hy_time time;
    hy_interaction_class signal = probe_interaction(bob, "Signal");
    hy_parameter text = cast_parameter(bob, "Signal", "Text");
    cast_publish_interaction(bob, "Signal");
    watch_reports("ServiceInvocation");
    set_reporting("Service", true);

    assert_ok(hy_request_time_advance(bob->rti, hy_float64(2.5)));
    expect_line(bob, "grant 2.5");
    expect_report(ann, "reportServiceInvocation federate=2 service=timeAdvanceRequest successIndicator=1 "
                       "suppliedArguments=(logicalTime=2.5) returnedArguments=() exception= serialNumber=0");
    expect_report(ann, "* service=timeAdvanceGrant * suppliedArguments=(logicalTime=2.5) * serialNumber=1");
    assert_ok(hy_query_logical_time(bob->rti, &time));
    expect_report(ann, "* service=queryLogicalTime * suppliedArguments=() returnedArguments=(*=2.5) * serialNumber=2");
    assert_fails(hy_publish_interaction(bob->rti, NO_SUCH_HANDLE), HY_INTERACTION_CLASS_NOT_DEFINED, NULL);
    expect_report(ann, "* successIndicator=0 suppliedArguments=(interactionClassDesignator=" NO_SUCH_HANDLE_TEXT
                       ") returnedArguments=() exception=InteractionClassNotDefined: ?* serialNumber=3");
    assert_ok(hy_send_interaction(bob->rti, signal, &(hy_value){text, "hi", 2}, 1, TAG("t"), HY_NO_TIME, NULL));
    expect_report(ann,
                  "* service=sendInteraction *{parameterDesignator=%lu, parameterValue=0x6869}? "
                  "userSuppliedTag=0x74) *",
                  text);

    set_reporting("Service", false);
    assert_ok(hy_query_logical_time(bob->rti, &time));
    set_reporting("Service", true);
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_report(ann,
                  "* service=resignFederationExecution * suppliedArguments=(resignAction=NoAction) * serialNumber=5");
}

BEHAVIOUR_FROM_SCRATCH(the_foms_switch_has_a_federate_reported_from_its_join)
{
    hy_module modules[] = {{PROBE_FOM}, MODULE("on", "<switches><serviceReporting isEnabled='true'/></switches>")};
    assert_ok(hy_create_federation_with(ann->rti, federation, modules, 2, NULL, HY_FLOAT64_TIME));
    cast_join(ann);
    manage(ann, "federate.adjust.setServiceReporting", "federate=1 reportingState=0");
    watch_reports("ServiceInvocation");
    cast_join(bob);
    expect_report(ann, "* federate=2 service=joinFederationExecution successIndicator=1 suppliedArguments=(*=bob *) "
                       "returnedArguments=(*=2) exception= serialNumber=0");
    assert_ok(hy_resign(ann->rti, HY_NO_ACTION));
}

BEHAVIOUR(a_federate_cannot_both_be_reported_and_subscribe_to_the_reports)
{
    hy_interaction_class report = manager_interaction(bob, "federate.report.reportServiceInvocation");
    watch_reports("MOMexception");
    set_reporting("Service", true);
    assert_fails(hy_subscribe_interaction(bob->rti, report), HY_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM,
                 "cannot subscribe");
    set_reporting("Service", false);
    assert_ok(hy_subscribe_interaction(bob->rti, report));
    manage(ann, "federate.adjust.setServiceReporting", "federate=2 reportingState=1");
    expect_report(ann, "reportMOMexception federate=2 service=*.HLAsetServiceReporting "
                       "exception=FederateServiceInvocationsAreBeingReportedViaMOM: * parameterError=0");
}

BEHAVIOUR(a_report_that_comes_as_its_superclass_causes_no_other)
{
    const char *name; /* looked up now, or the probe's doing so would be reported */
    assert_ok(hy_get_interaction_class_name(bob->rti, probe_interaction(bob, "HLAinteractionRoot"), &name));
    cast_subscribe_interaction(bob, name);
    manage(ann, "federate.adjust.setServiceReporting", "federate=2 reportingState=1");
    expect_line(bob, "receive HLAinteractionRoot"); /* the adjustment */
    manage(ann, "federate.service.enableAsynchronousDelivery", "federate=2");
    for (int i = 0; i < 3; i++) /* that, the report of its receipt, and the report of the service */
        expect_line(bob, "receive HLAinteractionRoot");
    manage(ann, "federate.adjust.setServiceReporting", "federate=2 reportingState=0");
    for (int i = 0; i < 2; i++)
        expect_line(bob, "receive HLAinteractionRoot");
}

BEHAVIOUR(exceptions_are_reported_while_the_switch_is_on)
{
    watch_reports("Exception");
    set_reporting("Exception", true);
    assert_fails(hy_disable_regulation(bob->rti), HY_TIME_REGULATION_IS_NOT_ENABLED, NULL);
    expect_report(ann,
                  "reportException federate=2 service=disableTimeRegulation exception=TimeRegulationIsNotEnabled: ?*");
    set_reporting("Exception", false);
    assert_fails(hy_disable_regulation(bob->rti), HY_TIME_REGULATION_IS_NOT_ENABLED, NULL);
}

BEHAVIOUR(a_bad_interaction_gets_a_mom_exception)
{
    const char *timing = "federate.adjust.setTiming";
    watch_reports("MOMexception");
    manage(ann, timing, "reportPeriod=1");
    expect_report(ann, "reportMOMexception federate=1 service=HLAinteractionRoot.HLAmanager.HLAfederate.HLAadjust."
                       "HLAsetTiming exception=CouldNotDecode: the parameter HLAfederate is missing parameterError=1");
    manage(ann, timing, "federate=!abc reportPeriod=1");
    expect_report(ann, "* federate=1 * HLAfederate is malformed: * parameterError=1");
    manage(ann, timing, "federate=2");
    expect_report(ann, "* federate=2 * HLAreportPeriod is missing parameterError=1");
    manage(ann, timing, "federate=2 reportPeriod=-1");
    expect_report(ann, "* federate=2 * HLAreportPeriod is -1, * parameterError=1");
    manage(ann, timing, "federate=9 reportPeriod=1");
    expect_report(ann, "* federate=9 * no joined federate has the handle 9 parameterError=0");
    manage(ann, "federation.adjust.setSwitches", "autoProvide=2");
    expect_report(ann, "* federate=1 * HLAautoProvide is 2, * parameterError=1");
    manage(ann, "federate.service.publishObjectClassAttributes", "federate=2 objectClass=1 attributeList=!~~~~");
    expect_report(ann, "* federate=2 * HLAattributeList is malformed: * parameterError=1");
    manage(ann, "federate.service.requestInteractionTransportationTypeChange",
           "federate=2 interactionClass=1 transportation=pigeon");
    expect_report(ann, "* exception=InvalidTransportationName: *pigeon* parameterError=1");
    manage(ann, "federate.service.disableTimeConstrained", "federate=2");
    expect_report(ann, "* federate=2 service=*.HLAdisableTimeConstrained exception=TimeConstrainedIsNotEnabled: * "
                       "parameterError=0");
}
