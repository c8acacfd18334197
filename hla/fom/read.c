/* Tells a module's format by its content, and hands it to that format's reader. */
#include "hla/fom/readers.h"
#include "hla/typed_text.h"

#define BLANKS " \t\r\n"

static hy_status fail_not_implemented(const struct fom_module *module, unsigned line, const char *format)
{
    return fail_reading(module, line, "reading the %s format is not implemented; use IEEE 1516-2010 XML", format);
}

/* That format has its names in XML attributes. */
static bool is_2000(const struct xml_node *root)
{
    XML_CHILDREN_EACH (table, root) {
        const struct xml_node *row = table->children;
        if (row && (fom_xml_is(row, "objectClass") || fom_xml_is(row, "interactionClass")))
            return fom_xml_find(row->attributes, "name") && !fom_xml_find(row->children, "name");
    }
    return fom_xml_find(root->attributes, "DTDversion") != NULL;
}

static hy_status read_document(struct fom_module *module, const struct xml_document *document)
{
    const struct xml_node *root = document->root;
    if (!fom_xml_is(root, "objectModel"))
        return fail_reading(module, root->line, "this is not a FOM: its root is <%.100s>, not <objectModel>",
                            root->name);
    if (strstr(document->namespace_name, "1516-202"))
        return fail_not_implemented(module, root->line, "IEEE 1516-2025");
    if (is_2000(root))
        return fail_not_implemented(module, root->line, "IEEE 1516-2000");
    return fom_read_2010(module, root);
}

static hy_status read_xml(struct fom_module *module, hy_bytes text)
{
    struct xml_document document;
    hy_status status = fom_xml_parse(module, text, &document);
    if (status)
        return status;
    status = read_document(module, &document);
    pool_free(&document.pool);
    return status;
}

/* "(FED", after any comments. */
static bool is_fed(const char *text)
{
    while (*text == ';') {
        text += strcspn(text, "\n");
        text += strspn(text, BLANKS);
    }
    return *text == '(' && !strncasecmp(text + 1 + strspn(text + 1, BLANKS), "FED", 3);
}

static hy_status read_text(struct fom_module *module, hy_bytes text)
{
    size_t indent = strspn(text.data, BLANKS);
    const char *start = (const char *)text.data + indent;
    if (*start == '<')
        return read_xml(module, text);
    if (!*start)
        return fail_reading(module, 1, "the module is empty");
    unsigned line = typed_text_last_line((hy_bytes){text.data, indent});
    if (is_fed(start))
        return fail_not_implemented(module, line, "HLA 1.3 .fed");
    return fail_reading(module, line, "this is not a FOM: it does not start as XML does");
}

static hy_status read_content(struct fom_module *module, hy_bytes content)
{
    if (content.size > FOM_LARGEST_MODULE)
        return fail_reading(module, 0, "the module is larger than the limit of %d MB", FOM_LARGEST_MODULE >> 20);
    struct buffer text = {0};
    hy_status status = fom_decode(module, content, &text);
    if (!status)
        status = read_text(module, buffer_bytes(&text));
    buffer_free(&text);
    return status;
}

hy_status fom_read(const struct fom_source *source, struct fom_module **result)
{
    struct fom_module *module = fom_module_new(source->name);
    hy_status status = read_content(module, source->content);
    if (status)
        fom_module_release(module);
    else
        *result = module;
    return status;
}
