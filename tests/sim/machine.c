#include "tests/sim/machine.h"

#include <stdio.h>

#include "base/map.h"
#include "base/memory.h"
#include "base/status.h"
#include "services/services.h"

enum { LONGEST_TURN = 20, LONGEST_CRASH = 2 * SIM_MS };

struct output {
    event_run *run;
    void *context;
};

struct timer {
    struct host *host;
    void (*fire)(void *context);
    void *context;
    struct event *event;
};

static struct map machines;

struct host *machine_named(const char *name)
{
    return map_get_text(&machines, name);
}

struct place *machine_place(const char *url)
{
    char name[24];
    return sim_place(sscanf(url, "http://%23[^/]", name) == 1 ? name : "nowhere");
}

static void release_output(struct host *host, bool happens)
{
    struct vector outputs = host->output;
    host->output = (struct vector){0};
    VECTOR_EACH (struct output, output, &outputs)
        output->run(output->context, happens);
    vector_free(&outputs, free);
}

static void stop_being_busy(struct host *host)
{
    if (host->busy)
        sim_resume(host->place);
    host->busy = false;
}

static void come_back(void *context, bool happens)
{
    struct host *host = context;
    if (happens && !host->service)
        machine_restart(host);
}

static bool crashes(struct host *host)
{
    if (!host->crash_odds || sim_random(2 * (uint64_t)host->crash_odds))
        return false;
    sim_log(host->place->name, "crashes");
    host->crashes++;
    machine_kill(host);
    sim_at(sim_now() + sim_random(LONGEST_CRASH), host->place, come_back, host);
    return true;
}

static void end_turn(void *context, bool happens)
{
    struct host *host = context;
    if (!happens)
        return;
    stop_being_busy(host);
    if (host->class->settle)
        host->class->settle(host->service);
    host->turn_end = NULL;
    if (crashes(host))
        return;
    if (store_commit(host->store))
        sim_fail("%s cannot commit: %s", host->place->name, status_text());
    if (!crashes(host))
        release_output(host, true);
}

/* A turn lasts a moment, so that some take in several inputs, and some are cut short by a kill. */
void machine_stir(struct host *host)
{
    if (!host->turn_end)
        host->turn_end = sim_at(sim_now() + sim_random(LONGEST_TURN), host->place, end_turn, host);
}

void machine_charge(struct host *host, size_t inputs)
{
    if (!host->cost || !inputs) {
        machine_stir(host);
        return;
    }
    host->busy = true;
    sim_pause(host->place);
    sim_cancel(host->turn_end);
    host->turn_end = sim_at(sim_now() + inputs * host->cost, NULL, end_turn, host);
}

void machine_output(struct host *host, event_run *run, void *context)
{
    struct output *output = memory_new(sizeof *output);
    *output = (struct output){run, context};
    vector_push(&host->output, output);
}

void machine_restart(struct host *host)
{
    host->done = false;
    host->options.has_data = true;
    host->options.limits = limits_complete(host->options.limits);
    if (!host->service && host->class->start(host, &host->options, &host->service))
        sim_fail("%s does not start: %s", host->place->name, status_text());
    machine_stir(host);
}

static struct host *machine_new(const char *name, struct service_options options)
{
    static const struct service_class *const classes[] = {&index_service, &fms_service,  &dms_service,  &ooms_service,
                                                          &tms_service,   &ddms_service, &local_service};
    struct host *host = memory_new(sizeof *host);
    *host = (struct host){sim_place(name), .options = options};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (!strncmp(name, classes[i]->contract->role, strlen(classes[i]->contract->role)))
            host->class = classes[i];
    if (!host->class || store_open(NULL, host->class->contract->role, &host->store))
        sim_fail("cannot make the machine %s", name);
    snprintf(host->url, sizeof host->url, "http://%s/%s", name, host->class->contract->role);
    map_put_text(&machines, name, host);
    return host;
}

