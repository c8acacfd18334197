/* A platform in virtual time, with a scripted Local Service at the other end of its pipes. One thread runs at a time,
 * until it blocks; time moves only when all are blocked. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail

#include "base/status.h"
#include "lrc-thin/platform.h"
#include "wire/channel.h"

enum { FAKE_FEDERATE = 7, FAKE_INSTANCE = 100, FAKE_INTERACTION = 200, FAKE_PLAIN = 1, FAKE_STAMPED = 2 };

struct fake {
    /* The script. */
    bool is_down;        /* the index and every dial refuse */
    bool is_mute;        /* the service neither reads nor writes */
    bool refuses_stream; /* as a proxy might */
    bool lacks_soap;
    bool holds_replies;   /* waited calls are answered by the test */
    struct message reply; /* for the next waited call, in place of an empty one */
    hy_status failure;    /* likewise */

    unsigned failing_allocation; /* the number of the LRC's next allocation that fails, if not 0 */
    bool is_serving;             /* the fake's own allocations never fail */

    /* The record. */
    unsigned dials, packets, waited, quiet, wakes;
    enum wire wire;
    char url[64], settings[64], farewell[64];
    enum channel_kind kind;
    uint64_t consumed, acknowledged;

    struct channel channel;
    bool is_connected, is_cut;
};

extern struct fake fake;

/* Lets virtual time pass on the calling thread. */
void fake_sleep(uint64_t microseconds);
/* Moves the clock while no thread runs, as SIGSTOP does. */
void fake_freeze(uint64_t microseconds);

/* The service sends a frame. */
void fake_send(struct message frame);
void fake_heartbeat(void);
/* Breaks the pipe, and loses what is in it. */
void fake_cut(void);
/* Whether a pump would find something. */
bool fake_pipe_is_ready(void);

/* Connects and joins: the federate owns FAKE_INSTANCE, publishes FAKE_INTERACTION, and regulates with lookahead 1 at
 * time 0. The record starts after that. */
hy_rti *fake_join(const char *settings, hy_callback_model model, const hy_callbacks *callbacks, void *context);

/* cmocka fixtures. */
int fake_set_up(void **state);
int fake_tear_down(void **state);
#define FAKE_TEST(test) cmocka_unit_test_setup_teardown(test, fake_set_up, fake_tear_down)

#define assert_fails(call, status, words)                               \
    do {                                                                \
        assert_string_equal(hy_status_name(call), status_name(status)); \
        if (!strstr(hy_error(), words))                                 \
            assert_string_equal(hy_error(), words);                     \
    } while (0)
#define assert_ok(call) assert_string_equal((call) ? hy_error() : "OK", "OK")
