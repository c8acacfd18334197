/* Clause 11: HLAfederate and HLAfederation. ann, bob and cid are federates 1, 2 and 3. */
#include "tests/behaviour/manager.h"

#define BOATS MODULE("boats", OBJECTS(CLASS("Boat", ATTRIBUTE("Fish&amp;Chips", "HLAreliable", "Receive"))))

static void watch_federates(const char *attributes)
{
    watch_attributes(ann, "federate", attributes);
    for (int federate = 1; federate <= 3; federate++)
        expect_line(ann, "discover HLAfederate%d HLAfederate", federate);
}

static void watch_federation(struct probe *probe, const char *attributes)
{
    watch_attributes(probe, "federation", attributes);
    expect_line(probe, "discover HLAfederation HLAfederation");
}

static void ask_bob(const char *attributes)
{
    request_attributes(ann, "federate", "HLAfederate2", attributes);
}

/* They come in any order. */
static void expect_all_names(void)
{
    const char *lines = "";
    for (int i = 0; i < 3; i++)
        lines = pool_format(&ann->pool, "%s%s;", lines, next_report(ann));
    assert_non_null(strstr(lines, "HLAfederate1 federateName=ann;"));
    assert_non_null(strstr(lines, "HLAfederate2 federateName=bob;"));
    assert_non_null(strstr(lines, "HLAfederate3 federateName=cid;"));
}

BEHAVIOUR(a_federate_has_an_instance_while_it_is_joined)
{
    watch_federates("federateName");
    cast_join(dot);
    expect_line(ann, "discover HLAfederate4 HLAfederate");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_line(ann, "remove HLAfederate2");
    cast_drop(&cid);
    expect_line(ann, "remove HLAfederate3");
}

BEHAVIOUR(a_subscription_to_the_root_discovers_nothing_of_the_mom)
{
    watch_federates("federateName");
    probe_subscribe(cid, "HLAobjectRoot", "HLAprivilegeToDeleteObject");
}

BEHAVIOUR(static_attributes_come_on_request)
{
    const char *all = "federateHandle federateName federateType federateHost RTIversion FOMmoduleDesignatorList";
    watch_federates(all);
    hy_module again = BOATS;
    again.name = "again";
    assert_ok(cast_join_with(dot, (hy_module[]){BOATS, again, {PROBE_FOM}}, 3));
    expect_line(ann, "discover HLAfederate4 HLAfederate");
    request_attributes(ann, "federate", "HLAfederate4", all);
    expect_report(ann, "HLAfederate4 federateHandle=4 federateName=dot federateType=actor federateHost=[l1]*[0-9] "
                       "RTIversion=Halyard " HY_VERSION " FOMmoduleDesignatorList=(boats " PROBE_FOM ")");
}

BEHAVIOUR(a_request_for_the_class_is_answered_for_every_federate)
{
    watch_federates("federateName");
    request_attributes(ann, "federate", NULL, "federateName federateType");
    expect_all_names();
}

BEHAVIOUR(an_instance_that_was_deleted_locally_is_discovered_at_its_next_update)
{
    hy_instance instance;
    watch_federates("asynchronousDelivery");
    assert_ok(hy_get_instance(ann->rti, "HLAfederate3", &instance));
    assert_ok(hy_delete_instance_locally(ann->rti, instance));
    assert_ok(hy_enable_asynchronous_delivery(cid->rti));
    expect_line(ann, "discover HLAfederate3 HLAfederate");
    expect_report(ann, "HLAfederate3 asynchronousDelivery=1");
}

