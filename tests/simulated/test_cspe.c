/* The CSPE example's federates on fibers, held to its run on one event list. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "examples/cspe/driver.h"
#include "examples/cspe/single.h"
#include "tests/sim/sim.h"
#include "tests/support/probe.h"

#define PATIENCE (600 * SIM_SECOND)

static const char *const algorithms[] = {"adaptive", "async", "sync", "hybrid", "pull", "central"};

struct run {
    struct federation federation;
    struct trace traces[STATIONS];
    char settings[STATIONS][160];
    struct event *watchdog;
};

static void keep_entries(struct trace traces[STATIONS])
{
    for (int i = 0; i < STATIONS; i++)
        traces[i] = (struct trace){.keeps_entries = true};
}

/* Frees the traces; the caller frees the text. */
static char *text_of(struct trace traces[STATIONS])
{
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    assert_non_null(file);
    traces_print(traces, file);
    assert_int_equal(fclose(file), 0);
    for (int i = 0; i < STATIONS; i++)
        trace_free(&traces[i]);
    return text;
}

static char *single_trace(struct plant plant)
{
    struct trace traces[STATIONS];
    keep_entries(traces);
    single_run(&plant, traces);
    return text_of(traces);
}

static void on_stall(void *context, bool happens)
{
    (void)context;
    if (happens)
        sim_fail("the federation has stalled");
}

/* The run's plant, mode and lookahead are set. */
static void run_open(struct run *run, uint64_t seed, const char *algorithm, unsigned local_services)
{
    static const struct weather weathers[] = {{100, 400, 5 * SIM_MS}, {50, 3 * SIM_MS, 30 * SIM_MS}, {200, 0, 0}};
    struct federation *federation = &run->federation;
    sim_begin((struct sim_plan){seed, local_services, 0, weathers[seed % COUNT_OF(weathers)]});
    run->watchdog = sim_at(sim_now() + PATIENCE, NULL, on_stall, NULL);
    for (unsigned i = 0; i < STATIONS; i++) {
        snprintf(run->settings[i], sizeof run->settings[i], "%s;tm=%s", sim_settings(i % local_services), algorithm);
        federation->settings[i] = run->settings[i];
    }
    keep_entries(run->traces);
    federation->name = "CSPE";
    federation->traces = run->traces;
    if (!federation_open(federation))
        sim_fail("%s", federation->reason);
    assert_string_equal(federation->algorithm, algorithm);
}

static void drive(void *federate)
{
    driver_run(federate);
}

/* Runs the federates that are still joined to their end. Returns whether all went well. */
static bool run_finish(struct run *run)
{
    struct federation *federation = &run->federation;
    struct fiber *fibers[STATIONS] = {0};
    for (int i = 0; i < STATIONS; i++)
        if (federation->federates[i].is_joined)
            fibers[i] = fiber_start(sim_place((char[]){station_letter(i), 0}), drive, &federation->federates[i]);
    for (int i = 0; i < STATIONS; i++)
        if (fibers[i])
            fiber_join(fibers[i]);
    bool has_succeeded = federation_close(federation);
    sim_cancel(run->watchdog);
    sim_end();
    return has_succeeded;
}

static void run_finish_and_compare(struct run *run)
{
    if (!run_finish(run))
        sim_fail("%s", run->federation.reason);
    char *expected = single_trace(run->federation.plant), *actual = text_of(run->traces);
    if (strcmp(actual, expected) != 0)
        sim_fail("the federation's trace is\n%s\nbut the single run's is\n%s", actual, expected);
    free(expected);
    free(actual);
}

static int take_digit(uint64_t *number, uint64_t base)
{
    int digit = (int)(*number % base);
    *number /= base;
    return digit;
}

/* The seeds count through every topology, mode, algorithm and lookahead from 2 to 10. The sizes turn with periods of
 * their own, which share no factor with those or with each other. */
static void every_trace_equals_the_single_run(void **state)
{
    (void)state;
    static const int machine_counts[] = {1, 2, 3, 1, 2, 5, 1, 10, 2, 1, 3, 5, 20};
    static const unsigned local_services[] = {1, 2, 3, 6, 1, 4, 2};
    struct seeds seeds = sim_seeds(COUNT_OF(algorithms) * TOPOLOGIES * MODES * 9);
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        uint64_t digits = seed;
        struct run run = {0};
        struct federation *federation = &run.federation;
        federation->lookahead = 2 + take_digit(&digits, 9);
        federation->mode = (enum mode)take_digit(&digits, MODES);
        federation->plant = (struct plant){(enum topology)take_digit(&digits, TOPOLOGIES), STATIONS,
                                           machine_counts[seed % COUNT_OF(machine_counts)], 1 + (int)(seed % 11)};
        const char *algorithm = algorithms[take_digit(&digits, COUNT_OF(algorithms))];
        run_open(&run, seed, algorithm, local_services[seed % COUNT_OF(local_services)]);
        run_finish_and_compare(&run);
    }
}

static void the_pipeline_ends_when_the_formula_says(void **state)
{
    (void)state;
    static const int machine_counts[] = {1, 2, 5, 10, 20};
    static const int entity_counts[] = {1, 10, 100, 250, 500, 1000};
    for (size_t m = 0; m < COUNT_OF(machine_counts); m++)
        for (size_t n = 0; n < COUNT_OF(entity_counts); n++) {
            struct trace traces[STATIONS] = {0};
            single_run(&(struct plant){PIPELINE, STATIONS, machine_counts[m], entity_counts[n]}, traces);
            assert_int_equal(traces[STATIONS - 1].end, 10 * (entity_counts[n] - 1) + 60 * machine_counts[m]);
        }
}

