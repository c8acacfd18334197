/* cmocka, with assertions about statuses and a seeded source of random numbers. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>

#undef fail
#include "base/status.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* cmocka's own assertions do not tell the analyzer that a failure ends the test. */
#define expect(condition, ...)                  \
    do {                                        \
        if (!(condition)) {                     \
            print_error("ERROR: " __VA_ARGS__); \
            print_error("\n");                  \
            _fail(__FILE__, __LINE__);          \
            __builtin_unreachable();            \
        }                                       \
    } while (0)

#define assert_ok(call) expect((call) == HY_OK, "%s", status_text())
#define assert_contains(text, part) expect(strstr(text, part), "'%s' lacks '%s'", text, part)

/* The call fails with this status, and an explanation that holds `part`. */
#define assert_fails(call, status, part)      \
    do {                                      \
        status_explain("no explanation");     \
        assert_int_equal(call, status);       \
        assert_contains(status_text(), part); \
    } while (0)

/* SplitMix64. */
static inline uint64_t random_bits(uint64_t *seed)
{
    uint64_t bits = *seed += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

static inline uint64_t random_below(uint64_t *seed, uint64_t limit)
{
    return limit ? random_bits(seed) % limit : 0;
}
