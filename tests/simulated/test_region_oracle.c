/* Random federations with regions get the callbacks that a brute-force oracle foretells, and the same ones under every
 * matcher, in both modes, and under faults. */
#include "tests/sim/sim.h"
#include "tests/simulated/survey.h"
#include "tests/support/probe.h"

enum { SEEDS_IN_TURNS = 4, SEEDS_IN_STEPS = 2, SEEDS_TO_CATCH_SABOTAGE = 20 };

typedef struct survey_outcome survey_run(struct survey_plan plan);

static void add_up(struct survey_outcome *sum, const struct survey_outcome *one)
{
    sum->tally.discoveries += one->tally.discoveries;
    sum->tally.advice += one->tally.advice;
    sum->tally.reflections += one->tally.reflections;
    sum->tally.interactions += one->tally.interactions;
    sum->tally.requests += one->tally.requests;
    sum->transfers += one->transfers;
    sum->resignations += one->resignations;
    sum->restores_in_place += one->restores_in_place;
    sum->restores_elsewhere += one->restores_elsewhere;
}

/* Each variant meets each kind of trouble within four seeds. */
static struct survey_outcome run_every_variant(survey_run *run, struct seeds seeds)
{
    struct survey_outcome sum = {0};
    for (uint64_t seed = seeds.first; seed <= seeds.last; seed++) {
        uint64_t previous_trace = sum.tally.trace;
        for (unsigned variant = 0; variant < survey_variants(); variant++) {
            struct survey_outcome one = run((struct survey_plan){seed, variant, (seed + variant) % KINDS_OF_TROUBLE});
            assert_string_equal(one.complaint, "");
            if (variant && one.tally.trace != sum.tally.trace)
                fail_msg("seed %ju has another trace under variant %u", (uintmax_t)seed, variant);
            sum.tally.trace = one.tally.trace;
            add_up(&sum, &one);
        }
        assert_int_not_equal(sum.tally.trace, previous_trace);
    }
    print_message("%ju discoveries, %ju advisories, %ju reflections, %ju interactions, %ju requests\n",
                  (uintmax_t)sum.tally.discoveries, (uintmax_t)sum.tally.advice, (uintmax_t)sum.tally.reflections,
                  (uintmax_t)sum.tally.interactions, (uintmax_t)sum.tally.requests);
    assert_true(sum.tally.discoveries && sum.tally.advice && sum.tally.reflections && sum.tally.interactions);
    return sum;
}

static void every_callback_is_foretold_under_every_matcher_and_mode(void **state)
{
    (void)state;
    struct seeds seeds = sim_seeds(SEEDS_IN_TURNS);
    struct survey_outcome sum = run_every_variant(survey_in_turns, seeds);
    print_message("%u transfers, %u resignations, %u restores in place and %u elsewhere\n", sum.transfers,
                  sum.resignations, sum.restores_in_place, sum.restores_elsewhere);
    if (seeds.last - seeds.first + 1 >= SEEDS_IN_TURNS)
        assert_true(sum.tally.requests && sum.transfers && sum.resignations && sum.restores_in_place &&
                    sum.restores_elsewhere);
}

static void a_time_stepped_federation_has_one_trace(void **state)
{
    (void)state;
    run_every_variant(survey_in_steps, sim_seeds(SEEDS_IN_STEPS));
}

static bool is_caught(survey_run *run, enum sabotage sabotage)
{
    for (uint64_t seed = 1; seed <= SEEDS_TO_CATCH_SABOTAGE; seed++)
        if (*run((struct survey_plan){.seed = seed, .sabotage = sabotage}).complaint)
            return true;
    return false;
}

static void the_oracle_notices_sabotage(void **state)
{
    (void)state;
    for (enum sabotage sabotage = WIDENS_RANGES; sabotage <= IS_NEVER_PASSIVE; sabotage++) {
        assert_true(is_caught(survey_in_turns, sabotage));
        assert_true(is_caught(survey_in_steps, sabotage));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_callback_is_foretold_under_every_matcher_and_mode),
        cmocka_unit_test(a_time_stepped_federation_has_one_trace),
        cmocka_unit_test(the_oracle_notices_sabotage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
