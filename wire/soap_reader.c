/* gSOAP's parser takes a function call for each byte of content and of an end tag, which would be half the cost of the
 * soap wire. The filter leaves nothing to interpret in those, so they are taken straight from gSOAP's buffer, as are
 * the plainest start tags. gSOAP keeps the namespaces, and parses any other tag, or one that crosses a buffer's end. */
#include "wire/soap_reader.h"

#include "base/status.h"

enum { MOST_ATTRIBUTE_NAMES = 256, MOST_NAMESPACES = 256 };

static hy_status malformed(const struct element *element, const char *problem)
{
    if (!element)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed XML: %s", problem);
    return fail(HY_RTI_INTERNAL_ERROR, "malformed XML in <%s>: %s", element->name, problem);
}

static hy_status parser_failure(const struct soap_reader *reader, const struct element *element)
{
    const struct soap *soap = reader->codec->soap;
    if (soap->error == SOAP_EOM)
        return fail_out_of_memory();
    if (soap->buflen) /* it is 0 once the filter has had no more to give */
        return malformed(element, "a tag is malformed");
    return malformed(element, reader->filter.problem ? reader->filter.problem : "the document is cut short");
}

/* gSOAP searches a list of every attribute name that it has seen, so a flood of them would take for ever. */
static bool has_too_many_attributes(const struct soap *soap)
{
    size_t count = 0;
    for (const struct soap_attribute *attribute = soap->attributes; attribute; attribute = attribute->next)
        count++;
    return count > MOST_ATTRIBUTE_NAMES;
}

/* Likewise for the declarations that are in force, which it searches for each tag. */
static bool has_too_many_namespaces(const struct soap *soap)
{
    size_t count = 0;
    for (const struct soap_nlist *space = soap->nlist; space; space = space->next)
        count++;
    return count > MOST_NAMESPACES;
}

static size_t supply(struct soap *soap, char *out, size_t room)
{
    struct soap_filter *filter = soap->user;
    if (has_too_many_attributes(soap))
        filter->problem = "there are too many attributes";
    else if (has_too_many_namespaces(soap))
        filter->problem = "there are too many namespace declarations";
    size_t size = soap_filter_read(filter, out, room - 1);
    out[size] = 0;
    return size;
}

static void name_element(struct element *element, const char *tag, size_t length)
{
    *(char *)mempcpy(element->tag, tag, length) = 0;
    element->tag_length = length;
    const char *colon = memchr(tag, ':', length);
    element->name = element->tag + (colon ? colon + 1 - tag : 0);
}

static bool have_same_prefix(const struct element *first, const struct element *second)
{
    const char *at = first->tag, *other = second->tag;
    while (at < first->name && *at == *other)
        at++, other++;
    return at == first->name && other == second->name;
}

/* Takes <tag>, or a nil element as we write it, if that comes next. */
static bool take_plain_start(struct soap *soap, const struct element *parent, struct element *element)
{
    const char *at = soap->buf + soap->bufidx;
    if (soap->bufidx == soap->buflen || *at != '<' || soap->level >= soap->maxlevel)
        return false;
    size_t length = strcspn(++at, "> /\t\n");
    bool is_nil = at[length] != '>';
    if (length > LONGEST_TAG || (is_nil && strncmp(at + length, NIL_ENDING, strlen(NIL_ENDING)) != 0))
        return false;
    soap_pop_namespace(soap);
    if (is_nil && soap_current_namespace_tag(soap, "xsi:nil") != soap_spaces[SOAP_SPACE_INSTANCE].ns)
        return false;
    soap->bufidx += 1 + length + (is_nil ? strlen(NIL_ENDING) : 1);
    soap->level += !is_nil;
    name_element(element, at, length);
    element->uri = have_same_prefix(element, parent) ? parent->uri : soap_current_namespace_tag(soap, element->tag);
    element->is_nil = element->is_empty = is_nil;
    return true;
}

/* Takes </tag>, if that comes next. */
static bool take_plain_end(struct soap *soap, const struct element *element)
{
    const char *at = soap->buf + soap->bufidx;
    size_t size = element->tag_length + strlen("</>");
    if (soap->ahead || soap->buflen - soap->bufidx < size || at[0] != '<' || at[1] != '/' || at[size - 1] != '>' ||
        memcmp(at + 2, element->tag, element->tag_length) != 0)
        return false;
    soap->bufidx += size;
    soap->level--;
    return true;
}

/* After the slash of an empty element, gSOAP skips space and then takes any character. */
static bool has_ended_well(const struct soap *soap)
{
    const char *end = soap->buf + soap->bufidx;
    return soap->bufidx && end[-1] == '>' && (soap->body || soap->bufidx == 1 || end[-2] == '/');
}

