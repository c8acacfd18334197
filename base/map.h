/* A hash table from numbers, text or bytes to pointers. It copies its keys, and does not own its values.
 * Iteration is in order of insertion, so that a simulated run repeats exactly. A zeroed struct is an empty map. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "halyard.h"

struct map {
    struct map_entry *entries;
};

void *map_get_bytes(const struct map *map, hy_bytes key);
/* Adds or replaces. The value must not be NULL. Returns false if memory ran out. */
bool map_put_bytes(struct map *map, hy_bytes key, void *value);
/* Removes the key, and returns its value or NULL. */
void *map_take_bytes(struct map *map, hy_bytes key);

void *map_get(const struct map *map, uint64_t key);
bool map_put(struct map *map, uint64_t key, void *value);
void *map_take(struct map *map, uint64_t key);

void *map_get_text(const struct map *map, const char *key);
bool map_put_text(struct map *map, const char *key, void *value);
void *map_take_text(struct map *map, const char *key);

/* Writes the keys of a map from numbers, in order; `keys` has room for map_count. */
void map_copy_keys(const struct map *map, uint64_t *keys);

size_t map_count(const struct map *map);
/* Empties the map, passing each value to `release` unless that is NULL. */
void map_free(struct map *map, void (*release)(void *));

void *map_entry_value(const void *entry);
void *map_entry_next(const void *entry);

/* Visits each value as `type *name`. The body may remove the entry that it is visiting, and no other. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define MAP_EACH(type, name, map)                             \
    for (type * name, *name##_entry = (void *)(map)->entries; \
         name##_entry && (name = map_entry_value(name##_entry), name##_entry = map_entry_next(name##_entry), true);)
// NOLINTEND(bugprone-macro-parentheses)