BEHAVIOUR(the_rti_keeps_its_attributes)
{
    hy_instance instance;
    watch_federates("federateName");
    probe_publish(ann, "HLAmanager.HLAfederate", "HLAfederateName");
    hy_attribute name = cast_attribute(ann, "HLAmanager.HLAfederate", "HLAfederateName");
    assert_ok(hy_get_instance(ann->rti, "HLAfederate1", &instance));
    assert_ok(hy_query_ownership(ann->rti, instance, name));
    expect_line(ann, "owner HLAfederate1 HLAfederateName rti");
    assert_ok(hy_acquire(ann->rti, instance, &name, 1, HY_NO_TAG));
    expect_line(ann, "unavailable HLAfederate1 HLAfederateName");
    assert_ok(hy_acquire_if_available(ann->rti, instance, &name, 1));
    expect_line(ann, "unavailable HLAfederate1 HLAfederateName");
    assert_fails(probe_update(ann, instance, "HLAfederateName=x", HY_NO_TIME), HY_ATTRIBUTE_NOT_OWNED, "HLAfederate1");
    assert_fails(hy_delete_instance(ann->rti, instance, HY_NO_TAG, HY_NO_TIME, NULL), HY_DELETE_PRIVILEGE_NOT_HELD,
                 "HLAfederate1");
    watch_reports("MOMexception");
    manage(ann, "federate.adjust.modifyAttributeState", "federate=1 objectInstance=%lu attribute=%lu attributeState=1",
           instance, name);
    expect_report(ann, "reportMOMexception * exception=AttributeAlreadyOwned: *the RTI's parameterError=0");
}

BEHAVIOUR(conditional_attributes_come_when_they_change)
{
    watch_federates("timeConstrained timeRegulating asynchronousDelivery timeManagerState conveyProducingFederate "
                    "conveyRegionDesignatorSets");
    probe_regulate(bob, 1);
    expect_report(ann, "HLAfederate2 timeRegulating=1");
    probe_constrain(bob);
    expect_report(ann, "HLAfederate2 timeConstrained=1");
    assert_ok(hy_enable_asynchronous_delivery(bob->rti));
    expect_report(ann, "HLAfederate2 asynchronousDelivery=1");
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(5)));
    expect_line(bob, "grant 5");
    expect_report(ann, "HLAfederate2 timeManagerState=1");
    expect_report(ann, "HLAfederate2 timeManagerState=0");
    manage(ann, "federate.adjust.setSwitches", "federate=2 conveyRegionDesignatorSets=1");
    expect_report(ann, "HLAfederate2 conveyRegionDesignatorSets=1");
    manage(bob, "federate.adjust.setSwitches", "conveyProducingFederate=1");
    expect_report(ann, "HLAfederate2 conveyProducingFederate=1");
}

BEHAVIOUR_IN_BOTH_TIMES(times_and_queues_are_the_federates)
{
    const char *times = "logicalTime lookahead GALT LITS", *queues = "ROlength TSOlength";
    watch_federates("logicalTime lookahead GALT LITS ROlength TSOlength");
    ask_bob(times);
    expect_report(ann, "HLAfederate2 logicalTime=0 lookahead=- GALT=- LITS=-");

    assert_ok(hy_request_time_advance(bob->rti, probe_time(bob, 2)));
    expect_line(bob, "grant 2");
    probe_regulate(bob, 3);
    probe_regulate(cid, 4);
    probe_constrain(bob);
    cast_subscribe_interaction(bob, "Signal");
    cast_publish_interaction(cid, "Signal");
    assert_ok(probe_send(cid, "Signal", "Text=late", probe_time(cid, 6)));
    assert_ok(probe_send(cid, "Signal", "Text=a", HY_NO_TIME));
    assert_ok(probe_send(cid, "Signal", "Text=b", HY_NO_TIME));
    assert_ok(hy_request_time_advance(cid->rti, probe_time(cid, 5)));
    expect_line(cid, "grant 5");
    expect_silence();
    ask_bob(times);
    expect_report(ann, "HLAfederate2 logicalTime=2 lookahead=3 GALT=9 LITS=6");
    ask_bob(queues);
    expect_report(ann, "HLAfederate2 ROlength=2 TSOlength=1");
}

#define COUNTERS                                                                                             \
    "objectInstancesThatCanBeDeleted reflectionsReceived updatesSent interactionsReceived interactionsSent " \
    "objectInstancesUpdated objectInstancesReflected objectInstancesDeleted objectInstancesRemoved "         \
    "objectInstancesRegistered objectInstancesDiscovered"

