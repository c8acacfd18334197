#include "wire/type.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static_assert(offsetof(hy_value, size) - offsetof(hy_value, data) == offsetof(hy_bytes, size), "a value ends in bytes");

static int compare_name(const void *name, const void *type)
{
    return strcmp(name, (*(const struct type *const *)type)->name);
}

const struct type *type_named(const char *name)
{
    const struct type *const *found = bsearch(name, message_types, message_type_count, sizeof *found, compare_name);
    return found ? *found : NULL;
}

size_t field_item_size(const struct field *field)
{
    switch (field->kind) {
    case KIND_BOOL:
        return sizeof(bool);
    case KIND_TEXT:
        return sizeof(const char *);
    case KIND_BYTES:
        return sizeof(hy_bytes);
    case KIND_MESSAGE:
        return sizeof(struct message);
    case KIND_ENUM:
    case KIND_RECORD:
        return field->type->size;
    default:
        return sizeof(uint64_t);
    }
}

bool field_is_present(const struct field *field, const void *body)
{
    if (!field->optional)
        return true;
    if (field->flag_offset)
        return *((const bool *)body + field->flag_offset);
    return *(const char *const *)((const char *)body + field->offset) != NULL;
}

hy_status field_exception(const struct field *field)
{
    return field->exception ? (hy_status)field->exception : HY_RTI_INTERNAL_ERROR;
}

hy_status status_numbered(uint64_t number)
{
    return number < exception_name_count ? (hy_status)number : HY_RTI_INTERNAL_ERROR;
}

const char *status_name(hy_status status)
{
    return exception_names[status_numbered(status)];
}

hy_status status_named(const char *name)
{
    for (size_t i = 1; i < exception_name_count; i++)
        if (!strcmp(exception_names[i], name))
            return (hy_status)i;
    return HY_RTI_INTERNAL_ERROR;
}
