/* Readers that fall behind: what is dropped, who is slowed, who is resigned, and what it all costs in memory. Seed 1
 * has the sender at another Local Service, and crashes; seed 2 has neither; 3 and 4 have one each. */
#include <stdio.h>

#include "base/memory.h"
#include "services/local/local.h"
#include "tests/sim/sim.h"

#undef fail
#include "tests/support/probe.h"

enum { SEEDS = 2, MESSAGE_BYTES = 50 * 1000, FLOOD = 400, STALL_MS = 8000, MOST_READERS = 6 };

#define BOUND MEGABYTE
/* The bound, a link's window, and the window of an LRC, which the simulator lets arrive in one turn. */
#define MOST_QUEUED (BOUND + MEGABYTE + 5 * MEGABYTE)

/* A federate that counts numbered messages. */
struct actor {
    hy_rti *rti;
    hy_interaction_class chatter, signal;
    hy_parameter chatter_text, signal_text;
    hy_instance van;
    hy_attribute note;
    uint32_t numbers[2 * FLOOD], count; /* of the interactions, as they came */
    unsigned notes, sent;
    hy_status status; /* of its last send */
    double granted, last_stamp;
    bool is_told_to_save, has_saved, has_not_saved, is_told_to_restore, has_restored;
    uint8_t payload[MESSAGE_BYTES];
    char loss[256];
};

static struct actor sender, reader, others[MOST_READERS];
static struct vector actors;
static size_t peak_queued, peak_ordered;
static unsigned senders_local;
static struct event *probe_event;

static void on_interaction(void *context, hy_interaction_class class, const hy_message *message)
{
    struct actor *self = context;
    (void)class;
    if (self->count == COUNT_OF(self->numbers))
        sim_fail("too many messages came");
    memcpy(&self->numbers[self->count++], message->values[0].data, sizeof(uint32_t));
    if (message->received_order != HY_TIME_STAMP)
        return;
    if (message->time.as.float64 < self->last_stamp || message->time.as.float64 < self->granted)
        sim_fail("a message stamped %g came late", message->time.as.float64);
    self->last_stamp = message->time.as.float64;
}

static void on_reflection(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance, (void)message;
    ((struct actor *)context)->notes++;
}

static void on_grant(void *context, hy_time time)
{
    ((struct actor *)context)->granted = time.as.float64;
}

static void on_loss(void *context, const char *reason)
{
    struct actor *self = context;
    snprintf(self->loss, sizeof self->loss, "%s", reason);
}

static void on_save(void *context, const char *label, hy_time time)
{
    (void)label, (void)time;
    ((struct actor *)context)->is_told_to_save = true;
}

static void on_saved(void *context)
{
    ((struct actor *)context)->has_saved = true;
}

static void on_not_saved(void *context, hy_save_failure reason)
{
    ((struct actor *)context)->has_not_saved = reason == HY_SAVE_ABORTED;
}

static void on_restore(void *context, const char *label, hy_federate federate, const char *name)
{
    (void)label, (void)federate, (void)name;
    ((struct actor *)context)->is_told_to_restore = true;
}

static void on_restored(void *context)
{
    ((struct actor *)context)->has_restored = true;
}

#define AWAIT(actor, condition)                                                                           \
    for (uint64_t deadline = sim_now() + 200 * SIM_SECOND; !(condition); hy_evoke((actor)->rti, 1, NULL)) \
    assert_true(sim_now() < deadline && !*(actor)->loss)