BEHAVIOUR(counters_count_from_before_anyone_subscribed)
{
    probe_publish(bob, "Vehicle", "Speed Note");
    probe_subscribe(cid, "Vehicle", "Speed Note");
    cast_publish_interaction(bob, "Chatter");
    cast_subscribe_interaction(cid, "Chatter");
    hy_instance van = probe_register(bob, "Vehicle", "van"), bus = probe_register(bob, "Vehicle", "bus");
    probe_register(bob, "Vehicle", "cab");
    for (int i = 0; i < 4; i++)
        assert_ok(probe_update(bob, van, i ? "Speed=1" : "Speed=1 Note=two", HY_NO_TIME));
    for (int i = 0; i < 6; i++)
        assert_ok(probe_send(bob, "Chatter", "", HY_NO_TIME));
    assert_ok(hy_delete_instance(bob->rti, bus, HY_NO_TAG, HY_NO_TIME, NULL));
    for (int i = 0; i < 3 + 5 + 6; i++)
        assert_non_null(probe_next(cid, 30));
    expect_line(cid, "remove bus");

    watch_federates(COUNTERS);
    ask_bob(COUNTERS);
    expect_report(ann, "HLAfederate2 objectInstancesThatCanBeDeleted=2 reflectionsReceived=0 updatesSent=4 "
                       "interactionsReceived=0 interactionsSent=6 objectInstancesUpdated=1 objectInstancesReflected=0 "
                       "objectInstancesDeleted=1 objectInstancesRemoved=0 objectInstancesRegistered=3 "
                       "objectInstancesDiscovered=0");
    request_attributes(ann, "federate", "HLAfederate3", COUNTERS);
    expect_report(ann, "HLAfederate3 objectInstancesThatCanBeDeleted=0 reflectionsReceived=5 updatesSent=0 "
                       "interactionsReceived=6 interactionsSent=0 objectInstancesUpdated=0 objectInstancesReflected=1 "
                       "objectInstancesDeleted=0 objectInstancesRemoved=1 objectInstancesRegistered=0 "
                       "objectInstancesDiscovered=3");
}

BEHAVIOUR(periodic_attributes_come_after_set_timing)
{
    probe_regulate(cid, 1);
    probe_constrain(bob);
    watch_federates("federateName logicalTime timeGrantedTime timeAdvancingTime");
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(5)));
    manage(ann, "federate.adjust.setTiming", "federate=2 reportPeriod=1");
    expect_report(ann, "HLAfederate2 logicalTime=0 timeGrantedTime=* timeAdvancingTime=[1-9]*");
    expect_report(ann, "HLAfederate2 logicalTime=0 timeGrantedTime=0 timeAdvancingTime=[1-9]*");
    assert_ok(hy_unsubscribe_object_class(ann->rti, probe_class(ann, "HLAmanager.HLAfederate")));
}

/* ---- HLAfederation */

#define FEDERATION_ATTRIBUTES                                                                            \
    "federationName RTIversion MIMdesignator timeImplementationName federatesInFederation lastSaveName " \
    "lastSaveTime nextSaveName nextSaveTime autoProvide FOMmoduleDesignatorList"

BEHAVIOUR(the_federation_describes_itself)
{
    watch_federation(bob, FEDERATION_ATTRIBUTES);
    request_attributes(bob, "federation", "HLAfederation", FEDERATION_ATTRIBUTES);
    expect_report(bob,
                  "HLAfederation federationName=%s RTIversion=Halyard " HY_VERSION " MIMdesignator=HLAstandardMIM "
                  "timeImplementationName=HLAfloat64Time federatesInFederation=(1 2 3) lastSaveName= lastSaveTime=- "
                  "nextSaveName= nextSaveTime=- autoProvide=0 FOMmoduleDesignatorList=(" PROBE_FOM ")",
                  federation);
}

BEHAVIOUR(joins_and_their_modules_show_in_the_federation)
{
    watch_federation(ann, "federatesInFederation FOMmoduleDesignatorList");
    assert_ok(cast_join_with(dot, (hy_module[]){{PROBE_FOM}, BOATS}, 2));
    expect_report(ann, "HLAfederation FOMmoduleDesignatorList=(" PROBE_FOM " boats)");
    expect_report(ann, "HLAfederation federatesInFederation=(1 2 3 4)");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_report(ann, "HLAfederation federatesInFederation=(1 3 4)");
}

