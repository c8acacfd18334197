/* Virtual time for the simulator: one queue of events, and fibers that stand in for threads. Everything runs on one OS
 * thread and draws on one seeded generator, so a seed replays exactly.
 *
 * The test itself is the main fiber. Events run whenever it blocks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/vector.h"

#define SIM_MS UINT64_C(1000)
#define SIM_SECOND (1000 * SIM_MS)
#define SIM_NEVER UINT64_MAX

/* Somewhere that things run: a service, or a federate's process. While it is paused, its events wait. */
struct place {
    char name[24];
    unsigned index;
    bool paused;
    bool loses_answers; /* while set, calls whose answers are on their way from here are reset */
    struct vector parked;
};

void scheduler_begin(uint64_t seed);
/* Every fiber must have been joined. Events that are left are discarded. */
void scheduler_end(void);

/* Microseconds. */
uint64_t sim_now(void);
/* From 0 to bound - 1; any number if the bound is 0. */
uint64_t sim_random(uint64_t bound);
bool sim_chance(unsigned percent);
/* A digest of when each event ran, which two runs of a seed share. */
uint64_t sim_digest(void);

/* Reports the seed and the time, and aborts. For where cmocka's assertions cannot be used: on a fiber, or in an event.
 */
_Noreturn void sim_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints a line with the time, if SIM_LOG is set. */
void sim_log(const char *who, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The place with this name, made if need be. */
struct place *sim_place(const char *name);
void sim_pause(struct place *place);
void sim_resume(struct place *place);

/* `run` is called once: with `happens` at the time given, or without if the run ends first, to release the context.
 * Events of one time run in the order of scheduling. The place may be NULL. */
typedef void event_run(void *context, bool happens);
struct event *sim_at(uint64_t time, struct place *place, event_run *run, void *context);
/* `run` is not called at all. Cancelling NULL does nothing. */
void sim_cancel(struct event *event);

struct fiber *fiber_start(struct place *place, void (*run)(void *context), void *context);
void fiber_join(struct fiber *fiber);
struct fiber *fiber_current(void);
struct place *fiber_place(const struct fiber *fiber);
/* Blocks the current fiber until it is woken, or until the deadline. */
void fiber_block(uint64_t deadline);
void fiber_wake(struct fiber *fiber);
void sim_sleep(uint64_t duration);
