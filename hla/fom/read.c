/* Tells a module's format by its content, and hands it to that format's reader. */
#include "hla/fom/readers.h"
#include "hla/typed_text.h"

#define BLANKS " \t\r\n"

static hy_status read_document(struct fom_module *module, struct xml_document *document)
{
    const struct xml_node *root = document->root;
    if (!fom_xml_is(root, "objectModel"))
        return fail_reading(module, root->line, "this is not a FOM: its root is <%.100s>, not <objectModel>",
                            root->name);
    if (fom_is_2000(document))
        return fom_read_2000(module, document);
    if (fom_is_2025(document))
        return fom_read_2025(module, document);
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

static hy_status read_text(struct fom_module *module, hy_bytes text)
{
    size_t indent = strspn(text.data, BLANKS);
    const char *start = (const char *)text.data + indent;
    if (*start == '<')
        return read_xml(module, text);
    if (*start == '(' || *start == ';')
        return fom_read_fed(module, text.data);
    if (!*start)
        return fail_reading(module, 1, "the module is empty");
    unsigned line = typed_text_last_line((hy_bytes){text.data, indent});
    return fail_reading(module, line, "this is not a FOM: it starts neither as XML nor with (FED");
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
    module->depth_limit = source->depth;
    hy_status status = read_content(module, source->content);
    if (status)
        fom_module_release(module);
    else
        *result = module;
    return status;
}
