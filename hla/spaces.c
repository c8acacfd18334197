/* A space that is not declared is numbered after the first attribute, or else interaction class, that has it. */
#include "hla/spaces.h"

#include <string.h>

#include "base/status.h"

enum { OF_ATTRIBUTE = 1 << 29, OF_INTERACTION = 1 << 30 };

static bool is_declared(const struct model *model, hy_space space)
{
    return space - 1 < model->spaces.count;
}

/* None for a handle that is not valid. */
struct handle_list spaces_dimensions(const struct model *model, hy_space space)
{
    if (is_declared(model, space))
        return model->spaces.items[space - 1].dimensions;
    if (space - OF_ATTRIBUTE - 1 < model->attributes.count)
        return model_attribute(model, space - OF_ATTRIBUTE)->dimensions;
    if (space - OF_INTERACTION - 1 < model->interaction_classes.count)
        return model_interaction(model, space - OF_INTERACTION)->dimensions;
    return NO_HANDLES;
}

hy_status spaces_check(const struct model *model, hy_space space)
{
    if (!is_declared(model, space) && !spaces_dimensions(model, space).count)
        return fail(HY_INVALID_DIMENSION_HANDLE, "no routing space has the handle %" PRIu64, space);
    return HY_OK;
}

static hy_space next_number(const struct model *model, hy_space space)
{
    if (space == model->spaces.count)
        space = OF_ATTRIBUTE;
    if (space == OF_ATTRIBUTE + model->attributes.count)
        space = OF_INTERACTION;
    return space == OF_INTERACTION + model->interaction_classes.count ? 0 : space + 1;
}

static bool is_undeclared_use(const struct model *model, hy_space space)
{
    bool has_space = space > OF_INTERACTION ? model_interaction(model, space - OF_INTERACTION)->has_space
                                            : model_attribute(model, space - OF_ATTRIBUTE)->has_space;
    return !has_space && spaces_dimensions(model, space).count;
}

hy_space spaces_next(const struct model *model, hy_space space)
{
    do
        space = next_number(model, space);
    while (space && !is_declared(model, space) && !is_undeclared_use(model, space));
    return space;
}

static hy_space first_with(const struct model *model, struct handle_list dimensions)
{
    for (hy_space space = 0; dimensions.count && (space = spaces_next(model, space));) {
        struct handle_list others = spaces_dimensions(model, space);
        if (others.count == dimensions.count &&
            !memcmp(others.items, dimensions.items, others.count * sizeof *others.items))
            return space;
    }
    return 0;
}

hy_space spaces_of_attribute(const struct model *model, hy_attribute attribute)
{
    return model_attribute(model, attribute)->space ?: first_with(model, model_attribute(model, attribute)->dimensions);
}

hy_space spaces_of_interaction(const struct model *model, hy_interaction_class class)
{
    return model_interaction(model, class)->space ?: first_with(model, model_interaction(model, class)->dimensions);
}

const char *spaces_name(const struct model *model, hy_space space, struct pool *pool)
{
    if (is_declared(model, space))
        return model->spaces.items[space - 1].name;
    struct handle_list dimensions = spaces_dimensions(model, space);
    size_t size = 0;
    LIST_EACH (hy_dimension, dimension, dimensions)
        size += strlen(model_dimension(model, *dimension)->name) + 1;
    char *name = pool_new(pool, size), *end = name;
    LIST_EACH (hy_dimension, dimension, dimensions)
        end = stpcpy(stpcpy(end, end == name ? "" : "+"), model_dimension(model, *dimension)->name);
    return name;
}
