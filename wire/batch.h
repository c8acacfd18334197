/* Cutting a run of frames into batches. */
#pragma once

#include "wire/codec.h"

/* Takes from the front as many whole frames as fit in `limit` bytes, or else the first alone. Bytes that are no frame
 * are taken as one, for the reader to refuse. */
static inline hy_bytes batch_take(hy_bytes *frames, size_t limit)
{
    const uint8_t *start = frames->data;
    size_t size = frames->size <= limit ? frames->size : 0;
    while (size < frames->size) {
        size_t left = frames->size - size;
        size_t next = left < FRAME_HEADER || frame_size(start + size) > left ? left : frame_size(start + size);
        if (size && size + next > limit)
            break;
        size += next;
    }
    *frames = (hy_bytes){size ? start + size : start, frames->size - size};
    return (hy_bytes){start, size};
}
