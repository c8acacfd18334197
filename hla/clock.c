#include "hla/clock.h"

#include "base/status.h"

/* A lookahead that is lost in rounding acts as zero does, except at the end of time, where it must let the others come.
 */
time_bound clock_floor_at(const struct logical_clock *clock, logical_time time, bool strict)
{
    time_bound sum = time_add(clock->time_type, time, clock->lookahead);
    strict |= clock->lookahead && time >= time_last(clock->time_type) - 1;
    return time_max(clock->floor, strict && sum == time ? time_after(time) : sum);
}

hy_status clock_check_time(const struct logical_clock *clock, uint64_t bits)
{
    if (time_is_nan(clock->time_type, bits) || time_is_negative(time_normalize(clock->time_type, bits)))
        return fail(HY_INVALID_LOGICAL_TIME, "%s is not a logical time", time_text(clock->time_type, bits).text);
    return HY_OK;
}

static time_bound present_floor(const struct logical_clock *clock)
{
    return clock->advance ? clock_floor_at(clock, clock->requested, advance_is_strict(clock->advance)) : clock->floor;
}

hy_status clock_check_stamp(const struct logical_clock *clock, uint64_t bits)
{
    hy_status status = clock_check_time(clock, bits);
    if (status)
        return status;
    hy_time_type type = clock->time_type;
    logical_time base = clock->advance ? clock->requested : clock->time;
    time_bound floor = present_floor(clock);
    if (time_normalize(type, bits) >= floor)
        return HY_OK;
    bool open = floor > time_last(type) || (floor == time_after(base) && !clock->lookahead);
    logical_time limit = open ? time_min(floor - 1, time_last(type)) : floor;
    return fail(HY_INVALID_LOGICAL_TIME, "time stamp %s is too early: the %s time is %s, so it must be %s %s",
                time_text(type, bits).text, clock->advance ? "requested" : "logical", time_text(type, base).text,
                open ? "later than" : "at least", time_text(type, limit).text);
}

time_bound clock_least_retractable(const struct logical_clock *clock)
{
    return time_after(present_floor(clock));
}

static hy_status check_not_advancing(const struct logical_clock *clock)
{
    if (clock->advance)
        return fail(HY_IN_TIME_ADVANCING_STATE, "the request to advance to %s has not been granted yet",
                    time_text(clock->time_type, clock->requested).text);
    return HY_OK;
}

static hy_status fail_regulation_pending(void)
{
    return fail(HY_REQUEST_FOR_TIME_REGULATION_PENDING, "timeRegulationEnabled has not been delivered yet");
}

static hy_status fail_constraint_pending(void)
{
    return fail(HY_REQUEST_FOR_TIME_CONSTRAINED_PENDING, "timeConstrainedEnabled has not been delivered yet");
}

static hy_status check_regulating(const struct logical_clock *clock)
{
    return clock->regulating ? HY_OK : fail(HY_TIME_REGULATION_IS_NOT_ENABLED, "the federate does not regulate time");
}

static hy_status check_lookahead(const struct logical_clock *clock, uint64_t bits)
{
    if (time_is_nan(clock->time_type, bits) || time_is_negative(time_normalize(clock->time_type, bits)))
        return fail(HY_INVALID_LOOKAHEAD, "a lookahead must be 0 or more, not %s",
                    time_text(clock->time_type, bits).text);
    return HY_OK;
}

hy_status clock_request_advance(struct logical_clock *clock, enum advance advance, uint64_t bits)
{
    hy_time_type type = clock->time_type;
    logical_time time = time_normalize(type, bits);
    if (clock->advance)
        return check_not_advancing(clock);
    if (clock->regulation_pending)
        return fail_regulation_pending();
    if (clock->constraint_pending)
        return fail_constraint_pending();
    if (time_is_nan(type, time))
        return clock_check_time(clock, time);
    if (time_is_negative(time) || time < clock->time)
        return fail(HY_LOGICAL_TIME_ALREADY_PASSED, "time %s is before the federate's logical time, %s",
                    time_text(type, time).text, time_text(type, clock->time).text);
    clock->advance = advance;
    clock->requested = time;
    return HY_OK;
}

hy_status clock_request_regulation(struct logical_clock *clock, uint64_t lookahead_bits)
{
    if (clock->regulating)
        return fail(HY_TIME_REGULATION_ALREADY_ENABLED, "the federate already regulates time");
    if (clock->regulation_pending)
        return fail_regulation_pending();
    hy_status status = check_not_advancing(clock);
    if (status || (status = check_lookahead(clock, lookahead_bits)))
        return status;
    clock->regulation_pending = true;
    clock->lookahead = time_normalize(clock->time_type, lookahead_bits);
    clock->floor = 0;
    return HY_OK;
}

hy_status clock_request_constraint(struct logical_clock *clock)
{
    if (clock->constrained)
        return fail(HY_TIME_CONSTRAINED_ALREADY_ENABLED, "the federate is already time-constrained");
    if (clock->constraint_pending)
        return fail_constraint_pending();
    hy_status status = check_not_advancing(clock);
    if (!status)
        clock->constraint_pending = true;
    return status;
}

hy_status clock_disable_regulation(struct logical_clock *clock)
{
    hy_status status = check_regulating(clock);
    if (!status)
        clock->regulating = false;
    return status;
}

hy_status clock_disable_constraint(struct logical_clock *clock)
{
    if (!clock->constrained)
        return fail(HY_TIME_CONSTRAINED_IS_NOT_ENABLED, "the federate is not time-constrained");
    clock->constrained = false;
    return HY_OK;
}

hy_status clock_modify_lookahead(struct logical_clock *clock, uint64_t lookahead_bits)
{
    hy_status status = check_regulating(clock);
    if (status || (status = check_not_advancing(clock)) || (status = check_lookahead(clock, lookahead_bits)))
        return status;
    clock->lookahead = time_normalize(clock->time_type, lookahead_bits);
    clock->floor = clock_floor_at(clock, clock->time, clock->strict);
    return HY_OK;
}

hy_status clock_query_lookahead(const struct logical_clock *clock, logical_time *result)
{
    hy_status status = check_regulating(clock);
    if (status)
        return status;
    time_bound settled = time_add(clock->time_type, clock->time, clock->lookahead);
    bool reducing = clock->floor > time_max(settled, clock->strict ? time_after(clock->time) : 0);
    *result = reducing ? time_subtract(clock->time_type, clock->floor, clock->time) : clock->lookahead;
    return HY_OK;
}

static void move_to(struct logical_clock *clock, logical_time time, bool strict)
{
    clock->strict = strict || (clock->strict && time == clock->time);
    clock->time = time;
    if (clock->regulating)
        clock->floor = clock_floor_at(clock, time, clock->strict);
}

void clock_consume(struct logical_clock *clock, struct message callback)
{
    if (callback.type == &time_advance_grant_type) {
        move_to(clock, ((const struct time_advance_grant *)callback.body)->time, advance_is_strict(clock->advance));
        clock->advance = NOT_ADVANCING;
    } else if (callback.type == &time_regulation_enabled_type) {
        clock->regulation_pending = false;
        clock->regulating = true;
        move_to(clock, ((const struct time_regulation_enabled *)callback.body)->time, false);
    } else if (callback.type == &time_constrained_enabled_type) {
        clock->constraint_pending = false;
        clock->constrained = true;
    }
}