static void expect_lines(struct plant plant, const char *lines)
{
    char *text = single_trace(plant);
    if (!strstr(text, lines))
        fail_msg("the trace lacks\n%s\nIt is\n%s", lines, text);
    free(text);
}

/* Both runs take their routes from the plant, so these lines are worked out from its rules. */
static void entities_take_the_routes_of_their_topology(void **state)
{
    (void)state;
    expect_lines((struct plant){FEEDBACK, STATIONS, 1, 4}, "30 A finishes A3 on machine 1\n"
                                                           "30 A creates A4\n"
                                                           "30 A receives returned A2 from B\n"
                                                           "30 B finishes A2 on machine 1\n"
                                                           "30 B receives A3 from A\n"
                                                           "30 C finishes A1 on machine 1\n"
                                                           "30 C receives A2 from B\n"
                                                           "30 D receives A1 from C\n"
                                                           "40 A finishes A4 on machine 1\n"
                                                           "40 B finishes A3 on machine 1\n");
    expect_lines((struct plant){CLIENT_SERVER, STATIONS, 1, 10}, "\n80 B finishes B8 on machine 1\n"
                                                                 "80 B creates B9\n"
                                                                 "80 B receives returned B2 from F\n");
    expect_lines((struct plant){CLIENT_SERVER, STATIONS, 1, 10}, "\n510 F finishes B10 on machine 1\n");
    expect_lines((struct plant){INTERCONNECTED, STATIONS, 1, 6}, "\n10 A finishes A1 on machine 1\n"
                                                                 "10 A creates A2\n"
                                                                 "10 A receives F1 from F\n");
    expect_lines((struct plant){INTERCONNECTED, STATIONS, 1, 6}, "\n20 A receives E2 from E\n");
}

static void expect_horizons(struct federation *federation, int64_t expected)
{
    sim_sleep(SIM_SECOND); /* for news to reach every Local Service */
    for (int i = 0; i < federation->plant.stations; i++) {
        int64_t horizon;
        assert_true(driver_find_horizon(&federation->federates[i], &horizon));
        assert_int_equal(horizon, expected);
    }
}

/* Section 6.3.2 of the CSPE thesis: three federates of one machine each, in a feedback loop. */
static void walk_through(enum mode mode, unsigned local_services)
{
    struct run run = {{.plant = {FEEDBACK, 3, 1, 4}, mode, SERVICE_TIME}};
    struct federate *a = run.federation.federates, *b = a + 1, *c = a + 2;
    run_open(&run, 1, "adaptive", local_services);

    expect_horizons(&run.federation, 10);
    assert_true(driver_advance(a, 10) && driver_advance(b, 10) && driver_advance(c, 10));
    assert_int_equal(a->emulator.created, 2); /* and it has sent both, stamped 10 and 20 */

    assert_true(driver_take_grant(a) && driver_take_grant(b) && driver_take_grant(c));
    assert_true(a->granted == 10 && b->granted == 10 && c->granted == 10);
    assert_int_equal(run.traces[1].count, 1); /* the second entity is still queued */
    assert_int_equal(run.traces[1].entries[0].entity.number, 1);
    assert_int_equal(run.traces[2].count, 0);

    expect_horizons(&run.federation, 20);
    run_finish_and_compare(&run);
}

static void the_walk_through_goes_as_the_thesis_tells(void **state)
{
    (void)state;
    for (unsigned local_services = 1; local_services <= 3; local_services++) {
        walk_through(TIME_ADVANCE, local_services);
        walk_through(NEXT_MESSAGE, local_services);
    }
}

static uint64_t cycles_of_the_sink(enum mode mode, int lookahead)
{
    struct run run = {{.plant = {PIPELINE, STATIONS, 20, 1}, mode, lookahead}};
    run_open(&run, 1, "adaptive", 2);
    run_finish_and_compare(&run);
    return run.federation.federates[STATIONS - 1].cycles;
}

static void the_hybrid_skips_idle_stretches(void **state)
{
    (void)state;
    assert_in_range(cycles_of_the_sink(HYBRID, 2), 2, 22); /* the wait, and at most one for each of 21 events */
    assert_true(cycles_of_the_sink(TIME_ADVANCE, 2) > 100);
}

static void a_federate_whose_supplier_leaves_says_so(void **state)
{
    (void)state;
    for (int mode = 0; mode < MODES; mode++) {
        struct run run = {{.plant = {PIPELINE, 2, 1, 4}, (enum mode)mode, SERVICE_TIME}};
        run_open(&run, 1, "adaptive", 2);
        assert_true(federate_resign(&run.federation.federates[0]));
        assert_false(run_finish(&run));
        assert_string_equal(run.federation.reason,
                            "federate B: it is short of its quota, and no more entities can come");
        free(text_of(run.traces));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pipeline_ends_when_the_formula_says),
        cmocka_unit_test(entities_take_the_routes_of_their_topology),
        cmocka_unit_test(the_walk_through_goes_as_the_thesis_tells),
        cmocka_unit_test(the_hybrid_skips_idle_stretches),
        cmocka_unit_test(a_federate_whose_supplier_leaves_says_so),
        cmocka_unit_test(every_trace_equals_the_single_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
