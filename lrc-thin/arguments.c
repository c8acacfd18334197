#include "lrc-thin/arguments.h"

#include "base/status.h"

static const struct field *find_null(const struct type *type, const void *body);

static const struct field *find_null_in_item(const struct field *field, const void *item)
{
    hy_bytes bytes;
    switch (field->kind) {
    case KIND_TEXT:
        return *(const char *const *)item ? NULL : field;
    case KIND_BYTES:
        memcpy(&bytes, item, sizeof bytes);
        return bytes.data || !bytes.size ? NULL : field;
    case KIND_RECORD:
        return find_null(field->type, item);
    default:
        return NULL;
    }
}

static const struct field *find_null_in_list(const struct field *field, const void *member)
{
    struct list list;
    memcpy(&list, member, sizeof list);
    if (!list.items)
        return list.count ? field : NULL;
    const struct field *found = NULL;
    for (size_t i = 0, size = field_item_size(field); i < list.count && !found; i++)
        found = find_null_in_item(field, (const char *)list.items + i * size);
    return found;
}

static const struct field *find_null(const struct type *type, const void *body)
{
    const struct field *found = NULL;
    for (size_t i = 0; i < type->count && !found; i++) {
        const struct field *field = &type->fields[i];
        const char *member = (const char *)body + field->offset;
        if (!field->optional || field_is_present(field, body))
            found = field->repeated ? find_null_in_list(field, member) : find_null_in_item(field, member);
    }
    return found;
}

hy_status arguments_check(struct message call)
{
    const struct field *field = find_null(call.type, call.body);
    if (field)
        return fail(HY_RTI_INTERNAL_ERROR, "%s: %s is NULL", call.type->name, field->name);
    return HY_OK;
}

hy_status arguments_check_time(const struct mirror *mirror, hy_time time, hy_status exception)
{
    const char *what = exception == HY_INVALID_LOOKAHEAD ? "lookahead" : "time";
    if (!time.is_set)
        return fail(exception, "the %s is not set; make one with hy_float64 or hy_integer64", what);
    hy_time_type type = mirror->clock.time_type;
    if (mirror->has_clock && time.type != type)
        return fail(exception, "the federation uses %s; make the %s with %s", time_type_name(type), what,
                    type == HY_FLOAT64_TIME ? "hy_float64" : "hy_integer64");
    return HY_OK;
}
