/* Judging whether a federate is still there: by its lease or, on this machine, by its process. */
#pragma once

#include "host/host.h"

struct federate;

struct lease {
    uint64_t length_ms;
    struct timer *tick;
    uint64_t acknowledged_a_tick_ago;
    unsigned lost_ticks;
    char *process; /* its mark, or NULL */
    struct vigil *vigil;
    struct timer *last_words; /* once its process has died */
};

void lease_start(struct federate *federate, uint64_t length_ms);
/* In place of any earlier process. It may be NULL. */
void lease_watch(struct federate *federate, const char *process);
/* A federate that makes no calls is taken to have consumed what it acknowledged a tick ago. */
void lease_catch_up(struct federate *federate, uint64_t number);
/* Logs status_text() as the reason why the federate is lost, and loses it. */
void lease_revoke(struct federate *federate);
void lease_free(struct lease *lease);
