#include "base/pool.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

/* The address sanitizer sees only whole blocks, unless it is told which parts are in use. */
#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier)
#endif
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
enum { GAP = 1 }; /* the least between two allocations */
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
enum { GAP = 0 };
#endif

enum { FIRST_BLOCK = 480, LARGEST_KEPT_BLOCK = 64 * 1024 };

struct pool_block {
    struct pool_block *next;
    size_t size;
    alignas(max_align_t) unsigned char data[];
};

static struct pool_block *grow(struct pool *pool, size_t needed)
{
    size_t size = pool->blocks ? pool->blocks->size * 2 : FIRST_BLOCK;
    if (size > LARGEST_KEPT_BLOCK)
        size = LARGEST_KEPT_BLOCK;
    if (size < needed)
        size = needed;
    struct pool_block *block = memory_resize(NULL, sizeof *block + size);
    if (!block)
        return NULL;
    block->next = pool->blocks;
    block->size = size;
    ASAN_POISON_MEMORY_REGION(block->data, size);
    *pool = (struct pool){.blocks = block};
    return block;
}

static void *take(struct pool *pool, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    size_t room = (size + GAP + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    struct pool_block *block = pool->blocks;
    if (!block || block->size - pool->used < room)
        block = grow(pool, room);
    if (!block)
        return NULL;
    void *memory = block->data + pool->used;
    pool->used += room;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *pool_new(struct pool *pool, size_t size)
{
    void *memory = take(pool, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void *pool_copy(struct pool *pool, const void *data, size_t size)
{
    void *memory = take(pool, size);
    return memory && size ? memcpy(memory, data, size) : memory;
}

char *pool_text(struct pool *pool, const char *text)
{
    return pool_copy(pool, text, strlen(text) + 1);
}

char *pool_format(struct pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : take(pool, (size_t)length + 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

size_t pool_size(const struct pool *pool)
{
    size_t size = 0;
    for (const struct pool_block *block = pool->blocks; block; block = block->next)
        size += sizeof *block + block->size;
    return size;
}

static void free_blocks(struct pool_block *block)
{
    for (struct pool_block *next; block; block = next) {
        next = block->next;
        free(block);
    }
}

void pool_reset(struct pool *pool)
{
    if (!pool->blocks || pool->blocks->size > LARGEST_KEPT_BLOCK) {
        pool_free(pool);
        return;
    }
    free_blocks(pool->blocks->next);
    pool->blocks->next = NULL;
    ASAN_POISON_MEMORY_REGION(pool->blocks->data, pool->used);
    pool->used = 0;
}

void pool_free(struct pool *pool)
{
    free_blocks(pool->blocks);
    *pool = (struct pool){0};
}
