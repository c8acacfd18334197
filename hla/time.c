#include "hla/time.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/status.h"

logical_time time_from_real(double real)
{
    logical_time time;
    memcpy(&time, &real, sizeof time);
    return time;
}

double time_to_real(logical_time time)
{
    double real;
    memcpy(&real, &time, sizeof real);
    return real;
}

logical_time time_normalize(hy_time_type type, uint64_t bits)
{
    return type == HY_FLOAT64_TIME && bits == time_from_real(-0.0) ? 0 : bits;
}

bool time_is_nan(hy_time_type type, uint64_t bits)
{
    return type == HY_FLOAT64_TIME && isnan(time_to_real(bits));
}

logical_time time_last(hy_time_type type)
{
    return type == HY_FLOAT64_TIME ? time_from_real(INFINITY) : INT64_MAX;
}

time_bound time_add(hy_time_type type, time_bound time, logical_time interval)
{
    if (time > time_last(type))
        return time;
    return type == HY_FLOAT64_TIME ? time_from_real(time_to_real(time) + time_to_real(interval)) : time + interval;
}

logical_time time_subtract(hy_time_type type, time_bound bound, logical_time interval)
{
    if (bound <= interval)
        return 0;
    if (bound > time_last(type))
        return time_last(type);
    if (type == HY_INTEGER64_TIME)
        return bound - interval;
    logical_time time = time_from_real(time_to_real(bound) - time_to_real(interval));
    return time_add(type, time, interval) < bound ? time_after(time) : time;
}

struct time_text time_text(hy_time_type type, uint64_t bits)
{
    struct time_text result;
    if (type == HY_INTEGER64_TIME) {
        snprintf(result.text, sizeof result.text, "%" PRId64, (int64_t)bits);
        return result;
    }
    snprintf(result.text, sizeof result.text, "%.15g", time_to_real(bits));
    if (time_from_real(strtod(result.text, NULL)) != bits)
        snprintf(result.text, sizeof result.text, "%.17g", time_to_real(bits));
    return result;
}

const char *time_type_name(hy_time_type type)
{
    return type == HY_FLOAT64_TIME ? "HLAfloat64Time" : "HLAinteger64Time";
}

hy_status time_type_named(const char *name, hy_time_type *result)
{
    if (!name || !*name || !strcmp(name, time_type_name(HY_FLOAT64_TIME)))
        *result = HY_FLOAT64_TIME;
    else if (!strcmp(name, time_type_name(HY_INTEGER64_TIME)))
        *result = HY_INTEGER64_TIME;
    else
        return fail(HY_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY,
                    "'%s' is not a time type; there are HLAfloat64Time and HLAinteger64Time", name);
    return HY_OK;
}
