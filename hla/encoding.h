/* Where values lie in the encodings of IEEE 1516.2, for the writer and the reader alike. Their calls are in halyard.h.
 *
 * The standard measures offsets from the start of each composite. But a composite starts on its own boundary, which is
 * a multiple of each member's, so offsets from the start of the whole give the same padding. Padding is added only in
 * front of a value, so none ever follows the last field, the last element, an empty array's count or a discriminant
 * that has no alternative.
 *
 * Boundaries never grow on the way in. So the stack of open composites is just a count for each boundary, and any depth
 * fits in a hy_layout. */
#pragma once

#include "halyard.h"

/* A variable array starts with an HLAinteger32BE. */
enum { COUNT_SIZE = 4, LARGEST_COUNT = INT32_MAX };

enum byte_order { MOST_SIGNIFICANT_FIRST, LEAST_SIGNIFICANT_FIRST };

/* UTF-16 splits a code point beyond the first plane into a high and a low surrogate, of 10 bits each. */
enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 10, SECOND_PLANE = 0x10000 };
enum { LAST_ASCII = 0x7f, LAST_CODE_POINT = 0x10ffff };

static inline bool code_is_surrogate(uint32_t code)
{
    return code >> (SURROGATE_BITS + 1) == HIGH_SURROGATE >> (SURROGATE_BITS + 1);
}

/* X(NAME, TYPE, UNSIGNED TYPE OF THAT SIZE) for each basic type that comes in both byte orders. */
#define EACH_ORDERED_TYPE(X)      \
    X(int16, int16_t, uint16_t)   \
    X(int32, int32_t, uint32_t)   \
    X(int64, int64_t, uint64_t)   \
    X(uint16, uint16_t, uint16_t) \
    X(uint32, uint32_t, uint32_t) \
    X(uint64, uint64_t, uint64_t) \
    X(float32, float, uint32_t)   \
    X(float64, double, uint64_t)  \
    X(octet_pair, uint16_t, uint16_t)

/* Keeps the first problem, which must be a constant. The callers move no further after one. */
void layout_fail(hy_layout *layout, const char *problem);

/* These two return the padding that comes first. The caller moves the offset. */
size_t layout_place(hy_layout *layout, size_t boundary);
size_t layout_open(hy_layout *layout, size_t boundary);
/* After opening: the composite is a variant record. */
void layout_expect_discriminant(hy_layout *layout);
void layout_close(hy_layout *layout);

/* The boundary of a variable array. One that is no boundary stays as it is, for layout_open to refuse. */
size_t layout_array_boundary(size_t element_boundary);
/* The bytes from the offset to the next multiple of `boundary`. */
size_t layout_padding(const hy_layout *layout, size_t boundary);

/* Fails with `status` if there was a problem or a composite is open. `verb` is for the explanation. */
hy_status layout_finish(hy_layout *layout, hy_status status, const char *verb);
