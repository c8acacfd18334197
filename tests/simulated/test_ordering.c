/* Order survives the split into services. Each test slows the one path on which the wrong order would come about. */
#include "tests/simulated/stage.h"

static void publish_signal(struct probe *probe)
{
    assert_ok(hy_publish_interaction(probe->rti, probe_interaction(probe, "Signal")));
}

static void subscribe_signal(struct probe *probe)
{
    assert_ok(hy_subscribe_interaction(probe->rti, probe_interaction(probe, "Signal")));
}

/* ---- A change of routing is in force everywhere before the federate's next act can be seen. */

STAGED(subscribe_synchronize_send_delivers)
{
    publish_signal(stage->ann);
    slow_down("dms", "local0");
    subscribe_signal(stage->bob);
    probes_fence(stage->ann, stage->bob, NULL);
    assert_ok(probe_send(stage->ann, "Signal", "Text=heard", HY_NO_TIME));
    expect_line(stage->bob, "receive Signal Text=heard");
}

static void subscribe_to_both(void *context)
{
    struct probe *probe = context;
    must(hy_subscribe_interaction(probe->rti, probe_interaction(probe, "Signal")));
    probe_subscribe(probe, "Vehicle", "Speed");
}

STAGED(what_is_sent_on_advice_of_a_subscription_is_delivered)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    assert_ok(hy_enable_interaction_advisories(ann->rti));
    assert_ok(hy_enable_class_advisories(ann->rti));
    publish_signal(ann);
    probe_publish(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    slow_down("dms", "local1");
    struct fiber *subscriber = fiber_start(sim_place("bob"), subscribe_to_both, bob);
    expect_line(ann, "on Signal");
    assert_ok(probe_send(ann, "Signal", "Text=wanted", HY_NO_TIME));
    expect_line(ann, "start Vehicle");
    assert_ok(probe_update(ann, van, "Speed=3", HY_NO_TIME));
    fiber_join(subscriber);
    expect_line(bob, "receive Signal Text=wanted");
    expect_line(bob, "discover van Vehicle");
    expect_line(bob, "reflect van Speed=3");
}

STAGED(a_subscription_outruns_word_of_it_through_a_third_federate)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    publish_signal(stage->bob);
    subscribe_signal(stage->cid);
    slow_down("dms", "local0");

    probe_subscribe(stage->bob, "Vehicle", "Speed");
    assert_ok(probe_send(stage->bob, "Signal", "Text=ready", HY_NO_TIME));
    expect_line(stage->cid, "receive Signal Text=ready");
    assert_ok(probe_update(stage->ann, van, "Speed=3", HY_NO_TIME));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "reflect van Speed=3");
}

STAGED(an_owner_knows_of_a_subscription_before_it_is_asked_to_provide_for_it)
{
    static const char xml[] = "<objectModel><switches><autoProvide isEnabled='true'/></switches></objectModel>";
    hy_module modules[] = {{PROBE_FOM}, {"switches.xml", xml, sizeof xml - 1}};
    assert_ok(hy_create_federation_with(stage->ann->rti, "provident", modules, 2, NULL, HY_FLOAT64_TIME));
    struct probe *owner = probe_join(sim_settings(0), "provident", "owner");
    struct probe *watcher = probe_join(sim_settings(1), "provident", "watcher");
    probe_publish(owner, "Vehicle", "Speed");
    assert_ok(hy_enable_class_advisories(owner->rti));
    probe_register(owner, "Vehicle", "van");
    probes_fence(owner, watcher, NULL);
    slow_down("dms", "local0");

    probe_subscribe(watcher, "Vehicle", "Speed");
    expect_line(owner, "start Vehicle");
    expect_line(owner, "provide van Speed");
    probe_close(watcher);
    probe_close(owner);
}

