/* Logical time, exact for both of the standard's types.
 *
 * A time or an interval is its 64 bits: the integer, or the IEEE 754 pattern. Neither may be negative, and then both
 * types order as unsigned integers do, so only arithmetic needs to know the type.
 *
 * A bound is the least time stamp that is still allowed. The closed bound "t or later" is t. The open bound "later than
 * t" is t + 1 in this representation, exactly, since no time lies between the two. */
#pragma once

#include "halyard.h"

typedef uint64_t logical_time;
typedef uint64_t time_bound;

/* The bound that allows nothing. */
#define TIME_NEVER UINT64_MAX

static inline time_bound time_after(logical_time time)
{
    return time + 1;
}

static inline uint64_t time_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t time_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

logical_time time_from_real(double real);
double time_to_real(logical_time time);

/* These take any 64 bits. Normalizing turns a float's -0 into 0. */
logical_time time_normalize(hy_time_type type, uint64_t bits);
bool time_is_nan(hy_time_type type, uint64_t bits);
static inline bool time_is_negative(logical_time normalized)
{
    return normalized >> 63;
}

/* The greatest time: infinity, or the greatest integer. A bound above it allows nothing. */
logical_time time_last(hy_time_type type);

/* A sum as the federate would compute it. A bound that allows nothing stays as it is. */
time_bound time_add(hy_time_type type, time_bound time, logical_time interval);
/* A time that reaches `bound` when `interval` is added, and is the plain difference unless rounding falls short. */
logical_time time_subtract(hy_time_type type, time_bound bound, logical_time interval);

/* time_text(type, time).text, for messages. */
struct time_text {
    char text[32];
};
struct time_text time_text(hy_time_type type, uint64_t bits);

/* "HLAfloat64Time" or "HLAinteger64Time". An empty or NULL name means the first. */
const char *time_type_name(hy_time_type type);
hy_status time_type_named(const char *name, hy_time_type *result);
