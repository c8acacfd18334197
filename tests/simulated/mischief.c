#include "tests/simulated/mischief.h"

#include "base/memory.h"

static struct host *any_manager(void)
{
    static const char *const names[] = {"index", "fms", "dms", "ooms", "tms", "ddms"};
    return machine_named(names[sim_random(COUNT_OF(names))]);
}

static struct host *any_local(const struct mischief *mischief)
{
    return sim_local((unsigned)sim_random(mischief->local_services));
}

static struct host *any_machine(const struct mischief *mischief)
{
    return sim_chance(50) ? any_manager() : any_local(mischief);
}

static void cut(const struct mischief *mischief)
{
    struct place *a = any_local(mischief)->place, *b = any_machine(mischief)->place;
    network_cut(a, b, true);
    sim_sleep(sim_random(mischief->duration));
    network_cut(a, b, false);
    if (sim_chance(80))
        network_reset(a, b);
}

static void freeze(const struct mischief *mischief)
{
    struct place *place = any_machine(mischief)->place;
    sim_pause(place);
    sim_sleep(sim_random(mischief->duration));
    sim_resume(place);
}

static void crash(const struct mischief *mischief)
{
    struct host *host = any_manager();
    machine_kill(host);
    sim_sleep(sim_random(mischief->duration));
    machine_restart(host);
}

static void run(void *context)
{
    struct mischief *mischief = context;
    for (; sim_sleep(sim_random(mischief->interval)), !mischief->stopping; mischief->done++) {
        uint64_t choice = sim_random(100);
        if (choice < 45)
            network_reset_one();
        else if (choice < 50 && !mischief->spares_the_network)
            cut(mischief);
        else if (choice < 65)
            freeze(mischief);
        else
            crash(mischief);
    }
}

void mischief_start(struct mischief *mischief)
{
    mischief->fiber = fiber_start(sim_place("mischief"), run, mischief);
}

void mischief_stop(struct mischief *mischief)
{
    mischief->stopping = true;
    fiber_join(mischief->fiber);
}
