#include "base/handles.h"

#include <string.h>

#include "base/memory.h"

const void *list_store(const void *old, size_t old_count, const void *items, size_t count, size_t size)
{
    void *copy = count == old_count ? (void *)old : count ? memory_new(count * size) : NULL;
    if (count)
        memmove(copy, items, count * size);
    if (copy != old)
        free((void *)old);
    return copy;
}

static int ascending(const void *left, const void *right)
{
    hy_handle a = *(const hy_handle *)left, b = *(const hy_handle *)right;
    return (a > b) - (a < b);
}

struct handle_list handles_union(struct pool *pool, struct handle_list set, struct handle_list list)
{
    hy_handle *items = pool_new(pool, (set.count + list.count) * sizeof *items);
    size_t all = 0, count = 0;
    LIST_EACH (hy_handle, handle, set)
        items[all++] = *handle;
    LIST_EACH (hy_handle, handle, list)
        items[all++] = *handle;
    qsort(items, all, sizeof *items, ascending);
    for (size_t i = 0; i < all; i++)
        if (!count || items[count - 1] != items[i])
            items[count++] = items[i];
    return (struct handle_list){items, count};
}

static struct handle_list filter(struct pool *pool, struct handle_list set, struct handle_list list, bool listed)
{
    struct handle_list other = handles_union(pool, NO_HANDLES, list);
    hy_handle *items = pool_new(pool, set.count * sizeof *items);
    size_t count = 0;
    LIST_EACH (hy_handle, handle, set)
        if (handles_contain(other, *handle) == listed)
            items[count++] = *handle;
    return (struct handle_list){items, count};
}

struct handle_list handles_difference(struct pool *pool, struct handle_list set, struct handle_list list)
{
    return filter(pool, set, list, false);
}

struct handle_list handles_intersection(struct pool *pool, struct handle_list set, struct handle_list list)
{
    return filter(pool, set, list, true);
}

bool handles_overlap(struct handle_list set, struct handle_list list)
{
    LIST_EACH (hy_handle, handle, list)
        if (handles_contain(set, *handle))
            return true;
    return false;
}

struct handle_list handles_of_map(struct pool *pool, const struct map *map)
{
    hy_handle *keys = pool_new(pool, map_count(map) * sizeof *keys);
    map_copy_keys(map, keys);
    return (struct handle_list){keys, map_count(map)};
}
