#include <endian.h>

#include "base/status.h"
#include "base/text.h"
#include "wire/soap_runtime.h"

enum { LONGEST_TAG = 127, LONGEST_NUMBER = 20 };

#define LITERAL(text) ((hy_bytes){text, sizeof(text) - 1})

/* The first failure sticks, so that the functions below need not check each other. */
struct writer {
    struct soap *soap;
    struct buffer *out;
    size_t start;
    hy_status status;
};

struct tag {
    size_t length;
    char name[LONGEST_TAG + 1];
};

static void put_fields(struct writer *writer, const struct type *type, const void *body);

static hy_status too_large(void)
{
    return fail(HY_RTI_INTERNAL_ERROR, "as XML, a message is over the limit of %d bytes", SOAP_BODY_LIMIT);
}

/* gSOAP has no other reason to fail than that this does. */
static int collect(struct soap *soap, const char *data, size_t size)
{
    struct writer *writer = soap->user;
    if (!writer->status && writer->out->size - writer->start + size > SOAP_BODY_LIMIT)
        writer->status = too_large();
    if (!writer->status && !buffer_append(writer->out, data, size))
        writer->status = fail_out_of_memory();
    return writer->status ? SOAP_EOM : SOAP_OK;
}

/* Names come from the operation table, and are short. */
static const struct tag *make_tag(struct tag *tag, const struct Namespace *space, const char *name)
{
    char *at = tag->name;
    if (space) {
        at = stpcpy(at, space->id);
        *at++ = ':';
    }
    at = mempcpy(at, name, strnlen(name, (size_t)(tag->name + LONGEST_TAG - at)));
    *at = 0;
    tag->length = (size_t)(at - tag->name);
    return tag;
}

/* In one piece: soap_element_begin_out and soap_element_end_out would double the cost of encoding. */
static inline void put_tag(struct writer *writer, const struct tag *tag, hy_bytes before, hy_bytes after)
{
    char text[sizeof "<" + LONGEST_TAG + sizeof NIL_ENDING];
    char *at =
        mempcpy(mempcpy(mempcpy(text, before.data, before.size), tag->name, tag->length), after.data, after.size);
    soap_send_raw(writer->soap, text, (size_t)(at - text));
}

static void begin(struct writer *writer, const struct tag *tag)
{
    put_tag(writer, tag, LITERAL("<"), LITERAL(">"));
}

static void end(struct writer *writer, const struct tag *tag)
{
    put_tag(writer, tag, LITERAL("</"), LITERAL(">"));
}

static void put_number(struct writer *writer, uint64_t number)
{
    char digits[LONGEST_NUMBER], *at = digits + sizeof digits;
    do
        *--at = (char)('0' + number % 10);
    while (number /= 10);
    soap_send_raw(writer->soap, at, (size_t)(digits + sizeof digits - at));
}

static void put_integer(struct writer *writer, int64_t integer)
{
    if (integer < 0)
        soap_send(writer->soap, "-");
    put_number(writer, integer < 0 ? -(uint64_t)integer : (uint64_t)integer);
}

static void put_bytes(struct writer *writer, hy_bytes bytes)
{
    if (bytes.size > SOAP_BODY_LIMIT)
        writer->status = too_large();
    else
        soap_putbase64(writer->soap, bytes.data, (int)bytes.size);
}

static void put_text(struct writer *writer, const char *name, const char *text)
{
    if (text && !text_is_valid(text, strlen(text)))
        writer->status = fail(HY_RTI_INTERNAL_ERROR, "%s '%s' is not UTF-8, or has a control character", name, text);
    else if (text)
        soap_string_out(writer->soap, text, 0);
}

static void put_enum(struct writer *writer, const struct field *field, unsigned value)
{
    if (value >= field->type->count)
        writer->status = fail(field_exception(field), "%d is not a valid %s", (int)value, field->type->name);
    else
        soap_send(writer->soap, field->type->values[value]);
}

/* No message is called "unknown", so one that we did not know stays unknown. */
static void put_message(struct writer *writer, struct message message)
{
    struct tag tag;
    if (message.type)
        make_tag(&tag, soap_space_of(message.type), message.type->name);
    else
        make_tag(&tag, &soap_spaces[SOAP_SPACE_HALYARD], "unknown");
    begin(writer, &tag);
    if (message.type)
        put_fields(writer, message.type, message.body);
    end(writer, &tag);
}

