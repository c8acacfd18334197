/* Nothing marks a file as a MIM; even the standard's calls itself a FOM. What sets one apart is that it defines the
 * management classes, with the attribute of the root, and has no other classes. The formats from before
 * modules have no MIM. */
#include "hla/fom/readers.h"

static bool has_only_manager(const struct declaration *root)
{
    const struct declaration *child = root->subclasses.first;
    return child && !child->next && !strcmp(child->name, "HLAmanager");
}

static bool defines_federate(const struct declaration *manager)
{
    DECLARATIONS_EACH (subclass, manager->subclasses)
        if (!strcmp(subclass->name, "HLAfederate") && subclass->members.first)
            return true;
    return false;
}

static bool is_mim(const struct fom_module *module)
{
    const struct declaration *root = module->object_root;
    return !module_is_old(module) && root->members.first && has_only_manager(root) &&
           has_only_manager(module->interaction_root) && defines_federate(root->subclasses.first);
}

static size_t count_declarations(struct declaration_list list)
{
    size_t count = 0;
    DECLARATIONS_EACH (declaration, list)
        count += 1 + count_declarations(declaration->members) + count_declarations(declaration->subclasses);
    return count;
}

const struct fom_source *fom_find_mim(const struct fom_source *sources, size_t count)
{
    const struct fom_source *fullest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        struct fom_module *module;
        if (fom_read(&sources[i], &module))
            continue;
        size_t size = is_mim(module) ? count_declarations(module->declarations) : 0;
        if (size > most) {
            fullest = &sources[i];
            most = size;
        }
        fom_module_release(module);
    }
    return fullest;
}
