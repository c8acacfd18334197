/* The model, without the RTI: tanks that wander over a square. Lengths are in metres. */
#pragma once

#include <stdbool.h>

enum { X, Y, AXES };

enum {
    SIDE = 40000,
    STRIDE = 1000,      /* of one move; tanks start a whole number of strides from the corner */
    UPDATE_REACH = 100, /* to either side of a tank */
    SUBSCRIPTION_REACH = 1000,
};

/* The state of nrand48. */
struct dice {
    unsigned short state[3];
};

struct point {
    int at[AXES];
};

/* It includes `lower` and not `upper`. */
struct span {
    int lower, upper;
};

struct dice field_dice(int seed, int army);
struct point field_place(struct dice *dice);
/* One time in four it takes a stride north, south, east or west, and returns true. At an edge it turns back. */
bool field_move(struct point *point, struct dice *dice);

/* The part of an axis that is at most `reach` from `at`. */
struct span field_span(int at, int reach);
/* How many cells a subscription region leaves and enters in this move, on a grid of `cells` by `cells`. */
int field_cells_changed(struct point from, struct point to, int cells);
