#include "hla/fom/module.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { LONGEST_MODULE_NAME = 300 };

static struct declaration *append(struct fom_module *module, struct declaration_list *list, enum fom_kind kind,
                                  const char *name, unsigned line)
{
    struct declaration *declaration = pool_new(&module->pool, sizeof *declaration);
    declaration->place = (struct place){module, line};
    declaration->kind = kind;
    declaration->name = declaration->full_name = pool_text(&module->pool, name);
    *(list->last ? &list->last->next : &list->first) = declaration;
    list->last = declaration;
    return declaration;
}

/* A name that is too long keeps its end, which tells files apart. */
struct fom_module *fom_module_new(const char *name)
{
    struct fom_module *module = memory_new(sizeof *module);
    size_t size = strlen(name), cut = size > LONGEST_MODULE_NAME ? size - LONGEST_MODULE_NAME : 0;
    module->name = pool_format(&module->pool, "%s%s", cut ? "..." : "", name + cut);
    module->users = 1;
    module->object_root = fom_declare(module, KIND_OBJECT_CLASS, NULL, "HLAobjectRoot", 0);
    module->interaction_root = fom_declare(module, KIND_INTERACTION_CLASS, NULL, "HLAinteractionRoot", 0);
    module->object_root->level = module->interaction_root->level = 1;
    return module;
}

struct fom_module *fom_module_share(struct fom_module *module)
{
    module->users++;
    return module;
}

void fom_module_release(void *module)
{
    struct fom_module *released = module;
    if (--released->users)
        return;
    vector_free(&released->warnings, NULL);
    pool_free(&released->pool);
    free(released);
}

hy_status fom_check_depth(const struct fom_module *module, const char *what, size_t depth, unsigned line)
{
    if (module->depth_limit && depth > module->depth_limit)
        return fail_reading(module, line, "%s are nested deeper than the limit of %u levels (--max-depth)", what,
                            module->depth_limit);
    if (depth > FOM_DEEPEST_NODE)
        return fail_reading(module, line, "%s are nested more than %d levels deep", what, FOM_DEEPEST_CLASS);
    return HY_OK;
}

/* Converted models keep the older spelling, without "HLA". */
static bool names_root(const struct declaration *root, const char *name)
{
    return !strcasecmp(name, root->name) || !strcasecmp(name, root->name + strlen("HLA"));
}

static bool names_privilege(const char *name)
{
    const char *bare = strncasecmp(name, "HLA", strlen("HLA")) ? name : name + strlen("HLA");
    return !strcasecmp(bare, "privilegeToDelete") || !strcasecmp(bare, "privilegeToDeleteObject");
}

static bool names_old_mom(const struct fom_module *module, const char *name)
{
    if (module->format == FORMAT_FED && (!strcasecmp(name, "Manager") || !strcasecmp(name, "RTIprivate")))
        return true;
    return module_is_old(module) && !strcmp(name, "HLAmanager");
}

const char *fom_transportation_name(const struct fom_module *module, const char *name)
{
    static const char *const names[][2] = {
        {"reliable", "HLAreliable"},     {"HLAreliable", "HLAreliable"},     {"best_effort", "HLAbestEffort"},
        {"bestEffort", "HLAbestEffort"}, {"HLAbestEffort", "HLAbestEffort"},
    };
    for (size_t i = 0; i < COUNT_OF(names) && module_is_old(module); i++)
        if (!strcasecmp(name, names[i][0]))
            return names[i][1];
    return name;
}

static hy_status check_subclass(struct fom_module *module, const struct declaration *parent, const char *name,
                                unsigned line)
{
    if (strchr(name, '.'))
        return fail_reading(module, line, "the class name '%s' has a dot; nest the class in its parent instead", name);
    if (parent->level == FOM_DEEPEST_CLASS)
        return fail_reading(module, line, "classes are nested more than %d levels deep", FOM_DEEPEST_CLASS);
    /* Each full name repeats its parent's, so without this a small file could fill the memory. */
    module->full_names_size += strlen(parent->full_name) + 1 + strlen(name);
    if (module->full_names_size > FOM_LARGEST_MODULE)
        return fail_reading(module, line, "the full names of the classes come to more than %d MB",
                            FOM_LARGEST_MODULE >> 20);
    return HY_OK;
}

hy_status fom_declare_class(struct fom_module *module, enum fom_kind kind, struct declaration *parent, const char *name,
                            unsigned line, struct declaration **result)
{
    struct declaration *root = kind == KIND_OBJECT_CLASS ? module->object_root : module->interaction_root;
    if (!parent && names_root(root, name)) {
        root->place.line = line;
        *result = root;
        return HY_OK;
    }
    if (!parent)
        parent = root;
    hy_status status = check_subclass(module, parent, name, line);
    if (status)
        return status;
    struct declaration *subclass = append(module, &parent->subclasses, kind, name, line);
    subclass->level = parent->level + 1;
    subclass->is_old_mom = parent == root ? names_old_mom(module, name) : parent->is_old_mom;
    subclass->full_name = pool_format(&module->pool, "%s.%s", parent->full_name, name);
    *result = subclass;
    return HY_OK;
}

struct declaration *fom_declare(struct fom_module *module, enum fom_kind kind, struct declaration *owner,
                                const char *name, unsigned line)
{
    if (kind == KIND_ATTRIBUTE && owner == module->object_root && names_privilege(name))
        name = "HLAprivilegeToDeleteObject";
    if (kind == KIND_TRANSPORTATION)
        name = fom_transportation_name(module, name);
    struct declaration *declaration = append(module, owner ? &owner->members : &module->declarations, kind, name, line);
    declaration->is_old_mom = owner && owner->is_old_mom;
    return declaration;
}

void fom_declare_datatype(struct fom_module *module, const struct fom_datatype *datatype, unsigned line)
{
    enum fom_kind kind = datatype->kind == FOM_BASIC ? KIND_REPRESENTATION : KIND_DATATYPE;
    fom_declare(module, kind, NULL, datatype->name, line)->datatype =
        pool_copy(&module->pool, datatype, sizeof *datatype);
}

const char *fom_kind_name(enum fom_kind kind)
{
    static const char *const names[KIND_COUNT] = {
        [KIND_OBJECT_CLASS] = "object class",
        [KIND_ATTRIBUTE] = "attribute",
        [KIND_INTERACTION_CLASS] = "interaction class",
        [KIND_PARAMETER] = "parameter",
        [KIND_DIMENSION] = "dimension",
        [KIND_SPACE] = "routing space",
        [KIND_TRANSPORTATION] = "transportation",
        [KIND_UPDATE_RATE] = "update rate",
        [KIND_SWITCH] = "switch",
        [KIND_REPRESENTATION] = "representation",
        [KIND_DATATYPE] = "datatype",
    };
    return names[kind];
}

struct fom_phrase fom_place_text(struct place place)
{
    struct fom_phrase phrase;
    int used = snprintf(phrase.text, sizeof phrase.text, "%s", place.module->name);
    if (place.line)
        snprintf(phrase.text + used, sizeof phrase.text - (size_t)used, ":%u", place.line);
    return phrase;
}

void fom_warn(struct vector *warnings, struct pool *pool, struct place place, const char *format, ...)
{
    if (warnings->count > FOM_MOST_WARNINGS)
        return;
    char text[STATUS_TEXT_SIZE] = "further warnings are left out";
    if (warnings->count < FOM_MOST_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
    }
    char *warning = pool_format(pool, "%s: warning: %s", fom_place_text(place).text, text);
    text_repair(warning);
    vector_push(warnings, warning);
}
