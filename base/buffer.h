/* A queue of bytes: append at the back, drop from the front, both in amortized constant time per byte.
 * A zeroed struct is an empty buffer. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "halyard.h"

struct buffer {
    uint8_t *data;
    size_t size;
    size_t capacity; /* counted from data */
    size_t dropped;  /* allocated bytes in front of data */
};

bool buffer_grow(struct buffer *buffer, size_t extra);

/* Makes room for `extra` bytes at data + size. The caller adds what it wrote there to size. */
static inline bool buffer_reserve(struct buffer *buffer, size_t extra)
{
    return buffer->capacity - buffer->size >= extra || buffer_grow(buffer, extra);
}

bool buffer_append(struct buffer *buffer, const void *data, size_t size);

static inline hy_bytes buffer_bytes(const struct buffer *buffer)
{
    return (hy_bytes){buffer->data, buffer->size};
}

/* The initializer of a list, for a buffer that holds structs of this type. */
#define BUFFER_ITEMS(type, buffer)                                  \
    {                                                               \
        (const type *)(buffer)->data, (buffer)->size / sizeof(type) \
    }
#define BUFFER_APPEND_ITEMS(buffer, list) buffer_append(buffer, (list).items, (list).count * sizeof *(list).items)

/* Removes bytes from the front. The rest stay where they are until the next append. */
void buffer_drop(struct buffer *buffer, size_t size);
/* Gives back the memory before and after the bytes, which may move. */
void buffer_trim(struct buffer *buffer);
void buffer_free(struct buffer *buffer);
