/* Writes a merged model as one IEEE 1516-2010 document. It has what the model keeps: no notes, semantics or sharing. */
#include <inttypes.h>

#include "base/memory.h"
#include "hla/fom/readers.h"

/* Which classes or members each class has, by handle and in order. */
struct belongings {
    hy_handle *first, *next;
};

struct page {
    const struct fom *fom;
    struct buffer *text;
    size_t depth;
    struct belongings subclasses, members; /* of the kind of class that is being written */
    struct pool pool;
};

static void put(struct page *page, const char *text)
{
    buffer_append(page->text, text, strlen(text));
}

static void put_tag(struct page *page, const char *start, const char *name, const char *end)
{
    for (size_t i = 0; i < page->depth; i++)
        put(page, " ");
    put(page, start);
    put(page, name);
    put(page, end);
}

static void begin(struct page *page, const char *name)
{
    put_tag(page, "<", name, ">\n");
    page->depth++;
}

static void end(struct page *page, const char *name)
{
    page->depth--;
    put_tag(page, "</", name, ">\n");
}

/* Leaves out an element whose text is NULL. */
static void element(struct page *page, const char *name, const char *text)
{
    if (!text)
        return;
    put_tag(page, "<", name, ">");
    for (; *text; text++)
        put(page, *text == '&' ? "&amp;" : *text == '<' ? "&lt;" : *text == '>' ? "&gt;" : (char[]){*text, 0});
    put(page, "</");
    put(page, name);
    put(page, ">\n");
}

/* ---- Classes */

static struct belongings sort_by_owner(struct pool *pool, size_t owner_count, const void *items, size_t count,
                                       size_t item_size, size_t owner_offset)
{
    struct belongings result = {pool_new(pool, (owner_count + 1) * sizeof(hy_handle)),
                                pool_new(pool, (count + 1) * sizeof(hy_handle))};
    for (hy_handle item = count; item; item--) {
        hy_handle owner = *(const hy_handle *)((const char *)items + (item - 1) * item_size + owner_offset);
        result.next[item] = result.first[owner];
        result.first[owner] = item;
    }
    return result;
}

#define SORT_BY_OWNER(pool, owners, array, owner)                                            \
    sort_by_owner(pool, (owners).count, (array).items, (array).count, sizeof *(array).items, \
                  offsetof(__typeof__(*(array).items), owner))

static void write_routing(struct page *page, struct handle_list dimensions, hy_transportation transportation,
                          hy_order order)
{
    if (dimensions.count) {
        begin(page, "dimensions");
        LIST_EACH (hy_dimension, dimension, dimensions)
            element(page, "dimension", page->fom->dimensions.items[*dimension - 1].name);
        end(page, "dimensions");
    }
    element(page, "transportation", page->fom->transportations.items[transportation - 1].name);
    element(page, "order", order == HY_TIME_STAMP ? "TimeStamp" : "Receive");
}

static void write_object_class(struct page *page, hy_object_class class, size_t parent_length)
{
    const struct fom *fom = page->fom;
    const char *name = fom->object_classes.items[class - 1].name;
    begin(page, "objectClass");
    element(page, "name", name + parent_length);
    for (hy_handle member = page->members.first[class]; member; member = page->members.next[member]) {
        const struct fom_attribute *attribute = &fom->attributes.items[member - 1];
        begin(page, "attribute");
        element(page, "name", attribute->name);
        element(page, "dataType", attribute->datatype);
        write_routing(page, attribute->dimensions, attribute->transportation, attribute->order);
        end(page, "attribute");
    }
    for (hy_handle child = page->subclasses.first[class]; child; child = page->subclasses.next[child])
        write_object_class(page, child, strlen(name) + 1);
    end(page, "objectClass");
}

static void write_interaction_class(struct page *page, hy_interaction_class class, size_t parent_length)
{
    const struct fom *fom = page->fom;
    const struct fom_interaction_class *self = &fom->interaction_classes.items[class - 1];
    begin(page, "interactionClass");
    element(page, "name", self->name + parent_length);
    write_routing(page, self->dimensions, self->transportation, self->order);
    for (hy_handle member = page->members.first[class]; member; member = page->members.next[member]) {
        const struct fom_parameter *parameter = &fom->parameters.items[member - 1];
        begin(page, "parameter");
        element(page, "name", parameter->name);
        element(page, "dataType", parameter->datatype);
        end(page, "parameter");
    }
    for (hy_handle child = page->subclasses.first[class]; child; child = page->subclasses.next[child])
        write_interaction_class(page, child, strlen(self->name) + 1);
    end(page, "interactionClass");
}

/* ---- The small tables */

static void write_row(struct page *page, const char *row, const char *name, const char *column, const char *value)
{
    begin(page, row);
    element(page, "name", name);
    element(page, column, value);
    end(page, row);
}

static void write_dimension(struct page *page, const struct fom_dimension *dimension)
{
    struct fom_range range = dimension->default_range;
    begin(page, "dimension");
    element(page, "name", dimension->name);
    element(page, "upperBound", pool_format(&page->pool, "%" PRIu64, dimension->upper_bound));
    element(page, "value",
            range.upper ? pool_format(&page->pool, "[%" PRIu64 "..%" PRIu64 ")", range.lower, range.upper)
                        : "Excluded");
    end(page, "dimension");
}

static void write_switch(struct page *page, const char *name, bool is_enabled)
{
    put_tag(page, "<", name, is_enabled ? " isEnabled=\"true\"/>\n" : " isEnabled=\"false\"/>\n");
}