BEHAVIOUR(the_current_fdd_is_a_module_that_makes_the_same_federation)
{
    watch_federation(ann, "currentFDD");
    assert_ok(cast_join_with(dot, &BOATS, 1));
    const char *fdd = strchr(next_report(ann), '<');
    assert_non_null(strstr(fdd, "<name>Fish&amp;Chips</name>"));

    struct probe *eve = probe_connect(world_settings(0));
    assert_ok(
        hy_create_federation_with(eve->rti, "copy", &(hy_module){"fdd", fdd, strlen(fdd)}, 1, NULL, HY_FLOAT64_TIME));
    assert_ok(hy_join(eve->rti, "copy", "eve", "actor", &eve->handle));
    assert_int_not_equal(cast_attribute(eve, "Boat", "Fish&Chips"), 0);
    assert_int_not_equal(cast_parameter(eve, "Signal.Alarm", "Level"), 0);
    assert_ok(hy_resign(eve->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(eve->rti, "copy"));
    probe_close(eve);
}

BEHAVIOUR(an_fdd_that_extends_the_mim_loads_as_a_mim)
{
    const char *text = "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2025'>" OBJECTS(
        CLASS("HLAmanager", CLASS("HLAfederate", ATTRIBUTE("Mood", "HLAreliable", "Receive")))) "</objectModel>";
    watch_federation(ann, "currentFDD");
    assert_ok(cast_join_with(dot, &(hy_module){"moods", text, strlen(text)}, 1));
    text = strchr(next_report(ann), '<');
    hy_module fdd = {"fdd", text, strlen(text)};

    struct probe *eve = probe_connect(world_settings(0));
    const char *copy = pool_format(&eve->pool, "%s-copy", federation);
    assert_fails(hy_create_federation_with(eve->rti, copy, &fdd, 1, NULL, HY_FLOAT64_TIME), HY_INCONSISTENT_FDD,
                 "only a MIM of your own");
    assert_ok(hy_create_federation_with(eve->rti, copy, &fdd, 1, &fdd, HY_FLOAT64_TIME));
    assert_ok(hy_join(eve->rti, copy, "eve", "actor", &eve->handle));
    assert_int_not_equal(cast_attribute(eve, "HLAmanager.HLAfederate", "Mood"), 0);
    assert_ok(hy_resign(eve->rti, HY_NO_ACTION));
    assert_ok(hy_destroy_federation(eve->rti, copy));
    probe_close(eve);
}

BEHAVIOUR(auto_provide_can_be_switched_on_and_covers_the_mom)
{
    watch_federation(ann, "autoProvide");
    manage(bob, "federation.adjust.setSwitches", "autoProvide=1");
    expect_report(ann, "HLAfederation autoProvide=1");
    watch_federates("federateName");
    expect_all_names();
}

BEHAVIOUR_FROM_SCRATCH(a_mim_that_has_little_of_the_mom_gets_that_little)
{
    hy_module mim = MODULE(
        "little",
        OBJECTS(CLASS("HLAmanager", CLASS("HLAfederation", ATTRIBUTE("HLAMIMdesignator", "HLAreliable", "Receive")))));
    assert_ok(hy_create_federation_with(ann->rti, federation, &(hy_module){PROBE_FOM}, 1, &mim, HY_FLOAT64_TIME));
    cast_join(ann);
    watch_federation(ann, "MIMdesignator");
    cast_join(bob);
    request_attributes(ann, "federation", NULL, "MIMdesignator");
    expect_report(ann, "HLAfederation MIMdesignator=little");
}

/* ---- Saving */

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define EACH_JOINED(probe) for (struct probe **probe = (struct probe *[]){ann, bob, cid, NULL}; *probe; probe++)

static void finish_save(const char *line)
{
    EACH_JOINED(probe)
    {
        expect_line(*probe, "%s", line);
        assert_ok(hy_begin_save((*probe)->rti));
        assert_ok(hy_complete_save((*probe)->rti, true));
    }
    EACH_JOINED(probe)
    expect_line(*probe, "saved");
}

static void restore(const char *label)
{
    assert_ok(hy_request_restore(bob->rti, label));
    expect_line(bob, "restore-accepted %s", label);
    EACH_JOINED(probe)
    {
        expect_line(*probe, "restore-begun");
        expect_report(*probe, "restore %s *", label);
        assert_ok(hy_complete_restore((*probe)->rti, true));
    }
    EACH_JOINED(probe)
    expect_line(*probe, "restored");
}

BEHAVIOUR(the_next_save_becomes_the_last)
{
    probe_constrain(bob);
    watch_federation(ann, "nextSaveName nextSaveTime");
    assert_ok(hy_request_save(cid->rti, "noon", hy_float64(12)));
    expect_report(ann, "HLAfederation nextSaveName=noon nextSaveTime=12");
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(13)));
    finish_save("save noon @12");
    expect_line(bob, "grant 13");
    expect_report(ann, "HLAfederation nextSaveName= nextSaveTime=-");

    cast_join(dot);
    watch_federation(dot, "lastSaveName lastSaveTime");
    request_attributes(dot, "federation", NULL, "lastSaveName lastSaveTime");
    expect_report(dot, "HLAfederation lastSaveName=noon lastSaveTime=12");
}

