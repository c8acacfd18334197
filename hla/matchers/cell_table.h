/* A grid in which only occupied cells take memory. An entry is kept once, in the cell of its lowest corner, so a search
 * also looks as far below its box as any entry reaches. Entries that are longer than a cell on some axis go in a tier
 * whose cells are longer on that axis; so none reaches further than the next cell, whatever the mix of sizes.
 *
 * Places are given in the user's units, of which the finest cells are a power of two long. A zeroed struct is an empty
 * table with cells of one unit. */
#pragma once

#include "hla/matchers/cells.h"

struct cell_table {
    unsigned shifts[MOST_AXES]; /* log2 of the finest cells' sides, at most 63; to be changed only while it is empty */
    struct vector tiers;
};

void cell_table_add(struct cell_table *table, struct matcher_entry *entry, const struct cells *place);
void cell_table_remove(struct cell_table *table, struct matcher_entry *entry);
void cell_table_move(struct cell_table *table, struct matcher_entry *entry, const struct cells *place);
/* Offers at least the entries that touch the place. Returns its cost: the cells and entries that it looked at. */
size_t cell_table_search(const struct cell_table *table, const struct cells *place, struct query *query);
/* Leaves it empty. */
void cell_table_free(struct cell_table *table);
