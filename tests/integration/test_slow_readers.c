/* A reader at local1 stops evoking while a sender, on a thread of its own, floods it with far more than --max-queue. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/integration/losses.h"

#define FEDERATION "flood"

enum {
    MEGABYTE = 1024 * 1024,
    QUEUE_MEGABYTES = 8,
    FLOOD_MEGABYTES = 96,
    SPILL_MEGABYTES = 256,
    /* For what is on its way: the sender's credit, a link's backlog, and buffers that double as they grow. */
    SLACK_MEGABYTES = 32,
    MESSAGE_SIZE = 32 * 1024,
};

struct route {
    const char *wire, *senders_local;
};

static struct flood {
    struct probe *sender;
    hy_interaction_class class;
    hy_parameter text;
    int count;
    bool is_stamped;
    pthread_t thread;
    bool is_running;
    atomic_int sent;
    hy_status status;
} flood;

static struct reader {
    hy_rti *rti;
    int received, misplaced;
    bool is_granted;
    char loss[512];
} reader;

static const char *const locals[] = {"local0", "local1"};
static long megabytes_at_rest[2];

/* ---- The sender */

/* Stamps go out of order: the stride is prime to any power of two. */
static int place_of(int number)
{
    return flood.is_stamped ? (int)((int64_t)number * 2731 % flood.count) : number;
}

static void *send_flood(void *unused)
{
    static int content[MESSAGE_SIZE / sizeof(int)];
    for (; flood.sent < flood.count && !flood.status; flood.sent++) {
        content[0] = content[sizeof content / sizeof *content - 1] = place_of(flood.sent);
        flood.status =
            hy_send_interaction(flood.sender->rti, flood.class, &(hy_value){flood.text, content, MESSAGE_SIZE}, 1,
                                HY_NO_TAG, flood.is_stamped ? hy_float64(1 + content[0]) : HY_NO_TIME, NULL);
    }
    return unused;
}

static void start_flood(int megabytes)
{
    flood.count = megabytes * (MEGABYTE / MESSAGE_SIZE);
    assert_int_equal(pthread_create(&flood.thread, NULL, send_flood, NULL), 0);
    flood.is_running = true;
}

static void finish_flood(void)
{
    AWAIT(flood.sent == flood.count);
    pthread_join(flood.thread, NULL);
    flood.is_running = false;
    assert_ok(flood.status);
}

static bool flood_stands_still(void)
{
    int before = flood.sent;
    usleep(200000);
    return flood.sent == before && before >= QUEUE_MEGABYTES * (MEGABYTE / MESSAGE_SIZE);
}

/* ---- The reader */

static void on_message(void *context, hy_interaction_class class, const hy_message *message)
{
    int first, last;
    (void)context, (void)class;
    memcpy(&first, message->values->data, sizeof first);
    memcpy(&last, (const char *)message->values->data + message->values->size - sizeof last, sizeof last);
    reader.misplaced += first != reader.received || last != first || message->values->size != MESSAGE_SIZE;
    reader.received++;
}

static void on_grant(void *context, hy_time time)
{
    (void)context, (void)time;
    reader.is_granted = true;
}

static void on_loss(void *context, const char *reason)
{
    (void)context;
    snprintf(reader.loss, sizeof reader.loss, "%s", reason);
}

#define READ_UNTIL(condition)                                                                                         \
    for (double end = fixture_seconds() + DEPLOYMENT_PATIENCE_SECONDS; !(condition); hy_evoke(reader.rti, 0.1, NULL)) \
    assert_true(fixture_seconds() < end && !*reader.loss)

static void expect_whole_flood(void)
{
    assert_int_equal(reader.received, flood.count);
    assert_int_equal(reader.misplaced, 0);
}

/* ---- The services */

static long peak_megabytes(const char *local)
{
    const char *command = TEXT("sed -n s/^VmHWM://p /proc/%d/status", (int)deployment_process(deployment, local)->pid);
    long kilobytes = strtol(fixture_run(command).text, NULL, 10);
    assert_true(kilobytes > 0);
    return kilobytes / 1024;
}

static void expect_small_services(void)
{
    for (size_t i = 0; i < 2; i++) {
        long peak = peak_megabytes(locals[i]);
        print_message("%s grew from %ld to %ld MB\n", locals[i], megabytes_at_rest[i], peak);
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
        assert_in_range(peak - megabytes_at_rest[i], 0, QUEUE_MEGABYTES + SLACK_MEGABYTES);
#endif
    }
}

/* Returns a third federate, beside the reader, which would hear of its loss. */
static struct probe *begin(const struct route *route, const char *class, int stall_seconds)
{
    static const hy_callbacks callbacks = {on_loss, .receive_interaction = on_message, .time_granted = on_grant};
    fixture_open(route->wire, NULL);
    deployment->flag = TEXT("--max-queue=%dM --stall=%d", QUEUE_MEGABYTES, stall_seconds);
    deployment_start(deployment, "up local0 local1");
    flood = (struct flood){fixture_join(route->senders_local, FEDERATION, "sender")};
    flood.class = probe_interaction(flood.sender, class);
    assert_ok(hy_get_parameter(flood.sender->rti, flood.class, "Text", &flood.text));
    assert_ok(hy_publish_interaction(flood.sender->rti, flood.class));