BEHAVIOUR_FROM_SCRATCH(a_federates_state_in_a_save_or_restore_is_reflected_afterwards)
{
    assert_ok(hy_create_federation(ann->rti, federation, PROBE_FOM));
    cast_join(ann);
    watch_attributes(ann, "federate", "federateState");
    expect_line(ann, "discover HLAfederate1 HLAfederate");

    assert_ok(hy_request_save(ann->rti, "two", HY_NO_TIME));
    expect_line(ann, "save two");
    assert_ok(hy_begin_save(ann->rti));
    assert_ok(hy_complete_save(ann->rti, true));
    expect_line(ann, "saved");
    expect_report(ann, "HLAfederate1 federateState=3");
    expect_report(ann, "HLAfederate1 federateState=1");

    assert_ok(hy_request_restore(ann->rti, "two"));
    expect_line(ann, "restore-accepted two");
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore two 1 ann");
    assert_ok(hy_abort_restore(ann->rti));
    expect_line(ann, "not-restored aborted");
    expect_report(ann, "HLAfederate1 federateState=5");
    expect_report(ann, "HLAfederate1 federateState=1");
}

BEHAVIOUR(a_restore_brings_back_instances_and_counters)
{
    probe_publish(bob, "Vehicle", "Speed");
    hy_instance van = probe_register(bob, "Vehicle", "van");
    assert_ok(probe_update(bob, van, "Speed=1", HY_NO_TIME));
    watch_federates("updatesSent objectInstancesUpdated");
    watch_federation(cid, "federatesInFederation");
    assert_ok(hy_request_save(ann->rti, "one", HY_NO_TIME));
    finish_save("save one");

    assert_ok(probe_update(bob, van, "Speed=2", HY_NO_TIME));
    assert_ok(probe_update(bob, van, "Speed=3", HY_NO_TIME));
    assert_ok(hy_unsubscribe_object_class(ann->rti, probe_class(ann, "HLAmanager.HLAfederate")));
    restore("one");
    expect_report(cid, "HLAfederation federatesInFederation=(1 2 3)");
    assert_ok(probe_update(bob, van, "Speed=4", HY_NO_TIME));
    expect_silence();
    ask_bob("updatesSent objectInstancesUpdated");
    expect_report(ann, "HLAfederate2 updatesSent=2 objectInstancesUpdated=1");
    assert_ok(hy_resign(bob->rti, HY_DELETE_OBJECTS));
    expect_line(ann, "remove HLAfederate2");
    expect_report(cid, "HLAfederation federatesInFederation=(1 3)");
}

BEHAVIOUR(an_instance_that_is_known_without_a_subscription_survives_a_restore)
{
    watch_federates("federateName");
    assert_ok(hy_unsubscribe_object_class(ann->rti, probe_class(ann, "HLAmanager.HLAfederate")));
    assert_ok(hy_request_save(ann->rti, "one", HY_NO_TIME));
    finish_save("save one");
    restore("one");
    assert_ok(hy_resign(bob->rti, HY_NO_ACTION));
    expect_line(ann, "remove HLAfederate2");
}
