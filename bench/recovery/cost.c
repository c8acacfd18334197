/* The cost of durable=true in a time step. Durable and plain federations take turns on the same services, and each
 * federate has a thread of its own. The cost is the median of the differences between neighbouring turns. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "bench/recovery/pair.h"
#include "examples/supply-chain/federate.h"
#include "examples/supply-chain/reference.h"

#define CHAIN_FOM "examples/supply-chain/supply-chain.xml"

enum { LEAST_TURNS = 5, STEPS_OF_A_TURN = 2000, WARMING_STEPS = 100, SECONDS_OF_A_ROW = 4, CHAIN_FEDERATES = 3 };

/* Returns the seconds that a step took. */
typedef double turn(struct cluster *cluster, int local_services, bool is_durable);

static void *take_steps(void *stepper)
{
    for (int i = 0; i < STEPS_OF_A_TURN; i++)
        stepper_step(stepper);
    return NULL;
}

static double turn_of_the_pair(struct cluster *cluster, int local_services, bool is_durable)
{
    struct pair pair;
    pair_open(&pair, cluster, local_services - 1, is_durable);
    for (int i = 0; i < WARMING_STEPS; i++)
        pair_step(&pair);
    double start = seconds_now();
    pthread_t second = thread_start(take_steps, &pair.steppers[1]);
    take_steps(&pair.steppers[0]);
    pthread_join(second, NULL);
    double seconds = seconds_now() - start;
    pair_close(&pair);
    return seconds / STEPS_OF_A_TURN;
}

struct link {
    struct chain_federate federate;
    pthread_t thread;
    double seconds;
    char *trace;
    size_t trace_size;
};

static void *run_link(void *context)
{
    struct link *link = context;
    struct chain_federate *federate = &link->federate;
    bool is_well = chain_federate_join(federate);
    double start = seconds_now();
    while (is_well && federate->model.day <= LAST_DAY)
        is_well = chain_federate_step(federate);
    link->seconds = seconds_now() - start;
    if (!is_well || !chain_federate_leave(federate))
        give_up("%s", federate->reason);
    chain_federate_close(federate);
    return NULL;
}

static FILE *open_text(char **text, size_t *size)
{
    FILE *file = open_memstream(text, size);
    if (!file)
        give_up("out of memory");
    return file;
}

static void check_trace(struct link *link)
{
    const struct chain_model *model = &link->federate.model;
    char *expected;
    size_t size;
    FILE *reference = open_text(&expected, &size);
    if (!chain_reference(&model->plan, model->rank, reference) || fclose(reference) || fclose(link->federate.trace) ||
        strcmp(link->trace, expected) != 0)
        give_up("the trace of %s is not that of the reference", chain_name(&model->plan, model->rank).text);
    free(expected);
    free(link->trace);
}

static double turn_of_the_chain(struct cluster *cluster, int local_services, bool is_durable)
{
    static struct link links[CHAIN_FEDERATES];
    for (int rank = 0; rank < CHAIN_FEDERATES; rank++) {
        struct link *link = &links[rank];
        const char *settings = cluster_settings(cluster, rank % local_services, is_durable);
        link->federate =
            (struct chain_federate){"Chain", CHAIN_FOM, settings, open_text(&link->trace, &link->trace_size)};
        chain_model_start(&link->federate.model, &(struct chain_plan){1, 1}, rank);
        link->thread = thread_start(run_link, link);
    }
    for (int rank = 0; rank < CHAIN_FEDERATES; rank++)
        pthread_join(links[rank].thread, NULL);
    for (int rank = 0; rank < CHAIN_FEDERATES; rank++)
        check_trace(&links[rank]);
    return links[0].seconds / LAST_DAY;
}

static const struct row {
    const char *federation;
    turn *run;
    int federates, local_services;
} rows[] = {
    {"pair", turn_of_the_pair, 2, 1},
    {"pair", turn_of_the_pair, 2, 2},
    {"supply-chain", turn_of_the_chain, CHAIN_FEDERATES, 1},
    {"supply-chain", turn_of_the_chain, CHAIN_FEDERATES, CHAIN_FEDERATES},
};

static void measure_row(struct cluster *cluster, const struct row *row, double seconds)
{
    struct samples steps[2] = {0}, costs = {0};
    for (double end = seconds_now() + seconds; costs.count < LEAST_TURNS || seconds_now() < end;) {
        double us[2];
        for (size_t i = 0; i < 2; i++) {
            bool is_durable = (i + costs.count) % 2; /* each goes first as often */
            us[is_durable] = row->run(cluster, row->local_services, is_durable) * 1e6;
            samples_add(&steps[is_durable], us[is_durable]);
        }
        samples_add(&costs, us[true] - us[false]);
    }
    json_t *line = json_pack("{s:s, s:s, s:i, s:i, s:i}", "case", "durable", "federation", row->federation, "federates",
                             row->federates, "local_services", row->local_services, "turns", (int)costs.count);
    line_set(line, "plain_step_us", samples_percentile(&steps[false], 50));
    line_set(line, "durable_step_us", samples_percentile(&steps[true], 50));
    line_set(line, "cost_us", samples_percentile(&costs, 50));
    line_set(line, "cost_p25_us", samples_percentile(&costs, 25));
    line_set(line, "cost_p75_us", samples_percentile(&costs, 75));
    line_print(line);
    samples_free(&steps[false]);
    samples_free(&steps[true]);
    samples_free(&costs);
}

void measure_cost(struct cluster *cluster, double seconds)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        measure_row(cluster, &rows[i], SECONDS_OF_A_ROW * seconds);
}
