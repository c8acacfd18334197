/* libxml2 parses, and our own SAX handlers build the tree. The handlers that would load a DTD or look up an entity are
 * absent, so neither can happen whatever the document says. That makes XML_PARSE_HUGE safe, which is needed because
 * libxml2's own limit on depth is below ours.
 *
 * After the first fault the input reports its end. That stops the parser promptly, and unlike xmlStopParser it frees
 * nothing under the parser's feet. */
#include "hla/fom/xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include "base/buffer.h"
#include "hla/typed_text.h"

/* libxml2 takes quadratic time over many of any of these. */
enum {
    MOST_NAMES = 4096,     /* the format has about 150 */
    MOST_ATTRIBUTES = 256, /* of one element */
    MOST_NAMESPACES = 256, /* declarations in force at once */
    LARGEST_DOCTYPE = 64 * 1024,
};

struct builder {
    const struct fom_module *module;
    xmlParserCtxt *parser;
    hy_bytes unread;
    hy_status status;
    struct xml_document document;
    struct {
        struct xml_node *element, *last_child;
    } open[FOM_DEEPEST_NODE];
    size_t depth;         /* of the open elements that are in the tree */
    size_t skipped_depth; /* of those inside an extension */
    size_t node_count, doctype_size;
    const xmlChar *root_uri; /* libxml2 keeps one copy of each */
    struct buffer text;      /* since the last start tag */
};

static unsigned current_line(const struct builder *builder)
{
    return (unsigned)xmlSAX2GetLineNumber(builder->parser);
}

#define refuse(builder, ...) ((builder)->status = fail_reading((builder)->module, current_line(builder), __VA_ARGS__))

static const char *tidy_copy(struct pool *pool, const uint8_t *text, size_t size)
{
    char *copy = pool_new(pool, size + 1), *end = copy;
    for (size_t i = 0; i < size; i++) {
        if (text[i] > ' ')
            *end++ = (char)text[i];
        else if (end > copy && end[-1] != ' ')
            *end++ = ' ';
    }
    return typed_text_trim(copy);
}

static struct xml_node *node_new(struct builder *builder, const xmlChar *name)
{
    struct xml_node *node = pool_new(&builder->document.pool, sizeof *node);
    node->name = pool_text(&builder->document.pool, (const char *)name);
    node->text = "";
    node->line = current_line(builder);
    builder->node_count++;
    return node;
}

/* libxml2 gives five pointers for each attribute. */
static void add_attributes(struct builder *builder, struct xml_node *element, const xmlChar **fields, int count)
{
    enum { NAME, PREFIX, NAMESPACE, VALUE, VALUE_END, FIELD_COUNT };
    for (; count--; fields += FIELD_COUNT) {
        struct xml_node *attribute = node_new(builder, fields[NAME]);
        attribute->text =
            tidy_copy(&builder->document.pool, fields[VALUE], (size_t)(fields[VALUE_END] - fields[VALUE]));
        attribute->next = element->attributes;
        element->attributes = attribute;
    }
}

static void open_element(struct builder *builder, struct xml_node *element)
{
    if (builder->depth) {
        struct xml_node *parent = builder->open[builder->depth - 1].element;
        struct xml_node **last = &builder->open[builder->depth - 1].last_child;
        *(*last ? &(*last)->next : &parent->children) = element;
        *last = element;
    } else {
        builder->document.root = element;
    }
    builder->open[builder->depth].element = element;
    builder->open[builder->depth++].last_child = NULL;
    builder->text.size = 0;
}

static void check_crowding(struct builder *builder, int attribute_count)
{
    enum { SLOTS_PER_NAMESPACE = 2 };
    if (attribute_count > MOST_ATTRIBUTES)
        refuse(builder, "an element has more than %d XML attributes", MOST_ATTRIBUTES);
    else if (builder->parser->nsNr > MOST_NAMESPACES * SLOTS_PER_NAMESPACE)
        refuse(builder, "more than %d namespace declarations are in force", MOST_NAMESPACES);
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri, int namespace_count,
                     const xmlChar **namespaces, int attribute_count, int defaulted_count, const xmlChar **attributes)
{
    (void)namespace_count, (void)namespaces, (void)defaulted_count;
    struct builder *builder = context;
    size_t depth = builder->depth + builder->skipped_depth + 1;
    if (builder->status ||
        (builder->status = fom_check_depth(builder->module, "elements", depth, current_line(builder))))
        return;
    check_crowding(builder, attribute_count);
    if (!builder->depth) {
        builder->root_uri = uri;
        builder->document.namespace_name = pool_text(&builder->document.pool, uri ? (const char *)uri : "");
    }
    if (builder->skipped_depth || (prefix && uri != builder->root_uri)) {
        builder->skipped_depth++;
        return;
    }
    struct xml_node *element = node_new(builder, name);
    add_attributes(builder, element, attributes, attribute_count);
    open_element(builder, element);
    if (builder->node_count > FOM_MOST_NODES)
        refuse(builder, "there are more than %d XML elements and attributes", FOM_MOST_NODES);
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    struct builder *builder = context;
    if (builder->status)
        return;
    if (builder->skipped_depth) {
        builder->skipped_depth--;
        return;
    }
    struct xml_node *element = builder->open[--builder->depth].element;
    if (!element->children)
        element->text = tidy_copy(&builder->document.pool, builder->text.data, builder->text.size);
}

