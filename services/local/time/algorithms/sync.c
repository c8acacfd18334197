/* tm=sync: rounds of conditional reports, begun by a node that has news. Time never creeps, but every round waits for
 * the slowest federate that advances by messages, however large its lookahead. */
#include "services/local/time/algorithms/rounds.h"

static void report(void *state, struct node *node, const struct situation *situation)
{
    struct rounds *rounds = state;
    bool has_news = has_regulators(node) && reported_is_stale(&rounds->reported, node, situation->own);
    rounds_take_part_when_idle(rounds, node, situation, has_news);
}

const struct time_algorithm sync_time = {"sync", sizeof(struct rounds), rounds_receive, rounds_estimate,
                                         report, rounds_free,           rounds_keep,    rounds_load};
