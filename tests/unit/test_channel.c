#include "tests/unit/expect.h"

#include "wire/channel.h"

/* Each side sends the numbers 1, 2, 3 and so on, one to a frame. */
struct side {
    struct channel channel;
    struct buffer in_flight; /* frames from this side that have not arrived yet */
    uint64_t sent, received;
};

static struct side a, b;

static void side_free(struct side *side)
{
    channel_free(&side->channel);
    buffer_free(&side->in_flight);
}

static void side_restart(struct side *side, uint64_t epoch)
{
    side_free(side);
    *side = (struct side){.channel.epoch = epoch};
}

/* What was in flight on the old pipe is lost. */
static void open_pipe(void)
{
    a.in_flight.size = b.in_flight.size = 0;
    assert_ok(channel_greet(&a.channel, PEER_LINK, "a"));
    assert_ok(channel_greet(&b.channel, PEER_LINK, "b"));
}

static void start(void)
{
    side_restart(&a, 1);
    side_restart(&b, 2);
    open_pipe();
}

static void send_numbers(struct side *side, uint64_t count)
{
    while (count--) {
        assert_ok(
            channel_send(&side->channel, MESSAGE(reply_frame, MESSAGE(join_with_modules_response, ++side->sent))));
        assert_int_equal(side->channel.sent, side->sent);
    }
}

static void write_packet(struct side *side, size_t enough)
{
    hy_bytes parts[2];
    channel_take_output(&side->channel, enough, parts);
    buffer_append(&side->in_flight, parts[0].data, parts[0].size);
    buffer_append(&side->in_flight, parts[1].data, parts[1].size);
}

static uint64_t number_in(hy_bytes frame)
{
    struct pool pool = {0};
    struct message message;
    assert_ok(message_decode(frame, FAMILY_SESSION, &pool, &message));
    const struct join_with_modules_response *reply = ((const struct reply_frame *)message.body)->reply.body;
    uint64_t number = reply->result;
    pool_free(&pool);
    return number;
}

/* Hands over at most `count` frames as one packet. Each number must be the very next. */
static void deliver(struct side *from, struct side *to, uint64_t count)
{
    size_t size = 0;
    for (; count && size < from->in_flight.size; count--)
        size += frame_size(from->in_flight.data + size);
    for (hy_bytes packet = {from->in_flight.data, size}, frame;;) {
        assert_ok(channel_receive(&to->channel, &packet, &frame));
        if (!frame.size)
            break;
        assert_int_equal(number_in(frame), ++to->received);
        assert_int_equal(to->channel.received, to->received);
    }
    buffer_drop(&from->in_flight, size);
}

static void pass_all(struct side *from, struct side *to)
{
    write_packet(from, SIZE_MAX);
    deliver(from, to, UINT64_MAX);
}

/* Given a pipe that holds, everything arrives and is then forgotten. */
static void assert_settles(void)
{
    for (int round = 0; round < 3; round++) {
        assert_ok(channel_acknowledge(&a.channel, a.channel.received, false));
        pass_all(&a, &b);
        assert_ok(channel_acknowledge(&b.channel, b.channel.received, false));
        pass_all(&b, &a);
    }
    assert_int_equal(a.received, b.sent);
    assert_int_equal(b.received, a.sent);
    assert_int_equal(a.channel.kept.size + b.channel.kept.size, 0);
    assert_false(channel_has_output(&a.channel) || channel_has_output(&b.channel));
}

static void take_random_step(uint64_t *seed, struct side *side, struct side *other)
{
    uint64_t amount = random_below(seed, 6);
    switch (random_below(seed, 4)) {
    case 0:
        send_numbers(side, amount);
        break;
    case 1:
        write_packet(side, 1 + amount * amount * 8);
        break;
    case 2:
        deliver(side, other, amount * amount);
        break;
    default:
        amount = amount < side->received ? amount : side->received;
        assert_ok(channel_acknowledge(&side->channel, side->received - amount, random_below(seed, 4) == 0));
    }
}

static hy_status receive(struct side *side, struct message frame)
{
    struct buffer buffer = {0};
    assert_ok(message_encode(&buffer, frame));
    hy_bytes packet = buffer_bytes(&buffer), numbered;
    hy_status status = channel_receive(&side->channel, &packet, &numbered);
    buffer_free(&buffer);
    return status;
}

TEST(frames_arrive_once_and_in_order_however_pipes_break)
{
    for (uint64_t run = 0; run < 300; run++) {
        uint64_t seed = run;
        start();
        for (int step = 0; step < 400; step++) {
            if (!random_below(&seed, 5 + run))
                open_pipe();
            bool from_a = random_below(&seed, 2);
            take_random_step(&seed, from_a ? &a : &b, from_a ? &b : &a);
        }
        assert_true(a.sent && b.sent);
        assert_settles();
    }
}

