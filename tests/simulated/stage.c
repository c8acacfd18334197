#include "tests/simulated/stage.h"

enum { SEEDS = 25, LEASE_MS = 20000 };

void slow_down(const char *from, const char *to)
{
    network_set_delay(sim_place(from), sim_place(to), SLOW);
}

static void close_if_open(struct probe *probe)
{
    if (probe)
        probe_close(probe);
}

void stage_play(void (*script)(struct stage *stage))
{
    struct seeds seeds = sim_seeds(SEEDS);
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        sim_begin((struct sim_plan){seed, 4, LEASE_MS, FAIR_WEATHER});
        struct stage stage;
        stage.ann = probe_join(sim_settings(0), FEDERATION, "ann");
        stage.bob = probe_join(sim_settings(1), FEDERATION, "bob");
        stage.cid = probe_join(sim_settings(2), FEDERATION, "cid");
        script(&stage);
        close_if_open(stage.ann);
        close_if_open(stage.bob);
        close_if_open(stage.cid);
        sim_end();
    }
}