static void put_value(struct writer *writer, const struct field *field, const void *item)
{
    hy_bytes bytes;
    switch (field->kind) {
    case KIND_BOOL:
        soap_send(writer->soap, *(const bool *)item ? "true" : "false");
        break;
    case KIND_INTEGER:
        put_integer(writer, *(const int64_t *)item);
        break;
    case KIND_REAL:
        soap_send(writer->soap, soap_double2s(writer->soap, *(const double *)item));
        break;
    case KIND_TEXT:
        put_text(writer, field->name, *(const char *const *)item);
        break;
    case KIND_BYTES:
        memcpy(&bytes, item, sizeof bytes);
        put_bytes(writer, bytes);
        break;
    case KIND_TOKEN:
        put_bytes(writer, (hy_bytes){&(uint64_t){htobe64(*(const uint64_t *)item)}, sizeof(uint64_t)});
        break;
    case KIND_ENUM:
        put_enum(writer, field, *(const unsigned *)item);
        break;
    case KIND_RECORD:
        put_fields(writer, field->type, item);
        break;
    case KIND_MESSAGE:
        put_message(writer, *(const struct message *)item);
        break;
    default:
        put_number(writer, *(const uint64_t *)item);
    }
}

static void put_item(struct writer *writer, const struct tag *tag, const struct field *field, const void *item)
{
    begin(writer, tag);
    if (!writer->status)
        put_value(writer, field, item);
    end(writer, tag);
}

static void put_list(struct writer *writer, const struct tag *tag, const struct field *field, const void *member)
{
    struct list list;
    memcpy(&list, member, sizeof list);
    size_t size = field_item_size(field);
    for (size_t i = 0; i < list.count && !writer->status; i++)
        put_item(writer, tag, field, (const char *)list.items + i * size);
}

static void put_field(struct writer *writer, const struct tag *tag, const struct field *field, const void *body)
{
    const char *member = (const char *)body + field->offset;
    if (!field_is_present(field, body)) {
        put_tag(writer, tag, LITERAL("<"), LITERAL(NIL_ENDING));
    } else if (field->item_name) { /* only the standard wraps its lists */
        struct tag item_tag;
        begin(writer, tag);
        put_list(writer, make_tag(&item_tag, &soap_spaces[SOAP_SPACE_IEEE], field->item_name), field, member);
        end(writer, tag);
    } else if (field->repeated) {
        put_list(writer, tag, field, member);
    } else {
        put_item(writer, tag, field, member);
    }
}

static void put_fields(struct writer *writer, const struct type *type, const void *body)
{
    struct tag tag;
    for (size_t i = 0; i < type->count && !writer->status; i++)
        put_field(writer, make_tag(&tag, soap_space_of(type), type->fields[i].name), &type->fields[i], body);
}

static void begin_envelope(struct writer *writer)
{
    struct soap *soap = writer->soap;
    writer->start = writer->out->size;
    soap->user = writer;
    soap->fsend = collect;
    if (soap_begin_send(soap) || !soap->local_namespaces)
        writer->status = fail_out_of_memory();
    soap_element_begin_out(soap, "soap:Envelope", 0, NULL);
    soap_element_begin_out(soap, "soap:Body", 0, NULL);
}

static hy_status end_envelope(struct writer *writer)
{
    soap_element_end_out(writer->soap, "soap:Body");
    soap_element_end_out(writer->soap, "soap:Envelope");
    soap_end_send(writer->soap);
    writer->soap->user = NULL;
    if (writer->status)
        writer->out->size = writer->start;
    return writer->status;
}

hy_status soap_encode_message(struct soap_codec *codec, struct buffer *out, struct message message)
{
    struct writer writer = {codec->soap, out};
    begin_envelope(&writer);
    put_message(&writer, message);
    return end_envelope(&writer);
}

static void put_text_element(struct writer *writer, const struct Namespace *space, const char *name, const char *text)
{
    struct tag tag;
    begin(writer, make_tag(&tag, space, name));
    put_text(writer, name, text);
    end(writer, &tag);
}

hy_status soap_encode_fault(struct soap_codec *codec, struct buffer *out, hy_status status, const char *explanation,
                            bool blames_client)
{
    struct writer writer = {codec->soap, out};
    struct tag fault, detail;
    char exception[LONGEST_TAG];
    snprintf(exception, sizeof exception, "%s" EXCEPTION_SUFFIX, status_name(status));
    begin_envelope(&writer);
    begin(&writer, make_tag(&fault, &soap_spaces[SOAP_SPACE_ENVELOPE], "Fault"));
    put_text_element(&writer, NULL, "faultcode", blames_client ? "soap:Client" : "soap:Server");
    put_text_element(&writer, NULL, "faultstring", explanation);
    begin(&writer, make_tag(&detail, NULL, "detail"));
    put_text_element(&writer, &soap_spaces[SOAP_SPACE_IEEE], exception, explanation);
    end(&writer, &detail);
    end(&writer, &fault);
    return end_envelope(&writer);
}
