#include "hla/fom/resolve.h"

#include "hla/fom/statement.h"

/* Inherited dimensions are written out for each heir, so without a limit a small file could fill the memory. */
enum { MOST_DIMENSION_USES = FOM_LARGEST_MODULE / 16 };

/* Sizes a FOM_ARRAY, and yields its items. */
#define ALLOCATE(array, pool, size) \
    ((array).count = (size), (array).items = pool_new(pool, (size) * sizeof *(array).items))

static uint64_t number_or(const struct entry *entry, enum property property, uint64_t otherwise)
{
    return entry->stated[property] ? entry->stated[property]->number : otherwise;
}

static hy_handle owner_handle(const struct entry *entry)
{
    return entry->owner ? entry->owner->handle : 0;
}

static hy_status look_up(struct merger *merger, const struct entry *user, enum fom_kind kind, const char *name,
                         struct place place, hy_handle *result)
{
    const struct entry *entry = fom_merger_find(merger, kind, NULL, name);
    if (!entry)
        return fail_merging(place, "%s uses the %s %.200s, which no module declares", fom_entry_text(user).text,
                            fom_kind_name(kind), name);
    *result = entry->handle;
    return HY_OK;
}

static hy_status resolve_transportation(struct merger *merger, const struct entry *entry, hy_transportation *result)
{
    const struct statement *stated = entry->stated[PROPERTY_TRANSPORTATION];
    if (stated)
        return look_up(merger, entry, KIND_TRANSPORTATION, stated->text, stated->place, result);
    *result = FOM_RELIABLE;
    return HY_OK;
}

/* The entry's routing space, which its own module declares, or 0. */
static hy_handle space_handle(struct merger *merger, const struct entry *entry)
{
    const struct statement *stated = entry->stated[PROPERTY_SPACE];
    return stated ? fom_merger_find(merger, KIND_SPACE, NULL, stated->text)->handle : 0;
}

static hy_status count_names(struct merger *merger, const struct entry *user, struct handle_list dimensions)
{
    LIST_EACH (hy_dimension, handle, dimensions) {
        const struct entry *dimension = merger->entries[KIND_DIMENSION].items[*handle - 1];
        merger->dimension_names_size += strlen(dimension->first->name);
        if (merger->dimension_names_size > FOM_LARGEST_MODULE)
            return fail_merging(user->first->place,
                                "written out for each use, the names of the dimensions come to more than %d MB",
                                FOM_LARGEST_MODULE >> 20);
    }
    return HY_OK;
}

/* Adds the dimensions of one property to the set. */
static hy_status add_dimensions(struct merger *merger, struct pool *pool, const struct entry *entry,
                                enum property property, struct handle_list *set)
{
    const struct statement *stated = entry->stated[property];
    size_t count = stated ? stated->dimensions.count : 0;
    merger->dimension_uses += set->count + count;
    if (merger->dimension_uses > MOST_DIMENSION_USES)
        return fail_merging(entry->first->place, "the classes and attributes have more than %d dimensions between them",
                            MOST_DIMENSION_USES);
    hy_handle *handles = pool_new(&merger->pool, count * sizeof *handles);
    for (size_t i = 0; i < count; i++) {
        struct reference reference = stated->dimensions.items[i];
        struct place place = {stated->place.module, reference.line};
        hy_status status = look_up(merger, entry, KIND_DIMENSION, reference.name, place, &handles[i]);
        if (status)
            return status;
    }
    *set = handles_union(pool, *set, (struct handle_list){handles, count});
    return count_names(merger, entry, *set);
}

static void check_datatype(struct merger *merger, const struct entry *user, const char *name, struct place place)
{
    if (name && !fom_merger_find(merger, KIND_DATATYPE, NULL, name) &&
        !fom_merger_find(merger, KIND_REPRESENTATION, NULL, name))
        fom_warn(&merger->warnings, &merger->pool, place, "%s uses the datatype %.200s, which no module declares",
                 fom_entry_text(user).text, name);
}

