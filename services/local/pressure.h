/* Judging a federate's queue: when it is over its bound, and when its reader has held others up for too long. None of
 * this is a node's own state, since it depends on the clock, on the flags and on other federations; credit.h carries it
 * out. */
#pragma once

#include "host/host.h"

struct federate;

struct queue_watch {
    size_t size;        /* in memory, when it was last judged */
    size_t peak;        /* of the backlog, since the reader last gained on it */
    size_t unexplained; /* its growth while full, by what no sender can be held for */
    bool has_held;      /* since it was last judged */
    bool was_held;      /* itself, at the last tick */
    bool was_warned_of;
    uint64_t shed_at; /* the frames that it had acknowledged when shedding began */
    uint64_t taken;   /* likewise, at the last tick */
    unsigned stalled_ticks;
    struct timer *timer;
};

/* At the end of a turn. */
void pressure_judge(struct federate *reader);
void pressure_free(struct federate *federate);
