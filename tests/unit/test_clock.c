#include "tests/unit/expect.h"

#include <math.h>

#include "hla/clock.h"

/* The tests run once for each type of time. */
static hy_time_type type;

static uint64_t at(int64_t time)
{
    return type == HY_FLOAT64_TIME ? time_from_real((double)time) : (uint64_t)time;
}

static struct logical_clock regulating_clock(logical_time lookahead)
{
    struct logical_clock clock = {.time_type = type};
    assert_ok(clock_request_regulation(&clock, lookahead));
    clock_consume(&clock, MESSAGE(time_regulation_enabled, 0));
    return clock;
}

static void advance(struct logical_clock *clock, enum advance kind, logical_time time)
{
    assert_ok(clock_request_advance(clock, kind, time));
    clock_consume(clock, MESSAGE(time_advance_grant, time));
}

static void assert_least_stamp(const struct logical_clock *clock, logical_time least)
{
    assert_ok(clock_check_stamp(clock, least));
    assert_fails(clock_check_stamp(clock, least - 1), HY_INVALID_LOGICAL_TIME, "too early");
}

static void assert_lookahead(const struct logical_clock *clock, logical_time expected)
{
    logical_time lookahead;
    assert_ok(clock_query_lookahead(clock, &lookahead));
    assert_int_equal(lookahead, expected);
}

TEST(a_stamp_is_at_least_the_time_plus_the_lookahead)
{
    struct logical_clock clock = regulating_clock(at(2));
    assert_least_stamp(&clock, at(2));
    assert_ok(clock_request_advance(&clock, ADVANCE_TO_MESSAGE, at(10)));
    assert_least_stamp(&clock, at(12));
    assert_contains(status_text(), "the requested time is 10, so it must be at least 12");
    clock_consume(&clock, MESSAGE(time_advance_grant, at(4)));
    assert_int_equal(clock.time, at(4));
    assert_least_stamp(&clock, at(6));
}

TEST(zero_lookahead_is_open_only_for_strict_requests)
{
    for (enum advance kind = ADVANCE_TO_TIME; kind <= ADVANCE_AND_FLUSH; kind++) {
        bool strict = kind == ADVANCE_TO_TIME || kind == ADVANCE_TO_MESSAGE;
        struct logical_clock clock = regulating_clock(0);
        assert_ok(clock_check_stamp(&clock, 0));
        assert_ok(clock_request_advance(&clock, kind, at(5)));
        assert_least_stamp(&clock, at(5) + strict);
        clock_consume(&clock, MESSAGE(time_advance_grant, at(5)));
        assert_least_stamp(&clock, at(5) + strict);
        assert_contains(status_text(), strict ? "later than 5" : "at least 5");
        assert_lookahead(&clock, 0);
    }
}

TEST(a_closed_time_stays_closed)
{
    struct logical_clock clock = regulating_clock(0);
    advance(&clock, ADVANCE_TO_TIME, at(5));
    advance(&clock, ADVANCE_TO_TIME_AVAILABLE, at(5));
    assert_least_stamp(&clock, time_after(at(5)));
    advance(&clock, ADVANCE_TO_TIME_AVAILABLE, at(6));
    assert_least_stamp(&clock, at(6));
}

TEST(lookahead_rises_at_once_and_falls_as_time_advances)
{
    struct logical_clock clock = regulating_clock(at(2));
    assert_ok(clock_modify_lookahead(&clock, at(10)));
    assert_least_stamp(&clock, at(10));
    assert_ok(clock_modify_lookahead(&clock, at(1)));
    assert_lookahead(&clock, at(10));
    advance(&clock, ADVANCE_TO_TIME, at(6));
    assert_lookahead(&clock, at(4));
    assert_least_stamp(&clock, at(10));
    advance(&clock, ADVANCE_TO_TIME, at(20));
    assert_lookahead(&clock, at(1));
    assert_least_stamp(&clock, at(21));
}

TEST(regulation_starts_afresh_at_the_time_given)
{
    struct logical_clock clock = regulating_clock(at(100));
    assert_ok(clock_disable_regulation(&clock));
    assert_ok(clock_request_regulation(&clock, at(1)));
    clock_consume(&clock, MESSAGE(time_regulation_enabled, at(7)));
    assert_int_equal(clock.time, at(7));
    assert_least_stamp(&clock, at(8));
}

