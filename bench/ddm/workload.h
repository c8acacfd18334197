/* Seeded regions and moves, and what one matcher makes of them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_DIMENSIONS = 6, MOST_BATCHES = 13 };

/* Ranges lie within `busy` values from the middle of the dimension, or anywhere if that is 0. Their sizes are uniform
 * from 1 to `longest` for that side; if that is 0, both their ends are uniform. A move shifts a range by up to `shift`
 * either way. */
struct spread {
    uint64_t limit, busy, longest[2], shift;
};

struct workload {
    size_t regions; /* of each side */
    size_t dimensions;
    struct spread spreads[MOST_DIMENSIONS];
    uint64_t cells;
    size_t huge_every;  /* one region in this many fills every dimension */
    size_t short_every; /* one subscription in this many has only the first dimension */
    bool counts_groups;
    double seconds_of_moving; /* about; a slow matcher makes fewer moves */
};

/* An order-free digest of the pairs that were visited. */
struct digest {
    uint64_t pairs, sum;
};

struct outcome {
    double add_seconds, search_seconds; /* of adding all regions, and of then searching for each update region */
    double seconds_per_move;
    double bytes; /* of the heap, after those searches */
    uint64_t groups;
    struct digest matches;
    size_t batches; /* of moves; every matcher is given the same, in the same order */
    struct digest changes[MOST_BATCHES];
};

/* Times are the thread's CPU time. */
struct outcome workload_run(const struct workload *workload, const char *algorithm);
