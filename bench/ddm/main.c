/* The matchers' experiments. It prints a JSON line for each point, with every matcher's figures, and fails if two
 * matchers give different answers. docs/matchers.md gives the method and the results. */
#include "base/memory.h"
#include "bench/bench.h"
#include "bench/ddm/workload.h"
#include "hla/settings.h"

enum { CELLS = 32, THESIS_LIMIT = 20000 };

static bool digests_differ(struct digest a, struct digest b)
{
    return a.pairs != b.pairs || a.sum != b.sum;
}

/* Adds the outcome's answers to those that earlier matchers agree on. */
static void check_answers(struct outcome *agreed, const struct outcome *outcome, const char *algorithm)
{
    bool differs = digests_differ(agreed->matches, outcome->matches);
    for (size_t i = 0; i < agreed->batches && i < outcome->batches; i++)
        differs |= digests_differ(agreed->changes[i], outcome->changes[i]);
    if (differs) {
        fprintf(stderr, "bench: the matcher %s gives other answers than those before it\n", algorithm);
        exit(1);
    }
    if (outcome->batches > agreed->batches)
        *agreed = *outcome;
}

static void set_figure(json_t *line, const char *figure, const char *algorithm, double value)
{
    if (!json_object_get(line, figure))
        json_object_set_new(line, figure, json_object());
    line_set(json_object_get(line, figure), algorithm, value);
}

static double get_figure(const json_t *line, const char *figure, const char *algorithm)
{
    return line_get(json_object_get(line, figure), algorithm);
}

static json_t *measure(const char *experiment, struct workload workload, const char *const *algorithms)
{
    json_t *line = json_pack("{s:s, s:s}", "case", "ddm", "experiment", experiment);
    line_set(line, "regions", (double)workload.regions);
    struct outcome agreed = {0};
    for (const char *const *name = algorithms; *name; name++) {
        struct outcome outcome = workload_run(&workload, *name);
        if (name == algorithms)
            agreed = outcome;
        check_answers(&agreed, &outcome, *name);
        line_set(line, "pairs", (double)outcome.matches.pairs);
        set_figure(line, "static_ms", *name, (outcome.add_seconds + outcome.search_seconds) * 1e3);
        set_figure(line, "search_us", *name, outcome.search_seconds / (double)workload.regions * 1e6);
        if (outcome.batches)
            set_figure(line, "move_us", *name, outcome.seconds_per_move * 1e6);
        set_figure(line, "megabytes", *name, outcome.bytes / 1e6);
        if (workload.counts_groups)
            set_figure(line, "groups", *name, (double)outcome.groups);
    }
    return line;
}

static void print_point(const char *experiment, struct workload workload, const char *name, double value)
{
    json_t *line = measure(experiment, workload, settings_matchers);
    line_set(line, name, value);
    line_print(line);
}

static struct workload cube(size_t regions, size_t dimensions, struct spread spread)
{
    struct workload workload = {regions, dimensions, .cells = CELLS, .seconds_of_moving = 0.02};
    for (size_t d = 0; d < dimensions; d++)
        workload.spreads[d] = spread;
    return workload;
}

static struct workload thesis(size_t regions, uint64_t longest, uint64_t shift)
{
    return cube(regions, 2, (struct spread){THESIS_LIMIT, 0, {longest, longest}, shift});
}

/* Section 5.4 of "A Service Oriented HLA RTI on the Grid". */
static void rerun_thesis(void)
{
    for (size_t regions = 3000; regions <= 30000; regions += 3000)
        line_print(measure("5.4.1", thesis(regions, 20, 1), settings_matchers));
    for (uint64_t longest = 20; longest <= 200; longest += 20)
        print_point("5.4.2", thesis(18000, longest, 1), "longest", (double)longest);
    for (uint64_t shift = 1; shift <= 10; shift++)
        print_point("5.4.3", thesis(18000, 20, shift), "shift", (double)shift);
}

/* A federate has one region of each side. */
static struct workload dissertation(size_t federates, uint64_t limit)
{
    struct workload workload = cube(federates, 2, (struct spread){limit});
    workload.seconds_of_moving = 0;
    return workload;
}

static void count_groups(const char *experiment, uint64_t limit, uint64_t cell_side, size_t step, size_t most)
{
    for (size_t federates = step; federates <= most; federates += step) {
        struct workload workload = dissertation(federates, limit);
        workload.cells = limit / cell_side;
        workload.counts_groups = true;
        print_point(experiment, workload, "cell_side", (double)cell_side);
    }
}

