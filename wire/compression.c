#include "wire/compression.h"

#include <strings.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    SMALLEST_BATCH = 1024,           /* less than this is one packet either way */
    LARGEST_BATCH = 4 * 1024 * 1024, /* more would hold up the loop */
    LEAST_SAVING = 8,                /* one part in this many */
    LONGEST_PAUSE = 64,
    MEMORY_LEVEL = 8, /* zlib's default */
    GZIP_WRAPPER = 16,
    EXPANSION_STEP = 16 * 1024,
};

/* How a flush ends. A message leaves these bytes out, and its reader puts them back. */
static const uint8_t flush_tail[] = {0, 0, 0xff, 0xff};

static int window_bits(enum compression_format format)
{
    return format == COMPRESSION_BODY ? MAX_WBITS + GZIP_WRAPPER : -MAX_WBITS;
}

/* Returns false if the output has no room for it. */
static bool deflate_part(z_stream *stream, hy_bytes part, int flush)
{
    stream->next_in = part.data;
    stream->avail_in = (uInt)part.size;
    deflate(stream, flush);
    return stream->avail_out;
}

/* Returns false unless the batch takes less than `room` bytes. */
static bool deflate_batch(enum compression_format format, const hy_bytes parts[2], size_t room, struct buffer *out)
{
    z_stream stream = {0};
    if (!buffer_reserve(out, room) ||
        deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window_bits(format), MEMORY_LEVEL, Z_DEFAULT_STRATEGY))
        return false;
    stream.next_out = out->data;
    stream.avail_out = (uInt)room;
    bool fits = (!parts[0].size || !parts[1].size || deflate_part(&stream, parts[0], Z_FULL_FLUSH)) &&
                deflate_part(&stream, parts[parts[1].size > 0], format == COMPRESSION_BODY ? Z_FINISH : Z_SYNC_FLUSH);
    if (fits)
        out->size = stream.total_out - (format == COMPRESSION_MESSAGE ? sizeof flush_tail : 0);
    deflateEnd(&stream);
    return fits;
}

static void back_off(struct compressor *compressor)
{
    if (compressor->pause < LONGEST_PAUSE)
        compressor->pause = compressor->pause ? 2 * compressor->pause : 1;
    compressor->pause_left = compressor->pause;
}

bool compressor_try(struct compressor *compressor, enum compression_format format, const hy_bytes parts[2],
                    struct buffer *result)
{
    size_t size = parts[0].size + parts[1].size;
    if (size < SMALLEST_BATCH || size > LARGEST_BATCH || !compressor->is_agreed || !gauge_is_slow(&compressor->gauge))
        return false;
    if (compressor->pause_left) {
        compressor->pause_left--;
        return false;
    }
    struct buffer batch = {0};
    if (!deflate_batch(format, parts, size - size / LEAST_SAVING, &batch)) {
        buffer_free(&batch);
        back_off(compressor);
        return false;
    }
    compressor->pause = 0;
    *result = batch;
    return true;
}

bool compressor_send_body(struct compressor *compressor, struct buffer *body, size_t secret_size)
{
    hy_bytes parts[2] = {{body->data, secret_size}, {body->data + secret_size, body->size - secret_size}};
    struct buffer compressed;
    bool pays = compressor_try(compressor, COMPRESSION_BODY, parts, &compressed);
    if (pays) {
        buffer_free(body);
        *body = compressed;
    }
    gauge_note_departure(&compressor->gauge, body->size);
    return pays;
}

/* Stops at the end of the part, or of the last block. */
static enum expansion inflate_part(z_stream *stream, hy_bytes part, size_t limit, struct buffer *out, bool *has_ended)
{
    stream->next_in = part.data;
    stream->avail_in = (uInt)part.size;
    int code;
    do {
        if (!buffer_reserve(out, EXPANSION_STEP))
            return EXPANSION_OUT_OF_MEMORY;
        stream->next_out = out->data + out->size;
        stream->avail_out = EXPANSION_STEP;
        code = inflate(stream, Z_NO_FLUSH);
        out->size += EXPANSION_STEP - stream->avail_out;
        if (stream->total_out > limit)
            return EXPANSION_TOO_LARGE;
    } while (code == Z_OK && !stream->avail_out);
    if (code != Z_OK && code != Z_BUF_ERROR && code != Z_STREAM_END)
        return code == Z_MEM_ERROR ? EXPANSION_OUT_OF_MEMORY : EXPANSION_CORRUPT;
    *has_ended = code == Z_STREAM_END;
    return EXPANDED;
}

static enum expansion inflate_body(z_stream *stream, hy_bytes body, size_t limit, struct buffer *out)
{
    bool has_ended = false;
    enum expansion outcome = inflate_part(stream, body, limit, out, &has_ended);
    return outcome || (has_ended && !stream->avail_in) ? outcome : EXPANSION_CORRUPT;
}

/* A message ends between two blocks, or has one byte of an empty block after its last. */
static enum expansion inflate_message(z_stream *stream, hy_bytes message, size_t limit, struct buffer *out)
{
    enum { BETWEEN_BLOCKS = 128 };
    bool has_ended = false;
    enum expansion outcome = inflate_part(stream, message, limit, out, &has_ended);
    if (outcome || has_ended)
        return outcome || stream->avail_in <= 1 ? outcome : EXPANSION_CORRUPT;
    outcome = inflate_part(stream, (hy_bytes){flush_tail, sizeof flush_tail}, limit, out, &has_ended);
    return outcome || has_ended || stream->data_type & BETWEEN_BLOCKS ? outcome : EXPANSION_CORRUPT;
}

enum expansion compression_expand(enum compression_format format, hy_bytes batch, size_t limit, struct buffer *out)
{
    z_stream stream = {0};
    if (inflateInit2(&stream, window_bits(format)))
        return EXPANSION_OUT_OF_MEMORY;
    enum expansion outcome = (format == COMPRESSION_BODY ? inflate_body : inflate_message)(&stream, batch, limit, out);
    inflateEnd(&stream);
    return outcome;
}

bool compression_is_accepted(const char *header)
{
    const size_t name_size = strlen(COMPRESSION_CODING);
    for (const char *at = header; at && *(at += strspn(at, ", \t")); at += strcspn(at, ",")) {
        if (strcspn(at, ",; \t") != name_size || strncasecmp(at, COMPRESSION_CODING, name_size) != 0)
            continue;
        size_t size = strcspn(at, ",");
        return !memchr(at, '=', size) || strcspn(at, "123456789") < size;
    }
    return false;
}