STAGED(a_publication_is_known_before_the_call_returns)
{
    subscribe_signal(stage->bob);
    assert_ok(hy_enable_interaction_advisories(stage->ann->rti));
    slow_down("dms", "local0");
    publish_signal(stage->ann);
    assert_string_equal(probe_next(stage->ann, 0), "on Signal");
}

TIMED(a_new_regulator_holds_back_every_local_service)
{
    probe_constrain(stage->bob);
    slow_down("tms", "local1");
    assert_float_equal(probe_regulate(stage->ann, 1), 0, 0);
    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(5)));
    assert_null(probe_next(stage->bob, 3));
    assert_ok(hy_request_time_advance(stage->ann->rti, hy_float64(5)));
    expect_line(stage->bob, "grant 5");
}

TIMED(a_new_regulator_starts_beyond_every_grant_elsewhere)
{
    probe_constrain(stage->bob);
    slow_down("local1", "local0");
    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(40)));
    expect_line(stage->bob, "grant 40");
    assert_float_equal(probe_regulate(stage->ann, 1), 40, 0);
}

STAGED(modules_of_a_join_are_known_everywhere_before_their_instances)
{
    static const char module[] =
        "<objectModel><objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Vehicle"
        "</name><objectClass><name>Tram</name></objectClass></objectClass></objectClass></objects>"
        "</objectModel>";
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    slow_down("dms", "local1");
    struct probe *dot = probe_connect(sim_settings(3));
    assert_ok(hy_join_with(dot->rti, FEDERATION, "dot", "", &(hy_module){"tram", module, sizeof module - 1}, 1, NULL));
    assert_int_equal(probe_class(stage->bob, "Vehicle.Tram"), probe_class(dot, "Vehicle.Tram"));
    probe_publish(dot, "Vehicle.Tram", "Speed");
    probe_register(dot, "Vehicle.Tram", "tram");
    expect_line(stage->bob, "discover tram Vehicle");
    probe_close(dot);
}

/* ---- Earlier messages arrive before an achieve, a divestiture or a resignation takes effect. */

STAGED(messages_come_before_synchronization)
{
    publish_signal(stage->ann);
    subscribe_signal(stage->bob);
    probe_close(stage->cid);
    stage->cid = NULL;
    assert_ok(hy_register_sync_point(stage->ann->rti, "done", HY_NO_TAG, NULL, 0));
    expect_line(stage->ann, "registered done");
    expect_line(stage->ann, "announce done");
    expect_line(stage->bob, "announce done");
    assert_ok(hy_achieve_sync_point(stage->bob->rti, "done", true));

    slow_down("local0", "local1");
    assert_ok(probe_send(stage->ann, "Signal", "Text=last", HY_NO_TIME));
    assert_ok(hy_achieve_sync_point(stage->ann->rti, "done", true));
    expect_line(stage->bob, "receive Signal Text=last");
    expect_line(stage->bob, "synchronized done");
}

static void send_slowly_to_one_who_waits(struct stage *stage)
{
    publish_signal(stage->ann);
    subscribe_signal(stage->bob);
    probe_regulate(stage->ann, 1);
    probe_constrain(stage->bob);
    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(100)));

    slow_down("local0", "local1");
    assert_ok(probe_send(stage->ann, "Signal", "Text=last", hy_float64(7)));
}

TIMED(messages_come_before_a_resignation_frees_time)
{
    send_slowly_to_one_who_waits(stage);
    assert_ok(hy_resign(stage->ann->rti, HY_NO_ACTION));
    expect_line(stage->bob, "receive Signal Text=last @7");
    expect_line(stage->bob, "grant 100");
}

TIMED(messages_come_before_the_end_of_regulation)
{
    send_slowly_to_one_who_waits(stage);
    assert_ok(hy_disable_regulation(stage->ann->rti));
    expect_line(stage->bob, "receive Signal Text=last @7");
    expect_line(stage->bob, "grant 100");
}

