/* How soon service resumes. A role is killed, and a durable federate begins an errand that needs it. After an outage
 * the role is started again; what counts is the time from before its fork until the errand is done. */
#include <unistd.h>

#include "base/memory.h"
#include "bench/recovery/pair.h"

#define ERRAND "Errand" /* the name of whatever it makes */

enum { STEPS_OF_A_SHORT_RUN = 100, SECONDS_OF_A_LONG_RUN = 2 };

/* One for each trial. They differ, because those who wait try less often as an outage goes on. */
static const double outages[] = {0.05, 0.13, 0.29, 0.47, 0.83, 1.3, 3.1};

struct errand {
    struct pair pair;
    struct stepper *stepper; /* the pair's first */
    enum role role;
    double end;
};

static void create_a_federation(struct errand *errand)
{
    check_call(stepper_create(errand->stepper, ERRAND));
}

static void register_a_point(struct errand *errand)
{
    stepper_ask(errand->stepper, hy_register_sync_point(errand->stepper->rti, ERRAND, HY_NO_TAG, NULL, 0));
}

static void subscribe_passively(struct errand *errand)
{
    struct stepper *stepper = errand->stepper;
    check_call(hy_subscribe_attributes_with(stepper->rti, stepper->item, &stepper->payload, 1, true, NULL));
}

static void reserve_a_name(struct errand *errand)
{
    stepper_ask(errand->stepper, hy_reserve_name(errand->stepper->rti, ERRAND));
}

static void regulate_anew(struct errand *errand)
{
    check_call(hy_disable_regulation(errand->stepper->rti));
    stepper_ask(errand->stepper, hy_enable_regulation(errand->stepper->rti, hy_integer64(1)));
}

static void create_a_region(struct errand *errand)
{
    hy_dimension dimension;
    hy_region region;
    check_call(hy_get_dimension(errand->stepper->rti, "X", &dimension));
    check_call(hy_create_region(errand->stepper->rti, &dimension, 1, &region));
}

static void take_a_step(struct errand *errand)
{
    pair_step(&errand->pair);
}

static const struct {
    const char *name;
    void (*run)(struct errand *errand);
} errands[ROLES] = {
    [ROLE_INDEX] = {"create a federation", create_a_federation},
    [ROLE_FMS] = {"register a point", register_a_point},
    [ROLE_DMS] = {"subscribe", subscribe_passively},
    [ROLE_OOMS] = {"reserve a name", reserve_a_name},
    [ROLE_TMS] = {"disable and enable regulation", regulate_anew},
    [ROLE_DDMS] = {"create a region", create_a_region},
    [ROLE_LOCAL] = {"time step", take_a_step},
};

static void *run_errand(void *context)
{
    struct errand *errand = context;
    errands[errand->role].run(errand);
    errand->end = seconds_now();
    return NULL;
}

/* The role's number is that of its server, which for Local Services is the one of the pair's first federate. */
static double time_trial(struct cluster *cluster, struct errand *errand, double outage, bool is_standby)
{
    check(cluster_kill(cluster, (int)errand->role));
    pthread_t thread = thread_start(run_errand, errand);
    usleep((useconds_t)(outage * 1e6));
    double start = seconds_now();
    check(cluster_restart(cluster, (int)errand->role, is_standby));
    pthread_join(thread, NULL);
    if (errand->end < start)
        give_up("'%s' did not wait for the %s", errands[errand->role].name, role_names[errand->role]);
    check(process_await_ready(&cluster->servers[errand->role]));
    return errand->end - start;
}

static void run_ahead(struct pair *pair, double seconds)
{
    double end = seconds_now() + seconds;
    for (int i = 0; i < STEPS_OF_A_SHORT_RUN || seconds_now() < end; i++)
        pair_step(pair);
}

/* Before each trial the pair steps for `seconds`. */
static void measure_row(struct cluster *cluster, enum role role, bool is_standby, double seconds)
{
    struct samples samples = {0};
    int64_t steps = 0;
    for (size_t i = 0; i < COUNT_OF(outages); i++) {
        struct errand errand = {.stepper = errand.pair.steppers, .role = role};
        pair_open(&errand.pair, cluster, 1, true);
        run_ahead(&errand.pair, seconds);
        steps += errand.stepper->time;
        samples_add(&samples, time_trial(cluster, &errand, outages[i], is_standby));
        run_ahead(&errand.pair, 0);
        if (role == ROLE_INDEX)
            check_call(hy_destroy_federation(errand.stepper->rti, ERRAND));
        pair_close(&errand.pair);
    }
    json_t *line = json_pack("{s:s, s:s, s:s, s:b, s:I, s:i}", "case", "recovery", "role", role_names[role], "call",
                             errands[role].name, "standby", is_standby, "steps_before",
                             (json_int_t)(steps / (int64_t)samples.count), "trials", (int)samples.count);
    line_set(line, "median_ms", samples_percentile(&samples, 50) * 1e3);
    line_set(line, "worst_ms", samples_percentile(&samples, 99) * 1e3);
    line_print(line);
    samples_free(&samples);
}

void measure_resumption(struct cluster *cluster, enum role role, double seconds)
{
    measure_row(cluster, role, false, 0);
    if (role != ROLE_LOCAL)
        return;
    measure_row(cluster, role, true, 0);
    measure_row(cluster, role, false, SECONDS_OF_A_LONG_RUN * seconds);
}
