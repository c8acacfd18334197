/* What the MOM costs, and what it does when messages cross or a Local Service dies. */
#include "base/memory.h"
#include "tests/simulated/stage.h"
#include "wsdl/messages.h"

#define FEDERATE_CLASS "HLAmanager.HLAfederate"

static uint64_t mom_traffic(void)
{
    const struct type *types[] = {&peer_update_type,
                                  &peer_interaction_type,
                                  &peer_register_type,
                                  &peer_delete_type,
                                  &peer_manage_type,
                                  &peer_request_update_type,
                                  &read_document_type,
                                  &list_sync_points_type,
                                  &discover_object_instance_type,
                                  &receive_interaction_type,
                                  &reflect_attribute_values_type};
    uint64_t count = 0;
    for (size_t i = 0; i < COUNT_OF(types); i++)
        count += network_count(types[i]);
    return count;
}

/* An interaction about a federate, with one number. */
struct petition {
    hy_interaction_class class;
    hy_value values[2];
};

static struct petition prepare(struct probe *probe, hy_federate subject, const char *name, const char *parameter,
                               uint8_t number)
{
    struct pool *pool = &probe->pool;
    struct petition sent = {probe_interaction(probe, pool_format(pool, FEDERATE_CLASS ".%s", name)),
                            {{0, pool_copy(pool, (uint8_t[8]){[7] = (uint8_t)subject}, 8), 8},
                             {0, pool_copy(pool, (uint8_t[4]){[3] = number}, 4), 4}}};
    assert_ok(hy_get_parameter(probe->rti, sent.class, "HLAfederate", &sent.values[0].handle));
    assert_ok(hy_get_parameter(probe->rti, sent.class, parameter, &sent.values[1].handle));
    assert_ok(hy_publish_interaction(probe->rti, sent.class));
    return sent;
}

/* The query makes sure that it has left the library. */
static void submit(struct probe *probe, struct petition sent)
{
    hy_time time;
    assert_ok(hy_send_interaction(probe->rti, sent.class, sent.values, 2, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_ok(hy_query_logical_time(probe->rti, &time));
}

static void adjust(struct probe *probe, const char *name, const char *parameter, uint8_t number)
{
    submit(probe, prepare(probe, probe->handle, pool_format(&probe->pool, "HLAadjust.%s", name), parameter, number));
}

static void watch_exceptions(struct probe *probe)
{
    const char *class = FEDERATE_CLASS ".HLAreport.HLAreportMOMexception";
    assert_ok(hy_subscribe_interaction(probe->rti, probe_interaction(probe, class)));
}

static void expect_exception(struct probe *probe)
{
    expect_line(probe, "receive HLAreportMOMexception HLAfederate= HLAservice= HLAexception= HLAparameterError=");
}

STAGED(nothing_is_sent_while_nobody_subscribes)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    adjust(bob, "HLAsetTiming", "HLAreportPeriod", 1);
    adjust(bob, "HLAsetServiceReporting", "HLAreportingState", true);
    adjust(bob, "HLAsetExceptionReporting", "HLAreportingState", true);
    probe_regulate(bob, 1);
    probe_constrain(bob);
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(1)));
    expect_line(bob, "grant 1");
    assert_fails(hy_request_time_advance(bob->rti, hy_float64(0)), HY_LOGICAL_TIME_ALREADY_PASSED, NULL);
    probe_close(probe_join(sim_settings(3), FEDERATION, "dot"));
    probe_close(stage->cid);
    stage->cid = NULL;
    assert_null(probe_next(ann, 3));
    assert_int_equal(mom_traffic(), 0);

    probe_subscribe(ann, FEDERATE_CLASS, "HLAupdatesSent");
    expect_line(ann, "discover HLAfederate1 HLAfederate");
    expect_line(ann, "discover HLAfederate2 HLAfederate");
    expect_line(ann, "reflect HLAfederate2 HLAupdatesSent=");
    assert_int_equal(network_count(&peer_update_type), 1);

    assert_ok(hy_unsubscribe_object_class(ann->rti, probe_class(ann, FEDERATE_CLASS)));
    uint64_t before = mom_traffic();
    assert_null(probe_next(ann, 3));
    assert_int_equal(mom_traffic(), before);
}

STAGED(a_period_of_zero_ends_the_updates)
{
    struct probe *ann = stage->ann;
    probe_subscribe(ann, FEDERATE_CLASS, "HLAupdatesSent");
    for (int federate = 1; federate <= 3; federate++)
        expect_line(ann, "discover HLAfederate%d HLAfederate", federate);
    adjust(stage->bob, "HLAsetTiming", "HLAreportPeriod", 2);
    assert_null(probe_next(ann, 1.5));
    assert_non_null(probe_next(ann, 1));
    adjust(stage->bob, "HLAsetTiming", "HLAreportPeriod", 0);
    assert_null(probe_next(ann, 5));
}

STAGED(the_federates_of_a_lost_local_service_are_reported_once)
{
    struct probe *ann = stage->ann;
    const char *lost = FEDERATE_CLASS ".HLAreport.HLAreportFederateLost";
    assert_ok(hy_subscribe_interaction(ann->rti, probe_interaction(ann, lost)));
    probe_subscribe(ann, FEDERATE_CLASS, "HLAfederateName");
    for (int federate = 1; federate <= 3; federate++)
        expect_line(ann, "discover HLAfederate%d HLAfederate", federate);
    machine_kill(sim_local(2));
    machine_restart(sim_local(2));
    expect_line(ann, "remove HLAfederate3");
    expect_line(ann, "receive HLAreportFederateLost HLAfederate= HLAfederateName= HLAtimeStamp= HLAfaultDescription=");
    assert_null(probe_next(ann, 3));
}

STAGED(orders_that_wait_behind_a_resignation_are_refused)
{
    struct probe *ann = stage->ann;
    struct petition resign = prepare(ann, 2, "HLAservice.HLAresignFederationExecution", "HLAresignAction", 6);
    watch_exceptions(ann);
    slow_down("local0", "local1");
    slow_down("local1", "dms");
    slow_down("dms", "local1");
    for (int i = 0; i < 3; i++)
        submit(ann, resign);
    probe_publish(stage->bob, "Vehicle", "Speed"); /* all three arrive meanwhile */
    expect_exception(ann);
    expect_exception(ann);
    assert_null(probe_next(ann, 3));
    assert_ok(hy_join(stage->bob->rti, FEDERATION, "bob", "actor", &stage->bob->handle));
}

STAGED(reporting_is_refused_while_a_subscription_to_the_reports_is_under_way)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    hy_interaction_class reports = probe_interaction(bob, FEDERATE_CLASS ".HLAreport.HLAreportServiceInvocation");
    struct petition report = prepare(ann, 2, "HLAadjust.HLAsetServiceReporting", "HLAreportingState", true);
    watch_exceptions(ann);
    slow_down("local0", "local1");
    slow_down("local1", "dms");
    slow_down("dms", "local1");
    submit(ann, report);
    assert_ok(hy_subscribe_interaction(bob->rti, reports));
    expect_exception(ann);
    assert_null(probe_next(bob, 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_sent_while_nobody_subscribes),
        cmocka_unit_test(a_period_of_zero_ends_the_updates),
        cmocka_unit_test(the_federates_of_a_lost_local_service_are_reported_once),
        cmocka_unit_test(orders_that_wait_behind_a_resignation_are_refused),
        cmocka_unit_test(reporting_is_refused_while_a_subscription_to_the_reports_is_under_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
