/* A deterministic federate that saves and restores. It steps through logical time, and sends, retracts, registers,
 * deletes and passes a baton as its own generator says. What it receives feeds that generator, so that any difference
 * in a run spreads to every trace. */
#pragma once

#include "halyard.h"

enum { MOST_WALKERS = 5, WALK_STEPS = 24 };

/* All that a walker saves. */
struct walk {
    unsigned number, step, events;
    uint64_t trace; /* a digest of its time-stamped callbacks and grants */
    enum { TO_ACT, TO_ADVANCE, AWAITS_BATON, AWAITS_GRANT, ARRIVED } state;
    hy_instance own, baton;
    hy_retraction doubtful;
};

struct walker {
    hy_rti *rti;
    unsigned company; /* how many walk */
    hy_handle vehicle, car, speed, signal, text;
    struct walk walk;
    struct walk *disk; /* the saves of all, by number */
    enum { NO_DUTY, TO_SAVE, TO_RESTORE, AWAITS_OUTCOME } duty;
    unsigned saves, restores, set_up;
};

/* Joins the federation "walk", which is created if need be. A walker's name is a letter and its number. */
void walker_join(struct walker *self, const char *settings, const char *name);
/* Declares, and enables time management. It is not for a walker that will be restored instead. */
void walker_prepare(struct walker *self);
/* Does the next thing, or else takes one callback. */
void walker_work(struct walker *self);
