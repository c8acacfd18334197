/* The reader for IEEE 1516-2010 XML. It validates against no schema, since most real files fail one: elements may come
 * in any order, and all but names may be missing. An element that it does not know gets a warning.
 *
 * The 1516-2000 and 1516-2025 readers bring their documents into this shape, and hand them on. */
#include "base/memory.h"
#include "hla/fom/readers.h"
#include "hla/fom/statement.h"
#include "hla/typed_text.h"

#define BIT(kind) (1U << (kind))
#define MEMBERS (BIT(KIND_ATTRIBUTE) | BIT(KIND_PARAMETER))
#define ROUTED (BIT(KIND_ATTRIBUTE) | BIT(KIND_INTERACTION_CLASS))

static const struct {
    const char *element;
    enum property property;
    unsigned kinds;
} property_elements[] = {
    {"dataType", PROPERTY_DATATYPE, MEMBERS},
    {"order", PROPERTY_ORDER, ROUTED},
    {"transportation", PROPERTY_TRANSPORTATION, ROUTED},
    {"upperBound", PROPERTY_UPPER_BOUND, BIT(KIND_DIMENSION)},
    {"reliable", PROPERTY_RELIABLE, BIT(KIND_TRANSPORTATION)},
    {"rate", PROPERTY_RATE, BIT(KIND_UPDATE_RATE)},
};

static const char *const kind_elements[KIND_COUNT] = {
    [KIND_OBJECT_CLASS] = "objectClass", [KIND_ATTRIBUTE] = "attribute", [KIND_INTERACTION_CLASS] = "interactionClass",
    [KIND_PARAMETER] = "parameter",      [KIND_DIMENSION] = "dimension", [KIND_TRANSPORTATION] = "transportation",
    [KIND_UPDATE_RATE] = "updateRate",
};

static const struct {
    const char *element;
    enum fom_kind kind;
} tables[] = {
    {"objects", KIND_OBJECT_CLASS},           {"interactions", KIND_INTERACTION_CLASS}, {"dimensions", KIND_DIMENSION},
    {"transportations", KIND_TRANSPORTATION}, {"updateRates", KIND_UPDATE_RATE},
};

/* What the format has and an RTI does not need. */
static const char *const unneeded_elements[] = {
    "semantics",     "sharing", "updateType", "updateCondition",  "ownership",           "dataType",
    "normalization", "value",   "time",       "synchronizations", "modelIdentification", "serviceUtilization",
    "tags",          "notes",
};

static hy_status pass_over(struct fom_module *module, const struct xml_node *element, const struct xml_node *parent)
{
    for (size_t i = 0; i < COUNT_OF(unneeded_elements); i++)
        if (fom_xml_is(element, unneeded_elements[i]))
            return HY_OK;
    fom_warn(&module->warnings, &module->pool, (struct place){module, element->line},
             "<%.100s> has no meaning in <%.100s>, and is ignored", element->name, parent->name);
    return HY_OK;
}

/* Adds the names in the element's text, which older models separate by commas. */
static void collect_names(struct pool *pool, const struct xml_node *element, struct buffer *references)
{
    char *rest = pool_text(pool, element->text);
    for (char *name; (name = strsep(&rest, ","));) {
        struct reference reference = {typed_text_trim(name), element->line};
        if (!fom_says_nothing(reference.name))
            buffer_append(references, &reference, sizeof reference);
    }
}

static bool has_dimensions(const struct fom_module *module, enum fom_kind kind)
{
    return ROUTED & BIT(kind) || (module->format == FORMAT_2025 && kind == KIND_OBJECT_CLASS);
}

/* A definition that lists no dimensions has none. Scaffolding, which states no order either, leaves that open; and so
 * does 1516-2025, where dimensions come down from the classes above. */
static void read_dimensions(struct fom_module *module, const struct xml_node *element, struct declaration *declaration)
{
    const struct xml_node *first = fom_xml_find(element->children, "dimensions");
    struct buffer references = {0};
    for (const struct xml_node *list = first; list; list = fom_xml_find(list->next, "dimensions")) {
        collect_names(&module->pool, list, &references);
        XML_CHILDREN_EACH (dimension, list)
            collect_names(&module->pool, dimension, &references);
    }
    bool inherits = module->format == FORMAT_2025;
    bool is_definition = declaration->stated[PROPERTY_ORDER] || declaration->stated[PROPERTY_TRANSPORTATION];
    enum property property =
        inherits && kind_is_class(declaration->kind) ? PROPERTY_CLASS_DIMENSIONS : PROPERTY_DIMENSIONS;
    if (references.size || (is_definition && !inherits))
        fom_state_dimensions(module, declaration, property, (struct reference *)references.data,
                             references.size / sizeof(struct reference), (first ? first : element)->line);
    buffer_free(&references);
}

static hy_status read_declaration(struct fom_module *module, const struct xml_node *element, enum fom_kind kind,
                                  struct declaration *owner);

