/* Two regulating and constrained federates. In each step, each sends the other an update and advances by its lookahead.
 * Every update must come once, whole, and before the grant of its time. */
#pragma once

#include "bench/recovery/recovery.h"

struct stepper {
    hy_rti *rti;
    hy_object_class item;
    hy_attribute payload;
    hy_instance instance;
    int64_t time, reflections;
    bool is_answered;
};

struct pair {
    char federation[32];
    struct stepper steppers[2];
};

/* The first federate is at Local Service 0, and the second at the one given. */
void pair_open(struct pair *pair, struct cluster *cluster, int second_local, bool is_durable);
void pair_close(struct pair *pair);
/* One step of both, on this thread. */
void pair_step(struct pair *pair);

void stepper_step(struct stepper *stepper);
/* Checks a call, and waits for the callback that answers it. */
void stepper_ask(struct stepper *stepper, hy_status call);
/* With the FOM of the pair. */
hy_status stepper_create(struct stepper *stepper, const char *federation);
