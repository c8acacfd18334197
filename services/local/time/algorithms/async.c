/* tm=async: null messages, after Chandy, Misra and Bryant. Nobody waits for a federate that is computing, but time
 * creeps across every gap that is wider than the lookaheads. Where creeping can never get there, it runs a round. */
#include "services/local/time/algorithms/nulls.h"

/* A gap of this many steps counts as endless; "infinity" is often just a very large number. */
#define ENDLESS_STEPS 1e6

static double as_number(hy_time_type type, uint64_t time)
{
    return type == HY_FLOAT64_TIME ? time_to_real(time_min(time, time_last(type))) : (double)time;
}

/* The slowest cycle is between us and the other node with the least reaction, and must creep to the least floor. */
static bool creeping_is_futile(const struct nulls *nulls, const struct node *node, struct outlook own)
{
    hy_time_type type = time_type_of(node);
    struct outlook others = OUTLOOK_OF_NOBODY;
    MAP_EACH (const struct null_message, latest, &nulls->latest)
        others = outlook_join(others, latest->outlook);
    time_bound goal = time_min(own.floor, others.floor);
    if (!own.has_reaction || !others.has_reaction || nulls->incoming >= goal)
        return false;
    time_bound next = time_add(type, time_add(type, nulls->incoming, own.reaction), others.reaction);
    double start = as_number(type, nulls->incoming);
    return next == nulls->incoming || as_number(type, goal) - start > ENDLESS_STEPS * (as_number(type, next) - start);
}

static void report(void *state, struct node *node, const struct situation *situation)
{
    struct nulls *nulls = state;
    nulls_send(nulls, node, situation->own);
    rounds_take_part(&nulls->rounds, node, situation->own,
                     nulls->knows_all && creeping_is_futile(nulls, node, situation->own));
}

const struct time_algorithm async_time = {"async", sizeof(struct nulls), nulls_receive, nulls_estimate,
                                          report,  nulls_free,           nulls_keep,    nulls_load};
