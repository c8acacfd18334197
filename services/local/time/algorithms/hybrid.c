/* tm=hybrid: `async` and `sync` side by side, taking the better bound. Time creeps only while a round waits for a
 * federate that is computing. */
#include "services/local/time/algorithms/nulls.h"

/* Where no federate waits for a message, null messages say all that a round would. */
static void report(void *state, struct node *node, const struct situation *situation)
{
    struct nulls *nulls = state;
    struct rounds *rounds = &nulls->rounds;
    nulls_send(nulls, node, situation->own);
    bool can_help = situation->own.has_reaction || rounds->others_can_wake;
    bool has_news = reported_is_stale(&rounds->reported, node, situation->own);
    rounds_take_part_when_idle(rounds, node, situation, has_regulators(node) && can_help && has_news);
}

const struct time_algorithm hybrid_time = {"hybrid", sizeof(struct nulls), nulls_receive, nulls_estimate,
                                           report,   nulls_free,           nulls_keep,    nulls_load};
