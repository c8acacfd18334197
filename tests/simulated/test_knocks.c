/* What a Local Service does with a peer that breaks the rules of links and relays. */
#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"
#include "services/local/relay.h"
#include "tests/sim/sim.h"
#include "tests/support/probe.h"
#include "wire/channel.h"

struct stranger {
    struct socket *socket;
    char refusal[256];
};

static void note_refusal(void *context, hy_bytes packet)
{
    struct stranger *stranger = context;
    struct pool pool = {0};
    struct message message;
    for (hy_bytes frame; packet.size && !frame_next(&packet, &frame);)
        if (!message_decode(frame, FAMILY_CONTROL, &pool, &message) && message.type == &refusal_type)
            snprintf(stranger->refusal, sizeof stranger->refusal, "%s",
                     ((const struct refusal *)message.body)->explanation);
    pool_free(&pool);
}

static void say(struct stranger *stranger, struct message message)
{
    struct buffer frame = {0};
    assert_int_equal(message_encode(&frame, message), HY_OK);
    socket_send(stranger->socket, buffer_bytes(&frame));
    buffer_free(&frame);
    sim_sleep(100 * SIM_MS);
}

/* Knocks at local0, whose number follows an identity that ends in @. */
static void knock_from(const char *place, struct stranger *stranger, const char *identity)
{
    char text[64];
    int length = snprintf(text, sizeof text, "%s", identity);
    if (text[length - 1] == '@')
        snprintf(text + length, sizeof text - (size_t)length, "%" PRIu64,
                 ((struct local *)sim_local(0)->service)->number);
    *stranger =
        (struct stranger){socket_dial(sim_place(place), sim_local(0)->place,
                                      (struct socket_owner){note_refusal, .context = stranger}, machine_accept)};
    say(stranger, MESSAGE(hello, PROTOCOL_VERSION, PEER_LINK, text));
}

static void a_knock_that_is_malformed_or_meant_for_another_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"7", "FROM>TO"},        {"7>", "FROM>TO"},      {"7>7@", "FROM>TO"},
        {"7>8 or 9", "FROM>TO"}, {"7>8", "not the one"}, {"7>8@9", "not the one"},
    };
    (void)state;
    sim_begin((struct sim_plan){1, 1, 0, FAIR_WEATHER});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct stranger stranger;
        knock_from("test", &stranger, cases[i][0]);
        assert_non_null(strstr(stranger.refusal, cases[i][1]));
    }
    sim_end();
}

static void a_relay_drops_a_pair_that_overruns_its_window(void **state)
{
    enum { SIZE = 1024 * 1024, MOST_FRAMES = (RELAY_WINDOW + FRAME_LIMIT) / SIZE + 3 };
    struct stranger sender, stalled;
    char *filler = memset(memory_new(SIZE), 'x', SIZE - 1);
    (void)state;
    sim_begin((struct sim_plan){1, 1, 0, FAIR_WEATHER});
    knock_from("test", &sender, "7>8@");
    knock_from("stalled", &stalled, "8>7@");
    sim_pause(sim_place("stalled"));
    unsigned count = 0;
    for (; !*sender.refusal && count <= MOST_FRAMES; count++)
        say(&sender, MESSAGE(failure_frame, 0, filler));
    assert_in_range(count, RELAY_WINDOW / SIZE, MOST_FRAMES);
    assert_non_null(strstr(sender.refusal, "more than it may hold"));
    sim_resume(sim_place("stalled"));
    sim_end();
    free(filler);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_knock_that_is_malformed_or_meant_for_another_is_refused),
        cmocka_unit_test(a_relay_drops_a_pair_that_overruns_its_window),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