TEST(an_acknowledgement_may_overtake_a_replay)
{
    start();
    send_numbers(&a, 5);
    pass_all(&a, &b);
    open_pipe();
    write_packet(&a, 1);
    deliver(&a, &b, 2);
    assert_ok(channel_acknowledge(&b.channel, 5, false));
    pass_all(&b, &a);
    assert_int_equal(a.channel.forgotten, 1);
    send_numbers(&a, 2);
    assert_settles();
}

/* Until the hello comes, nobody knows that the numbers have started again. */
TEST(a_restarted_side_is_not_acknowledged_in_its_old_numbers)
{
    start();
    send_numbers(&a, 5);
    assert_settles();
    side_restart(&a, 3);
    b.received = 0;
    open_pipe();
    send_numbers(&a, 7);
    write_packet(&a, SIZE_MAX);
    assert_ok(channel_acknowledge(&b.channel, b.channel.received, true));
    pass_all(&b, &a);
    open_pipe();
    assert_settles();
}

TEST(a_packet_stops_growing_when_it_has_enough)
{
    hy_bytes parts[2];
    start();
    send_numbers(&a, 4);
    size_t frame = a.channel.kept.size / 4;
    channel_take_output(&a.channel, frame + 1, parts);
    assert_ptr_equal(frame_type(parts[0]), &hello_type);
    assert_int_equal(parts[1].size, 2 * frame);
    channel_take_output(&a.channel, 1, parts);
    assert_int_equal(parts[0].size, 0);
    assert_int_equal(number_in(parts[1]), 3);
    assert_true(channel_has_output(&a.channel));
}

TEST(only_news_is_acknowledged_unless_asked)
{
    start();
    send_numbers(&a, 1);
    assert_settles();
    assert_ok(channel_acknowledge(&b.channel, 1, false));
    assert_false(channel_has_output(&b.channel));
    assert_ok(channel_acknowledge(&b.channel, 1, true));
    assert_true(channel_has_output(&b.channel));
}

TEST(frames_forgotten_between_pipes_are_not_replayed)
{
    start();
    send_numbers(&a, 3);
    pass_all(&a, &b);
    channel_forget(&a.channel, 2);
    open_pipe();
    assert_int_equal(number_in(buffer_bytes(&a.channel.kept)), 3);
    assert_settles();
}

TEST(a_frame_that_cannot_be_encoded_takes_no_number)
{
    start();
    assert_fails(channel_send(&a.channel, MESSAGE(failure_frame, 1, "\xff")), HY_RTI_INTERNAL_ERROR, "not UTF-8");
    send_numbers(&a, 1);
    assert_settles();
}

TEST(a_breach_of_the_protocol_is_explained)
{
    const hy_status breach = HY_RTI_INTERNAL_ERROR;
    start();
    assert_fails(receive(&a, MESSAGE(failure_frame, 1)), breach, "must start with a hello");
    assert_fails(receive(&a, MESSAGE(hello, PROTOCOL_VERSION + 1, .epoch = 2, .first = 1)), HY_CONNECTION_FAILED,
                 "is not supported");
    assert_fails(receive(&a, MESSAGE(hello, PROTOCOL_VERSION, .epoch = 2)), breach, "empty hello");
    assert_fails(receive(&a, MESSAGE(refusal, HY_NOT_CONNECTED, "100% gone")), HY_NOT_CONNECTED, "100% gone");
    assert_fails(receive(&a, MESSAGE(refusal, HY_OK, "no status")), breach, "no status");
    assert_fails(receive(&a, MESSAGE(refusal, HY_NOT_CONNECTED, "")), HY_NOT_CONNECTED, "with no explanation");
    pass_all(&b, &a);
    assert_fails(receive(&a, MESSAGE(hello, PROTOCOL_VERSION, .epoch = 2, .first = 1)), breach, "a second");
    assert_fails(receive(&a, MESSAGE(acknowledge, 1)), breach, "acknowledged but never sent");
    open_pipe();
    assert_fails(receive(&a, MESSAGE(hello, PROTOCOL_VERSION, .epoch = 2, .first = 4)), breach,
                 "frames 1 to 3 were dropped");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_arrive_once_and_in_order_however_pipes_break),
        cmocka_unit_test(an_acknowledgement_may_overtake_a_replay),
        cmocka_unit_test(a_restarted_side_is_not_acknowledged_in_its_old_numbers),
        cmocka_unit_test(a_packet_stops_growing_when_it_has_enough),
        cmocka_unit_test(only_news_is_acknowledged_unless_asked),
        cmocka_unit_test(frames_forgotten_between_pipes_are_not_replayed),
        cmocka_unit_test(a_frame_that_cannot_be_encoded_takes_no_number),
        cmocka_unit_test(a_breach_of_the_protocol_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
