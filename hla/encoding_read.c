/* The reader. Every byte that it looks at comes from `take`, which alone guards the end of the data. */
#include <string.h>

#include "hla/encoding.h"

hy_reader hy_reader_of(const void *data, size_t size)
{
    hy_reader reader = {.data = data, .size = size};
    if (!data && size)
        layout_fail(&reader.layout, "the data is NULL");
    return reader;
}

size_t hy_reader_left(const hy_reader *reader)
{
    return reader->layout.problem ? 0 : reader->size - reader->layout.offset;
}

/* Returns the next `size` bytes; NULL if there are none or too few. */
static const uint8_t *take(hy_reader *reader, size_t size)
{
    if (size > hy_reader_left(reader))
        layout_fail(&reader->layout, "the data is cut short");
    if (!size || reader->layout.problem)
        return NULL;
    const uint8_t *bytes = reader->data + reader->layout.offset;
    reader->layout.offset += size;
    return bytes;
}

static uint64_t load(const uint8_t *bytes, size_t size, enum byte_order order)
{
    uint64_t bits = 0;
    for (size_t i = 0; bytes && i < size; i++)
        bits = bits << 8 | bytes[order == MOST_SIGNIFICANT_FIRST ? i : size - 1 - i];
    return bits;
}

static uint64_t read_bits(hy_reader *reader, size_t size, enum byte_order order)
{
    take(reader, layout_place(&reader->layout, size));
    return load(take(reader, size), size, order);
}

#define DEFINE_READ(function, type, bits_type, order)                      \
    type function(hy_reader *reader)                                       \
    {                                                                      \
        type value;                                                        \
        bits_type bits = (bits_type)read_bits(reader, sizeof bits, order); \
        memcpy(&value, &bits, sizeof value);                               \
        return value;                                                      \
    }
#define DEFINE_READS(name, type, bits_type)                                   \
    DEFINE_READ(hy_read_##name##_be, type, bits_type, MOST_SIGNIFICANT_FIRST) \
    DEFINE_READ(hy_read_##name##_le, type, bits_type, LEAST_SIGNIFICANT_FIRST)

EACH_ORDERED_TYPE(DEFINE_READS)

uint8_t hy_read_octet(hy_reader *reader)
{
    return (uint8_t)read_bits(reader, 1, MOST_SIGNIFICANT_FIRST);
}

hy_bytes hy_read_octets(hy_reader *reader, size_t size)
{
    if (size)
        take(reader, layout_place(&reader->layout, 1));
    const uint8_t *data = take(reader, size);
    return (hy_bytes){data, data ? size : 0};
}

bool hy_read_boolean(hy_reader *reader)
{
    uint32_t value = hy_read_uint32_be(reader);
    if (value > 1)
        layout_fail(&reader->layout, "an HLAboolean is neither 0 nor 1");
    return value == 1;
}

void hy_read_record(hy_reader *reader, size_t boundary)
{
    take(reader, layout_open(&reader->layout, boundary));
}

void hy_read_fixed_array(hy_reader *reader, size_t element_boundary)
{
    hy_read_record(reader, element_boundary);
}

size_t hy_read_variable_array(hy_reader *reader, size_t element_boundary)
{
    hy_read_record(reader, layout_array_boundary(element_boundary));
    int32_t count = hy_read_int32_be(reader);
    if (count < 0)
        layout_fail(&reader->layout, "a count is negative");
    else if ((size_t)count > hy_reader_left(reader))
        layout_fail(&reader->layout, "the data is cut short: a count is greater than the number of bytes left");
    return reader->layout.problem ? 0 : (size_t)count;
}

void hy_read_variant(hy_reader *reader, size_t boundary)
{
    hy_read_record(reader, boundary);
    layout_expect_discriminant(&reader->layout);
}

void hy_read_end(hy_reader *reader)
{
    layout_close(&reader->layout);
}

hy_bytes hy_read_opaque(hy_reader *reader)
{
    hy_bytes bytes = hy_read_octets(reader, hy_read_variable_array(reader, 1));
    hy_read_end(reader);
    return bytes;
}

hy_handle hy_read_handle(hy_reader *reader)
{
    hy_bytes bytes = hy_read_opaque(reader);
    if (bytes.size == sizeof(hy_handle))
        return load(bytes.data, bytes.size, MOST_SIGNIFICANT_FIRST);
    layout_fail(&reader->layout, "a handle does not have 8 bytes");
    return 0;
}

hy_time hy_read_time(hy_reader *reader, hy_time_type type)
{
    hy_bytes bytes = hy_read_opaque(reader);
    if (bytes.size == sizeof(int64_t))
        return (hy_time){true, type, {.integer64 = (int64_t)load(bytes.data, bytes.size, MOST_SIGNIFICANT_FIRST)}};
    if (bytes.size)
        layout_fail(&reader->layout, "a time does not have 8 bytes");
    return HY_NO_TIME;
}

/* Some encoders pad a whole composite out to its boundary. */
static void skip_final_padding(hy_reader *reader)
{
    size_t left = hy_reader_left(reader);
    if (!reader->layout.widest || left != layout_padding(&reader->layout, reader->layout.widest))
        return;
    hy_reader rest = *reader;
    if (!load(take(&rest, left), left, MOST_SIGNIFICANT_FIRST))
        *reader = rest;
}

hy_status hy_reader_finish(hy_reader *reader)
{
    skip_final_padding(reader);
    if (hy_reader_left(reader))
        layout_fail(&reader->layout, "the data goes on after the last value");
    return layout_finish(&reader->layout, HY_COULD_NOT_DECODE, "decode");
}
