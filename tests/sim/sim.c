#include "tests/sim/sim.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/memory.h"

static uint64_t lease_ms, seed;
static bool running, has_crashes;
static struct limits limits;

enum { TURNS_PER_CRASH = 60 };

/* A failed assertion leaves its test without a word about the seed. */
__attribute__((destructor)) static void report_unfinished_run(void)
{
    if (running)
        fprintf(stderr, "the run of seed %" PRIu64 " did not finish\n", seed);
}

struct service_options sim_options(void)
{
    static const size_t journal_bytes[] = {1, 500, 5000, 0, 100};
    return (struct service_options){"http://index/index", .lease_ms = lease_ms, limits,
                                    .journal_bytes =
                                        limits.queue_bytes ? 0 : journal_bytes[seed % COUNT_OF(journal_bytes)]};
}

struct host *sim_local(unsigned number)
{
    char name[24];
    snprintf(name, sizeof name, "local%u", number);
    return machine_named(name);
}

const char *sim_settings(unsigned local)
{
    static char settings[96];
    snprintf(settings, sizeof settings, "index=http://index;local=http://local%u;lease=%g%s", local,
             (double)lease_ms / 1000, has_crashes ? ";durable=true" : "");
    return settings;
}

bool sim_has_crashes(void)
{
    return has_crashes;
}

void sim_await_ready(struct host *host)
{
    while (!host->service || !host->class->is_ready(host->service))
        sim_sleep(SIM_MS);
}

void sim_begin(struct sim_plan plan)
{
    static const char *const roles[] = {"index", "fms", "dms", "ooms", "tms", "ddms"};
    memory_abort_on_exhaustion();
    unsetenv("HALYARD_SETTINGS");
    report_unfinished_run();
    running = true;
    seed = plan.seed;
    has_crashes = plan.has_crashes || getenv("SIM_CRASHES");
    limits = plan.limits;
    if (has_crashes && !limits.queue_bytes && seed / 4 % 2)
        limits.total_queue_bytes = 1;
    scheduler_begin(plan.seed);
    machines_begin();
    network_begin(plan.weather);
    lease_ms = plan.lease_ms ? plan.lease_ms : DEFAULT_LEASE_MS;

    struct vector started = {0};
    size_t count = COUNT_OF(roles) + plan.local_services, first = sim_random(count);
    for (size_t i = 0; i < count; i++) {
        size_t which = (first + i) % count;
        char local[32];
        snprintf(local, sizeof local, "local%zu", which - COUNT_OF(roles));
        vector_push(&started, machine_start(which < COUNT_OF(roles) ? roles[which] : local, sim_options()));
        sim_sleep(sim_random(SIM_MS));
    }
    VECTOR_EACH (struct host, host, &started)
        sim_await_ready(host);
    vector_free(&started, NULL);
    for (unsigned i = 0; has_crashes && i < plan.local_services; i++)
        sim_local(i)->crash_odds = TURNS_PER_CRASH;
}

void sim_end(void)
{
    machines_free();
    scheduler_end();
    network_end();
    running = false;
}

struct seeds sim_seeds(uint64_t count)
{
    const char *chosen = getenv("SIM_SEED");
    if (!chosen)
        return (struct seeds){1, count};
    char *rest;
    uint64_t first = strtoull(chosen, &rest, 10);
    return (struct seeds){first, *rest == '-' ? strtoull(rest + 1, NULL, 10) : first};
}