static const char *member_datatype(struct merger *merger, const struct entry *member)
{
    const struct statement *stated = member->stated[PROPERTY_DATATYPE];
    if (!stated)
        return NULL;
    check_datatype(merger, member, stated->text, stated->place);
    return stated->text;
}

static hy_status resolve_object_classes(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *classes = &merger->entries[KIND_OBJECT_CLASS];
    struct fom_object_class *objects = ALLOCATE(fom->object_classes, pool, classes->count);
    VECTOR_EACH (const struct entry, entry, classes) {
        struct fom_object_class *object = &objects[entry->handle - 1];
        *object = (struct fom_object_class){entry->first->full_name, owner_handle(entry)};
        if (object->parent)
            object->dimensions = objects[object->parent - 1].dimensions;
        hy_status status = add_dimensions(merger, pool, entry, PROPERTY_CLASS_DIMENSIONS, &object->dimensions);
        if (status)
            return status;
    }
    return HY_OK;
}

static hy_status resolve_attributes(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *members = &merger->entries[KIND_ATTRIBUTE];
    ALLOCATE(fom->attributes, pool, members->count);
    VECTOR_EACH (const struct entry, entry, members) {
        struct fom_attribute *attribute = &fom->attributes.items[entry->handle - 1];
        attribute->name = entry->first->name;
        attribute->declared_by = owner_handle(entry);
        attribute->order = number_or(entry, PROPERTY_ORDER, HY_RECEIVE);
        attribute->datatype = member_datatype(merger, entry);
        attribute->space = space_handle(merger, entry);
        attribute->dimensions = fom->object_classes.items[attribute->declared_by - 1].dimensions;
        hy_status status = resolve_transportation(merger, entry, &attribute->transportation);
        if (status || (status = add_dimensions(merger, pool, entry, PROPERTY_DIMENSIONS, &attribute->dimensions)))
            return status;
    }
    return HY_OK;
}

static hy_status resolve_interactions(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *classes = &merger->entries[KIND_INTERACTION_CLASS];
    struct handle_list *handed_down =
        pool_new(&merger->pool, (classes->count + 1) * sizeof *handed_down); /* by handle */
    ALLOCATE(fom->interaction_classes, pool, classes->count);
    VECTOR_EACH (const struct entry, entry, classes) {
        struct fom_interaction_class *interaction = &fom->interaction_classes.items[entry->handle - 1];
        interaction->name = entry->first->full_name;
        interaction->parent = owner_handle(entry);
        interaction->order = number_or(entry, PROPERTY_ORDER, HY_RECEIVE);
        interaction->space = space_handle(merger, entry);
        interaction->dimensions = handed_down[interaction->parent];
        hy_status status = add_dimensions(merger, pool, entry, PROPERTY_CLASS_DIMENSIONS, &interaction->dimensions);
        handed_down[entry->handle] = interaction->dimensions;
        if (status || (status = add_dimensions(merger, pool, entry, PROPERTY_DIMENSIONS, &interaction->dimensions)) ||
            (status = resolve_transportation(merger, entry, &interaction->transportation)))
            return status;
    }
    return HY_OK;
}

static void resolve_parameters(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *members = &merger->entries[KIND_PARAMETER];
    struct fom_parameter *parameter = ALLOCATE(fom->parameters, pool, members->count);
    VECTOR_EACH (const struct entry, entry, members)
        *parameter++ = (struct fom_parameter){entry->first->name, owner_handle(entry), member_datatype(merger, entry)};
}

static hy_status resolve_spaces(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *entries = &merger->entries[KIND_SPACE];
    ALLOCATE(fom->spaces, pool, entries->count);
    VECTOR_EACH (const struct entry, entry, entries) {
        struct fom_space *space = &fom->spaces.items[entry->handle - 1];
        space->name = entry->first->name;
        hy_status status = add_dimensions(merger, pool, entry, PROPERTY_DIMENSIONS, &space->dimensions);
        if (status)
            return status;
    }
    return HY_OK;
}