/* If the divestiture overtook the registration, bob's Local Service would go on thinking that ann owns Speed. */
STAGED(a_registration_comes_before_its_divestiture)
{
    probe_publish(stage->ann, "Vehicle", "Speed Position");
    slow_down("local0", "local1");
    probe_register(stage->ann, "Vehicle", "van");
    struct handle_list speed = probe_attributes(stage->ann, "Vehicle", "Speed");
    assert_ok(hy_unpublish_attributes(stage->ann->rti, probe_class(stage->ann, "Vehicle"), speed.items, speed.count));

    probe_subscribe(stage->bob, "Vehicle", "Speed");
    probes_fence(stage->ann, stage->bob, NULL);
    expect_no_line(stage->bob);
    probe_subscribe(stage->bob, "Vehicle", "Position");
    expect_line(stage->bob, "discover van Vehicle");
}

/* ---- Discovery comes before the first reflection, and nothing is reflected after removal. */

STAGED(discovery_comes_first_though_the_ooms_is_slow)
{
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    probe_publish(stage->ann, "Vehicle", "Speed");
    slow_down("local0", "ooms");
    slow_down("ooms", "local1");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    assert_ok(probe_update(stage->ann, van, "Speed=1", HY_NO_TIME));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "reflect van Speed=1");
}

STAGED(a_queued_update_is_not_reflected_after_removal)
{
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    probe_publish(stage->ann, "Vehicle", "Speed");
    probe_regulate(stage->ann, 1);
    probe_constrain(stage->bob);
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    assert_ok(probe_update(stage->ann, van, "Speed=late", hy_float64(9)));
    assert_ok(probe_update(stage->ann, van, "Speed=early", hy_float64(2)));
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, hy_float64(5), NULL));
    assert_ok(hy_request_time_advance(stage->ann->rti, hy_float64(20)));

    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(20)));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "reflect van Speed=early @2");
    expect_line(stage->bob, "remove van @5");
    expect_line(stage->bob, "grant 20");
}

/* ---- Time reports never overtake the data that they cover. */

TIMED(a_grant_waits_for_the_data_that_its_report_covers)
{
    publish_signal(stage->ann);
    subscribe_signal(stage->bob);
    probe_regulate(stage->ann, 1);
    probe_constrain(stage->bob);
    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(10)));
    slow_down("local0", "local1");
    assert_ok(probe_send(stage->ann, "Signal", "Text=inside", hy_float64(10)));
    assert_ok(hy_request_time_advance(stage->ann->rti, hy_float64(50)));
    expect_line(stage->bob, "receive Signal Text=inside @10");
    expect_line(stage->bob, "grant 10");
}

/* cid hears from both others that they wait for time 100, while ann's message that will wake bob is still under way. */
TIMED(a_grant_waits_for_data_under_way_between_two_others)
{
    struct probe *all[] = {stage->ann, stage->bob, stage->cid};
    publish_signal(stage->ann);
    subscribe_signal(stage->bob);
    assert_ok(hy_publish_interaction(stage->bob->rti, probe_interaction(stage->bob, "Signal.Alarm")));
    assert_ok(hy_subscribe_interaction(stage->cid->rti, probe_interaction(stage->cid, "Signal.Alarm")));
    for (size_t i = 0; i < 3; i++) {
        probe_regulate(all[i], 1);
        probe_constrain(all[i]);
    }
    slow_down("local0", "local1");
    assert_ok(probe_send(stage->ann, "Signal", "Text=wake", hy_float64(3)));
    for (size_t i = 0; i < 3; i++)
        assert_ok(hy_request_next_message(all[i]->rti, hy_float64(100)));

    expect_line(stage->bob, "receive Signal Text=wake @3");
    expect_line(stage->bob, "grant 3");
    assert_ok(probe_send(stage->bob, "Signal.Alarm", "Level=high", hy_float64(4)));
    assert_ok(hy_request_next_message(stage->bob->rti, hy_float64(100)));
    expect_line(stage->cid, "receive Alarm Level=high @4");
    expect_line(stage->cid, "grant 4");
}

