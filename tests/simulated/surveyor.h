/* A federate of survey.xml that writes its callbacks into the oracle's logbook. */
#pragma once

#include "tests/simulated/truth.h"

#define SURVEY "survey"

/* Ways in which a surveyor tells the RTI something slightly other than the oracle. */
enum sabotage { NO_SABOTAGE, WIDENS_RANGES, SKIPS_IN_COMMITS, IS_NEVER_PASSIVE };

enum signal { ACQUIRED, ANNOUNCED, SYNCHRONIZED, TOLD_TO_SAVE, SAVED, TOLD_TO_RESTORE, RESTORED, GIVEN_TIME, SIGNALS };

struct tally {
    uint64_t discoveries, advice, reflections, interactions, requests;
    uint64_t trace; /* of updates, interactions and requests, and how they were split, in any order */
};

/* The caller sets the first group of members. */
struct surveyor {
    int number;
    struct truth *truth;
    struct tally *tally;
    uint64_t dice;
    enum sabotage sabotage;
    /* It runs beside the others, so what it is told between two steps is not settled: it writes no lines for discovery
     * and advice. It stamps its messages, and subscribes to one object class only. */
    bool is_time_stepped;

    hy_rti *rti;
    hy_handle topics[TOPICS], attributes[ATTRIBUTES], dimensions[DIMENSIONS];
    struct view views[INSTANCES];
    unsigned signals[SIGNALS], messages_sent;
    int64_t now;
};

/* From 0 to bound - 1. A script draws on these dice alone, so that it is the same in any weather. */
unsigned dice_roll(uint64_t *dice, unsigned bound);

/* Connects and joins, and first creates the federation if need be. */
void surveyor_join(struct surveyor *self, const char *settings);
void surveyor_publish(struct surveyor *self);
/* Delivers callbacks until the signal has come, and takes it. */
void surveyor_await(struct surveyor *self, enum signal signal);
/* Delivers the callbacks that have arrived. */
void surveyor_listen(struct surveyor *self);
