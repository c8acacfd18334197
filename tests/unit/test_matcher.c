/* Every test runs once for each matcher. The worked example is that of section 4.3 of "Resource-constraint And Scalable
 * Data Distribution Management For High Level Architecture". test_matcher_random.c compares with brute force. */
#include "tests/unit/expect.h"

#include <malloc.h>

#include "base/memory.h"
#include "hla/matcher.h"
#include "hla/settings.h"

enum { X = 1, Y, Z };

#define BOX(...) \
    ((struct range_list){(struct range[]){__VA_ARGS__}, sizeof(struct range[]){__VA_ARGS__} / sizeof(struct range)})
#define RECTANGLE(left, right, bottom, top) BOX({X, left, right}, {Y, bottom, top})

static const char *algorithm;

static bool is(const char *name)
{
    return !strcmp(algorithm, name);
}

static bool is_inexact(void)
{
    return is("grid") || is("dynamic-grid");
}

static struct matcher *matcher_of(uint64_t limit, uint64_t cells)
{
    struct matcher *matcher = matcher_new(algorithm, cells);
    assert_non_null(matcher);
    for (hy_dimension dimension = X; dimension <= Z; dimension++)
        matcher_set_limit(matcher, dimension, limit);
    return matcher;
}

/* An owner is a letter, and an answer is its letters in order. */
struct answer {
    char letters[32];
};

static void note(void *context, void *owner)
{
    char *letters = ((struct answer *)context)->letters, letter = *(const char *)owner;
    size_t at = strlen(letters);
    for (; at && letters[at - 1] > letter; at--)
        letters[at] = letters[at - 1];
    letters[at] = letter;
}

static void assert_finds(struct matcher *matcher, enum side side, struct range_list box, const char *letters)
{
    struct answer answer = {0};
    matcher_search(matcher, side, box, (struct visitor){note, &answer});
    assert_string_equal(answer.letters, letters);
}

static void assert_move_changes(struct matcher *matcher, struct matcher_entry *entry, struct range_list box,
                                const char *letters)
{
    struct answer answer = {0};
    matcher_move(matcher, entry, box, (struct visitor){note, &answer});
    assert_string_equal(answer.letters, letters);
}

/* The subscriptions a, b and c are its S11, S21 and S22; the updates p and q are P11 and P31. */
static struct matcher *worked_example(uint64_t cells)
{
    struct matcher *matcher = matcher_of(10, cells);
    matcher_add(matcher, SIDE_UPDATE, RECTANGLE(2, 4, 3, 5), "p");
    matcher_add(matcher, SIDE_UPDATE, RECTANGLE(3, 5, 6, 8), "q");
    matcher_add(matcher, SIDE_SUBSCRIPTION, RECTANGLE(4, 6, 7, 9), "a");
    matcher_add(matcher, SIDE_SUBSCRIPTION, RECTANGLE(3, 5, 2, 4), "b");
    matcher_add(matcher, SIDE_SUBSCRIPTION, RECTANGLE(1, 5, 7, 10), "c");
    return matcher;
}

TEST(the_worked_example_matches_before_and_after_pruning)
{
    struct matcher *matcher = worked_example(5);
    assert_finds(matcher, SIDE_SUBSCRIPTION, BOX({X, 2, 4}), "bc");
    assert_finds(matcher, SIDE_SUBSCRIPTION, BOX({X, 3, 5}), "abc");
    assert_finds(matcher, SIDE_SUBSCRIPTION, RECTANGLE(2, 4, 3, 5), "b");
    assert_finds(matcher, SIDE_SUBSCRIPTION, RECTANGLE(3, 5, 6, 8), "ac");
    assert_finds(matcher, SIDE_UPDATE, RECTANGLE(1, 5, 7, 10), "q");
    matcher_free(matcher);
}

TEST(the_worked_example_has_its_groups)
{
    struct matcher *fine = worked_example(5), *coarse = worked_example(2);
    struct range_list plane = RECTANGLE(0, 1, 0, 1);
    assert_int_equal(matcher_count_groups(fine, plane), is("grid") ? 25 : is("dynamic-grid") ? 3 : 2);
    assert_int_equal(matcher_count_groups(coarse, plane), is("grid") ? 4 : 2);
    assert_int_equal(matcher_count_groups(fine, BOX({X, 0, 1})), 0);
    matcher_free(fine);
    matcher_free(coarse);
}

/* A matcher knows no federates, so it finds g, which is the update's twin, like h. */
TEST(only_a_senders_coarse_boxes_match_where_ranges_touch)
{
    const struct range_list boxes[] = {
        RECTANGLE(5, 12, 10, 20),  RECTANGLE(18, 25, 10, 20), RECTANGLE(12, 15, 12, 15), RECTANGLE(0, 30, 0, 30),
        RECTANGLE(20, 25, 10, 20), RECTANGLE(13, 16, 20, 30), RECTANGLE(10, 20, 10, 20), RECTANGLE(10, 20, 10, 20),
    };
    static char names[] = "abcdefgh";
    struct matcher *receiver = matcher_of(32, 4), *sender = matcher_of(32, 4);
    struct pool pool = {0};
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        matcher_add(receiver, SIDE_SUBSCRIPTION, boxes[i], &names[i]);
        matcher_add(sender, SIDE_SUBSCRIPTION, matcher_coarsen(receiver, boxes[i], &pool), &names[i]);
    }
    assert_finds(receiver, SIDE_SUBSCRIPTION, RECTANGLE(10, 20, 10, 20), "abcdgh");
    assert_finds(sender, SIDE_SUBSCRIPTION, RECTANGLE(10, 20, 10, 20), is_inexact() ? "abcdefgh" : "abcdgh");
    pool_free(&pool);
    matcher_free(receiver);
    matcher_free(sender);
}

