/* A world for each seed. The seed also picks how many Local Services there are. */
#include "tests/behaviour/world.h"

#include <inttypes.h>
#include <stdio.h>

#include "tests/sim/sim.h"

enum { SEEDS = 3 };

static unsigned local_services;

unsigned world_count(void)
{
    struct seeds seeds = sim_seeds(SEEDS);
    return seeds.last - seeds.first + 1;
}

const char *world_start(unsigned world)
{
    static char name[64];
    uint64_t seed = sim_seeds(SEEDS).first + world;
    local_services = 1U << seed % 3;
    sim_begin((struct sim_plan){seed, local_services, 0, FAIR_WEATHER});
    snprintf(name, sizeof name, "seed %" PRIu64 ", Local Services: %u", seed, local_services);
    return name;
}

const char *world_settings(unsigned federate)
{
    return sim_settings(federate % local_services);
}

bool world_stop(void)
{
    sim_end();
    return true;
}
