/* The dynamic grid: the cells of the fixed grid, of which only the occupied ones exist, so there may be any number. A
 * cell is a group only while both sides touch it. */
#include "base/memory.h"
#include "hla/matchers/cell_table.h"

struct dynamic_grid {
    struct lattice lattice;
    struct cell_table table; /* its unit is a cell of the lattice */
};

static void *create(const struct layer *layer)
{
    struct dynamic_grid *grid = memory_new(sizeof *grid);
    grid->lattice = lattice_make(layer, layer->cells);
    return grid;
}

static void destroy(struct layer *layer)
{
    struct dynamic_grid *grid = layer->index;
    cell_table_free(&grid->table);
    free(grid);
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    struct dynamic_grid *grid = layer->index;
    struct cells cells = lattice_touched(&grid->lattice, entry->box);
    cell_table_add(&grid->table, entry, &cells);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    struct dynamic_grid *grid = layer->index;
    cell_table_remove(&grid->table, entry);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    struct dynamic_grid *grid = layer->index;
    struct cells cells = lattice_touched(&grid->lattice, box);
    cell_table_search(&grid->table, &cells, query);
}

static uint64_t count_groups(struct layer sides[2])
{
    struct lattice lattice = lattice_make(sides, sides->cells);
    struct span *cell = memory_new(sides->dimensions * sizeof *cell);
    for (size_t d = 0; d < sides->dimensions; d++)
        cell[d].upper = sides->limits[d];

    uint64_t count = 0;
    for (struct cell_walk walk = cells_walk(&lattice.all); walk.cells; cells_step(&walk)) {
        for (size_t a = 0; a < lattice.all.axes; a++)
            cell[a] = (struct span){cut_edge(lattice.cuts[a], walk.at[a]), cut_edge(lattice.cuts[a], walk.at[a] + 1)};
        count += layer_overlaps(&sides[SIDE_UPDATE], cell) && layer_overlaps(&sides[SIDE_SUBSCRIPTION], cell);
    }
    free(cell);
    return count;
}

const struct matcher_algorithm dynamic_grid_matcher = {
    .name = "dynamic-grid",
    .is_inexact = true,
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .count_groups = count_groups,
};
