/* Decoding trusts nothing, and drops nothing that it could understand: fields are taken in any order, and one that is
 * repeated, or is in the wrong namespace, is refused rather than passed over. An unknown element is ignored only if no
 * known one follows it, since that is where a later release adds its fields. */
#include <assert.h>

#include "base/status.h"
#include "wire/soap_value.h"

enum { MOST_FIELDS = 64 };

/* A list that grows in the pool. */
struct items {
    char *data;
    size_t count, capacity;
};

/* How far the reading of one record has come. */
struct progress {
    uint64_t seen;      /* a bit for each field */
    size_t next;        /* the field that is likely to come next */
    struct items items; /* of the field before that one, if it is a list that XML does not wrap */
};

static hy_status get_fields(struct soap_reader *reader, const struct element *element, const struct type *type,
                            void *body);

static hy_status check_space(const struct element *element, const struct Namespace *space)
{
    if (element->uri == space->ns)
        return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "<%s> must be in the namespace %s", element->name, space->ns);
}

static hy_status unexpected(const char *name, const struct element *parent)
{
    return fail(HY_RTI_INTERNAL_ERROR, "<%s> does not belong in <%s>", name, parent->name);
}

static hy_status missing(const struct field *field, const struct element *parent)
{
    return fail(field_exception(field), "<%s> lacks <%s>", parent->name, field->name);
}

/* Leaves an element that may have no more children. */
static hy_status expect_end(struct soap_reader *reader, const struct element *element)
{
    struct element extra;
    hy_status status = soap_reader_next(reader, element, &extra);
    return status || !extra.name ? status : unexpected(extra.name, element);
}

static hy_status expect_child(struct soap_reader *reader, const struct element *parent, struct element *child)
{
    hy_status status = soap_reader_next(reader, parent, child);
    if (status || child->name)
        return status;
    return fail(HY_RTI_INTERNAL_ERROR, "<%s> is empty", parent->name);
}

static hy_status get_body(struct soap_reader *reader, const struct element *element, const struct type *type,
                          struct message *result)
{
    hy_status status = check_space(element, soap_space_of(type));
    if (status)
        return status;
    void *body = pool_new(reader->pool, type->size);
    if (!body)
        return fail_out_of_memory();
    *result = (struct message){type, body};
    return get_fields(reader, element, type, body);
}

static hy_status get_message(struct soap_reader *reader, const struct element *holder, unsigned families,
                             struct message *result)
{
    struct element element;
    hy_status status = expect_child(reader, holder, &element);
    if (status)
        return status;
    const struct type *type = type_named(element.name);
    if (type && !(type->family & families))
        return unexpected(element.name, holder);
    status = type ? get_body(reader, &element, type, result) : soap_reader_skip(reader, &element);
    return status ? status : expect_end(reader, holder);
}

/* `is_absent` is NULL unless the item is an optional field. */
static hy_status get_item(struct soap_reader *reader, const struct element *element, const struct field *field,
                          void *item, bool *is_absent)
{
    if (element->is_nil && field->kind != KIND_BYTES)
        return fail(field_exception(field), "<%s> must not be nil", element->name);
    if (field->kind == KIND_TEXT)
        return soap_reader_text(reader, element, item);
    if (field->kind == KIND_RECORD)
        return get_fields(reader, element, field->type, item);
    if (field->kind == KIND_MESSAGE)
        return get_message(reader, element, field->families, item);

    hy_bytes word;
    hy_status status = soap_reader_word(reader, element, &word);
    if (status)
        return status;
    if (word.size || !is_absent || field->kind != KIND_TOKEN)
        return soap_value_read(reader, field, element->name, word, item);
    *is_absent = true;
    return HY_OK;
}

static hy_status get_list_item(struct soap_reader *reader, const struct element *element, const struct field *field,
                               struct items *items, void *member)
{
    size_t size = field_item_size(field);
    if (items->count == items->capacity) {
        size_t capacity = items->capacity ? items->capacity * 2 : 2;
        char *data = pool_new(reader->pool, capacity * size);
        if (!data)
            return fail_out_of_memory();
        *items = (struct items){items->count ? memcpy(data, items->data, items->count * size) : data, items->count,
                                capacity};
    }
    void *item = items->data + items->count++ * size;
    memcpy(member, &(struct list){items->data, items->count}, sizeof(struct list));
    return get_item(reader, element, field, item, NULL);
}

