/* A federation with one federate for each station. One thread opens it, each federate then runs on a thread of its own
 * (driver.h), and one thread closes it.
 *
 * A function that returns false has found the federation abandoned, or has abandoned it and left the reason. */
#pragma once

#include <halyard.h>
#include <stdatomic.h>

#include "emulator.h"

enum mode { TIME_ADVANCE, NEXT_MESSAGE, HYBRID, MODES };

struct arrival {
    int64_t time;
    struct entity entity;
};

struct federate {
    struct federation *federation;
    struct emulator emulator;

    hy_rti *rti;
    bool is_joined;
    hy_interaction_class transfer_to[STATIONS];
    hy_parameter message_to[STATIONS];

    bool is_answered; /* the callback that it waits for has come */
    int64_t granted;
    struct arrival arrivals[STATIONS]; /* since the last grant: a station sends another at most one in an instant */
    int arrival_count;

    uint64_t cycles;
    uint64_t time_messages, rounds; /* of its Local Service, when it resigned */
};

/* Set the first group of members, and zero the rest. */
struct federation {
    const char *name;
    struct plant plant;
    enum mode mode;
    int lookahead;                  /* 1 to SERVICE_TIME */
    const char *settings[STATIONS]; /* each may be NULL */
    struct trace *traces;           /* one for each station */

    struct federate federates[STATIONS];
    bool is_created;
    char algorithm[32];
    atomic_bool is_abandoned;
    char reason[1024];
};

/* Creates the federation, and brings every federate to time 0, regulating, constrained and past the starting point. */
bool federation_open(struct federation *federation);
/* Destroys and frees whatever there is, also after a failure. The counts remain. */
bool federation_close(struct federation *federation);

/* Makes every federate give up within a second. Only the first reason is kept. */
bool federate_fail(struct federate *federate, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Whether a call succeeded; if not, fails with its explanation. */
bool federate_check(struct federate *federate, hy_status status);

/* Delivers callbacks until the federate's request is answered. */
bool federate_await(struct federate *federate);
/* Notes the cost of time management so far, and resigns. */
bool federate_resign(struct federate *federate);
