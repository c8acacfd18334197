/* The fixed grid: an array with a list for every cell, in which a box is listed in each cell that it touches. Two caps
 * keep memory in proportion. The array is cut more coarsely than was asked if it would be too large, and a box that
 * touches many cells goes on a list of its own, which every search reads. */
#include "base/memory.h"
#include "hla/matchers/cells.h"

enum { MOST_CELLS = 16384, MOST_CELLS_OF_A_BOX = 16 };

struct grid {
    struct lattice lattice;
    struct vector wide;
    struct vector lists[];
};

static void *create(const struct layer *layer)
{
    uint64_t cells = layer->cells;
    struct lattice lattice = lattice_make(layer, cells);
    while (cells_count(&lattice.all) > MOST_CELLS)
        lattice = lattice_make(layer, cells /= 2);
    struct grid *grid = memory_new(sizeof *grid + cells_count(&lattice.all) * sizeof *grid->lists);
    grid->lattice = lattice;
    return grid;
}

static void destroy(struct layer *layer)
{
    struct grid *grid = layer->index;
    for (size_t i = 0, count = cells_count(&grid->lattice.all); i < count; i++)
        vector_free(&grid->lists[i], NULL);
    vector_free(&grid->wide, NULL);
    free(grid);
}

static struct vector *list_at(struct grid *grid, const uint64_t *cell)
{
    size_t index = 0;
    for (size_t a = grid->lattice.all.axes; a-- > 0;)
        index = index * (grid->lattice.all.last[a] + 1) + cell[a];
    return &grid->lists[index];
}

static void change_lists(struct grid *grid, struct matcher_entry *entry,
                         void (*change)(struct vector *, struct matcher_entry *))
{
    struct cells cells = lattice_touched(&grid->lattice, entry->box);
    if (cells_count(&cells) > MOST_CELLS_OF_A_BOX) {
        change(&grid->wide, entry);
        return;
    }
    for (struct cell_walk walk = cells_walk(&cells); walk.cells; cells_step(&walk))
        change(list_at(grid, walk.at), entry);
}

static void enlist(struct vector *list, struct matcher_entry *entry)
{
    vector_push(list, entry);
}

static void delist(struct vector *list, struct matcher_entry *entry)
{
    vector_remove(list, entry);
    if (!list->count)
        vector_free(list, NULL);
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    change_lists(layer->index, entry, enlist);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    change_lists(layer->index, entry, delist);
}

static void offer_list(const struct vector *list, struct query *query)
{
    VECTOR_EACH (struct matcher_entry, entry, list)
        query_offer(query, entry);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    struct grid *grid = layer->index;
    struct cells cells = lattice_touched(&grid->lattice, box);
    if (cells_count(&cells) > layer->entries.count) {
        offer_list(&layer->entries, query);
        return;
    }
    offer_list(&grid->wide, query);
    for (struct cell_walk walk = cells_walk(&cells); walk.cells; cells_step(&walk))
        offer_list(list_at(grid, walk.at), query);
}

static uint64_t count_groups(struct layer sides[2])
{
    struct lattice lattice = lattice_make(sides, sides->cells);
    return cells_count(&lattice.all);
}

const struct matcher_algorithm grid_matcher = {
    .name = "grid",
    .is_inexact = true,
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
    .count_groups = count_groups,
};