static void on_text(void *context, const xmlChar *text, int size)
{
    struct builder *builder = context;
    if (!builder->status && !builder->skipped_depth)
        buffer_append(&builder->text, text, (size_t)size);
}

static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id, const xmlChar *system_id,
                      xmlChar *content)
{
    (void)type, (void)public_id, (void)system_id, (void)content;
    struct builder *builder = context;
    if (!builder->status)
        refuse(builder, "the entity '%.100s' is declared here, but entities are never expanded; write its text out",
               name);
}

/* The defaults that a DOCTYPE gives count for nothing, and libxml2 would add them all to every element. */
static void on_doctype_end(void *context, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    xmlParserCtxt *parser = ((struct builder *)context)->parser;
    xmlHashFree(parser->attsDefault, xmlHashDefaultDeallocator);
    parser->attsDefault = NULL;
}

/* Faults in namespaces, such as an undeclared xsi:, leave the meaning clear. */
static void on_error(void *context, xmlError *error)
{
    struct builder *builder = context;
    if (builder->status || error->level < XML_ERR_ERROR || error->domain == XML_FROM_NAMESPACE)
        return;
    const char *message = error->message ? error->message : "";
    refuse(builder, "malformed XML: %.*s", (int)strcspn(message, "\n"), message);
}

/* No handler is called in the middle of a tag or a DOCTYPE. There, the number of a tag's attributes shows only in the
 * room that libxml2 has made for them, which is about double. */
static void check_progress(struct builder *builder, size_t read_size)
{
    enum { SLOTS_PER_ATTRIBUTE = 5, SLACK = 4 };
    const xmlParserCtxt *parser = builder->parser;
    if (xmlDictSize(parser->dict) > MOST_NAMES)
        refuse(builder, "there are more than %d different names of XML elements and attributes", MOST_NAMES);
    else if (parser->inSubset && (builder->doctype_size += read_size) > LARGEST_DOCTYPE)
        refuse(builder, "the DOCTYPE is larger than %d KB", LARGEST_DOCTYPE >> 10);
    else
        check_crowding(builder, parser->maxatts / SLOTS_PER_ATTRIBUTE / SLACK);
}

static int on_read(void *context, char *room, int room_size)
{
    struct builder *builder = context;
    if (!builder->status && builder->parser)
        check_progress(builder, (size_t)room_size);
    if (builder->status)
        return 0;
    size_t size = builder->unread.size < (size_t)room_size ? builder->unread.size : (size_t)room_size;
    memcpy(room, builder->unread.data, size);
    builder->unread = (hy_bytes){(const char *)builder->unread.data + size, builder->unread.size - size};
    return (int)size;
}

hy_status fom_xml_parse(const struct fom_module *module, hy_bytes text, struct xml_document *result)
{
    xmlSAXHandler handlers = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .entityDecl = on_entity,
        .externalSubset = on_doctype_end,
        .serror = on_error,
    };
    struct builder builder = {.module = module, .unread = text};
    xmlInitParser();
    builder.parser = xmlCreateIOParserCtxt(&handlers, &builder, on_read, NULL, &builder, XML_CHAR_ENCODING_NONE);
    if (!builder.parser)
        return fail_out_of_memory();
    xmlCtxtUseOptions(builder.parser, XML_PARSE_NONET | XML_PARSE_HUGE);
    if ((xmlParseDocument(builder.parser) || !builder.document.root) && !builder.status)
        refuse(&builder, "malformed XML");

    xmlFreeDoc(builder.parser->myDoc); /* libxml2 makes one to hold an entity declaration */
    xmlFreeParserCtxt(builder.parser);
    buffer_free(&builder.text);
    if (builder.status)
        pool_free(&builder.document.pool);
    else
        *result = builder.document;
    return builder.status;
}

bool fom_xml_is(const struct xml_node *node, const char *name)
{
    return !strcasecmp(node->name, name);
}

const struct xml_node *fom_xml_find(const struct xml_node *nodes, const char *name)
{
    while (nodes && !fom_xml_is(nodes, name))
        nodes = nodes->next;
    return nodes;
}