/* Few federations use a dimension's default range, so one that makes no sense stops none of them. */
static hy_status read_default_range(struct fom_module *module, const struct xml_node *value,
                                    struct declaration *dimension)
{
    if (strcasecmp(value->text, "Excluded") != 0 &&
        fom_state(module, dimension, PROPERTY_DEFAULT_RANGE, value->text, value->line))
        fom_warn(&module->warnings, &module->pool, (struct place){module, value->line},
                 "'%.100s' is neither Excluded nor the one range, such as [2..5), of dimension %.200s, and is ignored",
                 value->text, dimension->name);
    return HY_OK;
}

static hy_status read_detail(struct fom_module *module, const struct xml_node *detail, const struct xml_node *parent,
                             struct declaration *declaration)
{
    enum fom_kind kind = declaration->kind, member = kind == KIND_OBJECT_CLASS ? KIND_ATTRIBUTE : KIND_PARAMETER;
    if (fom_xml_is(detail, "name") || (has_dimensions(module, kind) && fom_xml_is(detail, "dimensions")))
        return HY_OK;
    if (kind_is_class(kind) && fom_xml_is(detail, kind_elements[kind]))
        return read_declaration(module, detail, kind, declaration);
    if (kind_is_class(kind) && fom_xml_is(detail, kind_elements[member]))
        return read_declaration(module, detail, member, declaration);
    if (kind == KIND_DIMENSION && fom_xml_is(detail, "value"))
        return read_default_range(module, detail, declaration);
    for (size_t i = 0; i < COUNT_OF(property_elements); i++)
        if (property_elements[i].kinds & BIT(kind) && fom_xml_is(detail, property_elements[i].element))
            return fom_state(module, declaration, property_elements[i].property, detail->text, detail->line);
    return pass_over(module, detail, parent);
}

static hy_status read_name(struct fom_module *module, const struct xml_node *element, const char **result)
{
    const struct xml_node *name = fom_xml_find(element->children, "name");
    if (!name || !*name->text)
        return fail_reading(module, element->line, "this <%s> has no <name>", element->name);
    for (const struct xml_node *other = name; (other = fom_xml_find(other->next, "name"));)
        if (strcmp(other->text, name->text) != 0)
            return fail_reading(module, other->line, "this <%s> has two names, '%.200s' and '%.200s'", element->name,
                                name->text, other->text);
    *result = name->text;
    return HY_OK;
}

/* Editors leave such rows in tables that have no content. */
static bool is_blank(const struct xml_node *element)
{
    XML_CHILDREN_EACH (child, element)
        if (!is_blank(child))
            return false;
    return fom_says_nothing(element->text) && !fom_xml_find(element->attributes, "name");
}

static hy_status read_declaration(struct fom_module *module, const struct xml_node *element, enum fom_kind kind,
                                  struct declaration *owner)
{
    const char *name;
    hy_status status = read_name(module, element, &name);
    if (status)
        return is_blank(element) ? HY_OK : status;
    struct declaration *declaration;
    if (!kind_is_class(kind))
        declaration = fom_declare(module, kind, owner, name, element->line);
    else if ((status = fom_declare_class(module, kind, owner, name, element->line, &declaration)))
        return status;

    XML_CHILDREN_EACH (detail, element)
        if ((status = read_detail(module, detail, element, declaration)))
            return status;
    if (has_dimensions(module, kind))
        read_dimensions(module, element, declaration);
    return HY_OK;
}

static hy_status read_rows(struct fom_module *module, const struct xml_node *table, enum fom_kind kind)
{
    XML_CHILDREN_EACH (row, table) {
        hy_status status = fom_xml_is(row, kind_elements[kind]) ? read_declaration(module, row, kind, NULL)
                                                                : pass_over(module, row, table);
        if (status)
            return status;
    }
    return HY_OK;
}

static hy_status read_switch(struct fom_module *module, const struct xml_node *element, const struct fom_switch *known)
{
    const char *attribute = known->property == PROPERTY_ENABLED ? "isEnabled" : "resignAction";
    const struct xml_node *value = fom_xml_find(element->attributes, attribute);
    struct declaration *declaration = fom_declare(module, KIND_SWITCH, NULL, known->name, element->line);
    return fom_state(module, declaration, known->property, (value ? value : element)->text, element->line);
}

static hy_status read_switches(struct fom_module *module, const struct xml_node *table)
{
    XML_CHILDREN_EACH (row, table) {
        const struct fom_switch *known = fom_switch_named(row->name);
        hy_status status = known ? read_switch(module, row, known) : pass_over(module, row, table);
        if (status)
            return status;
    }
    return HY_OK;
}

static hy_status read_table(struct fom_module *module, const struct xml_node *table, const struct xml_node *root)
{
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (fom_xml_is(table, tables[i].element))
            return read_rows(module, table, tables[i].kind);
    if (fom_xml_is(table, "switches"))
        return read_switches(module, table);
    return fom_xml_is(table, "dataTypes") ? fom_read_2010_datatypes(module, table) : pass_over(module, table, root);
}

hy_status fom_read_2010(struct fom_module *module, const struct xml_node *root)
{
    XML_CHILDREN_EACH (table, root) {
        hy_status status = read_table(module, table, root);
        if (status)
            return status;
    }
    return HY_OK;
}
