/* A federate in immediate mode that does all its work inside callbacks: it saves, restores, takes what is offered, and
 * gives back what is asked for. A call of its that fails leaves the others waiting, which fails the test. */
#include "tests/behaviour/cast.h"

static hy_rti *eve;

static void on_save(void *context, const char *label, hy_time time)
{
    (void)context, (void)label, (void)time;
    if (!hy_begin_save(eve))
        hy_complete_save(eve, true);
}

static void on_restore(void *context, const char *label, hy_federate federate, const char *name)
{
    (void)context, (void)label, (void)federate, (void)name;
    hy_complete_restore(eve, true);
}

static void on_offered(void *context, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    (void)context;
    hy_acquire(eve, instance, attributes, count, tag);
}

static void on_acquired(void *context, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    (void)context, (void)count, (void)tag;
    hy_update_attributes(eve, instance, &(hy_value){attributes[0], "mine", 4}, 1, HY_NO_TAG, HY_NO_TIME, NULL);
}

static void on_release(void *context, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    (void)context, (void)tag;
    hy_divest(eve, instance, attributes, count);
}

static void join_eve(hy_attribute speed)
{
    static const hy_callbacks callbacks = {.initiate_save = on_save,
                                           .initiate_restore = on_restore,
                                           .ownership_offered = on_offered,
                                           .ownership_acquired = on_acquired,
                                           .request_release = on_release};
    assert_ok(hy_connect(world_settings(1), HY_IMMEDIATE, &callbacks, NULL, &eve));
    assert_ok(hy_join(eve, federation, "eve", "actor", NULL));
    assert_ok(hy_publish_attributes(eve, probe_class(ann, "Vehicle"), &speed, 1));
    assert_ok(hy_subscribe_attributes(eve, probe_class(ann, "Vehicle"), &speed, 1));
}

static void save_and_expect_it_done(void)
{
    assert_ok(hy_request_save(ann->rti, "here", HY_NO_TIME));
    expect_line(ann, "save here");
    assert_ok(hy_begin_save(ann->rti));
    assert_ok(hy_complete_save(ann->rti, true));
    expect_line(ann, "saved");
}

static void restore_and_expect_it_done(void)
{
    assert_ok(hy_request_restore(ann->rti, "here"));
    expect_line(ann, "restore-accepted here");
    expect_line(ann, "restore-begun");
    expect_line(ann, "restore here 1 ann");
    assert_ok(hy_complete_restore(ann->rti, true));
    expect_line(ann, "restored");
}

BEHAVIOUR_FROM_SCRATCH(ownership_saves_and_restores_work_from_inside_callbacks)
{
    assert_ok(hy_create_federation(ann->rti, federation, PROBE_FOM));
    cast_join(ann);
    hy_attribute speed = cast_attribute(ann, "Vehicle", "Speed");
    join_eve(speed);
    probe_publish(ann, "Vehicle", "Speed");
    probe_subscribe(ann, "Vehicle", "Speed");
    hy_instance van = probe_register(ann, "Vehicle", "van");
    assert_ok(hy_divest(ann->rti, van, &speed, 1));
    expect_line(ann, "reflect van Speed=mine");

    save_and_expect_it_done();
    for (int round = 0; round < 2; round++) {
        if (round)
            restore_and_expect_it_done();
        assert_ok(hy_acquire(ann->rti, van, &speed, 1, HY_NO_TAG));
        expect_line(ann, "acquired van Speed");
    }
    assert_ok(hy_resign(eve, HY_NO_ACTION));
    assert_ok(hy_close(eve));
}
