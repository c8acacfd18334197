/* Decoding trusts nothing. Its depth is bounded because no choice in the table can hold itself, and its memory by an
 * allowance for each frame. */
#include "base/status.h"
#include "base/text.h"
#include "wire/codec.h"

struct allowance {
    struct pool *pool;
    size_t left;
};

struct reader {
    const uint8_t *at, *end;
    struct allowance *allowance;
};

static hy_status get_message(struct reader *reader, unsigned families, const char *name, struct message *result);
static hy_status get_fields(struct reader *reader, const struct type *type, void *body);

static hy_status malformed(const char *name, const char *problem)
{
    return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: %s %s", name, problem);
}

static size_t left(const struct reader *reader)
{
    return (size_t)(reader->end - reader->at);
}

static inline hy_status allocate(struct reader *reader, const char *name, uint64_t size, void **result)
{
    if (size > reader->allowance->left)
        return malformed(name, "would take more memory than a frame of this size may");
    reader->allowance->left -= size;
    *result = pool_new(reader->allowance->pool, size);
    return *result ? HY_OK : fail_out_of_memory();
}

static inline hy_status get_number(struct reader *reader, const char *name, uint64_t *result)
{
    uint64_t number = 0;
    for (int shift = 0; shift < 64 && reader->at < reader->end; shift += 7) {
        uint8_t byte = *reader->at++;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < (shift == 63 ? 2 : 0x80)) {
            *result = number;
            return HY_OK;
        }
    }
    return malformed(name, "is cut short or too long");
}

static hy_status get_bytes(struct reader *reader, const struct field *field, void *item)
{
    uint64_t size;
    hy_status status = get_number(reader, field->name, &size);
    if (status)
        return status;
    if (size > left(reader))
        return malformed(field->name, "is longer than its message");
    const char *data = (const char *)reader->at;
    reader->at += size;
    if (field->kind == KIND_BYTES)
        memcpy(item, &(hy_bytes){data, size}, sizeof(hy_bytes));
    else if (size && !data[size - 1] && text_is_valid(data, size - 1))
        *(const char **)item = data;
    else
        return malformed(field->name, "is not valid text");
    return HY_OK;
}

/* Splits off what the next length covers. */
static hy_status get_part(struct reader *reader, const char *name, struct reader *part)
{
    if (left(reader) < FRAME_HEADER || frame_size(reader->at) > left(reader))
        return malformed(name, "is cut short");
    *part = (struct reader){reader->at + FRAME_HEADER, reader->at + frame_size(reader->at), reader->allowance};
    reader->at = part->end;
    return HY_OK;
}

static hy_status get_record(struct reader *reader, const struct field *field, void *body)
{
    if (field->type->frozen)
        return get_fields(reader, field->type, body);
    struct reader part;
    hy_status status = get_part(reader, field->name, &part);
    return status ? status : get_fields(&part, field->type, body);
}

static inline hy_status get_item(struct reader *reader, const struct field *field, void *item)
{
    if (field->kind == KIND_TEXT || field->kind == KIND_BYTES)
        return get_bytes(reader, field, item);
    if (field->kind == KIND_RECORD)
        return get_record(reader, field, item);
    if (field->kind == KIND_MESSAGE)
        return get_message(reader, field->families, field->name, item);

    uint64_t number;
    hy_status status = get_number(reader, field->name, &number);
    if (status)
        return status;
    if (field->kind == KIND_BOOL)
        *(bool *)item = number != 0;
    else if (field->kind != KIND_ENUM)
        memcpy(item, &number, sizeof number);
    else if (number < field->type->count)
        *(unsigned *)item = (unsigned)number;
    else
        return fail(field_exception(field), "%" PRIu64 " is not a valid %s", number, field->type->name);
    return HY_OK;
}

static hy_status get_list(struct reader *reader, const struct field *field, void *member)
{
    uint64_t count;
    hy_status status = get_number(reader, field->name, &count);
    if (status || !count)
        return status;
    if (count > left(reader))
        return malformed(field->name, "has more items than its message has bytes");
    size_t size = field_item_size(field);
    void *items;
    if ((status = allocate(reader, field->name, count * size, &items)))
        return status;
    for (size_t i = 0; i < count && !status; i++)
        status = get_item(reader, field, (char *)items + i * size);
    memcpy(member, &(struct list){items, count}, sizeof(struct list));
    return status;
}

static hy_status get_field(struct reader *reader, const struct field *field, void *body)
{
    if (reader->at == reader->end && (field->optional || field->repeated))
        return HY_OK; /* an earlier release wrote this, and did not have the field */
    if (field->optional) {
        if (!*reader->at++)
            return HY_OK;
        if (field->flag_offset)
            *((bool *)body + field->flag_offset) = true;
    }
    void *member = (char *)body + field->offset;
    return field->repeated ? get_list(reader, field, member) : get_item(reader, field, member);
}

static hy_status get_fields(struct reader *reader, const struct type *type, void *body)
{
    hy_status status = HY_OK;
    for (size_t i = 0; i < type->count && !status; i++)
        status = get_field(reader, &type->fields[i], body);
    return status;
}

static hy_status get_message(struct reader *reader, unsigned families, const char *name, struct message *result)
{
    struct reader part;
    uint64_t id;
    hy_status status = get_part(reader, name, &part);
    if (status || (status = get_number(&part, name, &id)))
        return status;
    const struct type *type = type_with_id(id);
    if (type && !(type->family & families))
        return malformed(type->name, "does not belong here");
    void *body = NULL;
    if (type && ((status = allocate(reader, name, type->size, &body)) || (status = get_fields(&part, type, body))))
        return status;
    *result = (struct message){type, body};
    return HY_OK;
}

hy_status message_decode(hy_bytes frame, unsigned families, struct pool *pool, struct message *result)
{
    uint64_t allowed = DECODED_BASE + (uint64_t)frame.size * DECODED_PER_BYTE;
    struct allowance allowance = {pool, allowed < DECODED_LIMIT ? allowed : DECODED_LIMIT};
    struct reader reader = {frame.data, (const uint8_t *)frame.data + frame.size, &allowance};
    return get_message(&reader, families, "the message", result);
}

hy_status frame_next(hy_bytes *frames, hy_bytes *frame)
{
    if (frames->size < FRAME_HEADER || frame_size(frames->data) > frames->size)
        return malformed("the message", "is cut short");
    size_t size = frame_size(frames->data);
    if (size > FRAME_HEADER + FRAME_LIMIT)
        return malformed("the message", "is over the size limit");
    *frame = (hy_bytes){frames->data, size};
    *frames = (hy_bytes){(const uint8_t *)frames->data + size, frames->size - size};
    return HY_OK;
}

const struct type *frame_type(hy_bytes frame)
{
    struct reader reader = {(const uint8_t *)frame.data + FRAME_HEADER, (const uint8_t *)frame.data + frame.size, NULL};
    uint64_t id;
    return get_number(&reader, "the message", &id) ? NULL : type_with_id(id);
}