TEST(a_third_dimension_prunes)
{
    struct matcher *matcher = matcher_of(8, 2);
    matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({X, 2, 6}, {Y, 2, 6}, {Z, 3, 8}), "a");
    matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({X, 2, 6}, {Y, 2, 6}, {Z, 4, 8}), "b");
    assert_finds(matcher, SIDE_SUBSCRIPTION, BOX({X, 0, 4}, {Y, 0, 4}, {Z, 0, 4}), "a");
    matcher_free(matcher);
}

TEST(a_late_subscriber_meets_an_update_that_had_no_match)
{
    struct matcher *matcher = matcher_of(32, 1);
    struct range_list update = RECTANGLE(10, 20, 10, 20), subscription = RECTANGLE(12, 15, 12, 15);
    matcher_add(matcher, SIDE_UPDATE, update, "p");
    assert_finds(matcher, SIDE_SUBSCRIPTION, update, "");
    assert_int_equal(matcher_count_groups(matcher, update), is("grid"));

    matcher_add(matcher, SIDE_SUBSCRIPTION, subscription, "c");
    assert_finds(matcher, SIDE_SUBSCRIPTION, update, "c");
    assert_finds(matcher, SIDE_UPDATE, subscription, "p");
    assert_int_equal(matcher_count_groups(matcher, update), 1);
    matcher_free(matcher);
}

TEST(only_shared_dimensions_count)
{
    struct matcher *matcher = matcher_of(100, 10);
    struct range_list nowhere = {0};
    matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({X, 0, 10}), "a");
    matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({Y, 0, 10}, {Z, 99, 100}), "b");
    matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({Z, 0, 100}), "c");
    struct matcher_entry *empty = matcher_add(matcher, SIDE_SUBSCRIPTION, nowhere, "d");
    struct matcher_entry *update = matcher_add(matcher, SIDE_UPDATE, RECTANGLE(9, 10, 9, 10), "p");
    assert_finds(matcher, SIDE_SUBSCRIPTION, RECTANGLE(9, 10, 9, 10), "ab");
    assert_finds(matcher, SIDE_SUBSCRIPTION, nowhere, "");
    assert_move_changes(matcher, update, RECTANGLE(10, 11, 9, 10), "a");
    assert_move_changes(matcher, update, RECTANGLE(0, 1, 50, 60), "ab");
    assert_move_changes(matcher, empty, nowhere, "");
    matcher_remove(matcher, empty);
    matcher_free(matcher);
}

TEST(a_move_does_not_report_what_it_jumps_over)
{
    struct matcher *matcher = matcher_of(UINT64_MAX, 1000000);
    matcher_add(matcher, SIDE_UPDATE, BOX({X, 0, 1}), "a");
    matcher_add(matcher, SIDE_UPDATE, BOX({X, 500, 600}), "b");
    matcher_add(matcher, SIDE_UPDATE, BOX({X, UINT64_MAX - 1, UINT64_MAX}), "c");
    matcher_add(matcher, SIDE_UPDATE, BOX({X, 0, UINT64_MAX}), "d");
    struct matcher_entry *entry = matcher_add(matcher, SIDE_SUBSCRIPTION, BOX({X, 0, 2}), "s");
    assert_move_changes(matcher, entry, BOX({X, UINT64_MAX - 2, UINT64_MAX}), "ac");
    assert_move_changes(matcher, entry, BOX({X, UINT64_MAX - 2, UINT64_MAX}), "");
    assert_move_changes(matcher, entry, BOX({X, 1, UINT64_MAX - 1}), "bc");
    matcher_free(matcher);
}

static void assert_coarsens(uint64_t limit, uint64_t cells, struct range range, uint64_t lower, uint64_t upper)
{
    struct matcher *matcher = matcher_of(limit, cells);
    matcher_set_limit(matcher, X, 7); /* the first bound stands */
    struct pool pool = {0};
    struct range_list coarse = matcher_coarsen(matcher, BOX(range), &pool);
    assert_true(boxes_are_equal(coarse, is_inexact() ? BOX({X, lower, upper}) : BOX(range)));
    assert_int_equal(matcher_coarsen(matcher, (struct range_list){0}, &pool).count, 0);
    pool_free(&pool);
    matcher_free(matcher);
}

