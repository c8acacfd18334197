/* What a process allows its clients. docs/limits.md states each. */
#pragma once

#include <stdint.h>

struct limits {
    uint64_t message_bytes;     /* of one call */
    uint64_t depth;             /* of elements in a request or a FOM */
    uint64_t connections;       /* open at once */
    uint64_t federates;         /* sessions at one Local Service */
    uint64_t queue_bytes;       /* that wait for one federate */
    uint64_t total_queue_bytes; /* likewise, for all of a Local Service's */
    uint64_t stall_ms;          /* for which a full queue may hold a sender up */
    uint64_t request_ms;        /* for which a request may trickle in */
    uint64_t idle_ms;           /* for which a connection may be open without a request */
};

#define MEGABYTE (UINT64_C(1) << 20)

/* Gives each limit that is 0 its default. */
static inline struct limits limits_complete(struct limits given)
{
    return (struct limits){given.message_bytes ?: 64 * MEGABYTE,
                           given.depth ?: 100,
                           given.connections ?: 20000,
                           given.federates ?: 5000,
                           given.queue_bytes ?: 256 * MEGABYTE,
                           given.total_queue_bytes ?: 2048 * MEGABYTE,
                           given.stall_ms ?: 30000,
                           given.request_ms ?: 30000,
                           given.idle_ms ?: 120000};
}
