#include "base/map.h"

#include "base/memory.h"

#define HASH_NONFATAL_OOM 1
#define HASH_FUNCTION(data, size, result) ((result) = hash_of(data, size))
#define uthash_malloc(size) memory_resize(NULL, size)
#include <uthash.h>

struct map_entry {
    UT_hash_handle hh;
    void *value;
    unsigned char key[];
};

/* Most keys are handles, which come in runs. Neighbours get neighbouring buckets, so a run spreads evenly and stays in
 * the cache; the higher bits scatter the runs. */
static inline unsigned hash_of(const void *data, size_t size)
{
    enum { RUN_BITS = 8 };
    uint64_t number;
    unsigned hash;
    if (size != sizeof number) {
        HASH_JEN(data, size, hash);
        return hash;
    }
    memcpy(&number, data, sizeof number);
    uint64_t run = (number >> RUN_BITS) * UINT64_C(0x9e3779b97f4a7c15);
    return (unsigned)(number + ((run ^ run >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32));
}

static struct map_entry *find(const struct map *map, hy_bytes key)
{
    struct map_entry *entry;
    const void *data = key.size ? key.data : ""; /* memcmp must not get NULL */
    HASH_FIND(hh, map->entries, data, key.size, entry);
    return entry;
}

void *map_get_bytes(const struct map *map, hy_bytes key)
{
    struct map_entry *entry = find(map, key);
    return entry ? entry->value : NULL;
}

bool map_put_bytes(struct map *map, hy_bytes key, void *value)
{
    struct map_entry *entry = find(map, key);
    if (entry) {
        entry->value = value;
        return true;
    }
    entry = memory_new(sizeof *entry + key.size);
    if (!entry)
        return false;
    entry->value = value;
    if (key.size)
        memcpy(entry->key, key.data, key.size);
    HASH_ADD_KEYPTR(hh, map->entries, entry->key, key.size, entry);
    if (entry->hh.tbl)
        return true;
    free(entry);
    return false;
}

void *map_take_bytes(struct map *map, hy_bytes key)
{
    struct map_entry *entry = find(map, key);
    if (!entry)
        return NULL;
    void *value = entry->value;
    HASH_DELETE(hh, map->entries, entry);
    free(entry);
    return value;
}

/* Spelled out, so that the compiler knows the key's size: this one is on the path of every update. */
void *map_get(const struct map *map, uint64_t key)
{
    struct map_entry *entry;
    HASH_FIND(hh, map->entries, &key, sizeof key, entry);
    return entry ? entry->value : NULL;
}

bool map_put(struct map *map, uint64_t key, void *value)
{
    return map_put_bytes(map, (hy_bytes){&key, sizeof key}, value);
}

void *map_take(struct map *map, uint64_t key)
{
    return map_take_bytes(map, (hy_bytes){&key, sizeof key});
}

void *map_get_text(const struct map *map, const char *key)
{
    return map_get_bytes(map, (hy_bytes){key, strlen(key)});
}

bool map_put_text(struct map *map, const char *key, void *value)
{
    return map_put_bytes(map, (hy_bytes){key, strlen(key)}, value);
}

void *map_take_text(struct map *map, const char *key)
{
    return map_take_bytes(map, (hy_bytes){key, strlen(key)});
}

void map_copy_keys(const struct map *map, uint64_t *keys)
{
    for (const struct map_entry *entry = map->entries; entry; entry = entry->hh.next)
        memcpy(keys++, entry->key, sizeof *keys);
}

size_t map_count(const struct map *map)
{
    return HASH_COUNT(map->entries);
}

void map_free(struct map *map, void (*release)(void *))
{
    struct map_entry *entry = map->entries;
    HASH_CLEAR(hh, map->entries);
    for (struct map_entry *next; entry; entry = next) {
        next = entry->hh.next;
        if (release)
            release(entry->value);
        free(entry);
    }
}

void *map_entry_value(const void *entry)
{
    return ((const struct map_entry *)entry)->value;
}

void *map_entry_next(const void *entry)
{
    return ((const struct map_entry *)entry)->hh.next;
}
