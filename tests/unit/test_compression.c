/* When batches are compressed, the two formats, and the WebSocket's extension. test_slow_link.c has
 * them on real links. */
#include "tests/unit/expect.h"

#include "base/memory.h"
#include "wire/codec.h"
#include "wire/websocket.h"
#include "wire/websocket_deflate.h"

#define BYTES(literal) ((hy_bytes){literal, sizeof(literal) - 1})
#define SLOW ((struct compressor){.is_agreed = true, .gauge.slow_until_ms = INT64_MAX})

enum { SIZE = 50000, NO_SOCKET = -1 };

static uint8_t plain[SIZE], noise[SIZE];

static int make_data(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t i = 0; i < SIZE; i++) {
        noise[i] = (uint8_t)random_bits(&seed);
        plain[i] = i % 10 ? (uint8_t)(i % 100) : noise[i];
    }
    return 0;
}

/* Returns 0 if the parts are left as they are. */
static size_t compressed_size(struct compressor *compressor, hy_bytes first, hy_bytes second)
{
    struct buffer batch = {0};
    compressor_try(compressor, COMPRESSION_BODY, (hy_bytes[2]){first, second}, &batch);
    size_t size = batch.size;
    buffer_free(&batch);
    return size;
}

static bool compresses(struct compressor *compressor, const uint8_t *data, size_t size)
{
    return compressed_size(compressor, (hy_bytes){data, size}, (hy_bytes){0});
}

static void let_a_second_pass(struct gauge *gauge)
{
    gauge->started_ms -= 1000;
    gauge->slow_until_ms -= 1000;
    gauge->fast_until_ms -= 1000;
}

static void post(struct gauge *gauge, size_t size)
{
    gauge_note_departure(gauge, size);
    let_a_second_pass(gauge);
    gauge_note_arrival(gauge);
}

static void write_later(struct gauge *gauge, size_t written, size_t backlog)
{
    let_a_second_pass(gauge);
    gauge_note_write(gauge, NO_SOCKET, written, backlog);
}

TEST(a_verdict_takes_a_run_of_slow_readings_and_no_fast_one)
{
    struct gauge gauge = {0};
    post(&gauge, SIZE);
    post(&gauge, SIZE_MAX);
    post(&gauge, SIZE);
    assert_int_equal(gauge.verdict_ms, 0);
    post(&gauge, SIZE);
    assert_int_equal(gauge.verdict_ms, 2000);

    post(&gauge, SIZE_MAX);
    assert_false(gauge_is_slow(&gauge));
    gauge.fast_until_ms = INT64_MAX;
    for (int i = 0; i < 5; i++)
        post(&gauge, SIZE);
    assert_false(gauge_is_slow(&gauge));
}

TEST(a_verdict_runs_out_and_the_next_lasts_longer)
{
    struct gauge gauge = {0};
    int lapses = 0;
    for (int second = 0; second < 70; second++) {
        post(&gauge, SIZE);
        lapses += !gauge_is_slow(&gauge);
    }
    assert_in_range(lapses, 4, 8);
    assert_int_equal(gauge.verdict_ms, 32000);
}

TEST(a_stream_is_slow_only_while_a_backlog_drains_slowly)
{
    struct gauge idle = {0}, fast = {0}, paused = {0}, slow = {0};
    for (int i = 0; i < 3; i++) {
        write_later(&idle, SIZE, 0);
        write_later(&fast, SIZE_MAX / 4, SIZE_MAX / 2);
        write_later(&paused, i ? 0 : SIZE, SIZE);
        write_later(&slow, 1, SIZE);
    }
    write_later(&paused, 1, SIZE);
    assert_int_equal(idle.verdict_ms + fast.verdict_ms + paused.verdict_ms, 0);
    assert_int_equal(slow.verdict_ms, 2000);
}

TEST(only_a_batch_for_a_slow_link_that_agreed_is_compressed)
{
    assert_true(compresses(&SLOW, plain, SIZE));
    assert_false(compresses(&SLOW, plain, 1000));
    assert_false(compresses(&(struct compressor){.is_agreed = true}, plain, SIZE));
    assert_false(compresses(&(struct compressor){.gauge = SLOW.gauge}, plain, SIZE));
}

static int batches_let_by(struct compressor *compressor)
{
    int count = 0;
    while (!compresses(compressor, plain, SIZE))
        count++;
    return count;
}

