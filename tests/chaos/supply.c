#include "tests/chaos/supply.h"

#include <string.h>

#include "base/memory.h"
#include "examples/supply-chain/federate.h"
#include "examples/supply-chain/reference.h"

#define SUPPLY_FOM "examples/supply-chain/supply-chain.xml"

/* A connect gives up after 1.5 s in which nobody answers, which kills in a row may bring about. */
enum { MOST_CONNECTS = 20 };

struct run {
    struct board *board;
    void (*pause)(void);
    struct chain_federate federate;
    char federation[32], who[64];
};

static bool join(struct chain_federate *federate)
{
    for (int i = 1; !chain_federate_join(federate); i++) {
        if (federate->rti || federate->status != HY_CONNECTION_FAILED || i == MOST_CONNECTS)
            return false;
        *federate->reason = 0;
    }
    return true;
}

static bool take_steps(struct run *run)
{
    bool is_factory = run->federate.model.rank == 0;
    while (run->federate.model.day <= LAST_DAY) {
        if (!chain_federate_step(&run->federate))
            return false;
        if (is_factory) {
            run->board->days++;
            run->board->is_stepping = run->federate.model.day <= LAST_DAY;
        }
        run->pause();
    }
    return true;
}

static void compare(struct run *run, const char *actual, const char *expected)
{
    size_t start = 0;
    for (size_t i = 0; actual[i] == expected[i]; i++) {
        if (!actual[i]) {
            run->board->traces++;
            return;
        }
        start = actual[i] == '\n' ? i + 1 : start;
    }
    actual += start;
    expected += start;
    board_fail(run->board, run->who, "its trace has '%.*s' where the reference has '%.*s'", (int)strcspn(actual, "\n"),
               actual, (int)strcspn(expected, "\n"), expected);
}

static void play(struct run *run)
{
    struct chain_federate *federate = &run->federate;
    char *actual, *expected;
    size_t sizes[2];
    FILE *reference = open_memstream(&expected, &sizes[0]);
    federate->trace = open_memstream(&actual, &sizes[1]);
    if (!reference || !federate->trace || !chain_reference(&federate->model.plan, federate->model.rank, reference))
        abort();
    bool has_succeeded = join(federate) && take_steps(run) && chain_federate_leave(federate);
    fclose(reference);
    fclose(federate->trace);
    if (has_succeeded)
        compare(run, actual, expected);
    else
        board_fail(run->board, run->who, "on day %d: %s", federate->model.day, federate->reason);
    chain_federate_close(federate);
    free(actual);
    free(expected);
}

/* The factory decides. There is always a first run. */
static bool is_to_be_run(struct run *run, int rank, int number)
{
    struct board *board = run->board;
    if (rank == 0 && number > 1 && board->should_finish)
        board->last_run = number - 1;
    else if (rank == 0)
        board->runs_begun = number;
    while (board->runs_begun < number && !board->last_run && !board->has_failed)
        run->pause();
    return board->runs_begun >= number && !board->has_failed;
}

void supply_run(struct board *board, int rank, const char *settings, uint64_t seed, void (*pause)(void))
{
    struct run *run = memory_new(sizeof *run);
    run->board = board;
    run->pause = pause;
    for (int number = 1; is_to_be_run(run, rank, number); number++) {
        struct chain_plan plan = {1, 1, (enum policy)((seed + (uint64_t)number) % POLICIES)};
        snprintf(run->federation, sizeof run->federation, SUPPLY_PREFIX "%d", number);
        snprintf(run->who, sizeof run->who, "%s of %s", chain_name(&plan, rank).text, run->federation);
        run->federate = (struct chain_federate){run->federation, SUPPLY_FOM, settings, NULL, &board->has_failed};
        chain_model_start(&run->federate.model, &plan, rank);
        play(run);
    }
    free(run);
}