TEST(the_grids_coarsen_a_box_to_its_cells)
{
    assert_coarsens(100, 10, (struct range){X, 19, 21}, 10, 30);
    assert_coarsens(100, 10, (struct range){X, 20, 30}, 20, 30);
    assert_coarsens(100, 1, (struct range){X, 20, 30}, 0, 100);
    assert_coarsens(3, 32, (struct range){X, 1, 2}, 1, 2);
    /* The cells are 3, 3, 2 and 2 long. */
    assert_coarsens(10, 4, (struct range){X, 5, 7}, 3, 8);
    assert_coarsens(10, 4, (struct range){X, 9, 10}, 8, 10);
    assert_coarsens(UINT64_MAX, 1, (struct range){X, 5, 6}, 0, UINT64_MAX);
    assert_coarsens(UINT64_MAX, 2, (struct range){X, UINT64_MAX - 1, UINT64_MAX}, UINT64_C(1) << 63, UINT64_MAX);
}

#ifdef __SANITIZE_ADDRESS__
size_t __sanitizer_get_current_allocated_bytes(void);
#endif

static size_t bytes_in_use(void)
{
#ifdef __SANITIZE_ADDRESS__
    return __sanitizer_get_current_allocated_bytes();
#else
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#endif
}

/* So many that the few freed blocks which the allocator counts as in use do not matter. */
enum { MANY = 20000 };

/* The boxes are those of a cube of side 100, stretched by `scale`. One in a hundred fills it. */
static size_t bytes_for_boxes(uint64_t limit, uint64_t scale, uint64_t cells)
{
    size_t before = bytes_in_use();
    struct matcher *matcher = matcher_of(limit, cells);
    uint64_t seed = 1;
    for (size_t i = 0; i < MANY; i++) {
        struct range ranges[3];
        for (size_t d = 0; d < COUNT_OF(ranges); d++) {
            uint64_t size = i % 100 ? 1 + random_below(&seed, 3) : 100, lower = random_below(&seed, 101 - size);
            ranges[d] = (struct range){X + d, lower * scale, (lower + size) * scale};
        }
        struct range_list box = {ranges, COUNT_OF(ranges)};
        matcher_add(matcher, SIDE_UPDATE, box, "u");
        if (i == MANY - 1)
            matcher_add(matcher, SIDE_SUBSCRIPTION, box, "s");
    }
    /* Some algorithms build their index at the first search. */
    assert_int_not_equal(is_inexact() || matcher_count_groups(matcher, BOX({X}, {Y}, {Z})), 0);
    size_t bytes = bytes_in_use() - before;
    matcher_free(matcher);
    return bytes;
}

TEST(a_dimension_of_2_to_the_63_costs_no_more_memory_than_one_of_100)
{
    uint64_t vast = UINT64_C(1) << 63;
    /* The slack is for lists, whose room is rounded up to a power of two. */
    size_t small = bytes_for_boxes(100, 1, 20), slack = small / 10;
    assert_in_range(small, MANY * sizeof(struct range), MANY * 400);
    assert_in_range(bytes_for_boxes(vast, 1, 20), 1, small + slack);
    assert_in_range(bytes_for_boxes(vast - vast % 100, vast / 100, 20), 1, small + slack);
    assert_in_range(bytes_for_boxes(vast, vast / 100, 1000000), 1, MANY * 400);
}

TEST(an_empty_matcher_is_tiny_even_after_use)
{
    static struct matcher *matchers[MANY / 10];
    size_t before = bytes_in_use();
    for (size_t i = 0; i < COUNT_OF(matchers); i++) {
        matchers[i] = matcher_new(algorithm, 32);
        matcher_remove(matchers[i], matcher_add(matchers[i], SIDE_UPDATE, RECTANGLE(0, 1, 0, 1), "u"));
    }
    assert_in_range(bytes_in_use() - before, 1, COUNT_OF(matchers) * 200);
    for (size_t i = 0; i < COUNT_OF(matchers); i++)
        matcher_free(matchers[i]);
}

TEST(an_unknown_algorithm_gives_no_matcher)
{
    assert_null(matcher_new("best", 32));
}

int main(void)
{
    const struct CMUnitTest names[] = {cmocka_unit_test(an_unknown_algorithm_gives_no_matcher)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_worked_example_matches_before_and_after_pruning),
        cmocka_unit_test(the_worked_example_has_its_groups),
        cmocka_unit_test(only_a_senders_coarse_boxes_match_where_ranges_touch),
        cmocka_unit_test(a_third_dimension_prunes),
        cmocka_unit_test(a_late_subscriber_meets_an_update_that_had_no_match),
        cmocka_unit_test(only_shared_dimensions_count),
        cmocka_unit_test(a_move_does_not_report_what_it_jumps_over),
        cmocka_unit_test(the_grids_coarsen_a_box_to_its_cells),
        cmocka_unit_test(a_dimension_of_2_to_the_63_costs_no_more_memory_than_one_of_100),
        cmocka_unit_test(an_empty_matcher_is_tiny_even_after_use),
    };
    int failures = cmocka_run_group_tests(names, NULL, NULL);
    for (const char *const *name = settings_matchers; *name; name++) {
        algorithm = *name;
        print_message("%s\n", algorithm);
        failures += cmocka_run_group_tests_name(algorithm, tests, NULL, NULL);
    }
    return failures;
}
