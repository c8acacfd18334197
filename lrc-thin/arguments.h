/* Checks on what the federate passes in, and the public form of times. */
#pragma once

#include "lrc-thin/mirror.h"

/* Fails if the message has a NULL where encoding would follow it. The encoder itself checks text and enums. */
hy_status arguments_check(struct message call);

/* Fails with `exception` unless the time is set, and is of the federation's type as far as the mirror knows that. */
hy_status arguments_check_time(const struct mirror *mirror, hy_time time, hy_status exception);

static inline uint64_t time_to_bits(hy_time time)
{
    return (uint64_t)time.as.integer64;
}

static inline hy_time time_from_bits(hy_time_type type, uint64_t bits)
{
    return (hy_time){true, type, {.integer64 = (int64_t)bits}};
}
