/* A federation in the simulator whose federates work for a while, ask for a step of time, and repeat. All regulate and
 * are constrained. A grant that is early, late for ever, or not at the time asked for aborts the program. */
#pragma once

#include "tests/sim/scheduler.h"

enum { MOST_ROLES = 64 };

struct role {
    double step, lookahead;
    uint64_t work, extra_work; /* before each request; the extra is random up to this, and alike in every run */
    bool is_time_stepped;      /* it makes time advance requests, not next-message requests */
    bool sends;                /* a message in each iteration, stamped a step ahead */
    bool is_deaf;              /* it does not subscribe, so no message cuts a next-message request short */
};

/* Of a network crossing, and of each request or numbered frame that a Local Service or the TMS handles. */
struct costs {
    uint64_t crossing, handling;
};

/* A call to a service takes 7.8 ms, and a message between federates 19.6 ms, as in the SOHR thesis. */
#define THESIS_COSTS ((struct costs){4000, 3800})

struct workload {
    const char *algorithm;
    struct costs costs;
    unsigned federates, local_services; /* the federates take the Local Services in turn */
    struct role roles[MOST_ROLES];
    /* Logical time. The federates run for a margin before the span that is measured, and for another after it. */
    double margin, span;
};

/* An iteration is one of the first federate's. */
struct outcome {
    double ms_per_iteration;
    double messages_per_iteration; /* that the algorithm sends, among all services */
    uint64_t rounds;               /* that the first federate's Local Service counts in the whole run */
};

struct outcome workload_run(const struct workload *workload);

/* How long an interaction takes from one federate to another at a second Local Service. */
double workload_one_way_ms(struct costs costs);
