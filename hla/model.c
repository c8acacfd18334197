#include "hla/model.h"

#include <string.h>

#include "base/status.h"

/* Fills model.LIST with one item for each `from` in fom->LIST. */
#define CONVERT(list, type, ...)                                              \
    do {                                                                      \
        struct type *items = pool_new(pool, fom->list.count * sizeof *items); \
        for (size_t i = 0; i < fom->list.count; i++) {                        \
            __typeof__(fom->list.items) from = &fom->list.items[i];           \
            items[i] = (struct type){from->name, __VA_ARGS__};                \
        }                                                                     \
        model.list = (struct type##_list){items, fom->list.count};            \
    } while (0)

struct model model_from_fom(const struct fom *fom, struct pool *pool)
{
    struct model model = {
        .object_class_relevance_advisory = fom->switches.object_class_relevance_advisory,
        .interaction_relevance_advisory = fom->switches.interaction_relevance_advisory,
        .convey_producing_federate = fom->switches.convey_producing_federate,
        .auto_provide = fom->switches.auto_provide,
        .attribute_scope_advisory = fom->switches.attribute_scope_advisory,
        .attribute_relevance_advisory = fom->switches.attribute_relevance_advisory,
        .convey_region_designator_sets = fom->switches.convey_region_designator_sets,
        .service_reporting = fom->switches.service_reporting,
        .exception_reporting = fom->switches.exception_reporting,
        .delay_subscription_evaluation = fom->switches.delay_subscription_evaluation,
        .automatic_resign_action = fom->switches.automatic_resign_action,
    };
    CONVERT(object_classes, model_class, from->parent);
    CONVERT(attributes, model_attribute, from->declared_by, from->order, from->transportation, from->dimensions,
            from->space, from->space != 0);
    CONVERT(interaction_classes, model_interaction, from->parent, from->order, from->transportation, from->dimensions,
            from->space, from->space != 0);
    CONVERT(parameters, model_parameter, from->declared_by);
    CONVERT(dimensions, model_dimension, from->upper_bound, from->default_range.lower, from->default_range.upper);
    CONVERT(transportations, model_transportation, from->reliable);
    CONVERT(update_rates, model_rate, from->hertz);
    CONVERT(spaces, model_space, from->dimensions);
    return model;
}

/* A parent's handle is less than its children's. */
bool model_class_is_a(const struct model *model, hy_object_class class, hy_object_class ancestor)
{
    while (class > ancestor)
        class = model_class(model, class)->parent;
    return class == ancestor;
}

bool model_interaction_is_a(const struct model *model, hy_interaction_class class, hy_interaction_class ancestor)
{
    while (class > ancestor)
        class = model_interaction(model, class)->parent;
    return class == ancestor;
}

bool model_has_attribute(const struct model *model, hy_object_class class, hy_attribute attribute)
{
    return attribute - 1 < model->attributes.count &&
           model_class_is_a(model, class, model_attribute(model, attribute)->declared_by);
}

bool model_has_parameter(const struct model *model, hy_interaction_class class, hy_parameter parameter)
{
    return parameter - 1 < model->parameters.count &&
           model_interaction_is_a(model, class, model->parameters.items[parameter - 1].declared_by);
}

struct handle_list model_parameters(const struct model *model, hy_interaction_class class, struct pool *pool)
{
    hy_parameter *parameters = pool_new(pool, model->parameters.count * sizeof *parameters);
    size_t count = 0;
    for (hy_parameter parameter = 1; parameter <= model->parameters.count; parameter++)
        if (model_has_parameter(model, class, parameter))
            parameters[count++] = parameter;
    return (struct handle_list){parameters, count};
}

hy_status model_check_class(const struct model *model, hy_object_class class)
{
    if (class - 1 >= model->object_classes.count)
        return fail(HY_OBJECT_CLASS_NOT_DEFINED, "no object class has the handle %" PRIu64, class);
    return HY_OK;
}

hy_status model_check_attributes(const struct model *model, hy_object_class class, struct handle_list attributes)
{
    hy_status status = model_check_class(model, class);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, attributes)
        if (!model_has_attribute(model, class, *attribute))
            return fail(HY_ATTRIBUTE_NOT_DEFINED, "%s has no attribute with the handle %" PRIu64,
                        model_class(model, class)->name, *attribute);
    return HY_OK;
}

hy_status model_check_interaction(const struct model *model, hy_interaction_class class)
{
    if (class - 1 >= model->interaction_classes.count)
        return fail(HY_INTERACTION_CLASS_NOT_DEFINED, "no interaction class has the handle %" PRIu64, class);
    return HY_OK;
}

hy_status model_check_parameter(const struct model *model, hy_interaction_class class, hy_parameter parameter)
{
    if (!model_has_parameter(model, class, parameter))
        return fail(HY_INTERACTION_PARAMETER_NOT_DEFINED, "%s has no parameter with the handle %" PRIu64,
                    model_interaction(model, class)->name, parameter);
    return HY_OK;
}

hy_status model_check_dimension(const struct model *model, hy_dimension dimension)
{
    if (dimension - 1 >= model->dimensions.count)
        return fail(HY_INVALID_DIMENSION_HANDLE, "no dimension has the handle %" PRIu64, dimension);
    return HY_OK;
}

/* The items of every list start with their name. In a tree, the handle of the class above comes next. */
static hy_status check_names(const void *items, size_t count, const void *earlier, size_t earlier_count, size_t size,
                             bool is_tree)
{
    for (size_t i = 0; i < earlier_count; i++) {
        const struct model_class *was = (const void *)((const char *)earlier + i * size);
        const struct model_class *is = i < count ? (const void *)((const char *)items + i * size) : NULL;
        if (!is || strcmp(was->name, is->name) != 0 || (is_tree && was->parent != is->parent))
            return fail(HY_INCONSISTENT_FDD, "the federation's FOM lacks '%s', or has it in another place", was->name);
    }
    return HY_OK;
}

#define CHECK_NAMES(list, is_tree)                                                              \
    check_names(model->list.items, model->list.count, earlier->list.items, earlier->list.count, \
                sizeof *model->list.items, is_tree)

hy_status model_check_extends(const struct model *model, const struct model *earlier)
{
    hy_status status;
    if ((status = CHECK_NAMES(object_classes, true)) || (status = CHECK_NAMES(attributes, true)) ||
        (status = CHECK_NAMES(interaction_classes, true)) || (status = CHECK_NAMES(parameters, true)) ||
        (status = CHECK_NAMES(dimensions, false)) || (status = CHECK_NAMES(transportations, false)))
        return status;
    return CHECK_NAMES(update_rates, false);
}
