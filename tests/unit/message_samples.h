/* A message of any type, made from its descriptor. */
#pragma once

#include "base/pool.h"
#include "wire/type.h"

#define AWKWARD_TEXT "  <a b=\"c\" d='e'>&amp; ]]>\r\n\r\t\x7f \xc2\x85 \xc3\xa9 \xe2\x82\xac \xf0\x9f\x9a\xa2 "

/* A sample has every optional field and three items in each list if it is full, and otherwise none. */
static inline void fill_fields(struct pool *pool, const struct type *type, char *body, bool is_full);

static inline struct message sample(struct pool *pool, const struct type *type, bool is_full)
{
    char *body = pool_new(pool, type->size);
    fill_fields(pool, type, body, is_full);
    return (struct message){type, body};
}

static inline void fill_item(struct pool *pool, const struct field *field, void *item, bool is_full)
{
    if (field->kind == KIND_RECORD)
        fill_fields(pool, field->type, item, is_full);
    else if (field->kind == KIND_MESSAGE)
        for (size_t i = 0; !((struct message *)item)->type; i++)
            *(struct message *)item = message_types[i]->family & field->families
                                          ? sample(pool, message_types[i], is_full)
                                          : (struct message){0};
    else if (!is_full)
        return;
    else if (field->kind == KIND_TEXT)
        *(const char **)item = AWKWARD_TEXT;
    else if (field->kind == KIND_BYTES)
        *(hy_bytes *)item = (hy_bytes){"\0\xff\xfe<>", 5};
    else if (field->kind == KIND_BOOL)
        *(bool *)item = true;
    else if (field->kind == KIND_ENUM)
        *(unsigned *)item = field->type->count - 1U;
    else
        *(uint64_t *)item = 0xc123456789abcdef;
}

static inline void fill_fields(struct pool *pool, const struct type *type, char *body, bool is_full)
{
    for (size_t index = 0; index < type->count; index++) {
        const struct field *field = &type->fields[index];
        if (!is_full && (field->optional || field->repeated))
            continue;
        if (field->flag_offset)
            body[field->flag_offset] = true;
        size_t size = field_item_size(field), count = field->repeated ? 3 : 1;
        char *items = field->repeated ? pool_new(pool, count * size) : body + field->offset;
        for (size_t i = 0; i < count; i++)
            fill_item(pool, field, items + i * size, is_full);
        if (field->repeated)
            *(struct list *)(body + field->offset) = (struct list){items, count};
    }
}
