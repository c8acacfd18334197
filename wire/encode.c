#include "base/status.h"
#include "base/text.h"
#include "wire/codec.h"

enum { LONGEST_NUMBER = 10 };

/* The first failure sticks, so that the functions below need not check each other. */
struct writer {
    struct buffer *out;
    hy_status status;
};

static void put_message(struct writer *writer, struct message message);

static inline uint8_t *room(struct writer *writer, size_t size)
{
    if (writer->status)
        return NULL;
    if (size > FRAME_LIMIT)
        writer->status = fail(HY_RTI_INTERNAL_ERROR, "a value of %zu bytes is over the limit of %d", size, FRAME_LIMIT);
    else if (!buffer_reserve(writer->out, size))
        writer->status = fail_out_of_memory();
    return writer->status ? NULL : writer->out->data + writer->out->size;
}

static inline void put_number(struct writer *writer, uint64_t number)
{
    uint8_t *start = room(writer, LONGEST_NUMBER), *at = start;
    if (!at)
        return;
    for (; number >= 0x80; number >>= 7)
        *at++ = (uint8_t)(number | 0x80);
    *at++ = (uint8_t)number;
    writer->out->size += (size_t)(at - start);
}

static void put_bytes(struct writer *writer, hy_bytes bytes)
{
    put_number(writer, bytes.size);
    uint8_t *at = bytes.size ? room(writer, bytes.size) : NULL;
    if (!at)
        return;
    memcpy(at, bytes.data, bytes.size);
    writer->out->size += bytes.size;
}

static void put_text(struct writer *writer, const struct field *field, const char *text)
{
    text = text ? text : "";
    size_t size = strlen(text);
    if (!writer->status && !text_is_valid(text, size))
        writer->status =
            fail(HY_RTI_INTERNAL_ERROR, "%s '%s' is not UTF-8, or has a control character", field->name, text);
    put_bytes(writer, (hy_bytes){text, size + 1});
}

static void put_enum(struct writer *writer, const struct field *field, unsigned value)
{
    if (!writer->status && value >= field->type->count)
        writer->status = fail(field_exception(field), "%d is not a valid %s", (int)value, field->type->name);
    put_number(writer, value);
}

static size_t begin_length(struct writer *writer)
{
    size_t start = writer->out->size;
    if (room(writer, FRAME_HEADER))
        writer->out->size += FRAME_HEADER;
    return start;
}

static void end_length(struct writer *writer, size_t start)
{
    if (writer->status)
        return;
    size_t length = writer->out->size - start - FRAME_HEADER;
    if (length > FRAME_LIMIT)
        writer->status =
            fail(HY_RTI_INTERNAL_ERROR, "a message of %zu bytes is over the limit of %d", length, FRAME_LIMIT);
    for (int i = 0; i < FRAME_HEADER; i++)
        writer->out->data[start + i] = (uint8_t)(length >> 8 * i);
}

static void put_field(struct writer *writer, const struct field *field, const void *body);

static void put_fields(struct writer *writer, const struct type *type, const void *body)
{
    for (size_t i = 0; i < type->count; i++)
        put_field(writer, &type->fields[i], body);
}

static void put_record(struct writer *writer, const struct type *type, const void *body)
{
    size_t start = type->frozen ? 0 : begin_length(writer);
    put_fields(writer, type, body);
    if (!type->frozen)
        end_length(writer, start);
}

static inline void put_item(struct writer *writer, const struct field *field, const void *item)
{
    uint64_t bits;
    hy_bytes bytes;
    switch (field->kind) {
    case KIND_BOOL:
        put_number(writer, *(const bool *)item);
        break;
    case KIND_TEXT:
        put_text(writer, field, *(const char *const *)item);
        break;
    case KIND_BYTES:
        memcpy(&bytes, item, sizeof bytes);
        put_bytes(writer, bytes);
        break;
    case KIND_ENUM:
        put_enum(writer, field, *(const unsigned *)item);
        break;
    case KIND_RECORD:
        put_record(writer, field->type, item);
        break;
    case KIND_MESSAGE:
        put_message(writer, *(const struct message *)item);
        break;
    default:
        memcpy(&bits, item, sizeof bits);
        put_number(writer, bits);
    }
}

static void put_field(struct writer *writer, const struct field *field, const void *body)
{
    const char *member = (const char *)body + field->offset;
    if (field->optional) {
        bool present = field_is_present(field, body);
        put_number(writer, present);
        if (!present)
            return;
    }
    if (!field->repeated) {
        put_item(writer, field, member);
        return;
    }
    struct list list;
    memcpy(&list, member, sizeof list);
    put_number(writer, list.count);
    size_t size = field_item_size(field);
    for (size_t i = 0; i < list.count && !writer->status; i++)
        put_item(writer, field, (const char *)list.items + i * size);
}

/* No message has id 0, so one that we did not know stays unknown. */
static void put_message(struct writer *writer, struct message message)
{
    size_t start = begin_length(writer);
    put_number(writer, message.type ? message.type->id : 0);
    if (message.type)
        put_fields(writer, message.type, message.body);
    end_length(writer, start);
}

hy_status message_encode(struct buffer *out, struct message message)
{
    struct writer writer = {.out = out};
    size_t start = out->size;
    put_message(&writer, message);
    if (writer.status)
        out->size = start;
    return writer.status;
}

hy_status message_encode_key(struct buffer *out, struct message message)
{
    struct writer writer = {.out = out};
    put_number(&writer, message.type->id);
    for (size_t i = 0; i < message.type->count; i++)
        if (message.type->fields[i].key)
            put_field(&writer, &message.type->fields[i], message.body);
    return writer.status;
}

hy_status message_copy(struct message message, struct pool *pool, struct message *result)
{
    struct buffer encoded = {0};
    hy_status status = message_encode(&encoded, message);
    if (!status) {
        hy_bytes frame = {pool_copy(pool, encoded.data, encoded.size), encoded.size};
        status = frame.data ? message_decode(frame, FAMILY_ANY, pool, result) : fail_out_of_memory();
    }
    buffer_free(&encoded);
    return status;
}