TEST(data_that_does_not_shrink_is_tried_ever_less_often)
{
    struct compressor compressor = SLOW;
    for (int i = 0; i < 2 + 3 + 5 + 9 + 17 + 33 + 65 + 1; i++)
        assert_false(compresses(&compressor, noise, 2000));
    assert_int_equal(batches_let_by(&compressor), 64);
    assert_false(compresses(&compressor, noise, SIZE));
    assert_int_equal(batches_let_by(&compressor), 1);
}

TEST(a_right_guess_at_a_secret_does_not_shrink_a_batch)
{
    hy_bytes guess = {plain, 2000}, right = {plain, 500}, wrong = {noise, 500}, other = {plain + 10000, 2000};
    assert_int_equal(compressed_size(&SLOW, right, guess) - compressed_size(&SLOW, right, other),
                     compressed_size(&SLOW, wrong, guess) - compressed_size(&SLOW, wrong, other));
}

static enum expansion expand(enum compression_format format, const void *data, size_t size, size_t limit)
{
    struct buffer out = {0};
    enum expansion outcome = compression_expand(format, (hy_bytes){data, size}, limit, &out);
    if (outcome == EXPANDED) {
        assert_int_equal(out.size, SIZE);
        assert_memory_equal(out.data, plain, SIZE);
    }
    buffer_free(&out);
    return outcome;
}

TEST(only_a_whole_batch_within_the_limit_expands)
{
    static const size_t splits[] = {0, 1, SIZE / 2, SIZE};
    for (size_t i = 0; i < 2 * COUNT_OF(splits); i++) {
        enum compression_format format = i % 2 ? COMPRESSION_BODY : COMPRESSION_MESSAGE;
        size_t split = splits[i / 2];
        struct buffer batch;
        assert_true(
            compressor_try(&SLOW, format, (hy_bytes[2]){{plain, split}, {plain + split, SIZE - split}}, &batch));
        assert_int_equal(expand(format, batch.data, batch.size, SIZE), EXPANDED);
        assert_int_equal(expand(format, batch.data, batch.size, SIZE - 1), EXPANSION_TOO_LARGE);
        assert_int_equal(expand(format, batch.data, batch.size / 4, SIZE), EXPANSION_CORRUPT);
        buffer_append(&batch, "more", 4);
        assert_int_equal(expand(format, batch.data, batch.size, SIZE), EXPANSION_CORRUPT);
        buffer_free(&batch);
    }
}

TEST(the_examples_of_the_rfc_expand)
{
    const hy_bytes examples[] = {
        BYTES("\xf2\x48\xcd\xc9\xc9\x07\x00"),
        BYTES("\x00\x05\x00\xfa\xff\x48\x65\x6c\x6c\x6f\x00"),
        BYTES("\xf3\x48\xcd\xc9\xc9\x07\x00\x00"),
        BYTES("\xf2\x48\x05\x00\x00\x00\xff\xff\xca\xc9\xc9\x07\x00"),
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        struct buffer out = {0};
        assert_int_equal(compression_expand(COMPRESSION_MESSAGE, examples[i], SIZE, &out), EXPANDED);
        assert_int_equal(out.size, 5);
        assert_memory_equal(out.data, "Hello", 5);
        buffer_free(&out);
    }
}

TEST(a_websocket_carries_compressed_and_plain_messages_either_way)
{
    for (size_t i = 0; i < FRAME_HEADER; i++)
        plain[i] = noise[i] = (uint8_t)((SIZE - FRAME_HEADER) >> 8 * i);
    const uint8_t *const frames[] = {plain, plain, noise, plain, plain};
    for (int from_client = 0; from_client < 2; from_client++) {
        struct websocket sender = {.is_client = from_client, .compressor = SLOW};
        struct websocket receiver = {.is_client = !from_client, .compressor.is_agreed = true};
        for (size_t i = 0; i < COUNT_OF(frames); i++)
            assert_ok(websocket_send(&sender, (hy_bytes[2]){{0}, {frames[i], SIZE}}));
        assert_in_range(sender.output.size, 2 * SIZE, 3 * SIZE);
        buffer_append(&receiver.input, sender.output.data, sender.output.size);
        hy_bytes packet;
        for (size_t i = 0; i < COUNT_OF(frames); i++) {
            assert_ok(websocket_receive(&receiver, &packet));
            assert_int_equal(packet.size, SIZE);
            assert_memory_equal(packet.data, frames[i], SIZE);
        }
        assert_ok(websocket_receive(&receiver, &packet));
        assert_int_equal(packet.size + receiver.expanded.capacity, 0);
        websocket_free(&sender);
        websocket_free(&receiver);
    }
}

