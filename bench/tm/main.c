/* The time experiments of chapter 4 of the SOHR thesis, in virtual time. It prints a JSON line for each point, with
 * every algorithm's figures. docs/time-experiments.md gives the method and the results. */
#include <math.h>

#include "base/memory.h"
#include "bench/bench.h"
#include "bench/tm/workload.h"

/* The first is compared with the rest. */
static const char *const algorithms[] = {"adaptive", "async", "sync", "hybrid", "pull", "central"};

/* The line names the point. Each federate gets a Local Service of its own. */
static void measure(json_t *line, struct workload workload)
{
    json_t *times = json_object(), *messages = json_object();
    double best_other = INFINITY;
    workload.costs = THESIS_COSTS;
    workload.local_services = workload.federates;
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        workload.algorithm = algorithms[i];
        struct outcome outcome = workload_run(&workload);
        line_set(times, algorithms[i], outcome.ms_per_iteration);
        line_set(messages, algorithms[i], outcome.messages_per_iteration);
        if (i)
            best_other = fmin(best_other, outcome.ms_per_iteration);
    }
    json_object_set_new(line, "ms_per_iteration", times);
    json_object_set_new(line, "messages_per_iteration", messages);
    line_set(line, "adaptive_to_best", line_get(times, algorithms[0]) / best_other);
    line_print(line);
}

static json_t *point(const char *experiment, const char *name, double value)
{
    json_t *line = json_pack("{s:s, s:s}", "case", "tm", "experiment", experiment);
    line_set(line, name, value);
    return line;
}

static struct role fine(double lookahead, uint64_t work_ms)
{
    return (struct role){10, lookahead, work_ms * SIM_MS};
}

static struct role coarse(uint64_t work_ms, uint64_t extra_work_ms)
{
    return (struct role){100, 140, work_ms * SIM_MS, extra_work_ms * SIM_MS};
}

static void vary_lookahead(void)
{
    static const double lookaheads[] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20};
    for (size_t i = 0; i < COUNT_OF(lookaheads); i++) {
        struct role both = fine(lookaheads[i], 0);
        measure(point("4.3.1", "lookahead", lookaheads[i]),
                (struct workload){.federates = 2, .roles = {both, both}, .margin = 200, .span = 3000});
    }
}

static void vary_work(void)
{
    for (uint64_t ms = 200; ms <= 2000; ms += 200)
        measure(
            point("4.3.2", "work_ms", (double)ms),
            (struct workload){.federates = 2, .roles = {fine(14, 200), coarse(ms, 0)}, .margin = 1000, .span = 3000});
}

static void work_unevenly(const char *experiment, double lookahead)
{
    struct role two = fine(lookahead, 200);
    measure(point(experiment, "lookahead", lookahead),
            (struct workload){.federates = 3, .roles = {two, two, coarse(1000, 1000)}, .margin = 500, .span = 5000});
}

static void vary_lookahead_with_uneven_work(void)
{
    static const double lookaheads[] = {0.25, 0.5, 1, 2, 4, 6, 8, 10};
    for (size_t i = 0; i < COUNT_OF(lookaheads); i++)
        work_unevenly("4.4.1", lookaheads[i]);
}

static void vary_federates(double lookahead)
{
    struct workload workload = {.roles = {fine(lookahead, 1000)}, .margin = 30, .span = 300};
    for (workload.federates = 2; workload.federates <= 7; workload.federates++) {
        workload.roles[workload.federates - 1] = fine(lookahead, 200);
        json_t *line = point("4.4.2", "lookahead", lookahead);
        line_set(line, "federates", workload.federates);
        measure(line, workload);
    }
}

int main(void)
{
    line_print(point("calibration", "one_way_ms", workload_one_way_ms(THESIS_COSTS)));
    vary_lookahead();
    vary_work();
    work_unevenly("4.3.3", 1);
    vary_lookahead_with_uneven_work();
    vary_federates(2);
    vary_federates(6);
    vary_federates(10);
    return 0;
}
