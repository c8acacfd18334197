#include "tests/simulated/stage.h"

#include <stdio.h>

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

static void play(void (*script)(struct stage *stage), uint64_t seed_count, const char *key, const char *value)
{
    struct seeds seeds = sim_seeds(seed_count);
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        sim_begin((struct sim_plan){seed, 4, LEASE_MS, FAIR_WEATHER});
        sim_log("stage", "%s=%s", key, value);
        char settings[160];
        snprintf(settings, sizeof settings, "%s;%s=%s", sim_settings(0), key, value);
        struct stage stage;
        stage.ann = probe_join(settings, FEDERATION, "ann");
        stage.bob = probe_join(sim_settings(1), FEDERATION, "bob");
        stage.cid = probe_join(sim_settings(2), FEDERATION, "cid");
        script(&stage);
        close_if_open(stage.ann);
        close_if_open(stage.bob);
        close_if_open(stage.cid);
        sim_end();
    }
}

void stage_play(void (*script)(struct stage *stage))
{
    play(script, SEEDS, "tm", settings_time_algorithms[0]);
}

void stage_play_under_each_algorithm(void (*script)(struct stage *stage))
{
    for (const char *const *algorithm = settings_time_algorithms; *algorithm; algorithm++)
        play(script, SEEDS / 5, "tm", *algorithm);
}

void stage_play_distributed(void (*script)(struct stage *stage))
{
    play(script, SEEDS / 5, "ddm", "sort");
    play(script, SEEDS / 5, "ddm", "grid");
}

void stage_play_central(void (*script)(struct stage *stage))
{
    play(script, SEEDS / 5, "ddm.mode", "central");
}

void stage_play_in_each_mode(void (*script)(struct stage *stage))
{
    stage_play_distributed(script);
    stage_play_central(script);
}