static hy_status get_wrapped_list(struct soap_reader *reader, const struct element *wrapper, const struct field *field,
                                  void *member)
{
    struct items items = {0};
    for (;;) {
        struct element element;
        hy_status status = soap_reader_next(reader, wrapper, &element);
        if (status || !element.name)
            return status;
        if (strcmp(element.name, field->item_name) != 0)
            return unexpected(element.name, wrapper);
        /* Only the standard wraps its lists. */
        if ((status = check_space(&element, &soap_spaces[SOAP_SPACE_IEEE])) ||
            (status = get_list_item(reader, &element, field, &items, member)))
            return status;
    }
}

static hy_status get_field(struct soap_reader *reader, const struct element *element, const struct field *field,
                           struct items *items, void *body)
{
    if (field->optional && element->is_nil)
        return element->is_empty ? HY_OK : soap_reader_skip(reader, element);
    void *member = (char *)body + field->offset;
    bool is_absent = false;
    hy_status status = field->item_name ? get_wrapped_list(reader, element, field, member)
                       : field->repeated
                           ? get_list_item(reader, element, field, items, member)
                           : get_item(reader, element, field, member, field->optional ? &is_absent : NULL);
    if (field->flag_offset)
        *((bool *)body + field->flag_offset) = !is_absent;
    return status;
}

static const struct field *find_field(const struct type *type, size_t likely, const char *name)
{
    for (size_t i = likely; i < likely + type->count; i++) {
        const struct field *field = &type->fields[i < type->count ? i : i - type->count];
        if (!strcmp(field->name, name))
            return field;
    }
    return NULL;
}

static hy_status note_field(struct progress *progress, const struct type *type, const struct field *field,
                            const struct element *parent)
{
    size_t index = (size_t)(field - type->fields);
    if (index + 1 == progress->next && field->repeated && !field->item_name)
        return HY_OK;
    if (progress->seen >> index & 1)
        return fail(HY_RTI_INTERNAL_ERROR, "<%s> has <%s> twice", parent->name, field->name);
    *progress = (struct progress){progress->seen | UINT64_C(1) << index, index + 1};
    return HY_OK;
}

/* Ignores `unknown` and the elements after it. */
static hy_status skip_unknown(struct soap_reader *reader, const struct element *parent, const struct type *type,
                              const struct element *unknown)
{
    struct element later;
    hy_status status = soap_reader_skip(reader, unknown);
    while (!status && !(status = soap_reader_next(reader, parent, &later)) && later.name)
        status = find_field(type, 0, later.name) ? unexpected(unknown->name, parent) : soap_reader_skip(reader, &later);
    return status;
}

static hy_status check_complete(const struct element *element, const struct type *type, uint64_t seen)
{
    for (size_t i = 0; i < type->count; i++) {
        const struct field *field = &type->fields[i];
        if (!(seen >> i & 1) && !field->optional && !field->repeated && field->kind != KIND_BYTES)
            return missing(field, element);
    }
    return HY_OK;
}

static hy_status get_fields(struct soap_reader *reader, const struct element *element, const struct type *type,
                            void *body)
{
    assert(type->count <= MOST_FIELDS);
    struct progress progress = {0};
    struct element child;
    hy_status status;
    while (!(status = soap_reader_next(reader, element, &child)) && child.name) {
        const struct field *field = find_field(type, progress.next, child.name);
        if (!field) {
            status = skip_unknown(reader, element, type, &child);
            break;
        }
        if ((status = check_space(&child, soap_space_of(type))) ||
            (status = note_field(&progress, type, field, element)) ||
            (status = get_field(reader, &child, field, &progress.items, body)))
            break;
    }
    return status ? status : check_complete(element, type, progress.seen);
}

/* What an envelope held: a message, or a fault. */
struct content {
    struct message message;
    hy_status fault;
    const char *explanation;
};