/* A default range counts as far as it lies within the dimension. */
static struct fom_dimension resolve_dimension(const struct entry *entry)
{
    struct fom_dimension dimension = {entry->first->name, number_or(entry, PROPERTY_UPPER_BOUND, INT64_MAX)};
    const struct statement *stated = entry->stated[PROPERTY_DEFAULT_RANGE];
    if (stated && stated->range.lower < dimension.upper_bound)
        dimension.default_range = stated->range;
    if (dimension.default_range.upper > dimension.upper_bound)
        dimension.default_range.upper = dimension.upper_bound;
    return dimension;
}

static void resolve_tables(const struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *entries = &merger->entries[KIND_DIMENSION];
    struct fom_dimension *dimension = ALLOCATE(fom->dimensions, pool, entries->count);
    VECTOR_EACH (const struct entry, entry, entries)
        *dimension++ = resolve_dimension(entry);

    entries = &merger->entries[KIND_TRANSPORTATION];
    struct fom_transportation *transportation = ALLOCATE(fom->transportations, pool, entries->count);
    VECTOR_EACH (const struct entry, entry, entries)
        *transportation++ = (struct fom_transportation){entry->first->name, number_or(entry, PROPERTY_RELIABLE, true)};

    entries = &merger->entries[KIND_UPDATE_RATE];
    struct fom_update_rate *rate = ALLOCATE(fom->update_rates, pool, entries->count);
    VECTOR_EACH (const struct entry, entry, entries) {
        const struct statement *stated = entry->stated[PROPERTY_RATE];
        *rate++ = (struct fom_update_rate){entry->first->name, stated ? stated->rate : 0};
    }
}

static struct fom_switches resolve_switches(const struct merger *merger)
{
    struct fom_switches switches = {.automatic_resign_action = HY_CANCEL_THEN_DELETE_THEN_DIVEST};
    VECTOR_EACH (const struct entry, entry, &merger->entries[KIND_SWITCH]) {
        const struct fom_switch *known = fom_switch_named(entry->first->name);
        if (known->property == PROPERTY_ENABLED)
            *(bool *)((char *)&switches + known->offset) = number_or(entry, PROPERTY_ENABLED, false);
        else
            switches.automatic_resign_action = number_or(entry, known->property, switches.automatic_resign_action);
    }
    return switches;
}

static void resolve_datatypes(struct merger *merger, struct pool *pool, struct fom *fom)
{
    const struct vector *basic = &merger->entries[KIND_REPRESENTATION], *others = &merger->entries[KIND_DATATYPE];
    struct fom_datatype *datatype = ALLOCATE(fom->datatypes, pool, basic->count + others->count);
    VECTOR_EACH (const struct entry, entry, basic)
        *datatype++ = *entry->first->datatype;
    VECTOR_EACH (const struct entry, entry, others) {
        *datatype = *entry->datatype;
        datatype->parts.items =
            pool_copy(pool, datatype->parts.items, datatype->parts.count * sizeof *datatype->parts.items);
        check_datatype(merger, entry, datatype->base, entry->first->place);
        LIST_EACH (struct fom_datatype_part, part, datatype->parts)
            check_datatype(merger, entry, part->datatype, entry->first->place);
        datatype++;
    }
}

hy_status fom_resolve(struct merger *merger, struct pool *pool, struct fom *fom)
{
    hy_status status = resolve_object_classes(merger, pool, fom);
    if (status || (status = resolve_attributes(merger, pool, fom)) ||
        (status = resolve_interactions(merger, pool, fom)) || (status = resolve_spaces(merger, pool, fom)))
        return status;
    resolve_parameters(merger, pool, fom);
    resolve_tables(merger, pool, fom);
    fom->switches = resolve_switches(merger);
    resolve_datatypes(merger, pool, fom);

    const char **copy = ALLOCATE(fom->warnings, pool, merger->warnings.count);
    VECTOR_EACH (const char, warning, &merger->warnings)
        *copy++ = pool_text(pool, warning);
    return HY_OK;
}
