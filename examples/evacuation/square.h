/* The model, which knows nothing of the RTI: a square of cells with six exits, and how a pedestrian crosses it. What a
 * pedestrian does depends on the seed, the step and where everyone stood before that step, but not on who computes it.
 */
#pragma once

#include <stdbool.h>

enum { SIDE = 72, EXITS = 6 };

struct cell {
    int x, y;
};

struct walker {
    int number;
    struct cell cell;
    int exit;
};

/* How many stand in each cell. */
struct crowd {
    int in[SIDE][SIDE];
};

/* Where a pedestrian stands when the alarm sounds, and the exit that it makes for. */
struct walker walker_place(int seed, int number);
bool walker_is_valid(const struct walker *walker);
bool walker_is_at_exit(const struct walker *walker);
/* Tries the emptiest neighbouring cell that is nearer to the exit. If n stand there, the chance is 1 in n + 1. */
void walker_step(struct walker *walker, const struct crowd *crowd, int seed, int step);

/* Which of that many strips, from west to east, a cell lies in. */
int cell_strip(struct cell cell, int strips);
