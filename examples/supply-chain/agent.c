#include "agent.h"

#include <stdbool.h>

enum { LEAST_SIZE = 50, MOST_SIZE = 100, LARGE_SIZE = 2400, FIRST_LARGE = 53 };

/* Every day and a half from 2.5, but the first large order, at 83, stands for those of 82 and 83.5. */
static double time_of(int order)
{
    return order == FIRST_LARGE ? 83 : 2.5 + 1.5 * (order + (order > FIRST_LARGE));
}

static bool is_large(double time)
{
    return time == 83 || time == 203.5 || time == 320.5;
}

static int32_t usual_size(int32_t index)
{
    return LEAST_SIZE + (int32_t)(((uint32_t)index * 2654435761U >> 16) % (MOST_SIZE - LEAST_SIZE + 1));
}

/* An order is sent on the last day that the lookahead allows. */
void agent_act(struct agent *agent, int day, const struct chain_outlet *outlet)
{
    double time = time_of(agent->placed);
    if (agent->placed == ORDERS || time >= day + 2)
        return;
    int32_t index = agent->number * ORDERS + ++agent->placed;
    chain_send(outlet, day,
               (struct chain_event){time, CHAIN_ORDER, index, is_large(time) ? LARGE_SIZE : usual_size(index)});
}
