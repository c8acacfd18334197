/* The supply-chain example, run again and again with one policy after another. Each trace must equal the reference. */
#pragma once

#include "tests/chaos/board.h"

/* The executions are called "Chain 1", "Chain 2" and so on. */
#define SUPPLY_PREFIX "Chain "

/* Runs one of the CHAIN_FEDERATES until the board says to finish, or has a failure. `pause` lets a moment pass, which
 * it does after each step. */
void supply_run(struct board *board, int rank, const char *settings, uint64_t seed, void (*pause)(void));
