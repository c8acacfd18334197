/* Random time-managed federations in the simulator, watched by the oracle. A seed gives 2 to 12 federates on 1 to 4
 * Local Services, in either type of time and in some weather. */
#pragma once

#include <stdint.h>

struct time_outcome {
    uint64_t trace; /* a digest of each federate's grants and messages, in order */
    uint64_t grants, deliveries, retractions;
    unsigned resumptions; /* of links */
};

/* Federates mix all five kinds of request, with lookaheads from zero up. They join late, resign, enable and disable
 * regulation and constraint, change their lookahead, retract, query, and sometimes dawdle. Some runs have mischief, and
 * in some the Local Services crash. */
struct time_outcome time_run_wild(uint64_t seed, const char *algorithm);

/* A deterministic federation: its trace must depend on `seed` alone, and not on the algorithm or on `weather_seed`. */
struct time_outcome time_run_tame(uint64_t seed, uint64_t weather_seed, const char *algorithm);

/* The same two among the faults of firewalls.h. */
struct time_outcome time_run_wild_behind_firewalls(uint64_t seed, const char *algorithm);
struct time_outcome time_run_tame_behind_firewalls(uint64_t seed, const char *algorithm);
