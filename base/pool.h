/* A pool hands out memory that is freed in one go. A zeroed struct is an empty pool. */
#pragma once

#include <stddef.h>

struct pool {
    struct pool_block *blocks; /* newest first */
    size_t used;               /* of the newest */
};

/* Returns zeroed memory, aligned for any type. */
void *pool_new(struct pool *pool, size_t size);
void *pool_copy(struct pool *pool, const void *data, size_t size);
char *pool_text(struct pool *pool, const char *text);
char *pool_format(struct pool *pool, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The bytes that it has allocated. */
size_t pool_size(const struct pool *pool);

/* Releases everything but keeps one small block, so that a pool reused for each message does not allocate. */
void pool_reset(struct pool *pool);
void pool_free(struct pool *pool);
