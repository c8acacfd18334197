/* Real threads that pass one baton, so that the sanitizers understand them. */
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

#include "base/vector.h"
#include "tests/unit/lrc_fake/fake.h"

struct platform_thread {
    pthread_t id;
    sem_t baton;
    void (*run)(void *context);
    void *context;
    const void *awaits; /* whoever signals this makes it runnable */
    bool awaits_pipe, has_returned;
    uint64_t deadline; /* 0 while runnable */
};

struct platform_monitor {
    bool is_locked;
};

struct platform_waiter {
    bool is_woken;
};

static uint64_t now = SECOND;
static struct platform_thread first, *running = &first;
static struct vector others;

static uint64_t start_time(const struct platform_thread *thread)
{
    return thread->deadline < now || (thread->awaits_pipe && fake_pipe_is_ready()) ? now : thread->deadline;
}

static void pass_baton(void)
{
    struct platform_thread *next = &first;
    VECTOR_EACH (struct platform_thread, thread, &others)
        if (start_time(thread) < start_time(next) || (start_time(thread) == start_time(next) && next == running))
            next = thread;
    if (start_time(next) == NO_DEADLINE)
        abort(); /* a deadlock */
    now = start_time(next);
    running = next;
    sem_post(&next->baton);
}

static void block(const void *awaits, bool awaits_pipe, uint64_t deadline)
{
    struct platform_thread *self = running;
    self->awaits = awaits;
    self->awaits_pipe = awaits_pipe;
    self->deadline = deadline;
    pass_baton();
    sem_wait(&self->baton);
    self->awaits = NULL;
    self->awaits_pipe = false;
}

static void signal_all(const void *awaited)
{
    if (first.awaits == awaited)
        first.deadline = 0;
    VECTOR_EACH (struct platform_thread, thread, &others)
        if (thread->awaits == awaited)
            thread->deadline = 0;
}

__attribute__((constructor)) static void start_first(void)
{
    sem_init(&first.baton, 0, 0);
}

void fake_sleep(uint64_t microseconds)
{
    block(NULL, false, now + microseconds);
}

void fake_freeze(uint64_t microseconds)
{
    now += microseconds;
}

uint64_t platform_now(void)
{
    return now;
}

hy_status platform_random(void *data, size_t size)
{
    memset(data, 0x5a, size);
    return HY_OK;
}

static void *run_thread(void *argument)
{
    struct platform_thread *thread = argument;
    sem_wait(&thread->baton);
    thread->run(thread->context);
    thread->has_returned = true;
    thread->deadline = NO_DEADLINE;
    signal_all(thread);
    pass_baton();
    return NULL;
}

hy_status platform_thread_start(void (*run)(void *context), void *context, struct platform_thread **result)
{
    struct platform_thread *thread = *result = calloc(1, sizeof *thread);
    *thread = (struct platform_thread){.run = run, .context = context};
    sem_init(&thread->baton, 0, 0);
    fake.is_serving = true;
    vector_push(&others, thread);
    fake.is_serving = false;
    assert_int_equal(pthread_create(&thread->id, NULL, run_thread, thread), 0);
    return HY_OK;
}

void platform_thread_join(struct platform_thread *thread)
{
    while (!thread->has_returned)
        block(thread, false, NO_DEADLINE);
    pthread_join(thread->id, NULL);
    vector_remove(&others, thread);
    free(thread);
}

uintptr_t platform_thread_id(void)
{
    return (uintptr_t)running;
}

hy_status platform_monitor_new(struct platform_monitor **result)
{
    *result = calloc(1, sizeof **result);
    return HY_OK;
}

void platform_monitor_lock(struct platform_monitor *monitor)
{
    assert_false(monitor->is_locked);
    monitor->is_locked = true;
}

void platform_monitor_unlock(struct platform_monitor *monitor)
{
    assert_true(monitor->is_locked);
    monitor->is_locked = false;
}

void platform_monitor_wait(struct platform_monitor *monitor, uint64_t deadline)
{
    platform_monitor_unlock(monitor);
    block(monitor, false, deadline);
    platform_monitor_lock(monitor);
}

void platform_monitor_broadcast(struct platform_monitor *monitor)
{
    signal_all(monitor);
}

void platform_monitor_free(struct platform_monitor *monitor)
{
    free(monitor);
}

hy_status platform_waiter_new(bool is_eager, struct platform_waiter **result)
{
    (void)is_eager;
    *result = calloc(1, sizeof **result);
    return HY_OK;
}

bool platform_waiter_wait(struct platform_waiter *waiter, int descriptor, short events, uint64_t deadline)
{
    (void)events;
    if (!waiter->is_woken)
        block(waiter, descriptor >= 0, deadline);
    waiter->is_woken = false;
    fake.wakes += running != &first;
    return descriptor >= 0 && fake_pipe_is_ready();
}

void platform_waiter_wake(struct platform_waiter *waiter)
{
    waiter->is_woken = true;
    signal_all(waiter);
}

void platform_waiter_free(struct platform_waiter *waiter)
{
    free(waiter);
}
