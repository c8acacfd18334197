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

/* The parts of one element share its texts, so without this a small file could fill the memory when they are merged. */
static hy_status count_parts(struct fom_module *module, const struct fom_datatype *datatype, unsigned line)
{
    LIST_EACH (struct fom_datatype_part, part, datatype->parts) {
        module->parts_size += strlen(part->name) + (part->datatype ? strlen(part->datatype) : 0);
        if (module->parts_size > FOM_LARGEST_MODULE)
            return fail_reading(module, line,
                                "written out for each value, the enumerators and alternatives come to more than %d MB",
                                FOM_LARGEST_MODULE >> 20);
    }
    return HY_OK;
}

/* Nothing can refer to a datatype without a name, so it is left out. A basic representation's encoding is prose. */
static hy_status read_datatype(struct fom_module *module, const struct xml_node *element, enum fom_datatype_kind kind)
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
        return HY_OK;
    if (kind == FOM_ENUMERATED || kind == FOM_FIXED_RECORD || kind == FOM_VARIANT_RECORD)
        read_parts(pool, element, &datatype);
    fom_declare_datatype(module, &datatype, element->line);
    return count_parts(module, &datatype, element->line);
}

hy_status fom_read_2010_datatypes(struct fom_module *module, const struct xml_node *datatypes)
{
    hy_status status = HY_OK;
    XML_CHILDREN_EACH (table, datatypes)
        XML_CHILDREN_EACH (row, table)
            for (size_t kind = 0; kind < COUNT_OF(kind_elements) && !status; kind++)
                if (fom_xml_is(row, kind_elements[kind]))
                    status = read_datatype(module, row, kind);
    return status;
}
