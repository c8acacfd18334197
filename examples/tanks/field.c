#include "field.h"

#include <stdint.h>
#include <stdlib.h>

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int most(int a, int b)
{
    return a > b ? a : b;
}

/* From 0 to sides - 1. It uses the high bits, which are the generator's best. */
static int roll(struct dice *dice, int sides)
{
    return (int)((int64_t)nrand48(dice->state) * sides >> 31);
}

struct dice field_dice(int seed, int army)
{
    return (struct dice){{(unsigned short)army, (unsigned short)seed, (unsigned short)(seed >> 16)}};
}

struct point field_place(struct dice *dice)
{
    struct point point;
    for (int axis = 0; axis < AXES; axis++)
        point.at[axis] = roll(dice, SIDE / STRIDE) * STRIDE;
    return point;
}

bool field_move(struct point *point, struct dice *dice)
{
    if (roll(dice, 4) != 0)
        return false;
    int *at = &point->at[roll(dice, AXES)];
    int stride = roll(dice, 2) ? STRIDE : -STRIDE;
    *at += *at + stride >= 0 && *at + stride < SIDE ? stride : -stride;
    return true;
}

struct span field_span(int at, int reach)
{
    return (struct span){most(at - reach, 0), least(at + reach + 1, SIDE)};
}

static struct span cells_touched(int at, int cells)
{
    struct span span = field_span(at, SUBSCRIPTION_REACH);
    return (struct span){span.lower * cells / SIDE, (span.upper - 1) * cells / SIDE + 1};
}

int field_cells_changed(struct point from, struct point to, int cells)
{
    int before = 1, after = 1, kept = 1;
    for (int axis = 0; axis < AXES; axis++) {
        struct span old = cells_touched(from.at[axis], cells), new = cells_touched(to.at[axis], cells);
        before *= old.upper - old.lower;
        after *= new.upper - new.lower;
        kept *= most(least(old.upper, new.upper) - most(old.lower, new.lower), 0);
    }
    return (before - kept) + (after - kept);
}
