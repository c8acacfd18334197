#include "bench/ddm/workload.h"

#include <malloc.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "hla/matcher.h"

/* Each batch of moves is twice as long as the last. A matching that is too quick for the clock is repeated. */
enum { FIRST_BATCH = 32 };
static const double LEAST_SECONDS = 0.005;

struct region {
    struct matcher_entry *entry;
    size_t dimensions;
    struct range ranges[MOST_DIMENSIONS];
};

struct trial {
    const struct workload *workload;
    unsigned short random[3];
    struct region *regions; /* the updates, then the subscriptions */
    struct matcher *matcher;
    uint64_t asking; /* the number of the search or move */
    struct digest digest;
};

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double heap_bytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static uint64_t below(struct trial *trial, uint64_t limit)
{
    uint64_t high = (uint64_t)nrand48(trial->random);
    return (high << 31 | (uint64_t)nrand48(trial->random)) % limit;
}

static struct range busy_part(const struct spread *spread)
{
    uint64_t lower = spread->busy ? spread->limit / 2 : 0;
    return (struct range){0, lower, spread->busy ? lower + spread->busy : spread->limit};
}

static struct range random_range(struct trial *trial, size_t dimension, enum side side)
{
    const struct spread *spread = &trial->workload->spreads[dimension];
    struct range busy = busy_part(spread);
    uint64_t room = busy.upper - busy.lower;
    if (!spread->longest[side]) {
        uint64_t a = busy.lower + below(trial, room), b = busy.lower + below(trial, room);
        return (struct range){dimension, a < b ? a : b, (a < b ? b : a) + 1};
    }
    uint64_t size = 1 + below(trial, spread->longest[side]), lower = busy.lower + below(trial, room - size + 1);
    return (struct range){dimension, lower, lower + size};
}

static enum side side_of(const struct trial *trial, size_t region)
{
    return region < trial->workload->regions ? SIDE_UPDATE : SIDE_SUBSCRIPTION;
}

static struct region random_region(struct trial *trial, size_t number)
{
    const struct workload *workload = trial->workload;
    enum side side = side_of(trial, number);
    bool is_huge = workload->huge_every && number % workload->huge_every == 0;
    bool is_short = side == SIDE_SUBSCRIPTION && workload->short_every && number % workload->short_every == 0;
    struct region region = {.dimensions = is_short ? 1 : workload->dimensions};
    for (size_t d = 0; d < region.dimensions; d++)
        region.ranges[d] = is_huge ? (struct range){d, 0, workload->spreads[d].limit} : random_range(trial, d, side);
    return region;
}

/* A range that would leave the busy part stays. */
static void shift_region(struct trial *trial, struct region *region)
{
    for (struct range *range = region->ranges; range < region->ranges + region->dimensions; range++) {
        const struct spread *spread = &trial->workload->spreads[range->dimension];
        struct range busy = busy_part(spread);
        uint64_t shift = below(trial, spread->shift + 1);
        bool is_upwards = below(trial, 2);
        if (is_upwards ? range->upper + shift > busy.upper : range->lower < busy.lower + shift)
            continue;
        range->lower += is_upwards ? shift : -shift;
        range->upper += is_upwards ? shift : -shift;
    }
}

static struct range_list box_of(const struct region *region)
{
    return (struct range_list){region->ranges, region->dimensions};
}

static void digest_pair(void *context, void *owner)
{
    struct trial *trial = context;
    uint64_t pair = (trial->asking << 32 | (uint64_t)((struct region *)owner - trial->regions)) * 0x9e3779b97f4a7c15;
    trial->digest.pairs++;
    trial->digest.sum += pair ^ pair >> 29;
}

/* Adds its times to the outcome's. */
static void match_all(struct trial *trial, const char *algorithm, struct outcome *outcome)
{
    const struct workload *workload = trial->workload;
    double start = cpu_seconds();
    trial->matcher = matcher_new(algorithm, workload->cells);
    for (size_t d = 0; d < workload->dimensions; d++)
        matcher_set_limit(trial->matcher, d, workload->spreads[d].limit);
    for (size_t i = 0; i < 2 * workload->regions; i++) {
        struct region *region = &trial->regions[i];
        region->entry = matcher_add(trial->matcher, side_of(trial, i), box_of(region), region);
    }
    double added = cpu_seconds();
    trial->digest = (struct digest){0};
    for (trial->asking = 0; trial->asking < workload->regions; trial->asking++)
        matcher_search(trial->matcher, SIDE_SUBSCRIPTION, box_of(&trial->regions[trial->asking]),
                       (struct visitor){digest_pair, trial});
    outcome->search_seconds += cpu_seconds() - added;
    outcome->add_seconds += added - start;
    outcome->matches = trial->digest;
}

static void measure_matching(struct trial *trial, const char *algorithm, struct outcome *outcome)
{
    double before = heap_bytes(), rounds = 1;
    match_all(trial, algorithm, outcome);
    outcome->bytes = heap_bytes() - before;
    for (; outcome->add_seconds + outcome->search_seconds < LEAST_SECONDS; rounds++) {
        matcher_free(trial->matcher);
        match_all(trial, algorithm, outcome);
    }
    outcome->add_seconds /= rounds;
    outcome->search_seconds /= rounds;
}

/* The moves are drawn before the clock starts, and packed so that they take little of the cache from the matcher. */
static double time_moves(struct trial *trial, size_t count)
{
    struct move {
        struct matcher_entry *entry;
        size_t dimensions;
    } *moves = memory_new(count * sizeof *moves);
    struct range *ranges = memory_new(count * trial->workload->dimensions * sizeof *ranges), *next = ranges;
    for (size_t i = 0; i < count; i++) {
        struct region *region = &trial->regions[below(trial, 2 * trial->workload->regions)];
        shift_region(trial, region);
        moves[i] = (struct move){region->entry, region->dimensions};
        next = mempcpy(next, region->ranges, region->dimensions * sizeof *next);
    }
    trial->digest = (struct digest){0};
    next = ranges;
    double start = cpu_seconds();
    for (size_t i = 0; i < count; next += moves[i++].dimensions) {
        trial->asking = i;
        matcher_move(trial->matcher, moves[i].entry, (struct range_list){next, moves[i].dimensions},
                     (struct visitor){digest_pair, trial});
    }
    double seconds = cpu_seconds() - start;
    free(moves);
    free(ranges);
    return seconds;
}

static void measure_moves(struct trial *trial, struct outcome *outcome)
{
    double seconds = 0;
    size_t moves = 0;
    while (outcome->batches < MOST_BATCHES && seconds < trial->workload->seconds_of_moving) {
        size_t count = (size_t)FIRST_BATCH << outcome->batches;
        seconds += time_moves(trial, count);
        moves += count;
        outcome->changes[outcome->batches++] = trial->digest;
        outcome->seconds_per_move = seconds / (double)moves;
    }
}

struct outcome workload_run(const struct workload *workload, const char *algorithm)
{
    struct trial trial = {workload, {1, 5, 16}, memory_new(2 * workload->regions * sizeof *trial.regions)};
    for (size_t i = 0; i < 2 * workload->regions; i++)
        trial.regions[i] = random_region(&trial, i);

    struct outcome outcome = {0};
    measure_matching(&trial, algorithm, &outcome);
    if (workload->counts_groups)
        outcome.groups = matcher_count_groups(trial.matcher, box_of(trial.regions));
    measure_moves(&trial, &outcome);
    matcher_free(trial.matcher);
    free(trial.regions);
    return outcome;
}