/* ---- Handles come in blocks, and registrations reach the OOMS in batches, ahead of whatever names them. */

STAGED(registrations_need_no_round_trip_and_are_batched)
{
    enum { COUNT = 300 };
    probe_publish(stage->ann, "Vehicle", "Speed");
    probe_publish(stage->bob, "Vehicle", "Speed");
    slow_down("local0", "ooms");
    uint64_t began = sim_now(), reports = network_count(&record_instances_type);
    struct map handles = {0};
    for (size_t i = 0; i < COUNT; i++) {
        struct probe *probe = i % 10 ? stage->ann : stage->bob;
        hy_instance instance;
        assert_ok(hy_register_instance(probe->rti, probe_class(probe, "Vehicle"), NULL, &instance));
        map_put(&handles, instance, probe);
    }
    assert_int_equal(map_count(&handles), COUNT);
    assert_true(sim_now() - began < 2 * SLOW);
    sim_sleep(4 * SLOW);
    assert_in_range(network_count(&record_instances_type) - reports, 2, COUNT / 10 + 4);
    map_free(&handles, NULL);
}

/* The second registration waits behind the first one's report. The release must not get to the OOMS ahead of it. */
STAGED(a_registration_reaches_the_ooms_before_a_call_that_names_it)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    assert_ok(hy_reserve_name(stage->ann->rti, "van"));
    expect_line(stage->ann, "reserved van");
    slow_down("local0", "ooms");
    hy_instance instance;
    assert_ok(hy_register_instance(stage->ann->rti, probe_class(stage->ann, "Vehicle"), NULL, &instance));
    assert_ok(hy_register_instance(stage->ann->rti, probe_class(stage->ann, "Vehicle"), "van", &instance));
    assert_ok(hy_release_name(stage->ann->rti, "van"));
    assert_ok(hy_reserve_name(stage->bob->rti, "van"));
    expect_line(stage->bob, "refused van");
}

STAGED(a_late_local_service_gets_instances_that_the_ooms_has_yet_to_hear_of)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    hy_instance gone = probe_register(stage->ann, "Vehicle", "gone");
    assert_ok(hy_reserve_name(stage->ann->rti, "fresh"));
    expect_line(stage->ann, "reserved fresh");
    slow_down("local0", "ooms");
    hy_instance fresh;
    assert_ok(hy_delete_instance(stage->ann->rti, gone, HY_NO_TAG, HY_NO_TIME, NULL));
    assert_ok(hy_register_instance(stage->ann->rti, probe_class(stage->ann, "Vehicle"), "fresh", &fresh));

    struct probe *dot = probe_join(sim_settings(3), FEDERATION, "dot");
    probe_subscribe(dot, "Vehicle", "Speed");
    probes_fence(stage->ann, dot, NULL);
    expect_line(dot, "discover fresh Vehicle");
    expect_no_line(dot);
    probe_close(dot);
}

/* ---- A call is judged as of the last callback that the federate has consumed. */

STAGED(a_name_is_free_for_whoever_has_seen_its_instance_removed)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    assert_ok(hy_release_name(stage->ann->rti, "van"));
    slow_down("local0", "ooms");
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(stage->bob, "discover van Vehicle");
    expect_line(stage->bob, "remove van");
    assert_ok(hy_reserve_name(stage->bob->rti, "van"));
    expect_line(stage->bob, "reserved van");
}

