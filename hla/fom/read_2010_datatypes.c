#include "base/memory.h"
#include "hla/fom/readers.h"
#include "hla/fom/statement.h"

static const char *const kind_elements[] = {
    [FOM_BASIC] = "basicData",
    [FOM_SIMPLE] = "simpleData",
    [FOM_ENUMERATED] = "enumeratedData",
    [FOM_ARRAY_DATA] = "arrayData",
    [FOM_FIXED_RECORD] = "fixedRecordData",
    [FOM_VARIANT_RECORD] = "variantRecordData",
};

static const char *copy_text(struct pool *pool, const struct xml_node *element)
{
    return element && !fom_says_nothing(element->text) ? pool_text(pool, element->text) : NULL;
}

static const char *copy_detail(struct pool *pool, const struct xml_node *element, const char *name)
{
    return copy_text(pool, fom_xml_find(element->children, name));
}

/* An enumerator may have several values, and then makes a part for each. Its name may well be "NA". */
static void read_part(struct pool *pool, const struct xml_node *element, struct buffer *parts)
{
    const char *value_name = fom_xml_is(element, "enumerator") ? "value" : "enumerator";
    const struct xml_node *name = fom_xml_find(element->children, "name");
    const struct xml_node *value = fom_xml_find(element->children, value_name);
    struct fom_datatype_part part = {pool_text(pool, name ? name->text : ""), copy_detail(pool, element, "dataType")};
    do {
        part.value = value ? pool_text(pool, value->text) : NULL;
        buffer_append(parts, &part, sizeof part);
    } while (value && (value = fom_xml_find(value->next, value_name)));
}

static void read_parts(struct pool *pool, const struct xml_node *element, struct fom_datatype *datatype)
{
    struct buffer parts = {0};
    XML_CHILDREN_EACH (child, element)
        if (fom_xml_is(child, "enumerator") || fom_xml_is(child, "field") || fom_xml_is(child, "alternative"))
            read_part(pool, child, &parts);
    datatype->parts.items = pool_copy(pool, parts.data, parts.size);
    datatype->parts.count = parts.size / sizeof *datatype->parts.items;
    buffer_free(&parts);
}

/* Nothing can refer to a datatype without a name, so it is left out. A basic representation's encoding is prose. */
static void read_datatype(struct fom_module *module, const struct xml_node *element, enum fom_datatype_kind kind)
{
    struct pool *pool = &module->pool;
    const char *representation = copy_detail(pool, element, "representation");
    struct fom_datatype datatype = {
        .name = copy_detail(pool, element, "name"),
        .kind = kind,
        .base = representation ? representation : copy_detail(pool, element, "dataType"),
        .bits = copy_detail(pool, element, "size"),
        .endian = copy_detail(pool, element, "endian"),
        .units = copy_detail(pool, element, "units"),
        .cardinality = copy_detail(pool, element, "cardinality"),
        .encoding = kind == FOM_BASIC ? NULL : copy_detail(pool, element, "encoding"),
        .discriminant = copy_detail(pool, element, "discriminant"),
    };
    if (!datatype.name)
        return;
    read_parts(pool, element, &datatype);
    fom_declare_datatype(module, &datatype, element->line);
}

void fom_read_2010_datatypes(struct fom_module *module, const struct xml_node *datatypes)
{
    XML_CHILDREN_EACH (table, datatypes)
        XML_CHILDREN_EACH (row, table)
            for (size_t kind = 0; kind < COUNT_OF(kind_elements); kind++)
                if (fom_xml_is(row, kind_elements[kind]))
                    read_datatype(module, row, kind);
}
