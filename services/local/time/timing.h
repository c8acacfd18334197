/* One federate's place in logical time. */
#pragma once

#include "hla/clock.h"

struct federate;

/* A callback that moves the clock, queued but not consumed. */
struct clock_change {
    uint64_t number;
    const struct type *type;
    logical_time time;
};

struct timing {
    struct logical_clock seen;  /* as the federate sees it; calls are judged by this */
    struct logical_clock ahead; /* as it will be once the federate has consumed its callbacks; grants go by this */
    struct clock_change unconsumed[2]; /* a grant, or the two "enabled" callbacks */
    size_t unconsumed_count;

    bool asynchronous;
    bool goes_by_messages; /* its last request was for the next message */
    /* What the federate has been led to rely on: no message will come with a stamp before the bound. A federate that
     * starts to regulate must respect it. */
    struct horizon promised;

    /* What the TMS has been told. A pending request can be met only once it has. */
    enum regulation regulation;
    bool constraint_recorded;
    /* While regulation is pending, the time that it will start at, once that is known. */
    bool has_start;
    logical_time start;
};

void timing_begin(struct federate *federate, hy_time_type type);
/* The federate is resigning: it holds nobody back any more, and waits for nothing. */
void timing_end(struct federate *federate);

/* After a call has changed `seen`. */
void timing_changed(struct federate *federate);
/* Queues one of the three callbacks that move the clock. */
void timing_call_back(struct federate *federate, const struct type *type, logical_time time);
void timing_consume(struct timing *timing, uint64_t number);

void timing_promise(struct timing *timing, logical_time time, time_bound bound);

static inline bool timing_takes_receive_order(const struct timing *timing)
{
    return !timing->ahead.constrained || timing->ahead.advance || timing->asynchronous;
}
