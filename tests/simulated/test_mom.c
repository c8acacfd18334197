/* What the MOM costs, and what it does when a Local Service dies. */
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

/* Sends an interaction about the sender itself, with one number. */
static void adjust(struct probe *probe, const char *name, const char *parameter, uint8_t number)
{
    const char *class = pool_format(&probe->pool, FEDERATE_CLASS ".HLAadjust.%s", name);
    hy_interaction_class handle = probe_interaction(probe, class);
    hy_value values[] = {{0, (uint8_t[8]){[7] = (uint8_t)probe->handle}, 8}, {0, (uint8_t[4]){[3] = number}, 4}};
    assert_ok(hy_get_parameter(probe->rti, handle, "HLAfederate", &values[0].handle));
    assert_ok(hy_get_parameter(probe->rti, handle, parameter, &values[1].handle));
    assert_ok(hy_publish_interaction(probe->rti, handle));
    assert_ok(hy_send_interaction(probe->rti, handle, values, 2, HY_NO_TAG, HY_NO_TIME, NULL));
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_is_sent_while_nobody_subscribes),
        cmocka_unit_test(a_period_of_zero_ends_the_updates),
        cmocka_unit_test(the_federates_of_a_lost_local_service_are_reported_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
