/* What the federates of a chaos run share with the one who kills the services. Between processes it is shared memory.
 * It starts as zeroes. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/status.h"
#include "tests/chaos/roles.h"

enum { MEMBERS = 3, CHAIN_FEDERATES = 3, LINE_SIZE = 96 };

/* What a member of the drill is doing. */
struct gauge {
    _Atomic uint64_t calls; /* counts beginnings and ends, so it is odd during a call */
    atomic_uint needs;      /* the servers that the latest call is meant for */
    const char *_Atomic call;
    char awaited[LINE_SIZE]; /* the callback that it waits for, if any; read only to explain a failure */
};

struct board {
    struct gauge gauges[MEMBERS];
    atomic_int rounds;               /* that the drill has completed */
    atomic_int runs_begun;           /* by the supply chain's factory */
    atomic_int traces;               /* that were equal to the reference */
    atomic_int days;                 /* that the factory has lived through, in all runs */
    atomic_bool is_stepping;         /* the factory is between its first day and its last */
    atomic_bool should_finish;       /* the kills are over */
    atomic_int last_round, last_run; /* once they are decided; both count from 1 */
    atomic_bool has_failed;
    char reason[3 * STATUS_TEXT_SIZE];
};

/* Keeps only the first reason, with what each member is doing, and returns false. Everyone then gives up. */
bool board_fail(struct board *board, const char *who, const char *format, ...) __attribute__((format(printf, 3, 4)));
