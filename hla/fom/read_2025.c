/* The reader for IEEE 1516-2025 XML. That format is 1516-2010 with additions, so this takes out those that a 1516-2010
 * RTI has no use for, and the 1516-2010 reader does the rest. The module's format then brings the dimensions of classes
 * and the freer rule for merging. */
#include <string.h>

#include "base/memory.h"
#include "hla/fom/readers.h"

/* Elements that no earlier edition has. */
static const struct addition {
    const char *element;
    enum { KEPT, DROPPED, WARNED_OF } fate;
} additions[] = {
    {"valueRequired", DROPPED},
    {"inputDataTypes", DROPPED},
    {"inputDataDescription", DROPPED},
    {"outputDataSemantics", DROPPED},
    {"directedInteraction", WARNED_OF},
    {"referenceDataTypes", KEPT},
    {"logicalTime", KEPT},
    {"logicalTimeInterval", KEPT},
};

static const struct addition *find_addition(const struct xml_node *element)
{
    for (size_t i = 0; i < COUNT_OF(additions); i++)
        if (fom_xml_is(element, additions[i].element))
            return &additions[i];
    return NULL;
}

static bool has_addition(const struct xml_node *parent)
{
    XML_CHILDREN_EACH (child, parent)
        if (find_addition(child) || (fom_xml_is(parent, "objectClass") && fom_xml_is(child, "dimensions")) ||
            has_addition(child))
            return true;
    return false;
}

/* Drafts have "202X" for the year. Where the namespace names no edition, the schema or the content must. */
bool fom_is_2025(const struct xml_document *document)
{
    if (strstr(document->namespace_name, "1516-20"))
        return strstr(document->namespace_name, "1516-202") != NULL;
    const struct xml_node *schema = fom_xml_find(document->root->attributes, "schemaLocation");
    return (schema && strstr(schema->text, "1516-202")) || has_addition(document->root);
}

static void convert_children(struct fom_module *module, struct xml_node *parent)
{
    for (struct xml_node **link = &parent->children, *child; (child = *link);) {
        const struct addition *addition = find_addition(child);
        if (addition && addition->fate == WARNED_OF)
            fom_warn(&module->warnings, &module->pool, (struct place){module, child->line},
                     "<%s> needs the services of 1516-2025, and is ignored", addition->element);
        if (addition && addition->fate != KEPT) {
            *link = child->next;
            continue;
        }
        /* On the wire a reference is just its representation. */
        if (fom_xml_is(child, "referenceDataType"))
            child->name = "simpleData";
        convert_children(module, child);
        link = &child->next;
    }
}

hy_status fom_read_2025(struct fom_module *module, struct xml_document *document)
{
    module->format = FORMAT_2025;
    convert_children(module, document->root);
    return fom_read_2010(module, document->root);
}
