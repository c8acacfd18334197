#include "tests/unit/expect.h"

#include <stdalign.h>

#include "base/buffer.h"
#include "base/handles.h"
#include "base/map.h"
#include "base/text.h"
#include "base/vector.h"
#include "tests/unit/scarce_memory.h"

static int things[1000];
static size_t releases;

static void count_release(void *thing)
{
    assert_non_null(thing);
    releases++;
}

TEST(a_buffer_is_a_queue_of_bounded_size)
{
    struct buffer buffer = {0};
    uint64_t seed = 1;
    uint8_t next_in = 0, next_out = 0, chunk[300];
    for (int step = 0; step < 5000; step++) {
        size_t size = buffer.size < 1000 ? random_below(&seed, sizeof chunk) : 0;
        for (size_t i = 0; i < size; i++)
            chunk[i] = next_in++;
        assert_true(buffer_append(&buffer, chunk, size));
        size = random_below(&seed, buffer.size < sizeof chunk ? buffer.size + 1 : sizeof chunk);
        for (size_t i = 0; i < size; i++)
            assert_int_equal(buffer.data[i], next_out++);
        buffer_drop(&buffer, size);
    }
    assert_in_range(buffer.dropped + buffer.capacity, 1, 8 * 1024);
    buffer_free(&buffer);
}

TEST(a_large_buffer_is_given_back_when_it_empties)
{
    struct buffer buffer = {0};
    assert_true(buffer_reserve(&buffer, 5 << 20));
    assert_true(buffer_append(&buffer, "ab", 2));
    buffer_drop(&buffer, 2);
    assert_null(buffer.data);
    assert_false(buffer_reserve(&buffer, SIZE_MAX));
}

TEST(a_pool_gives_zeroed_aligned_and_separate_memory)
{
    struct pool pool = {0};
    uint64_t seed = 2;
    for (int round = 0; round < 4; round++, pool_reset(&pool)) {
        uint8_t *blocks[100];
        size_t sizes[COUNT_OF(blocks)];
        for (size_t i = 0; i < COUNT_OF(blocks); i++) {
            sizes[i] = i % 33 ? random_below(&seed, 200) : round % 2 * (size_t)70000;
            blocks[i] = pool_new(&pool, sizes[i]);
            expect(blocks[i] && (uintptr_t)blocks[i] % alignof(max_align_t) == 0, "a block is absent or misaligned");
            for (size_t j = 0; j < sizes[i]; j++)
                assert_int_equal(blocks[i][j], 0);
            memset(blocks[i], (int)i + 1, sizes[i]);
        }
        for (size_t i = 0; i < COUNT_OF(blocks); i++)
            for (size_t j = 0; j < sizes[i]; j++)
                assert_int_equal(blocks[i][j], i + 1);
    }
    assert_null(pool_new(&pool, SIZE_MAX));
    pool_free(&pool);
}

TEST(a_reused_pool_does_not_allocate)
{
    struct pool pool = {0};
    assert_string_equal(pool_text(&pool, "first"), "first");
    pool_reset(&pool);
    allocations_left = 0;
    const char *text = pool_format(&pool, "%s %d", "second", 2);
    allocations_left = SIZE_MAX;
    assert_string_equal(text, "second 2");
    pool_free(&pool);
}

TEST(a_map_agrees_with_an_array)
{
    struct map map = {0};
    int *expected[500] = {0};
    size_t count = 0;
    uint64_t seed = 3;
    for (int step = 0; step < 20000; step++) {
        uint64_t index = random_below(&seed, COUNT_OF(expected)), key = index << 40;
        assert_ptr_equal(map_get(&map, key), expected[index]);
        count -= expected[index] != NULL;
        if (random_below(&seed, 3)) {
            expected[index] = &things[random_below(&seed, COUNT_OF(things))];
            assert_true(map_put(&map, key, expected[index]));
            count++;
        } else {
            assert_ptr_equal(map_take(&map, key), expected[index]);
            expected[index] = NULL;
        }
        assert_int_equal(map_count(&map), count);
    }
    releases = 0;
    map_free(&map, count_release);
    assert_int_equal(releases, count);
    assert_int_equal(map_count(&map), 0);
}

TEST(a_map_copies_keys_and_keeps_their_order)
{
    struct map map = {0};
    for (size_t i = 0; i < 26; i++)
        assert_true(map_put_text(&map, (char[]){(char)('z' - i), 0}, &things[i]));
    assert_true(map_put_text(&map, "z", &things[0]));
    size_t visited = 0;
    MAP_EACH (int, thing, &map) {
        assert_ptr_equal(thing, &things[visited]);
        assert_ptr_equal(map_take_text(&map, (char[]){(char)('z' - visited++), 0}), thing);
    }
    assert_int_equal(visited, 26);
    assert_null(map_get_text(&map, "z"));
}

TEST(an_empty_key_is_a_key)
{
    struct map map = {0};
    assert_true(map_put_bytes(&map, (hy_bytes){0}, things));
    assert_ptr_equal(map_get_text(&map, ""), things);
    assert_ptr_equal(map_take_bytes(&map, (hy_bytes){0}), things);
}