/* Tables 5 to 16 of "Resource-constraint And Scalable Data Distribution Management For High Level Architecture". Its
 * long series has up to 180 million pairs, so that leaves out the matchers which it does not compare. */
static void rerun_dissertation(void)
{
    count_groups("p-pruning-50", 50, 2, 10, 50);
    count_groups("p-pruning-50", 50, 5, 10, 50);
    count_groups("p-pruning-100", 100, 5, 20, 40);

    static const size_t federates[] = {500, 1000, 3000, 4000, 5000, 7500, 10000, 15000, 20000};
    const char *const algorithms[] = {settings_matchers[0], "region", "p-pruning", NULL};
    for (size_t i = 0; i < COUNT_OF(federates); i++)
        line_print(measure("p-pruning-series", dissertation(federates[i], federates[i]), algorithms));
}

/* Each departs from the thesis's workload in one way that is hard for some matcher. */
static void vary_workload(void)
{
    enum { REGIONS = 10000 };
    const uint64_t vast = UINT64_C(1) << 63;
    struct workload sides = cube(REGIONS, 3, thesis(0, 20, 1).spreads[0]);
    sides.spreads[0] = (struct spread){3, 0, {1, 1}, 1};
    struct workload huge = thesis(REGIONS, 20, 1), mixed = huge;
    huge.huge_every = 1000;
    mixed.short_every = 2;
    const struct {
        const char *name;
        struct workload workload;
    } variants[] = {
        {"plain", thesis(REGIONS, 20, 1)},
        {"sparse", cube(REGIONS, 2, (struct spread){vast, 0, {20, 20}, 1})},
        {"clustered", cube(REGIONS, 2, (struct spread){vast, THESIS_LIMIT, {20, 20}, 1})},
        {"jumps", thesis(REGIONS, 20, THESIS_LIMIT / 2)},
        {"three-sides", sides},
        {"some-huge", huge},
        {"points-and-areas", cube(REGIONS, 2, (struct spread){THESIS_LIMIT, 0, {1, 1000}, 10})},
        {"large-and-creeping", thesis(REGIONS, 4000, 1)},
        {"mixed-dimensions", mixed},
        {"one-dimension", cube(REGIONS, 1, (struct spread){THESIS_LIMIT, 0, {20, 20}, 1})},
        {"four-dimensions", cube(REGIONS, 4, (struct spread){200, 0, {20, 20}, 1})},
        {"six-dimensions", cube(REGIONS, 6, (struct spread){80, 0, {20, 20}, 1})},
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        line_print(measure(variants[i].name, variants[i].workload, settings_matchers));
}

/* Brute force would take a minute at the larger size, so there `sort` checks the default's answers. */
static void compare_with_targets(void)
{
    const char *chosen = settings_matchers[0];
    struct workload workload = thesis(30000, 20, 1);
    workload.seconds_of_moving = 0.5;
    json_t *small = measure("scale", workload, (const char *const[]){chosen, "region", "sort", "incremental", NULL});
    workload.regions *= 10;
    json_t *large = measure("scale", workload, (const char *const[]){chosen, "sort", "incremental", NULL});

    double speed_up = get_figure(small, "move_us", "region") / get_figure(small, "move_us", chosen);
    double megabytes = get_figure(large, "megabytes", chosen);
    double growth = megabytes / get_figure(small, "megabytes", chosen);
    json_t *line = json_pack("{s:s, s:s, s:s}", "case", "ddm", "experiment", "targets", "default", chosen);
    line_set(line, "move_speed_up_at_30000", speed_up);
    json_object_set_new(line, "is_at_least_50", json_boolean(speed_up >= 50));
    line_set(line, "memory_growth_to_300000", growth);
    json_object_set_new(line, "is_at_most_12", json_boolean(growth <= 12));
    line_set(line, "megabytes_at_300000", megabytes);
    json_object_set_new(line, "is_under_200", json_boolean(megabytes < 200));
    line_print(small);
    line_print(large);
    line_print(line);
}

int main(void)
{
    memory_abort_on_exhaustion();
    vary_workload();
    compare_with_targets();
    rerun_thesis();
    rerun_dissertation();
    return 0;
}
