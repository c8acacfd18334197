/* What the time algorithms cost, in messages and in virtual time. Neither depends on the machine that runs the test. */
#include <math.h>

#include "base/memory.h"
#include "bench/tm/workload.h"
#include "tests/support/probe.h"

/* Without a cost of handling, a turn of a service still lasts up to 0.02 ms. */
#define FAST_NETWORK ((struct costs){100, 0})
#define TOLERANCE_MS 0.1

static struct outcome run_pair(const char *algorithm, struct role both)
{
    return workload_run(&(struct workload){algorithm, THESIS_COSTS, 2, 2, {both, both}, 2 * both.step, 10 * both.step});
}

static void a_message_takes_three_crossings_and_two_turns(void **state)
{
    (void)state;
    assert_float_equal(workload_one_way_ms(THESIS_COSTS), 19.6, TOLERANCE_MS);
    assert_float_equal(workload_one_way_ms((struct costs){4000, 0}), 12, TOLERANCE_MS);
}

static void adaptive_crosses_any_gap_with_one_report_each(void **state)
{
    static const struct role roles[] = {{2, 1}, {100, 1}, {10000, 1}, {10, 0}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        struct outcome outcome = run_pair("adaptive", roles[i]);
        assert_float_equal(outcome.messages_per_iteration, 2, 0);
        assert_float_equal(outcome.ms_per_iteration, 19.6, TOLERANCE_MS);
    }
}

/* The slow federate works for 1.5 s in each ten steps of the quick ones, which work for 2 s. */
static double ms_beside_slow_federate(const char *algorithm, double its_lookahead)
{
    struct role quick = {10, 1, 200 * SIM_MS}, slow = {100, its_lookahead, 1500 * SIM_MS};
    return workload_run(&(struct workload){algorithm, THESIS_COSTS, 3, 3, {quick, quick, slow}, 200, 500})
        .ms_per_iteration;
}

static void a_slow_federate_holds_back_only_what_its_lookahead_forces(void **state)
{
    (void)state;
    double alone = run_pair("adaptive", (struct role){10, 1, 200 * SIM_MS}).ms_per_iteration;
    assert_float_equal(ms_beside_slow_federate("adaptive", 140), alone, 1);
    assert_true(ms_beside_slow_federate("sync", 140) > alone + 100);

    /* A lookahead of 35 covers three steps, and the work for a fourth; then they wait for the rest of the 1.5 s. */
    double forced = (1500 - 3 * alone - 200) / 10;
    assert_float_equal(ms_beside_slow_federate("adaptive", 35), alone + forced, 1);
}

/* The federates at the first Local Service are done first, so it waits while the others' messages trickle in. */
static double messages_of(unsigned federates, unsigned local_services, struct role role)
{
    struct workload workload = {"adaptive", FAST_NETWORK, federates, local_services, .margin = 20, .span = 50};
    for (unsigned i = 0; i < federates; i++) {
        role.work = (i % local_services ? 10 + i : 1) * SIM_MS;
        workload.roles[i] = role;
    }
    return workload_run(&workload).messages_per_iteration;
}

static void adaptive_traffic_grows_with_local_services_and_not_with_federates(void **state)
{
    static const struct role roles[] = {{10, 1, .is_time_stepped = true},
                                        {10, 1, .is_time_stepped = true, .sends = true},
                                        {10, 1},
                                        {10, 1, .sends = true}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        for (unsigned federates = 4; federates <= 64; federates *= 4)
            assert_float_equal(messages_of(federates, 2, roles[i]), 2, 0);
        assert_float_equal(messages_of(16, 1, roles[i]), 0, 0);
        assert_float_equal(messages_of(16, 4, roles[i]), 4 * 3, 0);
    }
}

/* Any request may then raise its Local Service's floor. docs/time-experiments.md has the figures that this prints. */
static void federates_out_of_step_cost_at_most_a_report_each(void **state)
{
    (void)state;
    for (unsigned lookahead = 1; lookahead <= 10; lookahead *= 10) {
        for (unsigned federates = 4; federates <= 64; federates *= 4) {
            struct workload workload = {"adaptive", FAST_NETWORK, federates, 2, .margin = 20, .span = 500};
            for (unsigned i = 0; i < federates; i++)
                workload.roles[i] = (struct role){10 + i / 64.0, lookahead, SIM_MS, 20 * SIM_MS};
            double messages = workload_run(&workload).messages_per_iteration;
            print_message("lookahead %u, %u federates: %.1f messages a step\n", lookahead, federates, messages);
            assert_true(messages <= federates);
        }
    }
}

/* The messages go to a time-stepped federate. For all that the sender knows, they could wake the one beside it. */
static void adaptive_reports_a_receipt_at_once_where_it_holds_a_grant_back(void **state)
{
    struct role sender = {10, 1, .sends = true}, receiver = {100, 1, .is_time_stepped = true};
    struct role sleeper = {100, 1, .is_deaf = true};
    (void)state;
    struct workload workload = {"adaptive", THESIS_COSTS, 4, 2, {sender, receiver, sleeper, sleeper}, 100, 500};
    assert_true(workload_run(&workload).ms_per_iteration < 2 * 19.6);
}

static void async_runs_no_round_where_null_messages_suffice(void **state)
{
    (void)state;
    struct outcome creeping = run_pair("async", (struct role){100, 1});
    assert_int_equal(creeping.rounds, 0);
    assert_true(creeping.messages_per_iteration >= 100);
    assert_int_equal(run_pair("async", (struct role){10, 0, .is_time_stepped = true}).rounds, 0);
}

static uint64_t async_rounds_for_one_step(struct role both)
{
    return workload_run(&(struct workload){"async", THESIS_COSTS, 2, 2, {both, both}, .span = both.step}).rounds;
}

static void async_counts_a_round_to_leave_a_zero_lookahead_cycle(void **state)
{
    (void)state;
    assert_int_equal(async_rounds_for_one_step((struct role){10, 0}), 1);
}

static void async_counts_a_round_to_reach_infinity(void **state)
{
    (void)state;
    assert_int_equal(async_rounds_for_one_step((struct role){INFINITY, 1}), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_takes_three_crossings_and_two_turns),
        cmocka_unit_test(adaptive_crosses_any_gap_with_one_report_each),
        cmocka_unit_test(a_slow_federate_holds_back_only_what_its_lookahead_forces),
        cmocka_unit_test(adaptive_traffic_grows_with_local_services_and_not_with_federates),
        cmocka_unit_test(federates_out_of_step_cost_at_most_a_report_each),
        cmocka_unit_test(adaptive_reports_a_receipt_at_once_where_it_holds_a_grant_back),
        cmocka_unit_test(async_runs_no_round_where_null_messages_suffice),
        cmocka_unit_test(async_counts_a_round_to_leave_a_zero_lookahead_cycle),
        cmocka_unit_test(async_counts_a_round_to_reach_infinity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