STAGED(a_grant_that_is_not_evoked_has_not_happened)
{
    struct probe *bob = stage->bob;
    publish_signal(stage->ann);
    publish_signal(bob);
    subscribe_signal(bob);
    probe_regulate(stage->ann, 1);
    probe_regulate(bob, 1);
    probe_constrain(bob);
    assert_ok(probe_send(stage->ann, "Signal", "Text=wake", hy_float64(3)));
    assert_ok(hy_request_time_advance(stage->ann->rti, hy_float64(50)));
    uint64_t grants = network_count(&time_advance_grant_type);
    assert_ok(hy_request_next_message(bob->rti, hy_float64(20)));
    sim_sleep(SLOW);
    assert_int_equal(network_count(&time_advance_grant_type) - grants, 2);

    hy_time time;
    assert_ok(hy_query_logical_time(bob->rti, &time));
    assert_float_equal(time.as.float64, 0, 0);
    assert_ok(hy_query_lits(bob->rti, &time));
    assert_float_equal(time.as.float64, 3, 0);
    assert_fails(hy_request_time_advance(bob->rti, hy_float64(30)), HY_IN_TIME_ADVANCING_STATE, "20");
    assert_fails(probe_send(bob, "Signal", "Text=early", hy_float64(4)), HY_INVALID_LOGICAL_TIME, "21");

    expect_line(bob, "receive Signal Text=wake @3");
    expect_line(bob, "grant 3");
    assert_ok(probe_send(bob, "Signal", "Text=fine", hy_float64(4)));
    assert_ok(hy_request_time_advance(bob->rti, hy_float64(30)));
    expect_line(bob, "grant 30");
}

