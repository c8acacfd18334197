/* Seeded runs of creations, moves, deletions and searches, in which every matcher must agree with a brute force that
 * shares no code with them. */
#include "tests/unit/expect.h"

#include "base/memory.h"
#include "hla/matcher.h"
#include "hla/settings.h"

enum { MOST_DIMENSIONS = 7, MOST_MATCHERS = 16 };

/* A dimension that it lacks has the upper bound 0. */
struct block {
    uint64_t lower[MOST_DIMENSIONS], upper[MOST_DIMENSIONS];
};

struct region {
    bool exists;
    enum side side;
    struct block block;
    struct matcher_entry *entries[MOST_MATCHERS];
    bool is_expected;
    uint64_t last_answer; /* the last that it was in */
};

/* Most ranges are at most `longest`, and start in the `busy` values from `origin`. */
struct dimension {
    uint64_t limit, origin, busy, longest;
};

struct run {
    uint64_t seed, random;
    size_t dimension_count, region_count, steps;
    bool mixes_shapes;
    struct dimension dimensions[MOST_DIMENSIONS];
    struct region *regions;
    size_t matcher_count;
    struct matcher *matchers[MOST_MATCHERS];

    const char *algorithm; /* that is answering */
    uint64_t answer;
    size_t expected, visited, total_expected;
};

static uint64_t below(struct run *run, uint64_t limit)
{
    return random_below(&run->random, limit);
}

#define ONE_OF(run, ...) ((uint64_t[]){__VA_ARGS__})[below(run, sizeof(uint64_t[]){__VA_ARGS__} / sizeof(uint64_t))]

static uint64_t at_most(uint64_t value, uint64_t most)
{
    return value < most ? value : most;
}

static bool blocks_overlap(const struct block *a, const struct block *b)
{
    int shared = 0;
    for (size_t d = 0; d < MOST_DIMENSIONS; d++) {
        if (!a->upper[d] || !b->upper[d])
            continue;
        if (a->upper[d] <= b->lower[d] || b->upper[d] <= a->lower[d])
            return false;
        shared++;
    }
    return shared > 0;
}

static hy_dimension handle_of(size_t dimension)
{
    return 10 + 3 * dimension;
}

static struct range_list box_of(const struct block *block, struct range ranges[MOST_DIMENSIONS])
{
    size_t count = 0;
    for (size_t d = 0; d < MOST_DIMENSIONS; d++)
        if (block->upper[d])
            ranges[count++] = (struct range){handle_of(d), block->lower[d], block->upper[d]};
    return (struct range_list){count ? ranges : NULL, count};
}

static struct dimension random_dimension(struct run *run)
{
    struct dimension dimension = {ONE_OF(run, 1, 3, 10, 100, 1000, 20000, UINT64_C(1) << 63, UINT64_MAX)};
    dimension.busy = at_most(ONE_OF(run, 30, 300, UINT64_MAX), dimension.limit);
    dimension.origin = (dimension.limit - dimension.busy) / ONE_OF(run, 1, 2, UINT64_MAX);
    dimension.longest = dimension.busy / ONE_OF(run, 2, 8, 40) + 1;
    return dimension;
}

static void set_range(struct run *run, struct block *block, size_t d, uint64_t lower, uint64_t size)
{
    uint64_t limit = run->dimensions[d].limit;
    block->lower[d] = at_most(lower, limit - 1);
    block->upper[d] = block->lower[d] + at_most(size ? size : 1, limit - block->lower[d]);
}

/* It ends where another region starts, or starts where that ends, give or take one. */
static void set_touching_range(struct run *run, struct block *block, size_t d, uint64_t size)
{
    const struct block *other = &run->regions[below(run, run->region_count)].block;
    uint64_t lower = below(run, 2) ? other->upper[d] : other->lower[d] - at_most(size, other->lower[d]);
    set_range(run, block, d, lower + below(run, 3) - 1, size);
}

static void set_random_range(struct run *run, struct block *block, size_t d)
{
    const struct dimension *dimension = &run->dimensions[d];
    uint64_t kind = below(run, 40), size = 1 + below(run, dimension->longest);
    uint64_t lower = dimension->origin + below(run, dimension->busy);
    if (kind == 0)
        set_range(run, block, d, 0, dimension->limit);
    else if (kind == 1)
        set_range(run, block, d, lower, dimension->limit >> below(run, 64));
    else if (kind < 12)
        set_touching_range(run, block, d, size);
    else
        set_range(run, block, d, lower, size);
}

static struct block random_block(struct run *run)
{
    struct block block = {0};
    bool is_huge = !below(run, 50), lacks_some = run->mixes_shapes && !below(run, 3);
    for (size_t d = 0; d < run->dimension_count; d++) {
        if (lacks_some && below(run, 2))
            continue;
        if (is_huge)
            set_range(run, &block, d, below(run, 2), UINT64_MAX);
        else
            set_random_range(run, &block, d);
    }
    return block;
}

/* In each dimension it stays, creeps and changes its size a little, or jumps. */
static struct block moved_block(struct run *run, struct block block)
{
    bool may_jump = !below(run, 3);
    for (size_t d = 0; d < run->dimension_count; d++) {
        if (!block.upper[d] || !below(run, 4))
            continue;
        uint64_t step = ONE_OF(run, 1, run->dimensions[d].longest / 4), size = block.upper[d] - block.lower[d];
        uint64_t lower = block.lower[d] - at_most(step, block.lower[d]) + below(run, 2 * step + 1);
        if (may_jump && below(run, 2))
            set_random_range(run, &block, d);
        else
            set_range(run, &block, d, lower, size + below(run, 3) - 1);
    }
    return block;
}

