/* Random federations of surveyors, checked against the oracle of truth.h. The seed alone decides what they do; all else
 * in a plan must make no difference to what they are told. The simulator's own seed, which sim_fail prints, is 100
 * times the seed plus the variant. */
#pragma once

#include "tests/simulated/surveyor.h"

enum trouble { NO_TROUBLE, ANY_MISCHIEF, DDMS_CRASHES, LOCAL_CRASHES, KINDS_OF_TROUBLE };

struct survey_plan {
    uint64_t seed;
    unsigned variant; /* from 0 to survey_variants() - 1: a matcher and a mode */
    enum trouble trouble;
    enum sabotage sabotage;
};

struct survey_outcome {
    struct tally tally;
    unsigned transfers, resignations, restores_in_place, restores_elsewhere;
    char complaint[256]; /* the oracle's first, which ends the run; empty if it has none */
};

unsigned survey_variants(void);

/* The surveyors take turns, so every callback can be foretold. They also hand over attributes, resign and join late,
 * and save and restore. A restore into a new execution picks another variant and placement. */
struct survey_outcome survey_in_turns(struct survey_plan plan);

/* The surveyors run at once, under a random time algorithm. They change routing in one step, and send in the next. */
struct survey_outcome survey_in_steps(struct survey_plan plan);
