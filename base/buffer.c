#include "base/buffer.h"

#include <assert.h>

#include "base/memory.h"

enum { SMALLEST = 256, LARGEST_KEPT_EMPTY = 4 * 1024 * 1024 };

static uint8_t *allocation(const struct buffer *buffer)
{
    return buffer->data ? buffer->data - buffer->dropped : NULL;
}

static void move_to_front(struct buffer *buffer)
{
    if (!buffer->dropped)
        return;
    buffer->data = memmove(buffer->data - buffer->dropped, buffer->data, buffer->size);
    buffer->capacity += buffer->dropped;
    buffer->dropped = 0;
}

bool buffer_grow(struct buffer *buffer, size_t extra)
{
    if (extra > SIZE_MAX / 4)
        return false;
    bool move_is_paid_for = buffer->dropped >= buffer->size;
    move_to_front(buffer);
    if (move_is_paid_for && buffer->capacity - buffer->size >= extra)
        return true;

    size_t capacity = buffer->capacity ? buffer->capacity * 2 : SMALLEST;
    if (capacity < buffer->size + extra)
        capacity = buffer->size + extra;
    uint8_t *data = memory_resize(buffer->data, capacity);
    if (!data)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

bool buffer_append(struct buffer *buffer, const void *data, size_t size)
{
    if (!size)
        return true;
    if (!buffer_reserve(buffer, size))
        return false;
    memcpy(buffer->data + buffer->size, data, size);
    buffer->size += size;
    return true;
}

void buffer_drop(struct buffer *buffer, size_t size)
{
    assert(size <= buffer->size);
    if (!size)
        return;
    buffer->data += size;
    buffer->dropped += size;
    buffer->size -= size;
    buffer->capacity -= size;
    if (buffer->size)
        return;
    if (buffer->dropped + buffer->capacity > LARGEST_KEPT_EMPTY)
        buffer_free(buffer);
    else
        move_to_front(buffer);
}

void buffer_trim(struct buffer *buffer)
{
    move_to_front(buffer);
    uint8_t *data = buffer->size ? memory_resize(buffer->data, buffer->size) : NULL;
    if (data)
        *buffer = (struct buffer){data, buffer->size, buffer->size};
}

void buffer_free(struct buffer *buffer)
{
    free(allocation(buffer));
    *buffer = (struct buffer){0};
}
