/* Each candidate is offered under every name that it goes by, and the best likeness wins. */
#include "hla/loose_names.h"

#include <string.h>
#include <strings.h>

#include "base/status.h"
#include "hla/spaces.h"

enum likeness { UNLIKE, LAST_NAME_IN_ANY_CASE, LAST_NAME, IN_ANY_CASE, EXACT };

struct search {
    const char *name;
    enum likeness likeness;
    hy_handle best;
    bool is_tied;
};

static void note(struct search *search, hy_handle handle, enum likeness likeness)
{
    if (likeness > search->likeness)
        *search = (struct search){search->name, likeness, handle};
    else if (likeness == search->likeness && handle != search->best)
        search->is_tied = true;
}

static void offer(struct search *search, hy_handle handle, const char *name)
{
    if (!strcasecmp(search->name, name))
        note(search, handle, strcmp(search->name, name) ? IN_ANY_CASE : EXACT);
}

/* HLA 1.3's roots are the standard's without "HLA". */
static void offer_class(struct search *search, hy_handle handle, const char *full_name)
{
    offer(search, handle, full_name);
    offer(search, handle, full_name + strlen("HLA"));
    if (!strchr(full_name, '.'))
        return;
    offer(search, handle, strchr(full_name, '.') + 1);
    const char *last_name = strrchr(full_name, '.') + 1;
    if (!strcasecmp(search->name, last_name))
        note(search, handle, strcmp(search->name, last_name) ? LAST_NAME_IN_ANY_CASE : LAST_NAME);
}

static hy_status conclude(const struct search *search, const char *kind, const char *owner, hy_handle *result)
{
    if (!search->likeness && owner)
        return fail(HY_NAME_NOT_FOUND, "%s has no %s called '%s'", owner, kind, search->name);
    if (!search->likeness)
        return fail(HY_NAME_NOT_FOUND, "no %s is called '%s'", kind, search->name);
    if (search->is_tied && search->likeness <= LAST_NAME)
        return fail(HY_NAME_NOT_FOUND, "more than one %s is called '%s'; give the full name", kind, search->name);
    *result = search->best;
    return HY_OK;
}

static hy_status match_object_class(struct search *search, const struct model *model, hy_handle *result)
{
    for (hy_handle handle = 1; handle <= model->object_classes.count; handle++)
        offer_class(search, handle, model_class(model, handle)->name);
    return conclude(search, "object class", NULL, result);
}

static hy_status match_attribute(struct search *search, const struct model *model, hy_object_class class,
                                 hy_handle *result)
{
    if (model_check_class(model, class))
        return HY_INVALID_OBJECT_CLASS_HANDLE;
    for (hy_handle handle = 1; handle <= model->attributes.count; handle++)
        if (model_has_attribute(model, class, handle))
            offer(search, handle, model_attribute(model, handle)->name);
    offer(search, FOM_PRIVILEGE_TO_DELETE, "privilegeToDelete");
    offer(search, FOM_PRIVILEGE_TO_DELETE, "privilegeToDeleteObject");
    return conclude(search, "attribute", model_class(model, class)->name, result);
}

static hy_status match_interaction_class(struct search *search, const struct model *model, hy_handle *result)
{
    for (hy_handle handle = 1; handle <= model->interaction_classes.count; handle++)
        offer_class(search, handle, model_interaction(model, handle)->name);
    return conclude(search, "interaction class", NULL, result);
}

static hy_status match_parameter(struct search *search, const struct model *model, hy_interaction_class class,
                                 hy_handle *result)
{
    if (model_check_interaction(model, class))
        return HY_INVALID_INTERACTION_CLASS_HANDLE;
    for (hy_handle handle = 1; handle <= model->parameters.count; handle++)
        if (model_has_parameter(model, class, handle))
            offer(search, handle, model->parameters.items[handle - 1].name);
    return conclude(search, "parameter", model_interaction(model, class)->name, result);
}

static hy_status match_space(struct search *search, const struct model *model, struct pool *pool, hy_handle *result)
{
    for (hy_space space = 0; (space = spaces_next(model, space));)
        offer(search, space, spaces_name(model, space, pool));
    return conclude(search, "routing space", NULL, result);
}

/* A dimension whose name two spaces use is called SPACE.NAME in the model. */
static hy_status match_dimension(struct search *search, const struct model *model, hy_space space, struct pool *pool,
                                 hy_handle *result)
{
    hy_status status = spaces_check(model, space);
    if (status)
        return status;
    const char *owner = spaces_name(model, space, pool);
    size_t length = strlen(owner);
    struct handle_list dimensions = spaces_dimensions(model, space);
    LIST_EACH (hy_dimension, dimension, dimensions) {
        const char *name = model_dimension(model, *dimension)->name;
        offer(search, *dimension, name);
        if (!strncmp(name, owner, length) && name[length] == '.')
            offer(search, *dimension, name + length + 1);
    }
    return conclude(search, "dimension", owner, result);
}

static hy_status match_transportation(struct search *search, const struct model *model, hy_handle *result)
{
    for (hy_handle handle = 1; handle <= model->transportations.count; handle++)
        offer(search, handle, model->transportations.items[handle - 1].name);
    offer(search, FOM_RELIABLE, "reliable");
    offer(search, FOM_BEST_EFFORT, "best_effort");
    return conclude(search, "transportation", NULL, result);
}

hy_status loose_names_match(const struct model *model, hy_name_kind kind, hy_handle scope, const char *name,
                            struct pool *pool, hy_handle *result)
{
    struct search search = {name};
    switch (kind) {
    case HY_NAME_OF_OBJECT_CLASS:
        return match_object_class(&search, model, result);
    case HY_NAME_OF_ATTRIBUTE:
        return match_attribute(&search, model, scope, result);
    case HY_NAME_OF_INTERACTION_CLASS:
        return match_interaction_class(&search, model, result);
    case HY_NAME_OF_PARAMETER:
        return match_parameter(&search, model, scope, result);
    case HY_NAME_OF_SPACE:
        return match_space(&search, model, pool, result);
    case HY_NAME_OF_DIMENSION:
        return match_dimension(&search, model, scope, pool, result);
    default:
        return match_transportation(&search, model, result);
    }
}
