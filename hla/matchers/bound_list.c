/* A full block splits in two, and neighbours that would fill only half a block merge. So blocks are at least a quarter
 * full on average, and the array of blocks, whose changes take linear time, changes seldom. */
#include "hla/matchers/bound_list.h"

#include <string.h>

#include "base/memory.h"

enum { BLOCK_SIZE = 64 };

/* A bound without an entry comes before all others of its value. */
static bool precedes(struct bound a, struct bound b)
{
    if (a.value != b.value)
        return a.value < b.value;
    return b.entry && a.entry != b.entry && a.entry->serial < b.entry->serial;
}

/* The first block that does not end before the bound. */
static size_t find_block(const struct bound_list *list, struct bound bound)
{
    size_t low = 0;
    for (size_t count = list->block_count; count; count /= 2)
        low += precedes(list->blocks[low + count / 2].last, bound) * (count - count / 2);
    return low;
}

static size_t find_offset(const struct bound_block *block, struct bound bound)
{
    size_t low = 0;
    for (size_t count = block->count; count; count /= 2)
        low += precedes(block->bounds[low + count / 2], bound) * (count - count / 2);
    return low;
}

static struct bound_position locate(const struct bound_list *list, struct bound bound)
{
    size_t block = find_block(list, bound);
    return (struct bound_position){block, block < list->block_count ? find_offset(&list->blocks[block], bound) : 0};
}

struct bound_position bound_list_find(const struct bound_list *list, uint64_t value)
{
    return locate(list, (struct bound){value});
}

static void block_set_count(struct bound_block *block, size_t count)
{
    block->count = count;
    block->last = block->bounds[count - 1];
}

static struct bound_block *insert_block(struct bound_list *list, size_t index)
{
    list->blocks = memory_resize(list->blocks, (list->block_count + 1) * sizeof *list->blocks);
    struct bound_block *block = &list->blocks[index];
    memmove(block + 1, block, (list->block_count++ - index) * sizeof *block);
    block->bounds = memory_new(BLOCK_SIZE * sizeof *block->bounds);
    block->count = 0;
    return block;
}

static void delete_block(struct bound_list *list, size_t index)
{
    struct bound_block *block = &list->blocks[index];
    free(block->bounds);
    memmove(block, block + 1, (--list->block_count - index) * sizeof *block);
}

static void split(struct bound_list *list, size_t index)
{
    struct bound_block *second = insert_block(list, index + 1), *first = second - 1;
    memcpy(second->bounds, first->bounds + BLOCK_SIZE / 2, BLOCK_SIZE / 2 * sizeof *first->bounds);
    block_set_count(first, BLOCK_SIZE / 2);
    block_set_count(second, BLOCK_SIZE / 2);
}

static void merge_with_next_if_small(struct bound_list *list, size_t index)
{
    if (index + 1 >= list->block_count)
        return;
    struct bound_block *first = &list->blocks[index], *second = first + 1;
    if (first->count + second->count > BLOCK_SIZE / 2)
        return;
    memcpy(first->bounds + first->count, second->bounds, second->count * sizeof *second->bounds);
    block_set_count(first, first->count + second->count);
    delete_block(list, index + 1);
}

void bound_list_add(struct bound_list *list, struct bound bound)
{
    size_t index = list->count ? lesser(find_block(list, bound), list->block_count - 1) : 0;
    struct bound_block *block = list->count ? &list->blocks[index] : insert_block(list, 0);
    size_t offset = find_offset(block, bound);
    memmove(block->bounds + offset + 1, block->bounds + offset, (block->count - offset) * sizeof bound);
    block->bounds[offset] = bound;
    block_set_count(block, block->count + 1);
    list->count++;
    if (block->count == BLOCK_SIZE)
        split(list, index);
}

static void remove_at(struct bound_list *list, struct bound_position at)
{
    struct bound_block *block = &list->blocks[at.block];
    struct bound *bound = &block->bounds[at.offset];
    list->count--;
    if (block->count == 1) {
        delete_block(list, at.block);
    } else {
        memmove(bound, bound + 1, (block->count - 1 - at.offset) * sizeof *bound);
        block_set_count(block, block->count - 1);
        merge_with_next_if_small(list, at.block);
    }
    if (at.block)
        merge_with_next_if_small(list, at.block - 1);
}

void bound_list_remove(struct bound_list *list, struct bound bound)
{
    remove_at(list, locate(list, bound));
}

/* A bound that stays in its block slides past its neighbours, as in the thesis. */
void bound_list_move(struct bound_list *list, struct bound bound, uint64_t value)
{
    if (value == bound.value)
        return;
    struct bound_position at = locate(list, bound);
    struct bound_block *block = &list->blocks[at.block];
    bound.value = value;
    if (value <= block->bounds[0].value || value >= block->last.value) {
        remove_at(list, at);
        bound_list_add(list, bound);
        return;
    }
    struct bound *gap = &block->bounds[at.offset];
    for (; gap > block->bounds && precedes(bound, gap[-1]); gap--)
        gap[0] = gap[-1];
    for (; gap + 1 < block->bounds + block->count && precedes(gap[1], bound); gap++)
        gap[0] = gap[1];
    *gap = bound;
    block_set_count(block, block->count);
}

void bound_list_free(struct bound_list *list)
{
    for (size_t i = 0; i < list->block_count; i++)
        free(list->blocks[i].bounds);
    free(list->blocks);
    *list = (struct bound_list){0};
}

/* Blocks between the two are taken to be of average length. */
static size_t estimate_distance(const struct bound_list *list, struct bound_position from, struct bound_position to)
{
    if (from.block == to.block)
        return to.offset - from.offset;
    size_t between = (to.block - from.block - 1) * (list->count / list->block_count);
    return list->blocks[from.block].count - from.offset + between + to.offset;
}

size_t bound_list_scan(const struct bound_list *list, uint64_t least, uint64_t most, struct query *query)
{
    struct bound_position at = bound_list_find(list, least);
    if (!query)
        return estimate_distance(
            list, at, most < UINT64_MAX ? bound_list_find(list, most + 1) : (struct bound_position){list->block_count});
    size_t count = 0;
    for (const struct bound *bound; (bound = bound_list_next(list, &at, most)); count++)
        query_offer(query, bound->entry);
    return count;
}
