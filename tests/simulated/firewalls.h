/* Firewalls between Local Services, and faults of the links that cross them. No federate may notice, except as a pause.
 * The first `sites` Local Services have federates; the FIREWALL_RELAYS after them have none, and take any dial. */
#pragma once

#include "tests/sim/sim.h"

enum { FIREWALL_RELAYS = 2 };

struct firewalls {
    unsigned sites;
    const uint64_t *progress; /* a fault comes only once this has grown since the last */
    bool stopping;
    struct fiber *fiber;
};

/* Walls most sites off from each other, and then kills relays, cuts and resets links, and moves the walls. */
void firewalls_start(struct firewalls *firewalls);
void firewalls_stop(struct firewalls *firewalls);
