/* A world for each seed. The seed also picks how many Local Services there are and how regions are matched: any 48
 * seeds in a row have every combination. In every fourth world the Local Services keep crashing, which nobody may
 * notice. */
#include "tests/behaviour/world.h"

#include <inttypes.h>
#include <stdio.h>

#include "hla/settings.h"
#include "tests/sim/sim.h"

enum { SEEDS = 4 };

static unsigned local_services;
static char matching[48];

static void pick_matching(uint64_t seed)
{
    size_t count = 1;
    while (settings_matchers[count])
        count++;
    snprintf(matching, sizeof matching, "ddm=%s;ddm.mode=%s", settings_matchers[seed / 2 % count],
             seed % 2 ? "distributed" : "central");
}

unsigned world_count(void)
{
    struct seeds seeds = sim_seeds(SEEDS);
    return seeds.last - seeds.first + 1;
}

const char *world_start(unsigned world)
{
    static char name[112];
    uint64_t seed = sim_seeds(SEEDS).first + world;
    local_services = 1U << seed % 3;
    pick_matching(seed);
    sim_begin((struct sim_plan){seed, local_services, 0, FAIR_WEATHER, seed % 4 == 0});
    snprintf(name, sizeof name, "seed %" PRIu64 ", Local Services: %u, %s%s", seed, local_services, matching,
             sim_has_crashes() ? ", with crashes" : "");
    return name;
}

const char *world_settings(unsigned federate)
{
    return sim_settings(federate % local_services);
}

unsigned world_local_services(void)
{
    return local_services;
}

const char *world_matching(void)
{
    return matching;
}

bool world_stop(void)
{
    sim_end();
    return true;
}
