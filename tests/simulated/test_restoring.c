/* A deterministic run that is saved, continued, restored and continued again repeats the trace of one that is never
 * saved: under mischief, with timed and untimed saves, and under each time algorithm. */
#include <stdio.h>

#include "base/memory.h"
#include "hla/settings.h"
#include "tests/simulated/mischief.h"
#include "tests/simulated/walker.h"
#include "tests/support/probe.h"

enum { SEEDS = 48, LOCAL_SERVICES = 4, LEASE_MS = 60000 };

enum errand { JUST_WALK, SAVE_ON_THE_WAY, RESTORE_FIRST };

static struct party {
    uint64_t seed;
    unsigned count, walking;
    enum errand errand;
    struct walker walkers[MOST_WALKERS];
    struct walk disk[MOST_WALKERS], expected[MOST_WALKERS];
} party;

static const char *algorithm(void)
{
    size_t count = 0;
    while (settings_time_algorithms[count])
        count++;
    return settings_time_algorithms[sim_random(count)];
}

/* They join in a random rotation, so their handles differ from one execution to the next. */
static void gather(char letter)
{
    unsigned first = (unsigned)sim_random(party.count), spread = 1 + (unsigned)sim_random(LOCAL_SERVICES);
    for (unsigned i = 0; i < party.count; i++) {
        unsigned number = (first + i) % party.count;
        char settings[160], name[16];
        snprintf(settings, sizeof settings, "%s;tm=%s", sim_settings((unsigned)sim_random(spread)), algorithm());
        snprintf(name, sizeof name, "%c%u", letter, number);
        party.walkers[number] = (struct walker){
            .company = party.count, .walk = {number, .trace = party.seed * MOST_WALKERS + number}, .disk = party.disk};
        walker_join(&party.walkers[number], settings, name);
    }
}

static void prepare(void)
{
    for (unsigned i = 0; i < party.count; i++)
        walker_prepare(&party.walkers[i]);
}

static void disperse(void)
{
    for (unsigned i = 0; i < party.count; i++)
        must(hy_resign(party.walkers[i].rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    must(hy_destroy_federation(party.walkers[0].rti, "walk"));
    for (unsigned i = 0; i < party.count; i++)
        must(hy_close(party.walkers[i].rti));
}

#define WORK_UNTIL(self, condition)                                                    \
    for (uint64_t end = sim_now() + 900 * SIM_SECOND; !(condition); walker_work(self)) \
        if (sim_now() > end)                                                           \
    sim_fail("walker %u waits for ever for %s", (self)->walk.number, #condition)

static void request_save(struct walker *self)
{
    unsigned step = (unsigned)sim_random(WALK_STEPS - 6);
    hy_time later = {.type = HY_FLOAT64_TIME, .is_set = true, .as.float64 = step + 3 + (double)sim_random(8) / 4};
    WORK_UNTIL(self, self->walk.step >= step && self->walk.state == AWAITS_GRANT);
    must(hy_request_save(self->rti, "midway", party.seed % 2 ? later : HY_NO_TIME));
}

static void walk(void *context)
{
    struct walker *self = context;
    bool leads = self == party.walkers;
    self->saves = self->restores = 0;
    if (party.errand == SAVE_ON_THE_WAY && leads)
        request_save(self);
    if (party.errand == RESTORE_FIRST) {
        self->walk.state = ARRIVED;
        if (leads)
            must(hy_request_restore(self->rti, "midway"));
    }
    WORK_UNTIL(self, self->walk.state == ARRIVED && (party.errand == JUST_WALK || self->saves || self->restores));
    party.walking--;
    WORK_UNTIL(self, !party.walking);
}

static void walk_together(enum errand errand)
{
    struct mischief mischief = {LOCAL_SERVICES, 40 * SIM_MS, 20 * SIM_MS, .spares_the_network = true};
    struct fiber *fibers[MOST_WALKERS];
    unsigned count = party.walking = party.count;
    party.errand = errand;
    sim_log("party", "sets out, with errand %d", errand);
    mischief_start(&mischief);
    for (unsigned i = 0; i < count; i++) {
        char place[24];
        snprintf(place, sizeof place, "walker%u", i);
        fibers[i] = fiber_start(sim_place(place), walk, &party.walkers[i]);
    }
    for (unsigned i = 0; i < count; i++)
        fiber_join(fibers[i]);
    mischief_stop(&mischief);
}

static void check_traces(const char *when)
{
    for (const struct walker *walker = party.walkers; walker < party.walkers + party.count; walker++) {
        const struct walk *got = &walker->walk, *expected = &party.expected[got->number];
        if (got->trace != expected->trace || got->events != expected->events || !got->events)
            sim_fail("%s, walker %u had another trace: %u messages for %u", when, got->number, got->events,
                     expected->events);
    }
}

static void restart_everything(void)
{
    static const char *const names[] = {"index", "fms",    "dms",    "ooms",   "tms",
                                        "ddms",  "local0", "local1", "local2", "local3"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        machine_kill(machine_named(names[i]));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        machine_restart(machine_named(names[i]));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        sim_await_ready(machine_named(names[i]));
}

static void run(uint64_t seed)
{
    sim_begin((struct sim_plan){seed, LOCAL_SERVICES, LEASE_MS, FAIR_WEATHER, seed % 7 == 0});
    party = (struct party){seed, 2 + (unsigned)sim_random(MOST_WALKERS - 1)};
    gather('w');
    prepare();
    walk_together(JUST_WALK);
    for (unsigned i = 0; i < party.count; i++)
        party.expected[i] = party.walkers[i].walk;
    disperse();

    gather('w');
    prepare();
    walk_together(SAVE_ON_THE_WAY);
    check_traces("after the save");
    walk_together(RESTORE_FIRST);
    check_traces("after a restore into the same execution");
    disperse();

    restart_everything();
    bool keeps_names = sim_chance(50);
    gather(keeps_names ? 'w' : 'x');
    walk_together(RESTORE_FIRST);
    check_traces("after a restore into a new execution");
    for (unsigned i = 0; i < party.count && keeps_names; i++)
        assert_int_equal(party.walkers[i].walk.number, i);
    disperse();
    sim_end();
}

static void a_restored_run_repeats_its_trace(void **state)
{
    struct seeds seeds = sim_seeds(SEEDS);
    (void)state;
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++)
        run(seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_restored_run_repeats_its_trace)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
