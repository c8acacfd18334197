/* The callbacks whose arguments the LRC has to reshape. */
#include "hla/time.h"
#include "tests/unit/lrc_fake/fake.h"

struct seen {
    size_t count;
    hy_save_progress last_save;
    hy_restore_progress last_restore;
    hy_time time;
};

static void on_save_status(void *context, const hy_save_progress *federates, size_t count)
{
    *(struct seen *)context = (struct seen){count, .last_save = count ? federates[count - 1] : (hy_save_progress){0}};
}

static void on_restore_status(void *context, const hy_restore_progress *federates, size_t count)
{
    *(struct seen *)context = (struct seen){count, .last_restore = federates[count - 1]};
}

static void on_save(void *context, const char *label, hy_time time)
{
    *(struct seen *)context = (struct seen){strlen(label), .time = time};
}

static const hy_callbacks callbacks = {
    .save_status_reported = on_save_status,
    .restore_status_reported = on_restore_status,
    .initiate_save = on_save,
};

static void consume(hy_rti *rti, struct message callback)
{
    fake_send(callback);
    assert_ok(hy_evoke(rti, 0, NULL));
}

static void a_status_report_lists_each_federate(void **state)
{
    (void)state;
    struct seen seen = {0};
    hy_rti *rti = fake_join(NULL, HY_EVOKED, &callbacks, &seen);
    const struct federate_save_status saves[] = {{1, HY_NO_SAVE_IN_PROGRESS}, {5, HY_FEDERATE_SAVING}};
    consume(rti, MESSAGE(federation_save_status_response, {saves, 2}));
    assert_int_equal(seen.count, 2);
    assert_int_equal(seen.last_save.federate, 5);
    assert_int_equal(seen.last_save.status, HY_FEDERATE_SAVING);
    consume(rti, MESSAGE(federation_save_status_response, {0}));
    assert_int_equal(seen.count, 0);

    const struct federate_restore_status restores[] = {{1, 2, HY_NO_RESTORE_IN_PROGRESS},
                                                       {5, 6, HY_FEDERATE_RESTORING}};
    consume(rti, MESSAGE(federation_restore_status_response, {restores, 2}));
    assert_int_equal(seen.count, 2);
    assert_int_equal(seen.last_restore.before, 5);
    assert_int_equal(seen.last_restore.after, 6);
    assert_int_equal(seen.last_restore.status, HY_FEDERATE_RESTORING);
    hy_close(rti);
}

static void a_save_has_a_time_only_if_it_was_given_one(void **state)
{
    (void)state;
    struct seen seen = {0};
    hy_rti *rti = fake_join(NULL, HY_EVOKED, &callbacks, &seen);
    consume(rti, MESSAGE(initiate_federate_save, "timed", time_from_real(5), true));
    assert_true(seen.time.is_set && seen.time.type == HY_FLOAT64_TIME && seen.time.as.float64 == 5);
    consume(rti, MESSAGE(initiate_federate_save, "untimed"));
    assert_int_equal(seen.count, strlen("untimed"));
    assert_false(seen.time.is_set);
    hy_close(rti);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_status_report_lists_each_federate),
        FAKE_TEST(a_save_has_a_time_only_if_it_was_given_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
