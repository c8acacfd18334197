/* The arithmetic of grids. A grid has an axis for each of up to four dimensions: more would multiply the cells to look
 * in, and leave little more for the exact test to reject. */
#pragma once

#include "hla/matchers/algorithm.h"

enum { MOST_AXES = 4 };

/* A dimension cut into cells of `width` values, of which the first `longer` have one more. */
struct cut {
    uint64_t width, longer;
};

/* Makes that many cells, or one for each value if there are fewer values. */
struct cut cut_evenly(uint64_t limit, uint64_t cells);
uint64_t cut_cell(struct cut cut, uint64_t value);
/* The cell's first value. That of the cell after the last is the limit. */
uint64_t cut_edge(struct cut cut, uint64_t cell);

/* The cells from `first` to `last`, both included, on each axis. */
struct cells {
    size_t axes;
    uint64_t first[MOST_AXES], last[MOST_AXES];
};

/* A layer's first dimensions, cut evenly. */
struct lattice {
    struct cells all;
    struct cut cuts[MOST_AXES];
};

struct lattice lattice_make(const struct layer *layer, uint64_t cells);
struct cells lattice_touched(const struct lattice *lattice, const struct span *box);

/* UINT64_MAX if there are more. */
static inline uint64_t cells_count(const struct cells *cells)
{
    uint64_t count = 1;
    for (size_t a = 0; a < cells->axes; a++)
        if (__builtin_mul_overflow(count, cells->last[a] - cells->first[a] + 1, &count))
            return UINT64_MAX;
    return count;
}

/* for (struct cell_walk walk = cells_walk(&cells); walk.cells; cells_step(&walk)) */
struct cell_walk {
    const struct cells *cells; /* NULL after the last */
    uint64_t at[MOST_AXES];
};

static inline struct cell_walk cells_walk(const struct cells *cells)
{
    struct cell_walk walk;
    walk.cells = cells;
    for (size_t a = 0; a < cells->axes; a++)
        walk.at[a] = cells->first[a];
    return walk;
}

static inline void cells_step(struct cell_walk *walk)
{
    for (size_t a = 0; a < walk->cells->axes; a++) {
        if (walk->at[a]++ < walk->cells->last[a])
            return;
        walk->at[a] = walk->cells->first[a];
    }
    walk->cells = NULL;
}
