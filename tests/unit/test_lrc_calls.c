/* Which calls wait, what leaves when, and what the LRC refuses by itself. */
#include <math.h>

#include "hla/clock.h"
#include "tests/unit/lrc_fake/fake.h"

static hy_retraction retraction;

static hy_status update(hy_rti *rti, hy_instance instance, hy_attribute attribute, hy_time time)
{
    return hy_update_attributes(rti, instance, &(hy_value){attribute, "value", 5}, 1, HY_NO_TAG, time, &retraction);
}

static void send_plain(hy_rti *rti)
{
    assert_ok(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME));
}

/* Whether the call, which must succeed, waited for a reply. */
#define assert_waits(call, expected)                      \
    do {                                                  \
        unsigned before = fake.waited;                    \
        assert_ok(call);                                  \
        assert_int_equal(fake.waited - before, expected); \
    } while (0)

static void a_send_is_quiet_only_if_the_mirror_proves_it(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), false);
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, hy_float64(0.5)), false);
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)), false);
    assert_waits(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, hy_float64(1), NULL), false);

    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(0.5)), true);
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, hy_float64(NAN)), true);
    assert_waits(update(rti, FAKE_INSTANCE, 3, HY_NO_TIME), true);
    assert_waits(update(rti, FAKE_INSTANCE + 1, FAKE_PLAIN, HY_NO_TIME), true);
    assert_waits(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, hy_float64(0.5), NULL), true);

    fake_send(MESSAGE(mirror_owned, FAKE_INSTANCE));
    fake_send(MESSAGE(mirror_published, FAKE_INTERACTION, false));
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), true);
    assert_waits(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL), true);
    hy_close(rti);
}

static void retraction_handles_count_sends_in_time_stamp_order(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    assert_ok(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)));
    assert_int_equal(retraction, retraction_make(FAKE_FEDERATE, 1));
    assert_ok(update(rti, FAKE_INSTANCE, FAKE_PLAIN, hy_float64(1)));
    assert_int_equal(retraction, 0);

    fake.reply = MESSAGE(delete_object_instance_response, retraction_make(FAKE_FEDERATE, 2), true);
    assert_ok(hy_delete_instance(rti, FAKE_INSTANCE + 1, HY_NO_TAG, hy_float64(1), NULL));
    assert_ok(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)));
    assert_int_equal(retraction, retraction_make(FAKE_FEDERATE, 3));

    assert_ok(hy_resign(rti, HY_DELETE_OBJECTS));
    assert_ok(hy_join(rti, "federation", "again", "type", NULL));
    assert_ok(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)));
    assert_int_equal(retraction, retraction_make(FAKE_FEDERATE, 1));
    hy_close(rti);
}

static void a_grant_counts_only_once_it_is_consumed(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    assert_waits(hy_request_time_advance(rti, hy_float64(5)), false);
    assert_int_equal(fake.quiet, 1);
    fake_send(MESSAGE(time_advance_grant, time_from_real(5)));
    uint64_t grant = fake.channel.sent;

    fake.failure = HY_IN_TIME_ADVANCING_STATE;
    assert_fails(hy_request_next_message(rti, hy_float64(6)), HY_IN_TIME_ADVANCING_STATE, "so the script says");
    assert_int_equal(fake.consumed, 0);
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_waits(hy_request_next_message(rti, hy_float64(4)), true);
    assert_waits(hy_request_next_message(rti, hy_float64(6)), false);
    assert_int_equal(fake.consumed, grant);
    hy_close(rti);
}

static void consume(hy_rti *rti, struct message callback)
{
    fake_send(callback);
    assert_ok(hy_evoke(rti, 0, NULL));
}

static void send_clock(bool doubted)
{
    logical_time one = time_from_real(1);
    struct logical_clock clock = {HY_FLOAT64_TIME, .lookahead = one, .floor = one, .regulating = true};
    fake_send(MESSAGE(mirror_clock, clock, doubted, doubted));
}

static void nothing_is_quiet_during_a_save_or_a_restore(void **state)
{
    (void)state;
    const struct message pauses[][2] = {
        {MESSAGE(initiate_federate_save, "label"), MESSAGE(federation_saved, 0)},
        {MESSAGE(initiate_federate_save, "label"), MESSAGE(federation_not_saved, HY_SAVE_ABORTED)},
        {MESSAGE(federation_restore_begun, 0), MESSAGE(federation_restored, 0)},
        {MESSAGE(federation_restore_begun, 0), MESSAGE(federation_not_restored, HY_RESTORE_ABORTED)},
    };
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    for (size_t i = 0; i < sizeof pauses / sizeof *pauses; i++) {
        consume(rti, pauses[i][0]);
        fake_send(pauses[i][1]);
        assert_waits(hy_request_time_advance(rti, hy_float64(5)), true);
        assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), true);
        assert_waits(hy_send_interaction(rti, FAKE_INTERACTION, NULL, 0, HY_NO_TAG, HY_NO_TIME, NULL), true);
        assert_ok(hy_evoke(rti, 0, NULL));
        assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), false);
    }
    consume(rti, pauses[0][0]);
    assert_ok(hy_resign(rti, HY_DELETE_OBJECTS));
    assert_ok(hy_join(rti, "federation", "again", "type", NULL));
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)), false);
    hy_close(rti);
}

