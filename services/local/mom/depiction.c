#include "services/local/mom/depiction.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/buffer.h"
#include "hla/time.h"

/* Of a longer tag, value or module, the rest is left out. */
enum { MOST_BYTES = 64 };

struct canvas {
    struct buffer text;
    hy_time_type time_type;
    struct pool *pool;
};

static void draw(struct canvas *canvas, const char *text)
{
    buffer_append(&canvas->text, text, strlen(text));
}

static void draw_bytes(struct canvas *canvas, hy_bytes bytes)
{
    draw(canvas, "0x");
    for (size_t i = 0; i < bytes.size && i < MOST_BYTES; i++) {
        char digits[3];
        snprintf(digits, sizeof digits, "%02x", ((const uint8_t *)bytes.data)[i]);
        draw(canvas, digits);
    }
    if (bytes.size > MOST_BYTES)
        draw(canvas, pool_format(canvas->pool, "...(%zu bytes)", bytes.size));
}

static bool is_time(const struct field *field)
{
    return field->exception == HY_INVALID_LOGICAL_TIME || field->exception == HY_INVALID_LOOKAHEAD;
}

static const char *scalar_text(const struct canvas *canvas, const struct field *field, const void *item)
{
    switch (field->kind) {
    case KIND_BOOL:
        return *(const bool *)item ? "true" : "false";
    case KIND_INTEGER:
        return pool_format(canvas->pool, "%" PRId64, *(const int64_t *)item);
    case KIND_REAL:
        return pool_format(canvas->pool, "%.17g", *(const double *)item);
    case KIND_TEXT:
        return *(const char *const *)item ? *(const char *const *)item : "";
    case KIND_ENUM:
        return *(const unsigned *)item < field->type->count ? field->type->values[*(const unsigned *)item] : "?";
    case KIND_MESSAGE:
        return ((const struct message *)item)->type ? ((const struct message *)item)->type->name : "?";
    default:
        return is_time(field) ? pool_text(canvas->pool, time_text(canvas->time_type, *(const uint64_t *)item).text)
                              : pool_format(canvas->pool, "%" PRIu64, *(const uint64_t *)item);
    }
}

static void draw_field(struct canvas *canvas, const struct field *field, const void *body);

static void draw_record(struct canvas *canvas, const struct type *type, const void *body)
{
    const char *separator = "";
    draw(canvas, "{");
    for (const struct field *field = type->fields; field < type->fields + type->count; field++) {
        if (!field_is_present(field, body))
            continue;
        draw(canvas, separator);
        draw_field(canvas, field, body);
        separator = ", ";
    }
    draw(canvas, "}");
}

static void draw_item(struct canvas *canvas, const struct field *field, const void *item)
{
    if (field->kind == KIND_RECORD)
        draw_record(canvas, field->type, item);
    else if (field->kind == KIND_BYTES)
        draw_bytes(canvas, *(const hy_bytes *)item);
    else
        draw(canvas, scalar_text(canvas, field, item));
}

static void draw_field(struct canvas *canvas, const struct field *field, const void *body)
{
    const char *member = (const char *)body + field->offset;
    draw(canvas, field->name);
    draw(canvas, "=");
    if (!field->repeated) {
        draw_item(canvas, field, member);
        return;
    }
    struct list list;
    memcpy(&list, member, sizeof list);
    draw(canvas, "[");
    for (size_t i = 0; i < list.count; i++) {
        draw(canvas, i ? ", " : "");
        draw_item(canvas, field, (const char *)list.items + i * field_item_size(field));
    }
    draw(canvas, "]");
}

struct text_list depict_arguments(struct message message, hy_time_type time_type, struct pool *pool)
{
    struct canvas canvas = {.time_type = time_type, pool};
    const char **texts = pool_new(pool, message.type->count * sizeof *texts);
    size_t count = 0;
    for (size_t i = 0; i < message.type->count; i++) {
        if (!field_is_present(&message.type->fields[i], message.body))
            continue;
        canvas.text.size = 0;
        draw_field(&canvas, &message.type->fields[i], message.body);
        texts[count++] = pool_format(pool, "%.*s", (int)canvas.text.size, (const char *)canvas.text.data);
    }
    buffer_free(&canvas.text);
    return (struct text_list){texts, count};
}
