/* The drill: a federation whose members use every group of services, round after round, and check that each call takes
 * effect exactly once. After a few rounds they destroy it, and create it again with other algorithms.
 *
 * It uses only the C API, and no thread, sleep or clock, so it runs in processes and on the simulator's fibers alike.
 */
#pragma once

#include "tests/chaos/board.h"

#define DRILL_FOM "tests/chaos/drill.xml"
/* The executions are called "Drill 1", "Drill 2" and so on. */
#define DRILL_PREFIX "Drill "

/* The value of a Note, and of an Item's Count. */
struct numbered {
    uint32_t sender, number;
};

/* Runs one of the MEMBERS until the board says to finish, or has a failure. Its settings should lead it to the Local
 * Service with that number. All members need the same seed, which picks the algorithms. */
void drill_run(struct board *board, int number, const char *settings, int local, uint64_t seed);