static void a_restore_renews_the_mirror_and_discards_no_callback(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    consume(rti, MESSAGE(federation_restore_begun, 0));
    fake_send(MESSAGE(federation_restore_status_response, {0}));
    uint64_t status_response = fake.channel.sent;
    fake_send(MESSAGE(mirror_membership, FAKE_FEDERATE + 1, true, 41, true));
    assert_ok(hy_evoke(rti, 0, NULL));
    hy_time_type type;
    assert_ok(hy_get_time_type(rti, &type));

    send_clock(false);
    fake_send(MESSAGE(mirror_owned, FAKE_INSTANCE + 1, ONE_HANDLE(FAKE_STAMPED), ONE_HANDLE(FAKE_STAMPED)));
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_waits(update(rti, FAKE_INSTANCE + 1, FAKE_STAMPED, hy_float64(1)), true);
    assert_int_equal(fake.consumed, status_response);

    consume(rti, MESSAGE(federation_restored, 0));
    assert_waits(update(rti, FAKE_INSTANCE + 1, FAKE_STAMPED, hy_float64(1)), false);
    assert_int_equal(retraction, retraction_make(FAKE_FEDERATE + 1, 42));
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), true);
    hy_close(rti);
}

static void a_doubted_clock_proves_nothing(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    send_clock(true);
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), false);
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)), true);
    assert_waits(hy_request_time_advance(rti, hy_float64(5)), true);

    send_clock(false);
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)), false);
    assert_waits(hy_request_time_advance(rti, hy_float64(5)), false);
    hy_close(rti);
}

static void a_failed_quiet_call_is_reported_by_the_next_call(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    fake_send(MESSAGE(failure_frame, HY_ATTRIBUTE_NOT_OWNED, "not yours", true));
    assert_fails(hy_evoke(rti, INFINITY, NULL), HY_RTI_INTERNAL_ERROR, "AttributeNotOwned: not yours");
    assert_waits(update(rti, FAKE_INSTANCE, FAKE_STAMPED, hy_float64(1)), true);

    fake_send(MESSAGE(failure_frame, HY_ATTRIBUTE_NOT_OWNED, "nor this", true));
    fake_sleep(SECOND);
    assert_fails(hy_list_federations(rti), HY_RTI_INTERNAL_ERROR, "nor this");
    assert_ok(hy_list_federations(rti));
    hy_close(rti);
}

static void pure_answers_are_kept_while_joined_and_names_until_close(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    const char *name, *again;
    fake.reply = MESSAGE(get_object_class_name_response, "Boat");
    assert_waits(hy_get_object_class_name(rti, 2, &name), true);
    assert_waits(hy_get_object_class_name(rti, 2, &again), false);
    assert_ptr_equal(name, again);
    assert_waits(hy_get_object_class_name(rti, 3, &again), true);
    assert_waits(hy_get_instance_name(rti, 2, &again), true);
    assert_waits(hy_get_instance_name(rti, 2, &again), true);

    assert_ok(hy_resign(rti, HY_NO_ACTION));
    assert_waits(hy_get_object_class_name(rti, 2, &again), true);
    assert_ok(hy_disconnect(rti));
    assert_string_equal(name, "Boat");
    hy_close(rti);
}

static void a_lone_send_leaves_at_once_and_a_burst_within_a_millisecond(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    for (int i = 0; i < 100; i++) {
        send_plain(rti);
        assert_int_equal(fake.quiet, 1);
    }
    fake_sleep(MILLISECOND / 20);
    for (int i = 0; i < 100; i++)
        send_plain(rti);
    fake_sleep(MILLISECOND);
    assert_int_equal(fake.quiet, 200);
    assert_int_equal(fake.packets, 3);

    send_plain(rti);
    send_plain(rti);
    assert_int_equal(fake.quiet, 201);
    assert_ok(hy_evoke(rti, 0, NULL));
    assert_int_equal(fake.quiet, 202);
    hy_close(rti);
}

static void a_ping_pong_leaves_the_helper_asleep(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    for (unsigned i = 1; i <= 1000; i++) {
        send_plain(rti);
        assert_int_equal(fake.quiet, i);
        fake_sleep(MILLISECOND / 50);
        fake_send(MESSAGE(reflect_attribute_values, FAKE_INSTANCE));
        assert_ok(hy_evoke(rti, 1, NULL));
    }
    assert_in_range(fake.wakes, 0, 2);
    hy_close(rti);
}