static void check_visit(void *context, void *owner)
{
    struct run *run = context;
    struct region *region = owner;
    expect(region->is_expected, "%s, seed %" PRIu64 ": a wrong region", run->algorithm, run->seed);
    expect(region->last_answer != run->answer, "%s, seed %" PRIu64 ": a region twice", run->algorithm, run->seed);
    region->last_answer = run->answer;
    run->visited++;
}

/* Searches that side for the block or, given a region of the other side, moves that there. */
static void check_answers(struct run *run, enum side side, const struct block *block, struct region *moving)
{
    run->expected = 0;
    for (struct region *region = run->regions; region < run->regions + run->region_count; region++) {
        region->is_expected =
            region->exists && region->side == side &&
            blocks_overlap(&region->block, block) != (moving && blocks_overlap(&region->block, &moving->block));
        run->expected += region->is_expected;
    }
    run->total_expected += run->expected;

    struct range ranges[MOST_DIMENSIONS];
    struct visitor visitor = {check_visit, run};
    for (size_t m = 0; m < run->matcher_count; m++) {
        run->algorithm = settings_matchers[m];
        run->answer++;
        run->visited = 0;
        if (moving)
            matcher_move(run->matchers[m], moving->entries[m], box_of(block, ranges), visitor);
        else
            matcher_search(run->matchers[m], side, box_of(block, ranges), visitor);
        expect(run->visited == run->expected, "%s, seed %" PRIu64 ": %zu regions of %zu", run->algorithm, run->seed,
               run->visited, run->expected);
    }
}

static void create_region(struct run *run, struct region *region)
{
    struct block block = random_block(run);
    *region = (struct region){true, below(run, 2) ? SIDE_UPDATE : SIDE_SUBSCRIPTION, block};
    struct range ranges[MOST_DIMENSIONS];
    for (size_t m = 0; m < run->matcher_count; m++)
        region->entries[m] = matcher_add(run->matchers[m], region->side, box_of(&block, ranges), region);
}

static void delete_region(struct run *run, struct region *region)
{
    for (size_t m = 0; m < run->matcher_count; m++)
        matcher_remove(run->matchers[m], region->entries[m]);
    region->exists = false;
}

static void take_step(struct run *run, bool is_growing)
{
    struct region *region = &run->regions[below(run, run->region_count)];
    uint64_t kind = below(run, 8);
    if (kind == 0) {
        struct block block = random_block(run);
        check_answers(run, below(run, 2) ? SIDE_UPDATE : SIDE_SUBSCRIPTION, &block, NULL);
    } else if (!region->exists) {
        if (is_growing || !below(run, 40))
            create_region(run, region);
    } else if (kind <= (is_growing ? 1 : 5)) {
        delete_region(run, region);
    } else {
        struct block block = moved_block(run, region->block);
        check_answers(run, side_opposite(region->side), &block, region);
        region->block = block;
    }
}

/* The regions grow in number, dwindle, and grow again. Returns how many were expected in all the answers. */
static size_t play(struct run run)
{
    run.random = run.seed;
    run.mixes_shapes = below(&run, 2);
    run.regions = memory_new(run.region_count * sizeof *run.regions);
    for (size_t d = 0; d < run.dimension_count; d++)
        run.dimensions[d] = random_dimension(&run);
    uint64_t cells = ONE_OF(&run, 1, 2, 7, 32, 1000, 1000000);
    for (; settings_matchers[run.matcher_count]; run.matcher_count++) {
        struct matcher *matcher = matcher_new(settings_matchers[run.matcher_count], cells);
        for (size_t d = 0; d < run.dimension_count; d++)
            matcher_set_limit(matcher, handle_of(d), run.dimensions[d].limit / (run.seed % 5 ? 1 : 3)); /* or too low */
        run.matchers[run.matcher_count] = matcher;
    }

    for (size_t step = 0; step < run.steps; step++)
        take_step(&run, step * 5 / run.steps / 2 != 1);

    for (size_t m = 0; m < run.matcher_count; m++)
        matcher_free(run.matchers[m]);
    free(run.regions);
    return run.total_expected;
}

static void play_seeds(uint64_t seeds, size_t fewest_dimensions, size_t regions, size_t steps)
{
    size_t expected = 0;
    for (uint64_t seed = 0; seed < seeds; seed++)
        expected += play((struct run){.seed = regions * 1000 + seed,
                                      .dimension_count = fewest_dimensions + seed % 4,
                                      .region_count = regions,
                                      .steps = steps});
    assert_true(expected > seeds * steps / 100);
}

TEST(a_few_regions_in_one_to_four_dimensions)
{
    play_seeds(200, 1, 12, 200);
}

TEST(enough_regions_to_split_blocks_and_rebuild_grids)
{
    play_seeds(24, 1, 700, 6000);
}

TEST(more_dimensions_than_a_grid_has_axes)
{
    play_seeds(16, 4, 200, 2000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_regions_in_one_to_four_dimensions),
        cmocka_unit_test(enough_regions_to_split_blocks_and_rebuild_grids),
        cmocka_unit_test(more_dimensions_than_a_grid_has_axes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
