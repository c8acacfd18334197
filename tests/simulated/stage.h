/* For a simulated test that follows a script: three federates, each at a Local Service of its own. */
#pragma once

#include "tests/sim/sim.h"
#include "tests/support/probe.h"

#define FEDERATION "stage"

/* Longer than anything that a script does without using the slow way, and well within a lease. */
#define SLOW (500 * SIM_MS)

struct stage {
    struct probe *ann, *bob, *cid; /* at local0, local1 and local2; a script that closes one sets it to NULL */
};

/* Runs the script under many seeds. There is a fourth Local Service, local3, that nobody uses yet. */
void stage_play(void (*script)(struct stage *stage));

/* The same under each time algorithm, with fewer seeds. */
void stage_play_under_each_algorithm(void (*script)(struct stage *stage));

/* The same with distributed matching, exact and by a grid; with central matching; and with both. */
void stage_play_distributed(void (*script)(struct stage *stage));
void stage_play_central(void (*script)(struct stage *stage));
void stage_play_in_each_mode(void (*script)(struct stage *stage));

/* Slows the way from one machine to another. */
void slow_down(const char *from, const char *to);

/* These define a cmocka test from a script. */
#define STAGED_BY(play, name)                       \
    static void name##_script(struct stage *stage); \
    static void name(void **state)                  \
    {                                               \
        (void)state;                                \
        play(name##_script);                        \
    }                                               \
    static void name##_script(struct stage *stage)
#define STAGED(name) STAGED_BY(stage_play, name)
#define TIMED(name) STAGED_BY(stage_play_under_each_algorithm, name)
