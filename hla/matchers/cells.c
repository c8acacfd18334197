#include "hla/matchers/cells.h"

struct cut cut_evenly(uint64_t limit, uint64_t cells)
{
    return limit <= cells ? (struct cut){1, 0} : (struct cut){limit / cells, limit % cells};
}

uint64_t cut_cell(struct cut cut, uint64_t value)
{
    return value < cut_edge(cut, cut.longer) ? value / (cut.width + 1) : (value - cut.longer) / cut.width;
}

uint64_t cut_edge(struct cut cut, uint64_t cell)
{
    return cell * cut.width + lesser(cell, cut.longer);
}

struct lattice lattice_make(const struct layer *layer, uint64_t cells)
{
    struct lattice lattice = {.all.axes = lesser(layer->dimensions, MOST_AXES)};
    for (size_t a = 0; a < lattice.all.axes; a++) {
        lattice.cuts[a] = cut_evenly(layer->limits[a], cells);
        lattice.all.last[a] = cut_cell(lattice.cuts[a], layer->limits[a] - 1);
    }
    return lattice;
}

struct cells lattice_touched(const struct lattice *lattice, const struct span *box)
{
    struct cells cells = {lattice->all.axes};
    for (size_t a = 0; a < cells.axes; a++) {
        cells.first[a] = cut_cell(lattice->cuts[a], box[a].lower);
        cells.last[a] = cut_cell(lattice->cuts[a], box[a].upper - 1);
    }
    return cells;
}