    assert_ok(hy_connect(deployment_settings(deployment, "local1"), HY_EVOKED, &callbacks, NULL, &reader.rti));
    assert_ok(hy_join(reader.rti, FEDERATION, "reader", "probe", NULL));
    assert_ok(hy_subscribe_interaction(reader.rti, flood.class));
    for (size_t i = 0; i < 2; i++)
        megabytes_at_rest[i] = peak_megabytes(locals[i]);
    return losses_join("local1", FEDERATION, "third");
}

/* Without the reader, a sender that is still held can finish. */
static int close_fixture(void **state)
{
    hy_resign(reader.rti, HY_NO_ACTION);
    hy_close(reader.rti);
    reader = (struct reader){0};
    if (flood.is_running)
        pthread_join(flood.thread, NULL);
    flood.is_running = false;
    return fixture_close(state);
}

static void expect_no_loss(struct probe *third)
{
    assert_ok(hy_get_federate(flood.sender->rti, "reader", &(hy_federate){0}));
    probes_fence(flood.sender, third, NULL);
    expect_no_line(third);
}

/* ---- Tests */

/* It uses the link that the flood uses, in the same direction. */
static void talk_past_the_flood(struct probe *third)
{
    struct probe *fourth = fixture_join("local0", FEDERATION, "fourth");
    probe_subscribe(third, "Vehicle", "Speed");
    probe_publish(fourth, "Vehicle", "Speed");
    assert_ok(probe_update(fourth, probe_register(fourth, "Vehicle", "van"), "Speed=1", HY_NO_TIME));
    expect_line(third, "discover van Vehicle");
    expect_line(third, "reflect van Speed=1");
    probes_fence(fourth, third, NULL);
}

TEST(only_the_sender_waits_for_a_reader_that_comes_back)
{
    struct probe *third = begin(*state, "Chatter", 600);
    start_flood(FLOOD_MEGABYTES);
    AWAIT(flood_stands_still());
    talk_past_the_flood(third);
    assert_true(flood.sent < flood.count);

    READ_UNTIL(reader.received == flood.count);
    finish_flood();
    expect_whole_flood();
    expect_no_loss(third);
    expect_small_services();
}

TEST(a_reader_that_does_not_come_back_is_resigned)
{
    struct probe *third = begin(*state, "Chatter", 1);
    start_flood(FLOOD_MEGABYTES);
    expect_in_any_order(third, TEXT("loss reader: *over the limit of %d.0 MB*held up their senders*", QUEUE_MEGABYTES));
    finish_flood();
    READ_UNTIL(*reader.loss);
    assert_contains(reader.loss, "held up their senders for 1 s");
    assert_int_equal(reader.misplaced, 0);
    expect_small_services();
}

TEST(best_effort_messages_are_dropped_and_hold_up_nobody)
{
    struct probe *third = begin(*state, "Chatter", 600);
    hy_transportation best_effort;
    assert_ok(hy_get_transportation(flood.sender->rti, "HLAbestEffort", &best_effort));
    assert_ok(hy_change_interaction_transportation(flood.sender->rti, flood.class, best_effort));
    expect_line(flood.sender, "transportation-changed Chatter HLAbestEffort");
    start_flood(FLOOD_MEGABYTES);
    finish_flood();
    expect_no_loss(third);
    expect_small_services();
}

TEST(time_stamped_messages_that_are_not_due_wait_on_disk)
{
    struct probe *third = begin(*state, "Signal", 1);
    probe_regulate(flood.sender, 1);
    assert_ok(hy_enable_constraint(reader.rti));
    hy_evoke(reader.rti, DEPLOYMENT_PATIENCE_SECONDS, NULL);
    flood.is_stamped = true;
    start_flood(SPILL_MEGABYTES);
    finish_flood();
    expect_no_loss(third);

    assert_ok(hy_request_time_advance(flood.sender->rti, hy_float64(flood.count)));
    expect_line(flood.sender, "grant %d", flood.count);
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(flood.count)));
    READ_UNTIL(reader.is_granted);
    expect_whole_flood();
    expect_no_loss(third);
    expect_small_services();
}

#define BY(test, wire, local) \
    ((struct CMUnitTest){#test "_" wire "_" local, test, NULL, close_fixture, &(struct route){wire, local}})

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        BY(only_the_sender_waits_for_a_reader_that_comes_back, "stream", "local0"),
        BY(only_the_sender_waits_for_a_reader_that_comes_back, "stream", "local1"),
        BY(only_the_sender_waits_for_a_reader_that_comes_back, "soap", "local0"),
        BY(a_reader_that_does_not_come_back_is_resigned, "stream", "local0"),
        BY(a_reader_that_does_not_come_back_is_resigned, "soap", "local1"),
        BY(best_effort_messages_are_dropped_and_hold_up_nobody, "stream", "local0"),
        BY(time_stamped_messages_that_are_not_due_wait_on_disk, "stream", "local0"),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
