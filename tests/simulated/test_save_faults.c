/* Saves and restores that meet a slow link, a lost service, or an execution that differs from the one that was saved.
 */
#include "base/memory.h"
#include "tests/simulated/stage.h"

enum { PATIENCE_SECONDS = 120 };

static void save(struct stage *stage)
{
    struct probe *all[] = {stage->ann, stage->bob, stage->cid};
    assert_ok(hy_request_save(stage->ann->rti, "here", HY_NO_TIME));
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        expect_line(all[i], "save here");
        assert_ok(hy_begin_save(all[i]->rti));
        assert_ok(hy_complete_save(all[i]->rti, true));
    }
}

static void save_to_the_end(struct stage *stage)
{
    save(stage);
    expect_line(stage->ann, "saved");
    expect_line(stage->bob, "saved");
    expect_line(stage->cid, "saved");
}

static void restore(struct stage *stage)
{
    struct probe *all[] = {stage->ann, stage->bob, stage->cid};
    assert_ok(hy_request_restore(stage->ann->rti, "here"));
    expect_line(stage->ann, "restore-accepted here");
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        expect_line(all[i], "restore-begun");
        assert_memory_equal(probe_next(all[i], PATIENCE_SECONDS), "restore here", strlen("restore here"));
        assert_ok(hy_complete_restore(all[i]->rti, true));
    }
}

STAGED(messages_on_a_slow_link_are_in_the_save)
{
    hy_interaction_class chatter = probe_interaction(stage->ann, "Chatter");
    assert_ok(hy_publish_interaction(stage->ann->rti, chatter));
    assert_ok(hy_subscribe_interaction(stage->bob->rti, chatter));
    slow_down("local0", "local1");
    assert_ok(probe_send(stage->ann, "Chatter", "Text=slow", HY_NO_TIME));
    save_to_the_end(stage);
    expect_line(stage->bob, "receive Chatter Text=slow");
    restore(stage);
    expect_line(stage->bob, "restored");
    expect_line(stage->bob, "receive Chatter Text=slow");
}

/* cid regulates and owns the van, which ann knows. */
static void depend_on_cid(struct stage *stage)
{
    probe_regulate(stage->cid, 1);
    probe_constrain(stage->bob);
    probe_publish(stage->cid, "Vehicle", "Speed");
    probe_subscribe(stage->ann, "Vehicle", "Speed");
    probe_register(stage->cid, "Vehicle", "van");
    expect_line(stage->ann, "discover van Vehicle");
}

/* The moment falls in any of the phases that follow the last report. */
static void lose_cid_soon(void)
{
    sim_sleep(sim_random(8 * SIM_MS));
    machine_kill(sim_local(2));
}

static void carry_on_without_cid(struct stage *stage, const char *outcome)
{
    expect_line(stage->bob, "%s", outcome);
    expect_line(stage->ann, "remove van");
    assert_ok(hy_request_time_advance(stage->bob->rti, hy_float64(5)));
    expect_line(stage->bob, "grant 5");
    probes_fence(stage->ann, stage->bob, NULL);
}

STAGED(a_save_has_one_outcome_for_all_whenever_a_local_service_is_lost)
{
    depend_on_cid(stage);
    save(stage);
    lose_cid_soon();
    const char *outcome = probe_next(stage->ann, PATIENCE_SECONDS);
    assert_true(outcome && (!strcmp(outcome, "saved") || !strcmp(outcome, "not-saved resigned")));
    carry_on_without_cid(stage, outcome);

    probe_close(stage->cid);
    stage->cid = probe_join(sim_settings(3), FEDERATION, "cid");
    if (strcmp(outcome, "saved") != 0) {
        assert_ok(hy_request_restore(stage->ann->rti, "here"));
        expect_line(stage->ann, "restore-refused here");
        return;
    }
    restore(stage);
    expect_line(stage->cid, "restored");
    hy_instance van;
    assert_ok(hy_get_instance(stage->cid->rti, "van", &van));
    assert_ok(hy_delete_instance(stage->cid->rti, van, HY_NO_TAG, HY_NO_TIME, NULL));
    expect_line(stage->ann, "restored");
    expect_line(stage->ann, "remove van");
}