/* `cause` is NULL if the input is a good message. */
static void assert_receives(bool is_agreed, hy_bytes input, const char *cause)
{
    struct websocket client = {.is_client = true, .compressor.is_agreed = is_agreed};
    hy_bytes packet = {0};
    buffer_append(&client.input, input.data, input.size);
    if (cause)
        assert_fails(websocket_receive(&client, &packet), HY_CONNECTION_FAILED, cause);
    else
        assert_true(!websocket_receive(&client, &packet) && packet.size == FRAME_HEADER + 1);
    websocket_free(&client);
}

TEST(a_websocket_refuses_bad_compression)
{
#define STORED_FRAME "\x00\x05\x00\xfa\xff\x01\0\0\0x"
    assert_receives(true, BYTES("\x42\x0a" STORED_FRAME "\x80\x01\x00"), NULL);
    assert_receives(true, BYTES("\x42\x0a" STORED_FRAME "\xc0\x01\x00"), "a reserved bit");
    assert_receives(false, BYTES("\xc2\x0b" STORED_FRAME "\x00"), "a reserved bit");
    assert_receives(true, BYTES("\xc9\x00"), "a reserved bit");
    assert_receives(true, BYTES("\xc2\x02\xff\xff"), "a compressed message is corrupt");
    assert_receives(true, BYTES("\xc2\x07\xf2\x48\xcd\xc9\xc9\x07\x00"), "in the middle of a frame");
}

TEST(only_terms_that_we_can_meet_are_agreed)
{
    assert_true(websocket_deflate_is_offered(WEBSOCKET_DEFLATE));
    assert_true(websocket_deflate_is_offered("permessage-deflate; client_max_window_bits"));
    assert_true(
        websocket_deflate_is_offered("other; a=1, permessage-deflate;server_max_window_bits=9,permessage-deflate"));
    assert_false(websocket_deflate_is_offered("permessage-deflate; server_max_window_bits=9"));
    assert_false(websocket_deflate_is_offered("permessage-deflate; other, client_no_context_takeover,"));
    assert_false(websocket_deflate_is_offered("") || websocket_deflate_is_offered(NULL));

    assert_true(websocket_deflate_is_granted(WEBSOCKET_DEFLATE "; server_max_window_bits=9\r\nDate: Sun, 1 May"));
    assert_false(websocket_deflate_is_granted("permessage-deflate"));
    assert_false(websocket_deflate_is_granted(WEBSOCKET_DEFLATE "; client_max_window_bits=9"));
    assert_false(websocket_deflate_is_granted(WEBSOCKET_DEFLATE "; server_no_context_takeover"));
    assert_false(websocket_deflate_is_granted(WEBSOCKET_DEFLATE ", other"));

    assert_true(compression_is_accepted("br;q=0, GZip") && compression_is_accepted("gzip ; q=0.5"));
    assert_false(compression_is_accepted("gzip;q=0.0, br;q=1") || compression_is_accepted("gzipped, br"));
    assert_false(compression_is_accepted("") || compression_is_accepted(NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_verdict_takes_a_run_of_slow_readings_and_no_fast_one),
        cmocka_unit_test(a_verdict_runs_out_and_the_next_lasts_longer),
        cmocka_unit_test(a_stream_is_slow_only_while_a_backlog_drains_slowly),
        cmocka_unit_test(only_a_batch_for_a_slow_link_that_agreed_is_compressed),
        cmocka_unit_test(data_that_does_not_shrink_is_tried_ever_less_often),
        cmocka_unit_test(a_right_guess_at_a_secret_does_not_shrink_a_batch),
        cmocka_unit_test(only_a_whole_batch_within_the_limit_expands),
        cmocka_unit_test(the_examples_of_the_rfc_expand),
        cmocka_unit_test(a_websocket_carries_compressed_and_plain_messages_either_way),
        cmocka_unit_test(a_websocket_refuses_bad_compression),
        cmocka_unit_test(only_terms_that_we_can_meet_are_agreed),
    };
    return cmocka_run_group_tests(tests, make_data, NULL);
}
