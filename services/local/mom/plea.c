#include "services/local/mom/plea.h"

#include "base/status.h"
#include "base/text.h"
#include "hla/encoding.h"
#include "services/local/mom/catalogue.h"

const char *plea_name(const struct plea *plea)
{
    return model_interaction(plea->node->model, plea->class)->name;
}

static const hy_value *find(const struct plea *plea, const char *name)
{
    hy_parameter parameter = catalogue_parameter(plea->node, plea->class, name);
    LIST_EACH (hy_value, value, plea->values)
        if (value->handle == parameter)
            return value;
    return NULL;
}

bool plea_has(const struct plea *plea, const char *name)
{
    return find(plea, name);
}

bool plea_has_time(const struct plea *plea, const char *name)
{
    static const uint8_t undefined[COUNT_SIZE];
    const hy_value *value = find(plea, name);
    return value && (value->size != sizeof undefined || memcmp(value->data, undefined, sizeof undefined) != 0);
}

static hy_reader begin(struct plea *plea, const char *name)
{
    const hy_value *value = plea->status ? NULL : find(plea, name);
    if (!value && !plea->status)
        plea->status = fail(HY_COULD_NOT_DECODE, "the parameter %s is missing", name);
    return value ? hy_reader_of(value->data, value->size) : hy_reader_of(NULL, 0);
}

/* Returns whether all is well so far. */
static bool end(struct plea *plea, const char *name, hy_reader *reader)
{
    if (!plea->status && hy_reader_finish(reader))
        plea->status = fail(HY_COULD_NOT_DECODE, "the parameter %s is malformed: %s", name, status_text());
    return !plea->status;
}

int32_t plea_number(struct plea *plea, const char *name, int32_t least, int32_t most)
{
    hy_reader reader = begin(plea, name);
    int32_t number = hy_read_int32_be(&reader);
    if (end(plea, name, &reader) && (number < least || number > most))
        plea->status =
            fail(HY_COULD_NOT_DECODE, "the parameter %s is %d, and must be from %d to %d", name, number, least, most);
    return plea->status ? 0 : number;
}

uint64_t plea_bits(struct plea *plea, const char *name)
{
    hy_reader reader = begin(plea, name);
    uint64_t bits = hy_reader_left(&reader) == sizeof bits ? hy_read_uint64_be(&reader) : hy_read_handle(&reader);
    return end(plea, name, &reader) ? bits : 0;
}

struct handle_list plea_handles(struct plea *plea, const char *name)
{
    hy_reader reader = begin(plea, name);
    size_t count = hy_read_variable_array(&reader, COUNT_SIZE);
    hy_handle *handles = pool_new(&plea->pool, count * sizeof *handles);
    for (size_t i = 0; i < count; i++)
        handles[i] = hy_read_handle(&reader);
    hy_read_end(&reader);
    return end(plea, name, &reader) ? (struct handle_list){handles, count} : NO_HANDLES;
}

const char *plea_text(struct plea *plea, const char *name)
{
    hy_reader reader = begin(plea, name), measure = reader;
    size_t capacity = hy_read_unicode_string(&measure, NULL, 0) + 1;
    char *text = pool_new(&plea->pool, capacity);
    size_t size = hy_read_unicode_string(&reader, text, capacity);
    if (end(plea, name, &reader) && !text_is_valid(text, size))
        plea->status = fail(HY_COULD_NOT_DECODE, "the parameter %s holds a control character", name);
    return plea->status ? "" : text;
}

hy_bytes plea_bytes(struct plea *plea, const char *name)
{
    hy_reader reader = begin(plea, name);
    hy_bytes bytes = hy_read_opaque(&reader);
    return end(plea, name, &reader) ? bytes : (hy_bytes){0};
}