STAGED(a_restore_completes_for_the_others_when_a_local_service_is_lost)
{
    depend_on_cid(stage);
    save_to_the_end(stage);
    restore(stage);
    lose_cid_soon();
    expect_line(stage->ann, "restored");
    carry_on_without_cid(stage, "restored");
}

STAGED(those_who_waited_for_a_federate_that_is_lost_in_a_restore_wait_no_longer)
{
    probe_publish(stage->ann, "Vehicle", "Speed");
    probe_publish(stage->cid, "Vehicle", "Speed");
    probe_subscribe(stage->cid, "Vehicle", "Speed");
    hy_instance van = probe_register(stage->ann, "Vehicle", "van");
    const hy_attribute *speed = probe_attributes(stage->ann, "Vehicle", "Speed").items;
    expect_line(stage->cid, "discover van Vehicle");
    assert_ok(hy_acquire(stage->cid->rti, van, speed, 1, HY_NO_TAG));
    expect_line(stage->ann, "release van Speed");
    assert_ok(hy_divest(stage->ann->rti, van, speed, 1));
    expect_line(stage->cid, "acquired van Speed");
    assert_ok(hy_acquire(stage->ann->rti, van, speed, 1, HY_NO_TAG));
    expect_line(stage->cid, "release van Speed");
    assert_ok(hy_register_sync_point(stage->bob->rti, "go", HY_NO_TAG,
                                     (hy_federate[]){stage->bob->handle, stage->cid->handle}, 2));
    expect_line(stage->bob, "registered go");
    expect_line(stage->bob, "announce go");
    expect_line(stage->cid, "announce go");
    assert_ok(hy_achieve_sync_point(stage->bob->rti, "go", true));

    save_to_the_end(stage);
    restore(stage);
    lose_cid_soon();
    expect_line(stage->ann, "restored");
    expect_line(stage->ann, "acquired van Speed");
    assert_ok(probe_update(stage->ann, van, "Speed=1", HY_NO_TIME));
    expect_line(stage->bob, "restored");
    expect_line(stage->bob, "synchronized go");
}

STAGED(a_restore_can_be_aborted_while_its_save_is_looked_for)
{
    save_to_the_end(stage);
    slow_down("index", "fms");
    assert_ok(hy_request_restore(stage->ann->rti, "here"));
    assert_ok(hy_abort_restore(stage->ann->rti));
    expect_line(stage->ann, "restore-refused here");
    assert_null(probe_next(stage->bob, 10));
}

STAGED(a_failure_to_save_can_be_reported_while_the_ooms_is_down)
{
    assert_ok(hy_request_save(stage->ann->rti, "here", HY_NO_TIME));
    expect_line(stage->ann, "save here");
    machine_kill(machine_named("ooms"));
    assert_ok(hy_begin_save(stage->ann->rti));
    assert_ok(hy_complete_save(stage->ann->rti, false));
    expect_line(stage->ann, "not-saved reported");
    machine_restart(machine_named("ooms"));
}

STAGED(a_federate_that_leaves_a_save_is_not_held_by_the_next)
{
    assert_ok(hy_request_save(stage->ann->rti, "first", HY_NO_TIME));
    expect_line(stage->ann, "save first");
    slow_down("local2", "fms"); /* so that bob's abort is long in becoming stable */
    assert_ok(hy_close(stage->bob->rti));
    stage->bob->rti = NULL;
    expect_line(stage->ann, "not-saved resigned");
    slow_down("fms", "local1");
    assert_ok(hy_request_save(stage->ann->rti, "second", HY_NO_TIME));
    expect_line(stage->ann, "save second");
    expect_line(stage->ann, "not-saved resigned");
}