/* gSOAP takes nearly anything for a name. Those that we know need no check, so this is for the rest. */
static bool is_name(const char *name)
{
    for (const char *at = name; *at; at++) {
        bool is_letter = *at & 0x80 || (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z') || *at == '_';
        if (!is_letter && (at == name || !strchr("0123456789-.:", *at)))
            return false;
    }
    return *name;
}

/* Enters the element whose start tag gSOAP has peeked at. */
static hy_status enter(struct soap_reader *reader, const struct element *parent, struct element *element)
{
    struct soap *soap = reader->codec->soap;
    size_t length = strlen(soap->tag);
    if (length > LONGEST_TAG)
        return malformed(parent, "the name of an element is too long");
    if (!has_ended_well(soap))
        return parser_failure(reader, parent);
    if (soap->level >= soap->maxlevel)
        return fail(HY_RTI_INTERNAL_ERROR, "elements are nested deeper than the limit of %u levels (--max-depth)",
                    soap->maxlevel);
    name_element(element, soap->tag, length);
    element->uri = soap_current_namespace_tag(soap, soap->tag);
    element->is_nil = soap->null;
    element->is_empty = !soap->body;
    soap->other = 0; /* gSOAP would refuse a header that is meant for another actor */
    return soap_element_begin_in(soap, NULL, true, NULL) ? parser_failure(reader, parent) : HY_OK;
}

static hy_status leave(struct soap_reader *reader, const struct element *element, const char *if_not_at_end)
{
    struct soap *soap = reader->codec->soap;
    if (soap_element_end_in(soap, NULL))
        return soap->error == SOAP_END_TAG ? malformed(element, if_not_at_end) : parser_failure(reader, element);
    return strcmp(soap->tag, element->tag) != 0 ? malformed(element, "the end tag has another name") : HY_OK;
}

hy_status soap_reader_open(struct soap_reader *reader, hy_bytes xml, struct element *root)
{
    struct soap *soap = reader->codec->soap;
    reader->filter = soap_filter_over(xml);
    soap->user = &reader->filter;
    soap->frecv = supply;
    soap->maxlevel = reader->codec->depth;
    if (soap_begin_recv(soap))
        return parser_failure(reader, NULL);
    if (!soap->local_namespaces)
        return fail_out_of_memory();
    return soap_peek_element(soap) ? parser_failure(reader, NULL) : enter(reader, NULL, root);
}

hy_status soap_reader_finish(struct soap_reader *reader, const struct element *root)
{
    struct soap *soap = reader->codec->soap;
    for (const struct soap_attribute *attribute = soap->attributes; attribute; attribute = attribute->next)
        if (!is_name(attribute->name))
            return fail(HY_RTI_INTERNAL_ERROR, "malformed XML: '%.80s' cannot name an attribute", attribute->name);
    soap_wchar next;
    do
        next = soap_get(soap);
    while (next == ' ' || next == '\t' || next == '\n');
    if (next == EOF && !reader->filter.problem && !reader->filter.is_in_cdata)
        return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "malformed XML: something follows </%s>", root->name);
}

/* soap_end sweeps two large tables, as the next soap_begin_recv does anyway; it is worth that only to free a buffer. */
void soap_reader_close(struct soap_reader *reader)
{
    struct soap *soap = reader->codec->soap;
    soap_dealloc(soap, NULL);
    if (soap->lablen > sizeof soap->buf)
        soap_end(soap);
    buffer_drop(&reader->codec->scratch, reader->codec->scratch.size);
}

hy_status soap_reader_next(struct soap_reader *reader, const struct element *parent, struct element *child)
{
    struct soap *soap = reader->codec->soap;
    child->name = NULL;
    if (parent->is_empty || take_plain_end(soap, parent) || take_plain_start(soap, parent, child))
        return HY_OK;
    int error = soap_peek_element(soap);
    if (error == SOAP_NO_TAG)
        return leave(reader, parent, "there is text where elements belong");
    return error ? parser_failure(reader, parent) : enter(reader, parent, child);
}

/* Copies to the scratch buffer all up to the next tag. */
static hy_status take_content(struct soap_reader *reader, const struct element *element)
{
    struct soap *soap = reader->codec->soap;
    struct buffer *scratch = &reader->codec->scratch;
    scratch->size = 0;
    for (const char *tag = NULL; !tag && !element->is_empty;) {
        if (soap_get0(soap) == EOF)
            return parser_failure(reader, element);
        const char *start = soap->buf + soap->bufidx, *end = soap->buf + soap->buflen;
        tag = memchr(start, '<', (size_t)(end - start));
        size_t size = (size_t)((tag ? tag : end) - start);
        if (!buffer_append(scratch, start, size))
            return fail_out_of_memory();
        soap->bufidx += size;
    }
    return buffer_reserve(scratch, 1) ? HY_OK : fail_out_of_memory();
}

hy_status soap_reader_skip(struct soap_reader *reader, const struct element *element)
{
    if (!is_name(element->tag))
        return malformed(element, "that is no name for an element");
    for (;;) {
        struct element child;
        hy_status status = take_content(reader, element);
        if (status || (status = soap_reader_next(reader, element, &child)) || !child.name ||
            (status = soap_reader_skip(reader, &child)))
            return status;
    }
}

static hy_status leave_value(struct soap_reader *reader, const struct element *element)
{
    if (element->is_empty || take_plain_end(reader->codec->soap, element))
        return HY_OK;
    return leave(reader, element, "there is an element where a value belongs");
}

hy_status soap_reader_text(struct soap_reader *reader, const struct element *element, const char **result)
{
    enum { UP_TO_ANY_TAG = 3 };
    const char *text = element->is_empty ? "" : soap_string_in(reader->codec->soap, UP_TO_ANY_TAG, -1, -1, NULL);
    if (!text || !(text = pool_text(reader->pool, text)))
        return fail_out_of_memory();
    if (!reader->codec->soap->buflen) /* if the last of it was a <, gSOAP has stepped back to before its buffer */
        return parser_failure(reader, element);
    hy_status status = leave_value(reader, element);
    if (!status)
        *result = text;
    return status;
}

hy_status soap_reader_word(struct soap_reader *reader, const struct element *element, hy_bytes *result)
{
    hy_status status = take_content(reader, element);
    if (status || (status = leave_value(reader, element)))
        return status;
    uint8_t *start = reader->codec->scratch.data, *end = start + reader->codec->scratch.size;
    while (start < end && *start <= ' ')
        start++;
    while (start < end && end[-1] <= ' ')
        end--;
    *end = 0;
    *result = (hy_bytes){start, (size_t)(end - start)};
    return HY_OK;
}
