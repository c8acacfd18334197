/* A tier hashes a cell's coordinates to a chain that runs through the entries themselves. Cells that hash alike share a
 * chain and no key is kept, since the exact test rejects strangers anyway. So an empty cell costs one read, and a move
 * allocates nothing, neither of which base/map could offer.
 *
 * Most cells that a search looks in are empty, and reading a stranger costs a cache miss. So each chain has 16 bits
 * that mark which hashes it holds, in an array that is small enough to stay in the cache. */
#include "hla/matchers/cell_table.h"

#include <string.h>

#include "base/memory.h"

enum { TIER_STEP = 3, MOST_SHIFT = 63, FEWEST_CHAINS = 4 };

struct tier {
    unsigned shifts[MOST_AXES];
    uint64_t reach[MOST_AXES]; /* no entry's last unit is further from its first */
    size_t count, chain_count; /* the second is a power of two */
    struct matcher_entry **chains;
    uint16_t *marks; /* a chain's are cleared only when it empties */
};

static uint64_t hash_cell(const uint64_t *cell, size_t axes)
{
    static const uint64_t factors[MOST_AXES] = {0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0x165667b19e3779f9,
                                                0x94d049bb133111eb};
    uint64_t hash = 0;
    for (size_t a = 0; a < axes; a++)
        hash += cell[a] * factors[a];
    hash = (hash ^ hash >> 32) * 0xbf58476d1ce4e5b9;
    return hash ^ hash >> 32;
}

static size_t chain_of(const struct tier *tier, uint64_t hash)
{
    return hash & (tier->chain_count - 1);
}

static uint16_t mark_of(uint64_t hash)
{
    return (uint16_t)(1 << (hash >> 60));
}

static void chain_link(struct tier *tier, struct matcher_entry *entry)
{
    size_t chain = chain_of(tier, entry->cell.hash);
    struct matcher_entry **head = &tier->chains[chain];
    tier->marks[chain] |= mark_of(entry->cell.hash);
    entry->cell.link = head;
    entry->cell.next = *head;
    if (*head)
        (*head)->cell.link = &entry->cell.next;
    *head = entry;
}

static void chain_unlink(struct tier *tier, struct matcher_entry *entry)
{
    *entry->cell.link = entry->cell.next;
    if (entry->cell.next)
        entry->cell.next->cell.link = entry->cell.link;
    size_t chain = chain_of(tier, entry->cell.hash);
    if (!tier->chains[chain])
        tier->marks[chain] = 0;
}

static void tier_resize(struct tier *tier, size_t chain_count)
{
    struct tier old = *tier;
    tier->chain_count = chain_count;
    tier->chains = memory_new(chain_count * sizeof *tier->chains);
    tier->marks = memory_new(chain_count * sizeof *tier->marks);
    for (size_t i = 0; i < old.chain_count; i++) {
        for (struct matcher_entry *entry = old.chains[i], *next; entry; entry = next) {
            next = entry->cell.next;
            chain_link(tier, entry);
        }
    }
    free(old.chains);
    free(old.marks);
}

static void tier_free(void *item)
{
    struct tier *tier = item;
    free(tier->chains);
    free(tier->marks);
    free(tier);
}

static bool has_shifts(const struct tier *tier, const unsigned *shifts, size_t axes)
{
    for (size_t a = 0; a < axes; a++)
        if (tier->shifts[a] != shifts[a])
            return false;
    return true;
}

/* The finest tier whose cells are as long as the place. */
static struct tier *tier_for(struct cell_table *table, const struct cells *place)
{
    unsigned shifts[MOST_AXES] = {0};
    for (size_t a = 0; a < place->axes; a++) {
        shifts[a] = table->shifts[a];
        while (shifts[a] < MOST_SHIFT && place->last[a] - place->first[a] > UINT64_C(1) << shifts[a])
            shifts[a] = lesser(shifts[a] + TIER_STEP, MOST_SHIFT);
    }
    VECTOR_EACH (struct tier, tier, &table->tiers)
        if (has_shifts(tier, shifts, place->axes))
            return tier;

    struct tier *tier = memory_new(sizeof *tier);
    memcpy(tier->shifts, shifts, sizeof shifts);
    tier_resize(tier, FEWEST_CHAINS);
    vector_push(&table->tiers, tier);
    return tier;
}

/* Extends the tier's reach to cover the place, and returns the hash of its cell. */
static uint64_t tier_admit(struct tier *tier, const struct cells *place)
{
    uint64_t cell[MOST_AXES];
    for (size_t a = 0; a < place->axes; a++) {
        cell[a] = place->first[a] >> tier->shifts[a];
        tier->reach[a] = greater(tier->reach[a], place->last[a] - place->first[a]);
    }
    return hash_cell(cell, place->axes);
}

static void tier_add(struct tier *tier, struct matcher_entry *entry, uint64_t hash)
{
    if (++tier->count * 2 > tier->chain_count)
        tier_resize(tier, tier->chain_count * 2);
    entry->cell.tier = tier;
    entry->cell.hash = hash;
    chain_link(tier, entry);
}

void cell_table_add(struct cell_table *table, struct matcher_entry *entry, const struct cells *place)
{
    struct tier *tier = tier_for(table, place);
    tier_add(tier, entry, tier_admit(tier, place));
}

void cell_table_remove(struct cell_table *table, struct matcher_entry *entry)
{
    struct tier *tier = entry->cell.tier;
    chain_unlink(tier, entry);
    if (!--tier->count) {
        vector_remove(&table->tiers, tier);
        tier_free(tier);
    } else if (tier->count * 8 < tier->chain_count) {
        tier_resize(tier, tier->chain_count / 2);
    }
}

void cell_table_move(struct cell_table *table, struct matcher_entry *entry, const struct cells *place)
{
    struct tier *tier = tier_for(table, place);
    uint64_t hash = tier_admit(tier, place);
    if (tier != entry->cell.tier) {
        cell_table_remove(table, entry);
        tier_add(tier, entry, hash);
    } else if (hash != entry->cell.hash) {
        chain_unlink(tier, entry);
        entry->cell.hash = hash;
        chain_link(tier, entry);
    }
}

static size_t offer_chain(struct matcher_entry *entry, struct query *query)
{
    size_t cost = 1;
    for (; entry; entry = entry->cell.next, cost++)
        query_offer(query, entry);
    return cost;
}

static size_t tier_search(const struct tier *tier, const struct cells *place, struct query *query)
{
    struct cells cells = {place->axes};
    for (size_t a = 0; a < place->axes; a++) {
        cells.first[a] = (place->first[a] - lesser(place->first[a], tier->reach[a])) >> tier->shifts[a];
        cells.last[a] = place->last[a] >> tier->shifts[a];
    }
    size_t cost = 0;
    if (cells_count(&cells) > tier->count) {
        for (size_t i = 0; i < tier->chain_count; i++)
            cost += offer_chain(tier->chains[i], query);
        return cost;
    }
    for (struct cell_walk walk = cells_walk(&cells); walk.cells; cells_step(&walk)) {
        uint64_t hash = hash_cell(walk.at, cells.axes);
        size_t chain = chain_of(tier, hash);
        cost += offer_chain(tier->marks[chain] & mark_of(hash) ? tier->chains[chain] : NULL, query);
    }
    return cost;
}

size_t cell_table_search(const struct cell_table *table, const struct cells *place, struct query *query)
{
    size_t cost = 0;
    VECTOR_EACH (struct tier, tier, &table->tiers)
        cost += tier_search(tier, place, query);
    return cost;
}

void cell_table_free(struct cell_table *table)
{
    vector_free(&table->tiers, tier_free);
}