static void enter(struct actor *self, const char *name, unsigned local)
{
    static const hy_callbacks callbacks = {.connection_lost = on_loss,
                                           .receive_interaction = on_interaction,
                                           .reflect_attributes = on_reflection,
                                           .time_granted = on_grant,
                                           .initiate_save = on_save,
                                           .saved = on_saved,
                                           .not_saved = on_not_saved,
                                           .initiate_restore = on_restore,
                                           .restored = on_restored};
    *self = (struct actor){0};
    assert_ok(hy_connect(sim_settings(local), HY_EVOKED, &callbacks, self, &self->rti));
    if (!actors.count)
        assert_ok(hy_create_federation(self->rti, "flood", PROBE_FOM));
    vector_push(&actors, self);
    assert_ok(hy_join(self->rti, "flood", name, "actor", NULL));
    assert_ok(hy_get_interaction_class(self->rti, "Chatter", &self->chatter));
    assert_ok(hy_get_interaction_class(self->rti, "Signal", &self->signal));
    assert_ok(hy_get_parameter(self->rti, self->chatter, "Text", &self->chatter_text));
    assert_ok(hy_get_parameter(self->rti, self->signal, "Text", &self->signal_text));
    assert_ok(hy_publish_interaction(self->rti, self->chatter));
    assert_ok(hy_publish_interaction(self->rti, self->signal));
}

static void measure(void *context, bool happens)
{
    const struct local *local = sim_local(0)->service;
    if (!happens)
        return;
    if (local && local->queued_bytes > peak_queued)
        peak_queued = local->queued_bytes;
    if (local && local->ordered_bytes > peak_ordered)
        peak_ordered = local->ordered_bytes;
    probe_event = sim_at(sim_now() + 20 * SIM_MS, NULL, measure, context);
}

/* The reader is at local0, and subscribes to both classes. */
static void play(void (*script)(void), struct limits limits)
{
    struct seeds seeds = sim_seeds(SEEDS);
    limits.stall_ms = STALL_MS;
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        sim_begin((struct sim_plan){seed, 2, 0, FAIR_WEATHER, seed % 4 < 2, limits});
        peak_queued = peak_ordered = actors.count = 0;
        measure(NULL, true);
        enter(&sender, "sender", senders_local = seed % 2);
        enter(&reader, "reader", 0);
        assert_ok(hy_subscribe_interaction(reader.rti, reader.chatter));
        assert_ok(hy_subscribe_interaction(reader.rti, reader.signal));
        script();
        VECTOR_EACH (struct actor, actor, &actors)
            hy_close(actor->rti);
        sim_cancel(probe_event);
        sim_end();
    }
    vector_free(&actors, NULL);
}