struct host *machine_start(const char *name, struct service_options options)
{
    struct host *host = machine_new(name, options);
    machine_restart(host);
    return host;
}

struct host *machine_fail_over(struct host *host, const char *name)
{
    struct host *standby = machine_new(name, host->options);
    struct store *empty = standby->store;
    machine_kill(host);
    standby->store = host->store;
    host->store = empty;
    machine_restart(standby);
    return standby;
}

/* `stop` runs only to free the memory: nothing that it does is kept or heard. */
void machine_kill(struct host *host)
{
    if (!host->service)
        return;
    host->class->stop(host->service);
    host->service = NULL;
    spill_free(host->spill);
    host->spill = NULL;
    stop_being_busy(host);
    sim_cancel(host->turn_end);
    host->turn_end = NULL;
    store_roll_back(host->store);
    release_output(host, false);
}

void machine_terminate(struct host *host)
{
    host->class->leave(host->service);
    machine_stir(host);
    for (uint64_t end = sim_now() + SIM_SECOND; (!host->done || host->turn_end) && sim_now() < end;)
        sim_sleep(SIM_MS);
    machine_kill(host);
}

void machines_begin(void)
{
    machines = (struct map){0};
}

void machines_free(void)
{
    MAP_EACH (struct host, host, &machines) {
        machine_kill(host);
        store_close(host->store);
        vector_free(&host->log, free);
    }
    map_free(&machines, free);
}

const char *host_url(const struct host *host)
{
    return host->url;
}

struct store *host_store(struct host *host)
{
    return host->store;
}

struct spill *host_spill(struct host *host)
{
    if (!host->spill)
        host->spill = spill_new(NULL);
    return host->spill;
}

/* Simulated federates have no processes, so only their leases end. */
struct vigil *vigil_new(struct host *host, const char *process, void (*died)(void *context), void *context)
{
    (void)host, (void)process, (void)died, (void)context;
    return NULL;
}

bool vigil_can_see(const char *process)
{
    (void)process;
    return false;
}

void vigil_free(struct vigil *vigil)
{
    (void)vigil;
}

uint64_t host_now(const struct host *host)
{
    (void)host;
    return sim_now() / SIM_MS;
}

void host_random(struct host *host, void *data, size_t size)
{
    (void)host;
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)data)[i] = (uint8_t)sim_random(256);
}

/* An error means that a service got something that no correct peer sends. SIM_LOG=1 shows the rest. */
void host_log(struct host *host, enum log_level level, const char *format, ...)
{
    char text[STATUS_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (level == LOG_LEVEL_ERROR && !host->may_log_errors)
        sim_fail("%s logged an error: %s", host->place->name, text);
    sim_log(host->place->name, "%s", text);
    vector_push(&host->log, memory_text(text));
}

unsigned machine_count_log(const struct host *host, const char *words)
{
    unsigned count = 0;
    VECTOR_EACH (char, line, &host->log)
        count += strstr(line, words) != NULL;
    return count;
}

void host_done(struct host *host)
{
    host->done = true;
}

static void on_timer(void *context, bool happens)
{
    struct timer *timer = context;
    if (!happens)
        return;
    timer->event = NULL;
    machine_stir(timer->host);
    timer->fire(timer->context);
}

struct timer *timer_new(struct host *host, void (*fire)(void *context), void *context)
{
    struct timer *timer = memory_new(sizeof *timer);
    *timer = (struct timer){host, fire, context};
    return timer;
}

void timer_start(struct timer *timer, uint64_t delay_ms)
{
    sim_cancel(timer->event);
    timer->event = sim_at(sim_now() + delay_ms * SIM_MS, timer->host->place, on_timer, timer);
}

void timer_stop(struct timer *timer)
{
    sim_cancel(timer->event);
    timer->event = NULL;
}

void timer_free(struct timer *timer)
{
    if (timer)
        timer_stop(timer);
    free(timer);
}
