/* The binary form of messages, used on the stream and in the databases. docs/protocol.md gives the format. */
#pragma once

#include "base/buffer.h"
#include "base/pool.h"
#include "wire/type.h"

/* A frame is one encoded message: its length in 4 bytes, then its id and fields. */
enum { FRAME_HEADER = 4, FRAME_LIMIT = 64 * 1024 * 1024 };

/* What the structs and lists of a decoded frame may take. The rate covers the densest message that can be encoded, and
 * the limit a whole frame of handles of one byte. */
enum { DECODED_BASE = 1024, DECODED_PER_BYTE = 16, DECODED_LIMIT = DECODED_BASE + 8 * FRAME_LIMIT };

/* The size of the frame that starts here, header included. */
static inline size_t frame_size(const void *frame)
{
    const uint8_t *at = frame;
    return FRAME_HEADER + (at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24);
}

/* Moves the first frame of `frames` to `frame`. Fails if there is no whole frame. */
hy_status frame_next(hy_bytes *frames, hy_bytes *frame);
/* The type of a whole frame, or NULL if its id is unknown. */
const struct type *frame_type(hy_bytes frame);

/* Appends one frame. On failure (invalid text or enum, too large, no memory) the buffer is as it was. NULL text in a
 * field that is not optional counts as empty. */
hy_status message_encode(struct buffer *out, struct message message);
/* Appends only the key fields, with the id in front. */
hy_status message_encode_key(struct buffer *out, struct message message);

/* Decodes one whole frame of one of these families. Structs and lists are made in the pool; text and bytes point into
 * the frame. A message with an unknown id, here or nested, has a NULL type. */
hy_status message_decode(hy_bytes frame, unsigned families, struct pool *pool, struct message *result);

/* Makes a copy that lives wholly in the pool. */
hy_status message_copy(struct message message, struct pool *pool, struct message *result);
