/* The rules of IEEE 1516.2-2010, in a form that gives the same verdict whatever the order of the modules:
 *
 * - Two statements of the same property of the same thing must agree. Silence agrees with everything.
 * - A class declared without members is scaffolding. All that declare it with members must list the same ones.
 * - What the MIM declares is closed. Many real modules repeat parts of it, carelessly or from an older edition, so
 *   where they differ the MIM wins, with a warning. Only a new member for one of its classes is refused.
 *
 * Other editions bring two exceptions:
 *
 * - A 1516-2025 module adds its members to a class, even to the MIM's. It neither defines the class nor has to match
 *   those that do. A format from before modules can add to the roots in this way, having no MIM to do it in.
 * - The MOM that such an old file carries is never served, so it adds what is new and gives way on the rest. */
#include "hla/fom/merge.h"

#include <stdio.h>

#include "hla/fom/statement.h"

static hy_bytes make_key(struct merger *merger, enum fom_kind kind, const struct entry *owner, const char *name)
{
    hy_handle scope = (owner ? owner->handle : 0) * KIND_COUNT + kind;
    merger->key.size = 0;
    buffer_append(&merger->key, &scope, sizeof scope);
    buffer_append(&merger->key, name, strlen(name));
    return buffer_bytes(&merger->key);
}

struct entry *fom_merger_find(struct merger *merger, enum fom_kind kind, const struct entry *owner, const char *name)
{
    return map_get_bytes(&merger->by_name, make_key(merger, kind, owner, name));
}

static struct entry *find_or_add(struct merger *merger, struct entry *owner, const struct declaration *declaration)
{
    hy_bytes key = make_key(merger, declaration->kind, owner, declaration->name);
    struct entry *entry = map_get_bytes(&merger->by_name, key);
    if (entry)
        return entry;
    struct vector *siblings = &merger->entries[declaration->kind];
    entry = pool_new(&merger->pool, sizeof *entry);
    entry->first = declaration;
    entry->owner = owner;
    entry->handle = siblings->count + 1;
    vector_push(siblings, entry);
    map_put_bytes(&merger->by_name, key, entry);
    if (owner)
        vector_push(kind_is_class(declaration->kind) ? &owner->subclasses : &owner->members, entry);
    merger->facts++;
    return entry;
}

struct fom_phrase fom_entry_text(const struct entry *entry)
{
    const struct declaration *own = entry->first, *owner = entry->owner ? entry->owner->first : NULL;
    struct fom_phrase phrase;
    if (!owner || kind_is_class(own->kind))
        snprintf(phrase.text, sizeof phrase.text, "%s %.250s", fom_kind_name(own->kind), own->full_name);
    else
        snprintf(phrase.text, sizeof phrase.text, "%s %.100s of %s %.250s", fom_kind_name(own->kind), own->name,
                 fom_kind_name(owner->kind), owner->full_name);
    return phrase;
}

bool fom_mim_prevails(const struct entry *entry, struct place place)
{
    return entry->first->place.module->is_mim && !place.module->is_mim;
}

hy_status fom_merge_disagree(struct merger *merger, const struct entry *entry, struct place place)
{
    if (!fom_mim_prevails(entry, place))
        return fail_merging(place, "%s", status_text());
    fom_warn(&merger->warnings, &merger->pool, place, "%s, which prevails", status_text());
    return HY_OK;
}

static hy_status merge_statement(struct merger *merger, struct entry *entry, const struct declaration *declaration,
                                 enum property property)
{
    const struct statement *earlier = entry->stated[property], *statement = declaration->stated[property];
    if (!earlier && !fom_mim_prevails(entry, statement->place)) {
        entry->stated[property] = statement;
        merger->facts++;
    }
    if (!earlier || !strcmp(earlier->text, statement->text) || declaration->is_old_mom || entry->first->is_old_mom)
        return HY_OK;
    status_explain("%s has the %s %.100s here, but %.100s at %s", fom_entry_text(entry).text,
                   fom_property_name(property), statement->text, earlier->text, fom_place_text(earlier->place).text);
    return fom_merge_disagree(merger, entry, statement->place);
}

static hy_status merge_properties(struct merger *merger, struct entry *entry, const struct declaration *declaration)
{
    for (enum property property = 0; property < PROPERTY_COUNT; property++) {
        hy_status status =
            declaration->stated[property] ? merge_statement(merger, entry, declaration, property) : HY_OK;
        if (status)
            return status;
    }
    return declaration->datatype ? fom_merge_datatype(merger, entry, declaration) : HY_OK;
}

static hy_status fail_extra_member(const struct entry *member, struct place place)
{
    struct place definition = member->owner->definition->place;
    return fail_merging(place, "%s is not in the definition of that class at %s; %s", fom_entry_text(member).text,
                        fom_place_text(definition).text,
                        definition.module->is_mim ? "only a MIM of your own can add to the MIM's classes"
                                                  : "a module can add subclasses to a class, but not members");
}

