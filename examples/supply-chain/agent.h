/* An agent places orders from a fixed table, and hears nothing. */
#pragma once

#include "plan.h"

struct agent {
    int number; /* from 0 */
    int placed;
};

void agent_act(struct agent *agent, int day, const struct chain_outlet *outlet);