#define WITHIN(name, ...)                                  \
    static void name##_script(void);                       \
    static void name(void **state)                         \
    {                                                      \
        (void)state;                                       \
        play(name##_script, (struct limits){__VA_ARGS__}); \
    }                                                      \
    static void name##_script(void)
#define BOUNDED(name) WITHIN(name, .queue_bytes = BOUND)

static hy_value numbered(struct actor *self, hy_handle handle, uint32_t number, size_t size)
{
    memcpy(self->payload, &number, sizeof number);
    return (hy_value){handle, self->payload, size};
}

static hy_status chat(struct actor *self, uint32_t number, size_t size)
{
    hy_value value = numbered(self, self->chatter_text, number, size);
    return hy_send_interaction(self->rti, self->chatter, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL);
}

/* Ends with a call that waits, so that all has been taken in. */
static void flood(void *context)
{
    struct actor *self = context;
    for (; self->sent < FLOOD && !self->status; self->sent++, sim_sleep(SIM_MS))
        self->status = chat(self, self->sent, MESSAGE_BYTES);
    self->status = self->status ?: hy_list_federations(self->rti);
}

static void expect_in_order(const struct actor *self)
{
    for (uint32_t i = 0; i < self->count; i++)
        assert_int_equal(self->numbers[i], i);
}

static void expect_resigned(struct actor *self, const char *words)
{
    while (!hy_evoke(self->rti, 1, NULL))
        assert_true(sim_now() < 1000 * SIM_SECOND);
    if (!strstr(self->loss, words))
        fail_msg("'%s' is not a loss for '%s'", self->loss, words);
    expect_in_order(self);
}

/* ---- Receive order */

BOUNDED(a_slow_reader_slows_its_sender_and_loses_nothing)
{
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    for (; reader.count < FLOOD; sim_sleep(100 * SIM_MS))
        assert_ok(hy_evoke(reader.rti, 100, NULL));
    fiber_join(fiber);
    assert_int_equal(sender.status, HY_OK);
    assert_true(sim_now() > 4 * (STALL_MS * SIM_MS));
    expect_in_order(&reader);
    assert_in_range(peak_queued, BOUND, MOST_QUEUED);
}

BOUNDED(a_reader_that_stops_is_resigned_and_only_its_sender_waits)
{
    struct actor *talker = &others[0], *listener = &others[1];
    enter(talker, "talker", senders_local);
    enter(listener, "listener", 0);
    assert_ok(hy_unsubscribe_interaction(reader.rti, reader.signal));
    assert_ok(hy_subscribe_interaction(listener->rti, listener->signal));
    uint64_t began = sim_now();
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    sim_sleep(SIM_SECOND);
    hy_value value = numbered(talker, talker->signal_text, 0, sizeof(uint32_t));
    assert_ok(hy_send_interaction(talker->rti, talker->signal, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
    AWAIT(listener, listener->count == 1);
    assert_true(sim_now() - began < 2 * SIM_SECOND);

    fiber_join(fiber);
    assert_int_equal(sender.status, HY_OK);
    assert_true(sim_now() - began > STALL_MS * SIM_MS);
    expect_resigned(&reader, "it has held up their senders for 8 s");
    assert_in_range(peak_queued, BOUND, MOST_QUEUED);
}

BOUNDED(messages_held_for_a_constrained_reader_count_too)
{
    assert_ok(hy_enable_constraint(reader.rti));
    assert_ok(hy_evoke_many(reader.rti, 1, 1, NULL));
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    for (int step = 1; reader.count < FLOOD; step++) {
        sim_sleep(2 * SIM_SECOND);
        assert_ok(hy_request_time_advance(reader.rti, hy_float64(step)));
        AWAIT(&reader, reader.granted == step);
    }
    fiber_join(fiber);
    expect_in_order(&reader);
    assert_in_range(peak_queued, BOUND, MOST_QUEUED);
}

BOUNDED(two_that_flood_each_other_without_reading_do_not_hang)
{
    assert_ok(hy_subscribe_interaction(sender.rti, sender.chatter));
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    flood(&reader);
    fiber_join(fiber);
    assert_true(sender.status == HY_NOT_CONNECTED || reader.status == HY_NOT_CONNECTED);
    expect_resigned(sender.status ? &sender : &reader, "it has held up their senders");
}

BOUNDED(a_sender_goes_on_when_its_reader_leaves)
{
    uint64_t began = sim_now();
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    sim_sleep(2 * SIM_SECOND);
    assert_ok(hy_resign(reader.rti, HY_NO_ACTION));
    fiber_join(fiber);
    assert_int_equal(sender.status, HY_OK);
    assert_in_range(sim_now() - began, 2 * SIM_SECOND, STALL_MS * SIM_MS);
}

BOUNDED(a_sender_waits_for_a_link_that_is_cut)
{
    network_cut(sim_local(0)->place, sim_local(1)->place, true);
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    assert_ok(hy_evoke_many(reader.rti, 10, 10, NULL));
    assert_int_equal(reader.count, senders_local ? 0 : FLOOD);
    assert_true(!senders_local || sender.sent < FLOOD / 2);
    network_cut(sim_local(0)->place, sim_local(1)->place, false);
    AWAIT(&reader, reader.count == FLOOD);
    fiber_join(fiber);
    expect_in_order(&reader);
}

WITHIN(many_readers_share_the_total, .queue_bytes = 64 * MEGABYTE, .total_queue_bytes = 8 * MEGABYTE)
{
    for (struct actor *other = others; other < others + MOST_READERS; other++) {
        enter(other, NULL, 0);
        assert_ok(hy_subscribe_interaction(other->rti, other->chatter));
    }
    flood(&sender);
    assert_int_equal(sender.status, HY_OK);
    expect_resigned(&reader, "it has held up their senders");
    assert_in_range(peak_queued, 8 * MEGABYTE, (MOST_READERS + 1) * (size_t)FLOOD * MESSAGE_BYTES / 2);
}

BOUNDED(best_effort_messages_go_first_and_hold_nobody_up)
{
    hy_object_class vehicle;
    assert_ok(hy_get_object_class(sender.rti, "Vehicle", &vehicle));
    assert_ok(hy_get_attribute(sender.rti, vehicle, "Note", &sender.note));
    assert_ok(hy_publish_attributes(sender.rti, vehicle, &sender.note, 1));
    assert_ok(hy_subscribe_attributes(reader.rti, vehicle, &sender.note, 1));
    assert_ok(hy_register_instance(sender.rti, vehicle, NULL, &sender.van));
    uint64_t began = sim_now();
    for (uint32_t i = 0; i < FLOOD; i++, sim_sleep(SIM_MS)) {
        hy_value value = numbered(&sender, sender.note, i, MESSAGE_BYTES);
        assert_ok(hy_update_attributes(sender.rti, sender.van, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
        assert_ok(chat(&sender, i, sizeof i));
    }
    assert_ok(hy_list_federations(sender.rti));
    assert_true(sim_now() - began < STALL_MS * SIM_MS / 2);
    AWAIT(&reader, reader.count == FLOOD);
    expect_in_order(&reader);
    assert_in_range(reader.notes, 1, FLOOD / 2);
    assert_in_range(peak_queued, 1, MOST_QUEUED);

    unsigned notes = reader.notes;
    assert_ok(hy_evoke_many(reader.rti, 10, 10, NULL));
    hy_value value = numbered(&sender, sender.note, 0, MESSAGE_BYTES);
    assert_ok(hy_update_attributes(sender.rti, sender.van, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL));
    AWAIT(&reader, reader.notes > notes);
}

/* It does not evoke, so it never learns of the save, and may go on sending. */
BOUNDED(a_save_is_aborted_rather_than_let_a_queue_grow)
{
    assert_ok(hy_request_save(reader.rti, "late", HY_NO_TIME));
    struct fiber *fiber = fiber_start(sim_place("sender"), flood, &sender);
    AWAIT(&reader, reader.count == FLOOD);
    fiber_join(fiber);
    assert_true(reader.has_not_saved);
    expect_in_order(&reader);
    assert_in_range(peak_queued, BOUND, MOST_QUEUED);
}

static void pass_on(void *context)
{
    struct actor *self = context;
    for (uint32_t passed = 0; passed < FLOOD && !self->status;) {
        hy_value value = numbered(self, self->signal_text, passed, MESSAGE_BYTES);
        if (passed == self->count)
            self->status = hy_evoke(self->rti, 100, NULL);
        else if (!(self->status = hy_send_interaction(self->rti, self->signal, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL)))
            passed++;
    }
}

/* The one in the middle cannot evoke while its send waits, and so fills up too. */
BOUNDED(a_reader_that_waits_for_a_slower_one_is_not_blamed)
{
    struct actor *middle = &others[0];
    enter(middle, "middle", 0);
    assert_ok(hy_unsubscribe_interaction(reader.rti, reader.chatter));
    assert_ok(hy_subscribe_interaction(middle->rti, middle->chatter));
    struct fiber *source = fiber_start(sim_place("sender"), flood, &sender),
                 *relay = fiber_start(sim_place("middle"), pass_on, middle);
    for (; reader.count < FLOOD && !middle->status; sim_sleep(500 * SIM_MS))
        assert_ok(hy_evoke(reader.rti, 100, NULL));
    fiber_join(source);
    fiber_join(relay);
    assert_int_equal(middle->status, HY_OK);
    expect_in_order(&reader);
}

/* ---- Time-stamp order */

static hy_retraction retractions[FLOOD];

static void start_time(void)
{
    assert_ok(hy_enable_regulation(sender.rti, hy_float64(1)));
    assert_ok(hy_enable_constraint(reader.rti));
    assert_ok(hy_evoke_many(sender.rti, 1, 1, NULL));
    assert_ok(hy_evoke_many(reader.rti, 1, 1, NULL));
}

/* Message N is stamped 10 + N / `ties`, and they are sent in a shuffled order but for those that tie. */
static void pile_up(uint32_t ties)
{
    start_time();
    for (uint32_t i = 0; i < FLOOD; i++) {
        uint32_t step = i / ties * 7 % (FLOOD / ties), number = step * ties + i % ties;
        hy_value value = numbered(&sender, sender.signal_text, number, MESSAGE_BYTES);
        assert_ok(hy_send_interaction(sender.rti, sender.signal, &value, 1, HY_NO_TAG, hy_float64(10 + step),
                                      &retractions[number]));
    }
    assert_ok(hy_list_federations(sender.rti));
    sim_sleep(3 * (STALL_MS * SIM_MS));
    assert_in_range(peak_ordered, 1, BOUND / 4 + 2 * (size_t)MESSAGE_BYTES);
}

static void let_time_run(void)
{
    assert_ok(hy_request_time_advance(sender.rti, hy_float64(1000)));
}

static void expect_all_by(double time)
{
    AWAIT(&reader, reader.granted == time);
    assert_int_equal(reader.count, FLOOD);
    expect_in_order(&reader);
    assert_in_range(peak_queued, 0, 9 * MEGABYTE);
}

BOUNDED(time_stamped_messages_spill_and_come_back_in_order)
{
    pile_up(1);
    let_time_run();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(900)));
    sim_sleep(3 * (STALL_MS * SIM_MS));
    expect_all_by(900);
}

BOUNDED(a_request_for_the_next_message_gets_all_that_tie)
{
    pile_up(FLOOD);
    let_time_run();
    assert_ok(hy_request_next_message(reader.rti, hy_float64(900)));
    expect_all_by(10);
}

BOUNDED(a_flush_is_granted_no_further_than_its_first_message)
{
    pile_up(1);
    let_time_run();
    sim_sleep(SIM_SECOND);
    assert_ok(hy_request_flush_queue(reader.rti, hy_float64(900)));
    expect_all_by(10);
}

BOUNDED(a_reader_that_is_constrained_no_more_gets_them_before_later_ones)
{
    pile_up(1);
    assert_ok(hy_disable_constraint(reader.rti));
    assert_ok(chat(&sender, FLOOD, sizeof(uint32_t)));
    AWAIT(&reader, reader.count == FLOOD + 1);
    expect_in_order(&reader);
}

/* They are all due before the deletion comes. Here only the pace is in play, and not the bound. */
WITHIN(a_deletion_does_not_overtake_updates_because_the_reader_is_slow, .queue_bytes = 256 * MEGABYTE)
{
    hy_object_class vehicle;
    hy_attribute speed;
    assert_ok(hy_get_object_class(sender.rti, "Vehicle", &vehicle));
    assert_ok(hy_get_attribute(sender.rti, vehicle, "Speed", &speed));
    assert_ok(hy_publish_attributes(sender.rti, vehicle, &speed, 1));
    assert_ok(hy_subscribe_attributes(reader.rti, vehicle, &speed, 1));
    assert_ok(hy_register_instance(sender.rti, vehicle, NULL, &sender.van));
    start_time();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(10)));
    hy_value value = numbered(&sender, speed, 0, MESSAGE_BYTES);
    for (int i = 0; i < FLOOD; i++)
        assert_ok(hy_update_attributes(sender.rti, sender.van, &value, 1, HY_NO_TAG, hy_float64(5), NULL));
    let_time_run();
    sim_sleep(2 * SIM_SECOND);
    assert_ok(hy_resign(sender.rti, HY_DELETE_OBJECTS));
    AWAIT(&reader, reader.granted == 10);
    assert_int_equal(reader.notes, FLOOD);
}

BOUNDED(a_reader_that_leaves_due_messages_unread_is_resigned)
{
    start_time();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(900)));
    for (uint32_t i = 0; i < FLOOD; i++) {
        hy_value value = numbered(&sender, sender.signal_text, i, MESSAGE_BYTES);
        assert_ok(hy_send_interaction(sender.rti, sender.signal, &value, 1, HY_NO_TAG, hy_float64(i + 1), NULL));
        assert_ok(hy_request_time_advance(sender.rti, hy_float64(i + 1)));
        AWAIT(&sender, sender.granted == i + 1);
    }
    expect_resigned(&reader, "it has held up their senders");
}