TEST(a_vector_keeps_its_order)
{
    struct vector vector = {0};
    vector_remove(&vector, things);
    for (size_t i = 0; i < 100; i++)
        assert_true(vector_push(&vector, &things[i]));
    for (size_t i = 1; i < 200; i += 2)
        vector_remove(&vector, &things[i]);
    size_t visited = 0;
    VECTOR_EACH (int, thing, &vector)
        assert_ptr_equal(thing, &things[2 * visited++]);
    assert_int_equal(visited, 50);
    releases = 0;
    vector_free(&vector, count_release);
    assert_int_equal(releases, 50);
}

static struct handle_list random_list(uint64_t *seed, struct pool *pool, uint64_t *bits)
{
    size_t count = random_below(seed, 12);
    hy_handle *items = pool_new(pool, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        uint64_t bit = random_below(seed, 16);
        items[i] = bit << 60;
        *bits |= UINT64_C(1) << bit;
    }
    return (struct handle_list){count ? items : NULL, count};
}

static void assert_set(struct handle_list set, uint64_t bits)
{
    assert_int_equal(set.count, __builtin_popcountll(bits));
    for (uint64_t bit = 0; bit < 16; bit++)
        assert_int_equal(handles_contain(set, bit << 60), bits >> bit & 1);
}

TEST(sets_of_handles_agree_with_sets_of_bits)
{
    struct pool pool = {0};
    uint64_t seed = 4;
    for (int round = 0; round < 1000; round++, pool_reset(&pool)) {
        uint64_t in_set = 0, in_list = 0;
        struct handle_list set = handles_union(&pool, NO_HANDLES, random_list(&seed, &pool, &in_set));
        struct handle_list list = random_list(&seed, &pool, &in_list);
        assert_set(handles_union(&pool, set, list), in_set | in_list);
        assert_set(handles_difference(&pool, set, list), in_set & ~in_list);
        assert_set(handles_intersection(&pool, set, list), in_set & in_list);
        assert_int_equal(handles_overlap(set, list), (in_set & in_list) != 0);
    }
    pool_free(&pool);
}

TEST(text_is_what_xml_can_carry)
{
    static const char *const cases[][2] = {
        {"tab\t\r\n\x7f", "tab\t\r\n\x7f"},
        {"\u00e8\ud7ff\ue000\ufffd\U0010ffff", "\u00e8\ud7ff\ue000\ufffd\U0010ffff"},
        {"bell\a", "bell?"},
        {"\xc0\xaf", "??"},
        {"\xe0\x9f\xbf", "???"},
        {"\xed\xa0\x80", "???"},
        {"\xef\xbf\xbe", "???"},
        {"\xef\xbf\xbf", "???"},
        {"\xf4\x90\x80\x80", "????"},
        {"\x80\u00e8\xe2\x82", "?\u00e8??"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = memory_text(cases[i][0]);
        assert_int_equal(text_is_valid(text, strlen(text)), !strcmp(text, cases[i][1]));
        text_repair(text);
        assert_string_equal(text, cases[i][1]);
        free(text);
    }
    assert_false(text_is_valid("a\0b", 3));
    assert_false(text_is_valid("\u00e8", 1));
}

TEST(an_explanation_may_quote_the_last_and_stays_valid_when_cut)
{
    assert_int_equal(fail(HY_NAME_NOT_FOUND, "inner"), HY_NAME_NOT_FOUND);
    status_explain("outer: %s", status_text());
    assert_string_equal(status_text(), "outer: inner");
    status_explain("%*s\u00e8", STATUS_TEXT_SIZE - 2, "");
    assert_string_equal(status_text() + STATUS_TEXT_SIZE - 3, " ?");
}

TEST(a_failed_allocation_loses_nothing)
{
    for (size_t allowed = 0; allowed < 400; allowed++) {
        struct map map = {0};
        struct vector vector = {0};
        struct buffer buffer = {0};
        size_t mapped = 0, pushed = 0, appended = 0;
        for (allocations_left = allowed; map_put(&map, mapped, &things[mapped]);)
            mapped++;
        for (allocations_left = allowed % 8; vector_push(&vector, &things[pushed]);)
            pushed++;
        for (allocations_left = allowed % 4; buffer_append(&buffer, "x", 1);)
            appended++;
        allocations_left = SIZE_MAX;

        assert_int_equal(map_count(&map), mapped);
        for (size_t i = 0; i <= mapped; i++)
            assert_ptr_equal(map_get(&map, i), i < mapped ? &things[i] : NULL);
        assert_int_equal(vector.count, pushed);
        assert_int_equal(buffer.size, appended);
        map_free(&map, NULL);
        vector_free(&vector, NULL);
        buffer_free(&buffer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_buffer_is_a_queue_of_bounded_size),
        cmocka_unit_test(a_large_buffer_is_given_back_when_it_empties),
        cmocka_unit_test(a_pool_gives_zeroed_aligned_and_separate_memory),
        cmocka_unit_test(a_reused_pool_does_not_allocate),
        cmocka_unit_test(a_map_agrees_with_an_array),
        cmocka_unit_test(a_map_copies_keys_and_keeps_their_order),
        cmocka_unit_test(an_empty_key_is_a_key),
        cmocka_unit_test(a_vector_keeps_its_order),
        cmocka_unit_test(sets_of_handles_agree_with_sets_of_bits),
        cmocka_unit_test(text_is_what_xml_can_carry),
        cmocka_unit_test(an_explanation_may_quote_the_last_and_stays_valid_when_cut),
        cmocka_unit_test(a_failed_allocation_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