static void a_sender_waits_once_four_megabytes_are_unacknowledged(void **state)
{
    (void)state;
    static const char block[1024 * 1024];
    hy_rti *rti = fake_join("lease=1", HY_EVOKED, NULL, NULL);
    hy_value value = {FAKE_PLAIN, block, sizeof block};
    for (int i = 0; i < 4; i++)
        assert_ok(hy_update_attributes(rti, FAKE_INSTANCE, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
    fake.is_mute = true;
    assert_fails(update(rti, FAKE_INSTANCE, FAKE_PLAIN, HY_NO_TIME), HY_NOT_CONNECTED, "silent");
    hy_close(rti);
}

static void bad_arguments_never_reach_the_service(void **state)
{
    (void)state;
    hy_rti *rti = fake_join(NULL, HY_EVOKED, NULL, NULL);
    hy_handle handle;
    assert_fails(hy_list_federations(NULL), HY_NOT_CONNECTED, "NULL");
    assert_fails(hy_get_object_class(rti, NULL, &handle), HY_RTI_INTERNAL_ERROR, "objectClassName is NULL");
    assert_fails(hy_get_object_class(rti, "Boat", NULL), HY_RTI_INTERNAL_ERROR, "result is NULL");
    assert_fails(hy_get_object_class(rti, "B\xf6\x61t", &handle), HY_RTI_INTERNAL_ERROR, "not UTF-8");
    assert_fails(hy_publish_attributes(rti, 1, NULL, 2), HY_RTI_INTERNAL_ERROR, "attributeDesignatorSet is NULL");
    assert_fails(hy_send_interaction(rti, FAKE_INTERACTION, &(hy_value){1, NULL, 1}, 1, HY_NO_TAG, HY_NO_TIME, NULL),
                 HY_RTI_INTERNAL_ERROR, "parameterValue is NULL");
    assert_fails(hy_resign(rti, 99), HY_INVALID_RESIGN_ACTION, "99");
    assert_fails(hy_normalize_service_group(rti, 99, &handle), HY_INVALID_SERVICE_GROUP, "99");
    assert_fails(hy_reserve_names(rti, (const char *[]){"one", NULL}, 2), HY_RTI_INTERNAL_ERROR, "is NULL");
    assert_fails(hy_divest_if_wanted(rti, FAKE_INSTANCE, NULL, 0, NULL, NULL), HY_RTI_INTERNAL_ERROR, "result is NULL");
    assert_fails(hy_evoke(rti, NAN, NULL), HY_RTI_INTERNAL_ERROR, "not a number");

    assert_fails(update(rti, FAKE_INSTANCE, FAKE_PLAIN, hy_integer64(1)), HY_INVALID_LOGICAL_TIME, "HLAfloat64Time");
    assert_fails(hy_request_time_advance(rti, HY_NO_TIME), HY_INVALID_LOGICAL_TIME, "not set");
    assert_fails(hy_request_save(rti, "label", hy_integer64(1)), HY_INVALID_LOGICAL_TIME, "HLAfloat64Time");
    assert_fails(hy_modify_lookahead(rti, hy_integer64(1)), HY_INVALID_LOOKAHEAD, "hy_float64");

    assert_fails(hy_create_federation(rti, "f", "/no/such.xml"), HY_COULD_NOT_OPEN_FDD, "'/no/such.xml': No such");
    assert_fails(hy_create_federation(rti, "f", "/dev/zero"), HY_COULD_NOT_OPEN_FDD, "the limit of 64 MB");
    assert_fails(hy_create_federation(rti, "f", NULL), HY_COULD_NOT_OPEN_FDD, "NULL");
    assert_fails(hy_create_federation_with(rti, "f", NULL, 0, &(hy_module){"/"}, HY_FLOAT64_TIME),
                 HY_COULD_NOT_OPEN_MIM, "'/': Is a directory");
    assert_fails(hy_create_federation_with(rti, "f", NULL, 0, &(hy_module){"HLAstandardMIM"}, HY_FLOAT64_TIME),
                 HY_DESIGNATOR_IS_HLA_STANDARD_MIM, "HLAstandardMIM");
    assert_int_equal(fake.packets, 0);
    hy_close(rti);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(a_send_is_quiet_only_if_the_mirror_proves_it),
        FAKE_TEST(retraction_handles_count_sends_in_time_stamp_order),
        FAKE_TEST(a_grant_counts_only_once_it_is_consumed),
        FAKE_TEST(nothing_is_quiet_during_a_save_or_a_restore),
        FAKE_TEST(a_restore_renews_the_mirror_and_discards_no_callback),
        FAKE_TEST(a_doubted_clock_proves_nothing),
        FAKE_TEST(a_failed_quiet_call_is_reported_by_the_next_call),
        FAKE_TEST(pure_answers_are_kept_while_joined_and_names_until_close),
        FAKE_TEST(a_lone_send_leaves_at_once_and_a_burst_within_a_millisecond),
        FAKE_TEST(a_ping_pong_leaves_the_helper_asleep),
        FAKE_TEST(a_sender_waits_once_four_megabytes_are_unacknowledged),
        FAKE_TEST(bad_arguments_never_reach_the_service),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