static void reopen(struct stage *stage, const hy_module *modules, size_t count, hy_time_type time_type)
{
    struct probe *all[] = {stage->ann, stage->bob, stage->cid};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        assert_ok(hy_resign(all[i]->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    assert_ok(hy_destroy_federation(stage->ann->rti, FEDERATION));
    assert_ok(hy_create_federation_with(stage->ann->rti, FEDERATION, modules, count, NULL, time_type));
    for (size_t i = 0; i < COUNT_OF(all); i++)
        assert_ok(hy_join(all[i]->rti, FEDERATION, NULL, "probe", &all[i]->handle));
}

static void expect_refusal(struct stage *stage)
{
    assert_ok(hy_request_restore(stage->ann->rti, "here"));
    expect_line(stage->ann, "restore-refused here");
}

STAGED(a_save_fits_an_execution_whose_model_starts_with_its_own)
{
    static const char boats[] = "<objectModel><objects><objectClass><name>HLAobjectRoot</name><objectClass>"
                                "<name>Boat</name></objectClass></objectClass></objects></objectModel>";
    const hy_module modules[] = {{PROBE_FOM}, {"boats", boats, sizeof boats - 1}};
    save_to_the_end(stage);
    reopen(stage, modules + 1, 1, HY_FLOAT64_TIME);
    expect_refusal(stage);
    reopen(stage, modules, 1, HY_INTEGER64_TIME);
    expect_refusal(stage);

    reopen(stage, modules, 1, HY_FLOAT64_TIME);
    assert_ok(hy_resign(stage->cid->rti, HY_NO_ACTION));
    assert_ok(hy_join_with(stage->cid->rti, FEDERATION, NULL, "probe", modules + 1, 1, NULL));
    restore(stage);
    expect_line(stage->bob, "restored");
    hy_federate ann;
    assert_ok(hy_get_federate(stage->bob->rti, "ann", &ann));
    assert_int_equal(ann, 1);
    assert_int_not_equal(probe_class(stage->bob, "Boat"), 0);
}
#define ATTRIBUTE(name) \
    "<attribute><name>" name "</name><transportation>HLAreliable</transportation><order>Receive</order></attribute>"
#define BOATS(of_boats, of_tugs)                                                                           \
    "<objectModel><objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Boat</name>" of_boats \
    "<objectClass><name>Tug</name>" of_tugs "</objectClass></objectClass></objectClass></objects></objectModel>"

STAGED(a_save_does_not_fit_a_model_in_which_an_attribute_has_moved)
{
    static const char before[] = BOATS(ATTRIBUTE("X") ATTRIBUTE("Y"), ATTRIBUTE("Z"));
    static const char after[] = BOATS(ATTRIBUTE("X"), ATTRIBUTE("Y") ATTRIBUTE("Z"));
    reopen(stage, &(hy_module){"boats", before, sizeof before - 1}, 1, HY_FLOAT64_TIME);
    save_to_the_end(stage);
    reopen(stage, &(hy_module){"boats", after, sizeof after - 1}, 1, HY_FLOAT64_TIME);
    expect_refusal(stage);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_on_a_slow_link_are_in_the_save),
        cmocka_unit_test(a_save_has_one_outcome_for_all_whenever_a_local_service_is_lost),
        cmocka_unit_test(a_restore_completes_for_the_others_when_a_local_service_is_lost),
        cmocka_unit_test(those_who_waited_for_a_federate_that_is_lost_in_a_restore_wait_no_longer),
        cmocka_unit_test(a_restore_can_be_aborted_while_its_save_is_looked_for),
        cmocka_unit_test(a_failure_to_save_can_be_reported_while_the_ooms_is_down),
        cmocka_unit_test(a_federate_that_leaves_a_save_is_not_held_by_the_next),
        cmocka_unit_test(a_save_fits_an_execution_whose_model_starts_with_its_own),
        cmocka_unit_test(a_save_does_not_fit_a_model_in_which_an_attribute_has_moved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