static void write_switches(struct page *page, const struct fom_switches *switches)
{
    static const char *const actions[] = {"UnconditionallyDivestAttributes",    "DeleteObjects",
                                          "CancelPendingOwnershipAcquisitions", "DeleteObjectsThenDivest",
                                          "CancelThenDeleteThenDivest",         "NoAction"};
    begin(page, "switches");
    write_switch(page, "autoProvide", switches->auto_provide);
    write_switch(page, "conveyRegionDesignatorSets", switches->convey_region_designator_sets);
    write_switch(page, "conveyProducingFederate", switches->convey_producing_federate);
    write_switch(page, "attributeScopeAdvisory", switches->attribute_scope_advisory);
    write_switch(page, "attributeRelevanceAdvisory", switches->attribute_relevance_advisory);
    write_switch(page, "objectClassRelevanceAdvisory", switches->object_class_relevance_advisory);
    write_switch(page, "interactionRelevanceAdvisory", switches->interaction_relevance_advisory);
    write_switch(page, "serviceReporting", switches->service_reporting);
    write_switch(page, "exceptionReporting", switches->exception_reporting);
    write_switch(page, "delaySubscriptionEvaluation", switches->delay_subscription_evaluation);
    put_tag(page, "<automaticResignAction resignAction=\"", actions[switches->automatic_resign_action], "\"/>\n");
    end(page, "switches");
}

static void write_tables(struct page *page)
{
    const struct fom *fom = page->fom;
    begin(page, "dimensions");
    LIST_EACH (struct fom_dimension, row, fom->dimensions)
        write_dimension(page, row);
    end(page, "dimensions");
    begin(page, "transportations");
    LIST_EACH (struct fom_transportation, row, fom->transportations)
        write_row(page, "transportation", row->name, "reliable", row->reliable ? "Yes" : "No");
    end(page, "transportations");
    write_switches(page, &fom->switches);
    begin(page, "updateRates");
    LIST_EACH (struct fom_update_rate, row, fom->update_rates)
        write_row(page, "updateRate", row->name, "rate", pool_format(&page->pool, "%.15g", row->hertz));
    end(page, "updateRates");
}

/* ---- Datatypes */

static const struct kind_words {
    const char *table, *row, *base, *part;
} kinds[] = {
    [FOM_BASIC] = {"basicDataRepresentations", "basicData", "representation"},
    [FOM_SIMPLE] = {"simpleDataTypes", "simpleData", "representation"},
    [FOM_ENUMERATED] = {"enumeratedDataTypes", "enumeratedData", "representation", "enumerator"},
    [FOM_ARRAY_DATA] = {"arrayDataTypes", "arrayData", "dataType"},
    [FOM_FIXED_RECORD] = {"fixedRecordDataTypes", "fixedRecordData", "dataType", "field"},
    [FOM_VARIANT_RECORD] = {"variantRecordDataTypes", "variantRecordData", "dataType", "alternative"},
};

static void write_datatype(struct page *page, const struct fom_datatype *datatype)
{
    const struct kind_words *words = &kinds[datatype->kind];
    bool is_variant = datatype->kind == FOM_VARIANT_RECORD;
    begin(page, words->row);
    element(page, "name", datatype->name);
    element(page, "size", datatype->bits);
    element(page, "endian", datatype->endian);
    element(page, "discriminant", datatype->discriminant);
    element(page, words->base, datatype->base);
    element(page, "units", datatype->units);
    element(page, "cardinality", datatype->cardinality);
    element(page, "encoding", is_variant ? NULL : datatype->encoding);
    LIST_EACH (struct fom_datatype_part, part, datatype->parts) {
        begin(page, words->part);
        element(page, "enumerator", is_variant ? part->value : NULL);
        element(page, "name", part->name);
        element(page, "dataType", part->datatype);
        element(page, "value", is_variant ? NULL : part->value);
        end(page, words->part);
    }
    element(page, "encoding", is_variant ? datatype->encoding : NULL);
    end(page, words->row);
}

static void write_datatypes(struct page *page)
{
    begin(page, "dataTypes");
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        begin(page, kinds[kind].table);
        LIST_EACH (struct fom_datatype, datatype, page->fom->datatypes)
            if (datatype->kind == kind)
                write_datatype(page, datatype);
        end(page, kinds[kind].table);
    }
    end(page, "dataTypes");
}

void fom_write(const struct fom *fom, struct buffer *text)
{
    struct page page = {fom, text, 1};
    put(&page, "<objectModel xmlns=\"http://standards.ieee.org/IEEE1516-2010\">\n");
    begin(&page, "objects");
    page.subclasses = SORT_BY_OWNER(&page.pool, fom->object_classes, fom->object_classes, parent);
    page.members = SORT_BY_OWNER(&page.pool, fom->object_classes, fom->attributes, declared_by);
    write_object_class(&page, FOM_OBJECT_ROOT, 0);
    end(&page, "objects");
    begin(&page, "interactions");
    page.subclasses = SORT_BY_OWNER(&page.pool, fom->interaction_classes, fom->interaction_classes, parent);
    page.members = SORT_BY_OWNER(&page.pool, fom->interaction_classes, fom->parameters, declared_by);
    write_interaction_class(&page, 1, 0);
    end(&page, "interactions");
    write_tables(&page);
    write_datatypes(&page);
    end(&page, "objectModel");
    pool_free(&page.pool);
}

hy_status fom_source_text(const struct fom_source *source, struct buffer *text)
{
    struct fom_module *module = fom_module_new(source->name);
    hy_status status = fom_decode(module, source->content, text);
    fom_module_release(module);
    return status;
}