static hy_status check_none_missing(const struct entry *owner, const struct declaration *declaration)
{
    VECTOR_EACH (const struct entry, member, &owner->members)
        if (member->last_listed_by && member->last_listed_by != declaration)
            return fail_merging(declaration->place,
                                "%s, declared at %s, is missing here; repeat all of a class's members or none",
                                fom_entry_text(member).text, fom_place_text(member->first->place).text);
    return HY_OK;
}

static hy_status define_members(struct merger *merger, struct entry *owner, const struct declaration *declaration)
{
    if (declaration->place.module->is_mim || (!owner->definition && declaration->members.first)) {
        owner->definition = declaration;
        merger->facts++;
    }
    if (!declaration->members.first)
        return HY_OK;
    size_t listed = 0;
    DECLARATIONS_EACH (declared, declaration->members) {
        struct entry *member = find_or_add(merger, owner, declared);
        if (!member->last_listed_by && owner->definition != declaration)
            return fail_extra_member(member, declared->place);
        owner->defined_count += !member->last_listed_by;
        listed += member->last_listed_by != declaration;
        member->last_listed_by = declaration;
        hy_status status = merge_properties(merger, member, declared);
        if (status)
            return status;
    }
    bool is_complete = listed == owner->defined_count || owner->definition->place.module->is_mim;
    return is_complete ? HY_OK : check_none_missing(owner, declaration);
}

static bool adds_members(const struct declaration *declaration)
{
    const struct fom_module *module = declaration->place.module;
    if (module->is_mim)
        return false;
    return module->format == FORMAT_2025 || declaration->is_old_mom ||
           (module_is_old(module) && declaration->level == 1);
}

static hy_status merge_members(struct merger *merger, struct entry *owner, const struct declaration *declaration)
{
    if (!adds_members(declaration))
        return define_members(merger, owner, declaration);
    DECLARATIONS_EACH (declared, declaration->members) {
        hy_status status = merge_properties(merger, find_or_add(merger, owner, declared), declared);
        if (status)
            return status;
    }
    return HY_OK;
}

static hy_status merge_list(struct merger *merger, struct entry *parent, struct declaration_list list)
{
    DECLARATIONS_EACH (declaration, list) {
        struct entry *entry = find_or_add(merger, parent, declaration);
        hy_status status = merge_properties(merger, entry, declaration);
        if (!status && kind_is_class(declaration->kind))
            status = merge_members(merger, entry, declaration);
        if (!status)
            status = merge_list(merger, entry, declaration->subclasses);
        if (status)
            return status;
    }
    return HY_OK;
}

hy_status fom_merge(struct merger *merger, const struct fom_module *module)
{
    VECTOR_EACH (char, warning, &module->warnings)
        vector_push(&merger->warnings, warning);
    return merge_list(merger, NULL, module->declarations);
}

/* `inherited` maps the names of the ancestors' members to their entries. */
static hy_status check_inheritance(const struct entry *owner, struct map *inherited)
{
    VECTOR_EACH (const struct entry, member, &owner->members) {
        const struct entry *hidden = map_get_text(inherited, member->first->name);
        if (hidden)
            return fail_merging(member->first->place, "%s is already inherited from %.250s, which declares it at %s",
                                fom_entry_text(member).text, hidden->owner->first->full_name,
                                fom_place_text(hidden->first->place).text);
    }
    if (!owner->subclasses.count)
        return HY_OK;
    VECTOR_EACH (struct entry, member, &owner->members)
        map_put_text(inherited, member->first->name, member);
    VECTOR_EACH (const struct entry, subclass, &owner->subclasses) {
        hy_status status = check_inheritance(subclass, inherited);
        if (status)
            return status;
    }
    VECTOR_EACH (const struct entry, member, &owner->members)
        map_take_text(inherited, member->first->name);
    return HY_OK;
}

hy_status fom_merge_finish(struct merger *merger)
{
    struct map inherited = {0};
    hy_status status = check_inheritance(merger->entries[KIND_OBJECT_CLASS].items[0], &inherited);
    if (!status)
        status = check_inheritance(merger->entries[KIND_INTERACTION_CLASS].items[0], &inherited);
    map_free(&inherited, NULL);
    return status;
}

static void entry_release(void *entry)
{
    vector_free(&((struct entry *)entry)->members, NULL);
    vector_free(&((struct entry *)entry)->subclasses, NULL);
    buffer_free(&((struct entry *)entry)->parts);
}

void fom_merger_free(struct merger *merger)
{
    for (enum fom_kind kind = 0; kind < KIND_COUNT; kind++)
        vector_free(&merger->entries[kind], entry_release);
    map_free(&merger->by_name, NULL);
    map_free(&merger->parts, NULL);
    vector_free(&merger->warnings, NULL);
    buffer_free(&merger->key);
    pool_free(&merger->pool);
}