TEST(nothing_can_be_sent_after_the_last_time)
{
    for (int64_t lookahead = 0; lookahead < 2; lookahead++) {
        struct logical_clock clock = regulating_clock(at(lookahead));
        advance(&clock, ADVANCE_TO_TIME, time_last(type));
        assert_fails(clock_check_stamp(&clock, time_last(type)), HY_INVALID_LOGICAL_TIME, "must be later than");
        assert_lookahead(&clock, at(lookahead));
    }
}

TEST(each_call_is_refused_in_the_wrong_state)
{
    struct logical_clock clock = {.time_type = type};
    logical_time lookahead;
    assert_int_equal(clock_disable_regulation(&clock), HY_TIME_REGULATION_IS_NOT_ENABLED);
    assert_int_equal(clock_modify_lookahead(&clock, at(1)), HY_TIME_REGULATION_IS_NOT_ENABLED);
    assert_int_equal(clock_query_lookahead(&clock, &lookahead), HY_TIME_REGULATION_IS_NOT_ENABLED);
    assert_int_equal(clock_disable_constraint(&clock), HY_TIME_CONSTRAINED_IS_NOT_ENABLED);
    assert_int_equal(clock_request_regulation(&clock, at(-1)), HY_INVALID_LOOKAHEAD);

    assert_ok(clock_request_advance(&clock, ADVANCE_TO_TIME, at(3)));
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, at(4)), HY_IN_TIME_ADVANCING_STATE);
    assert_int_equal(clock_request_regulation(&clock, at(1)), HY_IN_TIME_ADVANCING_STATE);
    assert_int_equal(clock_request_constraint(&clock), HY_IN_TIME_ADVANCING_STATE);
    clock_consume(&clock, MESSAGE(time_advance_grant, at(3)));
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, at(2)), HY_LOGICAL_TIME_ALREADY_PASSED);
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, at(-1)), HY_LOGICAL_TIME_ALREADY_PASSED);

    assert_ok(clock_request_regulation(&clock, at(1)));
    assert_int_equal(clock_request_regulation(&clock, at(1)), HY_REQUEST_FOR_TIME_REGULATION_PENDING);
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, at(4)), HY_REQUEST_FOR_TIME_REGULATION_PENDING);
    clock_consume(&clock, MESSAGE(time_regulation_enabled, at(3)));
    assert_int_equal(clock_request_regulation(&clock, at(1)), HY_TIME_REGULATION_ALREADY_ENABLED);
    assert_int_equal(clock_modify_lookahead(&clock, at(-1)), HY_INVALID_LOOKAHEAD);
    assert_int_equal(clock_check_stamp(&clock, at(-1)), HY_INVALID_LOGICAL_TIME);

    assert_ok(clock_request_constraint(&clock));
    assert_int_equal(clock_request_constraint(&clock), HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING);
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, at(4)), HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING);
    clock_consume(&clock, MESSAGE(time_constrained_enabled, at(3)));
    assert_int_equal(clock_request_constraint(&clock), HY_TIME_CONSTRAINED_ALREADY_ENABLED);
    assert_ok(clock_disable_constraint(&clock));

    assert_ok(clock_request_advance(&clock, ADVANCE_TO_TIME, at(3)));
    assert_int_equal(clock_modify_lookahead(&clock, at(2)), HY_IN_TIME_ADVANCING_STATE);
    assert_least_stamp(&clock, at(4));
}

/* The others rely on this: what a federate may send never reaches back below what it could send before. */
TEST(the_floor_never_falls)
{
    uint64_t seed = 1;
    struct logical_clock clock = regulating_clock(0);
    for (int64_t step = 0, time = 0; step < 5000; step++) {
        time_bound before = clock.floor;
        if (random_below(&seed, 3)) {
            time += (int64_t)random_below(&seed, 3);
            advance(&clock, ADVANCE_TO_TIME + random_below(&seed, ADVANCE_AND_FLUSH), at(time));
        } else {
            assert_ok(clock_modify_lookahead(&clock, at((int64_t)random_below(&seed, 5))));
        }
        assert_true(clock.floor >= before);
        assert_true(clock.floor >= time_add(type, clock.time, clock.lookahead));
    }
}

