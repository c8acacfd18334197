/* soak ALGORITHM FIRST LAST: runs the random time-managed federations of those seeds. Every twentieth seed also runs a
 * deterministic federation, under this algorithm and under the default in other weather. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "hla/settings.h"
#include "tests/simulated/time_run.h"

int main(int count, char **arguments)
{
    if (count != 4) {
        fprintf(stderr, "usage: soak ALGORITHM FIRST LAST\n");
        return 2;
    }
    const char *algorithm = arguments[1];
    uint64_t first = strtoull(arguments[2], NULL, 10), last = strtoull(arguments[3], NULL, 10), compared = 0;
    struct time_outcome total = {0};
    for (uint64_t seed = first; seed <= last; seed++) {
        struct time_outcome outcome = time_run_wild(seed, algorithm);
        total = (struct time_outcome){0, total.grants + outcome.grants, total.deliveries + outcome.deliveries,
                                      total.retractions + outcome.retractions};
        if (seed % 20)
            continue;
        compared++;
        if (time_run_tame(seed, seed, algorithm).trace !=
            time_run_tame(seed, seed + 1, settings_time_algorithms[0]).trace) {
            fprintf(stderr, "seed %" PRIu64 ": the trace under %s is not that under the default\n", seed, algorithm);
            return 1;
        }
    }
    printf("%-8s seeds %" PRIu64 " to %" PRIu64 " passed: %" PRIu64 " grants, %" PRIu64 " deliveries, %" PRIu64
           " retractions, %" PRIu64 " equal traces\n",
           algorithm, first, last, total.grants, total.deliveries, total.retractions, compared);
    return 0;
}
