/* The reader for IEEE 1516-2000 XML. That format says in XML attributes what 1516-2010 says in elements of the same
 * names, so this turns the one into the other, and the 1516-2010 reader does the rest. */
#include <string.h>

#include "hla/fom/readers.h"

/* A row with its name in an attribute is proof either way. Without rows, the root must tell. */
bool fom_is_2000(const struct xml_document *document)
{
    XML_CHILDREN_EACH (table, document->root) {
        XML_CHILDREN_EACH (row, table) {
            const struct xml_node *named = fom_xml_is(table, "dataTypes") ? row->children : row;
            if (named && fom_xml_find(named->children, "name"))
                return false;
            if (named && fom_xml_find(named->attributes, "name"))
                return true;
        }
    }
    return fom_xml_find(document->root->attributes, "DTDversion") != NULL;
}

static bool is_prose(const struct xml_node *attribute)
{
    size_t size = strlen(attribute->name), suffix = strlen("Notes");
    return fom_xml_is(attribute, "description") ||
           (size >= suffix && !strcasecmp(attribute->name + size - suffix, "Notes"));
}

/* Adds a child at `*end` for each word of a list, and returns the new end. */
static struct xml_node **add_words(struct pool *pool, const struct xml_node *list, const char *name,
                                   struct xml_node **end)
{
    char *rest = pool_text(pool, list->text);
    for (char *word; (word = strsep(&rest, " ,"));) {
        if (!*word)
            continue;
        *end = pool_copy(pool, &(struct xml_node){name, word, list->line}, sizeof **end);
        end = &(*end)->next;
    }
    return end;
}

static size_t count_words(const char *text)
{
    size_t count = 0;
    while (*(text += strspn(text, " ,"))) {
        text += strcspn(text, " ,");
        count++;
    }
    return count;
}

struct converter {
    struct fom_module *module;
    struct pool *pool;
    size_t word_count; /* each becomes a node, so the limit on nodes holds for them too */
};

static hy_status convert_attributes(struct converter *converter, struct xml_node *element)
{
    struct xml_node *first = NULL, **end = &first;
    for (const struct xml_node *attribute = element->attributes; attribute; attribute = attribute->next) {
        bool has_values = fom_xml_is(attribute, "values");
        if (has_values || fom_xml_is(attribute, "dimensions")) {
            converter->word_count += count_words(attribute->text);
            if (converter->word_count > FOM_MOST_NODES)
                return fail_reading(converter->module, attribute->line, "the lists have more than %d items",
                                    FOM_MOST_NODES);
            end = add_words(converter->pool, attribute, has_values ? "value" : "dimensions", end);
        } else if (!is_prose(attribute)) {
            *end = pool_copy(converter->pool, attribute, sizeof *attribute);
            end = &(*end)->next;
        }
    }
    *end = element->children;
    element->children = first;
    return HY_OK;
}

/* The root's own attributes only describe the model, and stay as they are. */
static hy_status convert_children(struct converter *converter, struct xml_node *parent)
{
    for (struct xml_node *child = parent->children; child; child = child->next) {
        hy_status status = convert_children(converter, child);
        if (status || (status = convert_attributes(converter, child)))
            return status;
    }
    return HY_OK;
}

hy_status fom_read_2000(struct fom_module *module, struct xml_document *document)
{
    module->format = FORMAT_2000;
    hy_status status = convert_children(&(struct converter){module, &document->pool}, document->root);
    return status ? status : fom_read_2010(module, document->root);
}
