#include "tests/sim/scheduler.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/map.h"
#include "base/memory.h"
#include "tests/sim/stack.h"

struct event {
    uint64_t time, order;
    struct place *place;
    event_run *run; /* NULL once cancelled */
    void *context;
};

struct fiber {
    struct place *place;
    struct stack *stack;
    void (*run)(void *context);
    void *context;
    struct event *alarm;
    bool blocked, finished;
    struct fiber *joiner;
};

static struct {
    uint64_t seed, random, now, order, digest;
    struct vector events; /* a heap */
    bool is_logging;
    struct map places;
    struct fiber main, *current;
} sim;

uint64_t sim_now(void)
{
    return sim.now;
}

uint64_t sim_digest(void)
{
    return sim.digest;
}

/* SplitMix64 */
uint64_t sim_random(uint64_t bound)
{
    uint64_t bits = sim.random += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    bits ^= bits >> 31;
    return bound ? bits % bound : bits;
}

bool sim_chance(unsigned percent)
{
    return sim_random(100) < percent;
}

void sim_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "seed %" PRIu64 " failed at %.6f s: ", sim.seed, (double)sim.now / SIM_SECOND);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

void sim_log(const char *who, const char *format, ...)
{
    if (!sim.is_logging)
        return;
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%10.6f %-8s ", (double)sim.now / SIM_SECOND, who);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

static bool is_before(const struct event *a, const struct event *b)
{
    return a->time != b->time ? a->time < b->time : a->order < b->order;
}

static void push(struct event *event)
{
    size_t at = sim.events.count;
    vector_push(&sim.events, event);
    for (; at && is_before(event, sim.events.items[(at - 1) / 2]); at = (at - 1) / 2)
        sim.events.items[at] = sim.events.items[(at - 1) / 2];
    sim.events.items[at] = event;
}

static struct event *pop(void)
{
    void **events = sim.events.items;
    struct event *first = events[0], *last = events[--sim.events.count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < sim.events.count; at = child) {
        child += child + 1 < sim.events.count && is_before(events[child + 1], events[child]);
        if (!is_before(events[child], last))
            break;
        events[at] = events[child];
    }
    events[at] = last;
    return first;
}

struct event *sim_at(uint64_t time, struct place *place, event_run *run, void *context)
{
    struct event *event = memory_new(sizeof *event);
    *event = (struct event){time < sim.now ? sim.now : time, ++sim.order, place, run, context};
    push(event);
    return event;
}

void sim_cancel(struct event *event)
{
    if (event)
        event->run = NULL;
}

static void run_next(void)
{
    if (!sim.events.count)
        sim_fail("the test waits, and nothing is left to happen");
    struct event *event = pop();
    if (event->run && event->time > sim.now)
        sim.now = event->time;
    if (event->run && event->place && event->place->paused) {
        vector_push(&event->place->parked, event);
        return;
    }
    if (event->run) {
        sim.digest = sim.digest * 1000003 + (sim.now ^ event->order << 32);
        event->run(event->context, true);
    }
    free(event);
}

struct place *sim_place(const char *name)
{
    struct place *place = map_get_text(&sim.places, name);
    if (place)
        return place;
    place = memory_new(sizeof *place);
    snprintf(place->name, sizeof place->name, "%s", name);
    place->index = (unsigned)map_count(&sim.places);
    map_put_text(&sim.places, name, place);
    return place;
}

void sim_pause(struct place *place)
{
    place->paused = true;
}

void sim_resume(struct place *place)
{
    place->paused = false;
    VECTOR_EACH (struct event, event, &place->parked)
        push(event);
    vector_free(&place->parked, NULL);
}

static void on_alarm(void *context, bool happens)
{
    struct fiber *fiber = context;
    if (!happens)
        return;
    fiber->alarm = NULL;
    fiber->blocked = false;
    if (fiber == &sim.main)
        return;
    sim.current = fiber;
    stack_enter(fiber->stack);
    sim.current = &sim.main;
}

static void set_alarm(struct fiber *fiber, uint64_t time)
{
    sim_cancel(fiber->alarm);
    fiber->alarm = time == SIM_NEVER ? NULL : sim_at(time, fiber == &sim.main ? NULL : fiber->place, on_alarm, fiber);
}

void fiber_wake(struct fiber *fiber)
{
    if (fiber->blocked && (!fiber->alarm || fiber->alarm->time > sim.now))
        set_alarm(fiber, sim.now);
}

void fiber_block(uint64_t deadline)
{
    struct fiber *fiber = sim.current;
    fiber->blocked = true;
    set_alarm(fiber, deadline);
    if (fiber != &sim.main)
        stack_leave(fiber->stack);
    while (fiber->blocked)
        run_next();
}

void sim_sleep(uint64_t duration)
{
    uint64_t end = sim.now + duration;
    do
        fiber_block(end);
    while (sim.now < end);
}

static void run_fiber(void *context)
{
    struct fiber *fiber = context;
    fiber->run(fiber->context);
    fiber->finished = true;
    if (fiber->joiner)
        fiber_wake(fiber->joiner);
}

struct fiber *fiber_start(struct place *place, void (*run)(void *context), void *context)
{
    struct fiber *fiber = memory_new(sizeof *fiber);
    *fiber = (struct fiber){place, stack_new(run_fiber, fiber), run, context, .blocked = true};
    set_alarm(fiber, sim.now);
    return fiber;
}

void fiber_join(struct fiber *fiber)
{
    fiber->joiner = sim.current;
    while (!fiber->finished)
        fiber_block(SIM_NEVER);
    stack_free(fiber->stack);
    free(fiber);
}

struct fiber *fiber_current(void)
{
    return sim.current;
}

struct place *fiber_place(const struct fiber *fiber)
{
    return fiber->place;
}

void scheduler_begin(uint64_t seed)
{
    memset(&sim, 0, sizeof sim);
    sim.seed = sim.random = seed;
    sim.is_logging = getenv("SIM_LOG");
    sim.main.place = sim_place("test");
    sim.current = &sim.main;
}

void scheduler_end(void)
{
    MAP_EACH (struct place, place, &sim.places)
        sim_resume(place);
    while (sim.events.count) {
        struct event *event = pop();
        if (event->run)
            event->run(event->context, false);
        free(event);
    }
    vector_free(&sim.events, NULL);
    map_free(&sim.places, free);
}