static hy_status get_detail(struct soap_reader *reader, const struct element *detail, struct content *content)
{
    struct element exception;
    hy_status status = soap_reader_next(reader, detail, &exception);
    if (status || !exception.name)
        return status;
    char name[LONGEST_TAG + 1];
    snprintf(name, sizeof name, "%.*s", (int)(strlen(exception.name) - strlen(EXCEPTION_SUFFIX)), exception.name);
    content->fault = status_named(name);
    status = soap_reader_skip(reader, &exception);
    return status ? status : soap_reader_skip(reader, detail);
}

static hy_status get_fault(struct soap_reader *reader, const struct element *fault, struct content *content)
{
    *content = (struct content){.fault = HY_RTI_INTERNAL_ERROR, .explanation = ""};
    struct element child;
    hy_status status = HY_OK;
    while (!status && !(status = soap_reader_next(reader, fault, &child)) && child.name) {
        if (!strcmp(child.name, "faultstring"))
            status = soap_reader_text(reader, &child, &content->explanation);
        else if (!strcmp(child.name, "detail"))
            status = get_detail(reader, &child, content);
        else
            status = soap_reader_skip(reader, &child);
    }
    return status;
}

/* `expected` is the type of a response, or NULL for any request. */
static hy_status get_content(struct soap_reader *reader, const struct element *body, const struct type *expected,
                             struct content *content)
{
    struct element element;
    hy_status status = expect_child(reader, body, &element);
    if (status)
        return status;
    const struct type *type = type_named(element.name);
    if (expected && !strcmp(element.name, "Fault"))
        status = get_fault(reader, &element, content);
    else if (expected && type != expected)
        return fail(HY_RTI_INTERNAL_ERROR, "<%s> came in place of <%s>", element.name, expected->name);
    else if (!expected && (!type || !type->response))
        return fail(HY_RTI_INTERNAL_ERROR, "there is no operation <%s>", element.name);
    else
        status = get_body(reader, &element, type, &content->message);
    return status ? status : expect_end(reader, body);
}

static hy_status check_part(const struct element *element, const char *name)
{
    if (strcmp(element->name, name) != 0)
        return fail(HY_RTI_INTERNAL_ERROR, "<%s> stands where SOAP has <%s>", element->name, name);
    return check_space(element, &soap_spaces[SOAP_SPACE_ENVELOPE]);
}

static hy_status get_envelope(struct soap_reader *reader, hy_bytes xml, const struct type *expected,
                              struct content *content)
{
    struct element envelope, part;
    hy_status status = soap_reader_open(reader, xml, &envelope);
    if (status || (status = check_part(&envelope, "Envelope")) || (status = expect_child(reader, &envelope, &part)))
        return status;
    if (!strcmp(part.name, "Header") &&
        ((status = soap_reader_skip(reader, &part)) || (status = expect_child(reader, &envelope, &part))))
        return status;
    if ((status = check_part(&part, "Body")) || (status = get_content(reader, &part, expected, content)) ||
        (status = soap_reader_skip(reader, &envelope)))
        return status;
    return soap_reader_finish(reader, &envelope);
}

static hy_status decode(struct soap_codec *codec, hy_bytes xml, const struct type *expected, struct pool *pool,
                        struct content *content)
{
    struct soap_reader reader = {.codec = codec, .pool = pool};
    hy_status status = get_envelope(&reader, xml, expected, content);
    soap_reader_close(&reader);
    return status;
}

hy_status soap_decode_request(struct soap_codec *codec, hy_bytes xml, struct pool *pool, struct message *result)
{
    struct content content = {0};
    hy_status status = decode(codec, xml, NULL, pool, &content);
    if (!status)
        *result = content.message;
    return status;
}

hy_status soap_decode_response(struct soap_codec *codec, hy_bytes xml, const struct type *type, struct pool *pool,
                               const void **result)
{
    struct content content = {0};
    if (decode(codec, xml, type, pool, &content))
        return fail(HY_CONNECTION_FAILED, "the answer cannot be read: %s", status_text());
    if (content.fault)
        return fail(content.fault, "%s", *content.explanation ? content.explanation : "a fault with no explanation");
    *result = content.message.body;
    return HY_OK;
}