TEST(odd_floats_are_judged_by_their_value)
{
    struct logical_clock clock = {.time_type = HY_FLOAT64_TIME};
    assert_int_equal(clock_request_regulation(&clock, time_from_real(NAN)), HY_INVALID_LOOKAHEAD);
    assert_int_equal(clock_request_advance(&clock, ADVANCE_TO_TIME, time_from_real(NAN)), HY_INVALID_LOGICAL_TIME);
    assert_int_equal(clock_check_time(&clock, time_from_real(-NAN)), HY_INVALID_LOGICAL_TIME);
    assert_ok(clock_check_time(&clock, time_from_real(INFINITY)));
    assert_ok(clock_request_advance(&clock, ADVANCE_TO_TIME, time_from_real(-0.0)));
    assert_int_equal(clock.requested, 0);

    clock.lookahead = time_from_real(1e-9);
    assert_int_equal(clock_floor_at(&clock, time_from_real(1e9), true), time_from_real(nextafter(1e9, INFINITY)));
}

TEST(floats_order_as_their_bits_and_subtract_without_falling_short)
{
    uint64_t seed = 2;
    for (int i = 0; i < 100000; i++) {
        logical_time interval = random_below(&seed, time_from_real(1e300));
        time_bound bound = interval + 1 + (random_bits(&seed) >> (8 + i % 56));
        assert_true(time_to_real(interval) < time_to_real(bound));
        logical_time time = time_subtract(HY_FLOAT64_TIME, bound, interval);
        assert_true(time_add(HY_FLOAT64_TIME, time, interval) >= bound);
        assert_in_range(time - time_from_real(time_to_real(bound) - time_to_real(interval)), 0, 1);
    }
}

TEST(sums_do_not_wrap)
{
    assert_true(time_add(type, time_last(type), time_last(type)) >= time_last(type));
    assert_int_equal(time_add(type, TIME_NEVER, at(1)), TIME_NEVER);
    assert_int_equal(time_subtract(type, at(7), at(3)), at(4));
    assert_int_equal(time_subtract(type, at(3), at(7)), 0);
    assert_int_equal(time_subtract(type, TIME_NEVER, at(7)), time_last(type));
}

TEST(times_and_types_have_names)
{
    assert_string_equal(time_text(HY_FLOAT64_TIME, time_from_real(0.1)).text, "0.1");
    assert_string_equal(time_text(HY_FLOAT64_TIME, time_from_real(0.1 + 0.2)).text, "0.30000000000000004");
    assert_string_equal(time_text(HY_INTEGER64_TIME, (uint64_t)INT64_MIN).text, "-9223372036854775808");
    hy_time_type named;
    assert_ok(time_type_named("HLAinteger64Time", &named));
    assert_int_equal(named, HY_INTEGER64_TIME);
    assert_ok(time_type_named(NULL, &named));
    assert_string_equal(time_type_name(named), "HLAfloat64Time");
    assert_fails(time_type_named("Sundial", &named), HY_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY, "'Sundial'");
    assert_int_equal(retraction_serial(retraction_make(7, 9)), 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stamp_is_at_least_the_time_plus_the_lookahead),
        cmocka_unit_test(zero_lookahead_is_open_only_for_strict_requests),
        cmocka_unit_test(a_closed_time_stays_closed),
        cmocka_unit_test(lookahead_rises_at_once_and_falls_as_time_advances),
        cmocka_unit_test(regulation_starts_afresh_at_the_time_given),
        cmocka_unit_test(nothing_can_be_sent_after_the_last_time),
        cmocka_unit_test(each_call_is_refused_in_the_wrong_state),
        cmocka_unit_test(the_floor_never_falls),
        cmocka_unit_test(odd_floats_are_judged_by_their_value),
        cmocka_unit_test(floats_order_as_their_bits_and_subtract_without_falling_short),
        cmocka_unit_test(sums_do_not_wrap),
        cmocka_unit_test(times_and_types_have_names),
    };
    type = HY_FLOAT64_TIME;
    int failures = cmocka_run_group_tests_name("float64", tests, NULL, NULL);
    type = HY_INTEGER64_TIME;
    return failures + cmocka_run_group_tests_name("integer64", tests, NULL, NULL);
}