BOUNDED(a_spilled_message_can_be_retracted)
{
    pile_up(1);
    for (uint32_t i = 1; i < FLOOD; i += 2)
        assert_ok(hy_retract(sender.rti, retractions[i]));
    let_time_run();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(900)));
    AWAIT(&reader, reader.granted == 900);
    assert_int_equal(reader.count, FLOOD / 2);
    for (uint32_t i = 0; i < reader.count; i++)
        assert_int_equal(reader.numbers[i], 2 * i);
}

BOUNDED(spilled_messages_end_with_their_subscription)
{
    pile_up(1);
    assert_ok(hy_unsubscribe_interaction(reader.rti, reader.signal));
    assert_ok(hy_subscribe_interaction(reader.rti, reader.signal));
    let_time_run();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(900)));
    AWAIT(&reader, reader.granted == 900);
    assert_int_equal(reader.count, 0);
}

BOUNDED(a_save_holds_the_spilled_messages)
{
    pile_up(1);
    assert_ok(hy_request_save(sender.rti, "full", HY_NO_TIME));
    VECTOR_EACH (struct actor, actor, &actors) {
        AWAIT(actor, actor->is_told_to_save);
        assert_ok(hy_begin_save(actor->rti));
        assert_ok(hy_complete_save(actor->rti, true));
    }
    VECTOR_EACH (struct actor, actor, &actors)
        AWAIT(actor, actor->has_saved);
    assert_ok(hy_unsubscribe_interaction(reader.rti, reader.signal));

    assert_ok(hy_request_restore(sender.rti, "full"));
    VECTOR_EACH (struct actor, actor, &actors) {
        AWAIT(actor, actor->is_told_to_restore);
        assert_ok(hy_complete_restore(actor->rti, true));
    }
    VECTOR_EACH (struct actor, actor, &actors)
        AWAIT(actor, actor->has_restored);
    let_time_run();
    assert_ok(hy_request_time_advance(reader.rti, hy_float64(900)));
    expect_all_by(900);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_reader_slows_its_sender_and_loses_nothing),
        cmocka_unit_test(a_reader_that_stops_is_resigned_and_only_its_sender_waits),
        cmocka_unit_test(messages_held_for_a_constrained_reader_count_too),
        cmocka_unit_test(two_that_flood_each_other_without_reading_do_not_hang),
        cmocka_unit_test(a_sender_goes_on_when_its_reader_leaves),
        cmocka_unit_test(a_sender_waits_for_a_link_that_is_cut),
        cmocka_unit_test(many_readers_share_the_total),
        cmocka_unit_test(best_effort_messages_go_first_and_hold_nobody_up),
        cmocka_unit_test(a_save_is_aborted_rather_than_let_a_queue_grow),
        cmocka_unit_test(a_reader_that_waits_for_a_slower_one_is_not_blamed),
        cmocka_unit_test(time_stamped_messages_spill_and_come_back_in_order),
        cmocka_unit_test(a_request_for_the_next_message_gets_all_that_tie),
        cmocka_unit_test(a_flush_is_granted_no_further_than_its_first_message),
        cmocka_unit_test(a_reader_that_is_constrained_no_more_gets_them_before_later_ones),
        cmocka_unit_test(a_deletion_does_not_overtake_updates_because_the_reader_is_slow),
        cmocka_unit_test(a_reader_that_leaves_due_messages_unread_is_resigned),
        cmocka_unit_test(a_spilled_message_can_be_retracted),
        cmocka_unit_test(spilled_messages_end_with_their_subscription),
        cmocka_unit_test(a_save_holds_the_spilled_messages),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
