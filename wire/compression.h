/* Compressing a batch where that pays: the other end takes it, the link is slow, and the data shrinks.
 *
 * Each batch is compressed by itself, so a connection keeps no state of zlib's, and the size of one batch says nothing
 * about another. A link is not slow before it has carried something, so its first batch, which has the hello and with
 * it the session's secret, is never compressed. */
#pragma once

#include "base/buffer.h"
#include "wire/gauge.h"

#define COMPRESSION_CODING "gzip"

enum compression_format {
    COMPRESSION_MESSAGE, /* of permessage-deflate (RFC 7692) */
    COMPRESSION_BODY,    /* with the Content-Encoding gzip */
};

/* One direction of one connection. A zeroed struct compresses nothing. */
struct compressor {
    bool is_agreed;
    struct gauge gauge;
    unsigned pause, pause_left; /* batches to let by after one that did not shrink; it doubles each time */
};

/* Compresses the two parts as one batch if that pays, and says whether it did; the caller then frees `result`. Neither
 * part affects the size of the other, so one may hold a secret. */
bool compressor_try(struct compressor *compressor, enum compression_format format, const hy_bytes parts[2],
                    struct buffer *result);
/* Replaces an HTTP body if that pays, and says whether it did. Its first `secret_size` bytes are a part of their own.
 * The body sets out now, and the caller tells the gauge of its arrival. */
bool compressor_send_body(struct compressor *compressor, struct buffer *body, size_t secret_size);

enum expansion { EXPANDED, EXPANSION_CORRUPT, EXPANSION_TOO_LARGE, EXPANSION_OUT_OF_MEMORY };

/* Appends what the batch expands to, and gives up once that is over `limit` bytes. Even then the caller frees `out`. */
enum expansion compression_expand(enum compression_format format, hy_bytes batch, size_t limit, struct buffer *out);

/* Whether an Accept-Encoding header, which may be NULL, names our coding with a weight above 0. */
bool compression_is_accepted(const char *header);
