/* Faults that no federate may notice, except as a pause: broken connections, short cuts in the network, services that
 * are frozen for a while, and management services that are killed and restarted. */
#pragma once

#include "tests/sim/sim.h"

struct mischief {
    unsigned local_services;
    uint64_t interval;       /* the longest time between two faults */
    uint64_t duration;       /* the longest that one lasts; keep it well below the lease */
    unsigned done;           /* counts the faults */
    bool spares_the_network; /* no cuts, which take half a lease to notice */
    bool stopping;
    struct fiber *fiber;
};

void mischief_start(struct mischief *mischief);
/* Returns when the last fault has been mended. */
void mischief_stop(struct mischief *mischief);
