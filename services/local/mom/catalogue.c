#include "services/local/mom/catalogue.h"

#define MANAGER_INTERACTION "HLAinteractionRoot.HLAmanager"

static hy_object_class find_class(const struct model *model, const char *name)
{
    for (hy_object_class handle = 1; handle <= model->object_classes.count; handle++)
        if (!strcmp(model_class(model, handle)->name, name))
            return handle;
    return 0;
}

void catalogue_make(struct node *node)
{
    struct mom *mom = &node->mom;
    const struct model *model = node->model;
    mom->federate_class = find_class(model, "HLAobjectRoot.HLAmanager.HLAfederate");
    mom->federation_class = find_class(model, "HLAobjectRoot.HLAmanager.HLAfederation");
    for (hy_interaction_class handle = 1; handle <= model->interaction_classes.count; handle++) {
        if (!strcmp(model_interaction(model, handle)->name, MANAGER_INTERACTION))
            mom->manager = handle;
        else if (mom->manager && model_interaction_is_a(model, handle, mom->manager) &&
                 !catalogue_interaction(node, catalogue_interaction_name(node, handle)))
            map_put_text(&mom->interactions, catalogue_interaction_name(node, handle),
                         pool_copy(&mom->pool, &handle, sizeof handle));
    }
}

hy_interaction_class catalogue_interaction(const struct node *node, const char *name)
{
    const hy_interaction_class *class = map_get_text(&node->mom.interactions, name);
    return class ? *class : 0;
}

const char *catalogue_interaction_name(const struct node *node, hy_interaction_class class)
{
    return model_interaction(node->model, class)->name + strlen(MANAGER_INTERACTION ".");
}

hy_attribute catalogue_attribute(const struct node *node, hy_object_class class, const char *name)
{
    const struct model *model = node->model;
    for (hy_attribute attribute = 1; class && attribute <= model->attributes.count; attribute++)
        if (model_attribute(model, attribute)->declared_by == class &&
            !strcmp(model_attribute(model, attribute)->name, name))
            return attribute;
    return 0;
}

hy_parameter catalogue_parameter(const struct node *node, hy_interaction_class class, const char *name)
{
    const struct model *model = node->model;
    for (hy_parameter parameter = 1; parameter <= model->parameters.count; parameter++)
        if (!strcmp(model->parameters.items[parameter - 1].name, name) && model_has_parameter(model, class, parameter))
            return parameter;
    return 0;
}
