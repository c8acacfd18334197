/* Lists and sets of handles. A set is a list that is sorted and free of repeats; the functions that return one make it
 * in the given pool. */
#pragma once

#include "base/map.h"
#include "base/pool.h"
#include "halyard.h"

struct handle_list {
    const hy_handle *items;
    size_t count;
};

/* Visits each item of any list (items, count) as `const type *name`. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define LIST_EACH(type, name, list) \
    for (type const *name = (list).items; name && name != (list).items + (list).count; name++)
// NOLINTEND(bugprone-macro-parentheses)

/* Makes a list that owns its items, to be released with free, a copy of another of its type. For the services. */
#define LIST_STORE(list, source)                                                                                  \
    ((list).items = list_store((list).items, (list).count, (source).items, (source).count, sizeof *(list).items), \
     (list).count = (source).count)
const void *list_store(const void *old, size_t old_count, const void *items, size_t count, size_t size);

/* Binary search. */
static inline bool handles_contain(struct handle_list set, hy_handle handle)
{
    size_t low = 0, high = set.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (set.items[middle] == handle)
            return true;
        if (set.items[middle] < handle)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

/* In the three functions below, `list` may be in any order and hold repeats. They are for the services, whose
 * allocations do not fail. */
struct handle_list handles_union(struct pool *pool, struct handle_list set, struct handle_list list);
struct handle_list handles_difference(struct pool *pool, struct handle_list set, struct handle_list list);
struct handle_list handles_intersection(struct pool *pool, struct handle_list set, struct handle_list list);

/* The keys of a map from numbers, in the map's order. */
struct handle_list handles_of_map(struct pool *pool, const struct map *map);

bool handles_overlap(struct handle_list set, struct handle_list list);

#define NO_HANDLES ((struct handle_list){0})
#define ONE_HANDLE(handle) ((struct handle_list){(const hy_handle[]){handle}, 1})