STAGED(a_discovery_or_removal_that_is_not_evoked_has_not_happened)
{
    const char *name;
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    probe_publish(stage->ann, "Vehicle", "Speed");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    sim_sleep(SLOW);

    assert_fails(hy_get_instance_name(stage->bob->rti, van, &name), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
    expect_line(stage->bob, "discover van Vehicle");
    assert_ok(hy_get_instance_name(stage->bob->rti, van, &name));
    expect_line(stage->bob, "remove van");
    assert_fails(hy_get_instance_name(stage->bob->rti, van, &name), HY_OBJECT_INSTANCE_NOT_KNOWN, "no instance");
}

STAGED(unsubscribing_takes_back_what_is_not_evoked)
{
    struct probe *ann = stage->ann, *bob = stage->bob;
    publish_signal(ann);
    probe_publish(ann, "Vehicle.Car", "Speed");
    subscribe_signal(bob);
    probe_subscribe(bob, "Vehicle.Car", "Speed");
    hy_instance known = probe_register(ann, "Vehicle.Car", "known");
    expect_line(bob, "discover known Car");
    hy_instance unseen = probe_register(ann, "Vehicle.Car", "unseen");
    assert_ok(probe_update(ann, known, "Speed=1", HY_NO_TIME));
    assert_ok(probe_update(ann, unseen, "Speed=2", HY_NO_TIME));
    assert_ok(probe_send(ann, "Signal", "Text=late", HY_NO_TIME));
    sim_sleep(SLOW);

    probe_subscribe(bob, "Vehicle", "Speed");
    assert_ok(hy_unsubscribe_interaction(bob->rti, probe_interaction(bob, "Signal")));
    assert_ok(hy_unsubscribe_object_class(bob->rti, probe_class(bob, "Vehicle.Car")));
    probes_fence(ann, bob, NULL);
    expect_line(bob, "discover unseen Vehicle");
    expect_no_line(bob);
}

STAGED(deleting_takes_back_a_request_to_provide)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    probe_register(stage->ann, "Vehicle", "bus");
    struct handle_list speed = probe_attributes(stage->bob, "Vehicle", "Speed");
    assert_ok(hy_request_class_update(stage->bob->rti, probe_class(stage->bob, "Vehicle"), speed.items, 1, HY_NO_TAG));
    sim_sleep(SLOW);
    assert_ok(hy_delete_instance(stage->ann->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(stage->ann, "provide bus Speed");
    expect_no_line(stage->ann);
}

STAGED(an_announcement_or_reservation_that_is_not_evoked_has_not_happened)
{
    struct probe *bob = stage->bob;
    hy_instance van;
    probe_publish(bob, "Vehicle", "Speed");
    assert_ok(hy_reserve_name(bob->rti, "van"));
    assert_ok(hy_register_sync_point(stage->ann->rti, "go", HY_NO_TAG, NULL, 0));
    sim_sleep(SLOW);

    assert_fails(hy_register_instance(bob->rti, probe_class(bob, "Vehicle"), "van", &van),
                 HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "van");
    expect_line(bob, "reserved van");
    assert_ok(hy_register_instance(bob->rti, probe_class(bob, "Vehicle"), "van", &van));
    assert_fails(hy_achieve_sync_point(bob->rti, "go", true), HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, "go");
    expect_line(bob, "announce go");
    assert_ok(hy_achieve_sync_point(bob->rti, "go", true));
}

STAGED(advice_that_follows_the_end_of_a_claim_waits_for_no_call)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    probe_publish(stage->bob, "Vehicle", "Speed");
    probe_subscribe(stage->bob, "Vehicle", "Speed");
    probe_subscribe(stage->cid, "Vehicle", "Speed");
    assert_ok(hy_enable_attribute_advisories(stage->bob->rti));
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    const hy_attribute *speed = probe_attributes(stage->ann, "Vehicle", "Speed").items;
    expect_line(stage->bob, "discover van Vehicle");
    assert_ok(hy_acquire(stage->bob->rti, van, speed, 1, HY_NO_TAG));
    assert_ok(hy_divest(stage->ann->rti, van, speed, 1));
    expect_line(stage->bob, "acquired van Speed");
    assert_string_equal(probe_next(stage->bob, (double)SLOW / SIM_SECOND) ?: "", "updates-on van Speed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(subscribe_synchronize_send_delivers),
        cmocka_unit_test(what_is_sent_on_advice_of_a_subscription_is_delivered),
        cmocka_unit_test(a_subscription_outruns_word_of_it_through_a_third_federate),
        cmocka_unit_test(an_owner_knows_of_a_subscription_before_it_is_asked_to_provide_for_it),
        cmocka_unit_test(a_publication_is_known_before_the_call_returns),
        cmocka_unit_test(a_new_regulator_holds_back_every_local_service),
        cmocka_unit_test(a_new_regulator_starts_beyond_every_grant_elsewhere),
        cmocka_unit_test(modules_of_a_join_are_known_everywhere_before_their_instances),
        cmocka_unit_test(messages_come_before_synchronization),
        cmocka_unit_test(messages_come_before_a_resignation_frees_time),
        cmocka_unit_test(messages_come_before_the_end_of_regulation),
        cmocka_unit_test(a_registration_comes_before_its_divestiture),
        cmocka_unit_test(discovery_comes_first_though_the_ooms_is_slow),
        cmocka_unit_test(a_queued_update_is_not_reflected_after_removal),
        cmocka_unit_test(a_grant_waits_for_the_data_that_its_report_covers),
        cmocka_unit_test(a_grant_waits_for_data_under_way_between_two_others),
        cmocka_unit_test(registrations_need_no_round_trip_and_are_batched),
        cmocka_unit_test(a_registration_reaches_the_ooms_before_a_call_that_names_it),
        cmocka_unit_test(a_late_local_service_gets_instances_that_the_ooms_has_yet_to_hear_of),
        cmocka_unit_test(a_name_is_free_for_whoever_has_seen_its_instance_removed),
        cmocka_unit_test(a_grant_that_is_not_evoked_has_not_happened),
        cmocka_unit_test(a_discovery_or_removal_that_is_not_evoked_has_not_happened),
        cmocka_unit_test(unsubscribing_takes_back_what_is_not_evoked),
        cmocka_unit_test(deleting_takes_back_a_request_to_provide),
        cmocka_unit_test(an_announcement_or_reservation_that_is_not_evoked_has_not_happened),
        cmocka_unit_test(advice_that_follows_the_end_of_a_claim_waits_for_no_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
