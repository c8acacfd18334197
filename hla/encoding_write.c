/* The writer. It counts the members of each open composite, and fills in a variable array's count at its end. */
#include "base/buffer.h"
#include "base/memory.h"
#include "hla/encoding.h"

struct composite {
    bool is_counted;
    size_t start, members;
};

struct hy_draft {
    struct buffer bytes;
    struct buffer composites; /* those that are open, the innermost last */
};

/* Whether writing can go on. */
static bool prepare(hy_writer *writer)
{
    if (!writer->layout.problem && !writer->draft && !(writer->draft = memory_new(sizeof *writer->draft)))
        layout_fail(&writer->layout, "out of memory");
    return !writer->layout.problem;
}

static struct composite *innermost(const hy_writer *writer)
{
    const struct buffer *composites = &writer->draft->composites;
    return composites->size ? (struct composite *)(composites->data + composites->size) - 1 : NULL;
}

static void append(hy_writer *writer, const void *data, size_t size)
{
    if (!prepare(writer))
        return;
    if (buffer_append(&writer->draft->bytes, data, size))
        writer->layout.offset += size;
    else
        layout_fail(&writer->layout, "out of memory");
}

static void append_zeros(hy_writer *writer, size_t size)
{
    static const uint8_t zeros[sizeof(uint64_t)];
    append(writer, zeros, size);
}

static void add_members(hy_writer *writer, size_t count)
{
    struct composite *composite = prepare(writer) ? innermost(writer) : NULL;
    if (!composite)
        return;
    if (composite->is_counted && count > LARGEST_COUNT - composite->members)
        layout_fail(&writer->layout, "a variable array holds at most 2147483647 elements");
    composite->members += count;
}

static void store(uint8_t *bytes, uint64_t bits, size_t size, enum byte_order order)
{
    for (size_t i = 0; i < size; i++, bits >>= 8)
        bytes[order == LEAST_SIGNIFICANT_FIRST ? i : size - 1 - i] = (uint8_t)bits;
}

static void write_bits(hy_writer *writer, uint64_t bits, size_t size, enum byte_order order)
{
    uint8_t bytes[sizeof bits];
    store(bytes, bits, size, order);
    add_members(writer, 1);
    append_zeros(writer, layout_place(&writer->layout, size));
    append(writer, bytes, size);
}

#define DEFINE_WRITE(function, type, bits_type, order) \
    void function(hy_writer *writer, type value)       \
    {                                                  \
        bits_type bits;                                \
        memcpy(&bits, &value, sizeof bits);            \
        write_bits(writer, bits, sizeof bits, order);  \
    }
#define DEFINE_WRITES(name, type, bits_type)                                    \
    DEFINE_WRITE(hy_write_##name##_be, type, bits_type, MOST_SIGNIFICANT_FIRST) \
    DEFINE_WRITE(hy_write_##name##_le, type, bits_type, LEAST_SIGNIFICANT_FIRST)

EACH_ORDERED_TYPE(DEFINE_WRITES)

void hy_write_octet(hy_writer *writer, uint8_t value)
{
    write_bits(writer, value, 1, MOST_SIGNIFICANT_FIRST);
}

void hy_write_octets(hy_writer *writer, const void *data, size_t size)
{
    if (!size)
        return;
    if (!data)
        layout_fail(&writer->layout, "the data is NULL");
    add_members(writer, size);
    append_zeros(writer, layout_place(&writer->layout, 1));
    append(writer, data, size);
}

void hy_write_boolean(hy_writer *writer, bool value)
{
    hy_write_int32_be(writer, value);
}

static void begin(hy_writer *writer, size_t boundary, bool is_counted)
{
    add_members(writer, 1);
    append_zeros(writer, layout_open(&writer->layout, boundary));
    struct composite composite = {is_counted, writer->layout.offset};
    if (prepare(writer) && !buffer_append(&writer->draft->composites, &composite, sizeof composite))
        layout_fail(&writer->layout, "out of memory");
}

void hy_write_record(hy_writer *writer, size_t boundary)
{
    begin(writer, boundary, false);
}

void hy_write_fixed_array(hy_writer *writer, size_t element_boundary)
{
    begin(writer, element_boundary, false);
}

void hy_write_variable_array(hy_writer *writer, size_t element_boundary)
{
    begin(writer, layout_array_boundary(element_boundary), true);
    append_zeros(writer, COUNT_SIZE);
}

void hy_write_variant(hy_writer *writer, size_t boundary)
{
    begin(writer, boundary, false);
    layout_expect_discriminant(&writer->layout);
}

void hy_write_end(hy_writer *writer)
{
    layout_close(&writer->layout);
    const struct composite *composite = prepare(writer) ? innermost(writer) : NULL;
    if (!composite)
        return;
    if (composite->is_counted)
        store(writer->draft->bytes.data + composite->start, composite->members, COUNT_SIZE, MOST_SIGNIFICANT_FIRST);
    writer->draft->composites.size -= sizeof *composite;
}

void hy_write_opaque(hy_writer *writer, const void *data, size_t size)
{
    hy_write_variable_array(writer, 1);
    hy_write_octets(writer, data, size);
    hy_write_end(writer);
}

void hy_write_handle(hy_writer *writer, hy_handle handle)
{
    uint8_t bytes[sizeof handle];
    store(bytes, handle, sizeof bytes, MOST_SIGNIFICANT_FIRST);
    hy_write_opaque(writer, bytes, sizeof bytes);
}

void hy_write_time(hy_writer *writer, hy_time time)
{
    uint8_t bytes[sizeof time.as];
    store(bytes, (uint64_t)time.as.integer64, sizeof bytes, MOST_SIGNIFICANT_FIRST);
    hy_write_opaque(writer, bytes, time.is_set ? sizeof bytes : 0);
}

hy_status hy_writer_finish(hy_writer *writer, hy_bytes *bytes)
{
    if (!bytes)
        layout_fail(&writer->layout, "the pointer for the result is NULL");
    hy_status status = layout_finish(&writer->layout, HY_RTI_INTERNAL_ERROR, "encode");
    if (!status && bytes)
        *bytes = writer->draft ? buffer_bytes(&writer->draft->bytes) : (hy_bytes){0};
    return status;
}

void hy_writer_reset(hy_writer *writer)
{
    writer->layout = (hy_layout){0};
    if (writer->draft)
        writer->draft->bytes.size = writer->draft->composites.size = 0;
}

void hy_writer_free(hy_writer *writer)
{
    if (writer->draft) {
        buffer_free(&writer->draft->bytes);
        buffer_free(&writer->draft->composites);
        free(writer->draft);
    }
    *writer = (hy_writer){0};
}
