#include "tests/simulated/firewalls.h"

static void move_walls(const struct firewalls *firewalls)
{
    for (unsigned from = 0; from < firewalls->sites; from++) {
        for (unsigned to = 0; to < firewalls->sites; to++) {
            enum wall wall = sim_chance(50) ? WALL_DROPS : WALL_REFUSES;
            network_set_wall(sim_local(from)->place, sim_local(to)->place, sim_chance(20) ? WALL_NONE : wall);
        }
    }
}

static void kill_a_relay(const struct firewalls *firewalls)
{
    struct host *relay = sim_local(firewalls->sites + (unsigned)sim_random(FIREWALL_RELAYS));
    machine_kill(relay);
    sim_sleep(sim_random(2 * SIM_SECOND));
    machine_restart(relay);
}

static void break_a_way(const struct firewalls *firewalls, uint64_t silence)
{
    struct place *site = sim_local((unsigned)sim_random(firewalls->sites))->place;
    struct place *other = sim_local((unsigned)sim_random(firewalls->sites + FIREWALL_RELAYS))->place;
    network_cut(site, other, true);
    sim_sleep(silence);
    network_cut(site, other, false);
    if (sim_chance(50))
        network_reset(site, other);
}

static void run(void *context)
{
    struct firewalls *firewalls = context;
    for (uint64_t seen = 0; sim_sleep(sim_random(10 * SIM_MS)), !firewalls->stopping;) {
        if (seen == *firewalls->progress)
            continue;
        uint64_t choice = sim_random(100);
        if (choice < 30)
            kill_a_relay(firewalls);
        else if (choice < 85)
            break_a_way(firewalls, sim_random(choice < 40 ? 10 * SIM_SECOND : 20 * SIM_MS));
        else
            move_walls(firewalls);
        seen = *firewalls->progress;
    }
}

void firewalls_start(struct firewalls *firewalls)
{
    move_walls(firewalls);
    firewalls->fiber = fiber_start(sim_place("firewalls"), run, firewalls);
}

void firewalls_stop(struct firewalls *firewalls)
{
    firewalls->stopping = true;
    fiber_join(firewalls->fiber);
}
