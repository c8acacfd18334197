/* Declarations of one datatype must be the same, except that a 1516-2025 module may add enumerators to an enumeration
 * and alternatives to a variant record, and then need not repeat the rest. It may come before the datatype that it
 * extends, so the entry gathers what all declarations say. */
#include "hla/fom/datatype.h"
#include "hla/fom/merge.h"
#include "hla/fom/statement.h"

static bool is_extensible(const struct fom_datatype *datatype)
{
    return datatype->kind == FOM_ENUMERATED || datatype->kind == FOM_VARIANT_RECORD;
}

static bool is_extension(const struct entry *entry, const struct declaration *declaration)
{
    const struct fom_module *module = declaration->place.module;
    return module->format == FORMAT_2025 && is_extensible(declaration->datatype) && !module->is_mim &&
           !fom_mim_prevails(entry, declaration->place);
}

static void append_to_key(struct merger *merger, const char *text)
{
    buffer_append(&merger->key, text ? text : "", text ? strlen(text) + 1 : 1);
}

/* Returns the first declaration that had the present key. */
static const struct declaration *claim_key(struct merger *merger, const struct declaration *declaration)
{
    const struct declaration *earlier = map_get_bytes(&merger->parts, buffer_bytes(&merger->key));
    if (earlier)
        return earlier;
    map_put_bytes(&merger->parts, buffer_bytes(&merger->key), (void *)declaration);
    return declaration;
}

/* An enumerator with several values makes several parts, so a name is claimed apart from what it stands for. */
static hy_status merge_part(struct merger *merger, struct entry *entry, const struct declaration *declaration,
                            const struct fom_datatype_part *part)
{
    merger->key.size = 0;
    buffer_append(&merger->key, &entry->handle, sizeof entry->handle);
    append_to_key(merger, part->name);
    const struct declaration *namer = claim_key(merger, declaration);
    append_to_key(merger, part->value);
    append_to_key(merger, part->datatype);
    if (claim_key(merger, declaration) != declaration)
        return HY_OK;
    /* Alternatives that carry nothing have no name of their own. */
    if (namer != declaration && !fom_says_nothing(part->name))
        return fail_merging(declaration->place, "%s differs in the %s %.200s from its definition at %s",
                            fom_entry_text(entry).text, fom_datatype_part_name(entry->datatype), part->name,
                            fom_place_text(namer->place).text);
    buffer_append(&entry->parts, part, sizeof *part);
    merger->facts++;
    return HY_OK;
}

static hy_status gather(struct merger *merger, struct entry *entry, const struct declaration *declaration)
{
    if (!entry->datatype)
        entry->datatype = pool_copy(&merger->pool, declaration->datatype, sizeof *entry->datatype);
    struct fom_datatype *whole = entry->datatype, before = *whole;
    const char *aspect = fom_datatype_complete(whole, declaration->datatype);
    if (aspect)
        return fail_merging(declaration->place, "%s differs in its %s from its definition at %s",
                            fom_entry_text(entry).text, aspect,
                            fom_place_text((entry->definition ? entry->definition : entry->first)->place).text);
    if (whole->base != before.base || whole->encoding != before.encoding || whole->discriminant != before.discriminant)
        merger->facts++;
    if (!is_extensible(whole))
        return HY_OK;
    LIST_EACH (struct fom_datatype_part, part, declaration->datatype->parts) {
        hy_status status = merge_part(merger, entry, declaration, part);
        if (status)
            return status;
    }
    whole->parts.items = (const struct fom_datatype_part *)entry->parts.data;
    whole->parts.count = entry->parts.size / sizeof *whole->parts.items;
    return HY_OK;
}

static hy_status check_repetition(struct merger *merger, const struct entry *entry,
                                  const struct declaration *declaration)
{
    struct fom_phrase difference;
    if (fom_mim_prevails(entry, declaration->place) && merger->warnings.count > FOM_MOST_WARNINGS)
        return HY_OK; /* each comparison costs as much as the MIM's datatype is long, and could show nothing now */
    if (!fom_datatypes_differ(entry->definition->datatype, declaration->datatype, &difference))
        return HY_OK;
    status_explain("%s differs in %s from its definition at %s", fom_entry_text(entry).text, difference.text,
                   fom_place_text(entry->definition->place).text);
    return fom_merge_disagree(merger, entry, declaration->place);
}

hy_status fom_merge_datatype(struct merger *merger, struct entry *entry, const struct declaration *declaration)
{
    if (is_extension(entry, declaration))
        return gather(merger, entry, declaration);
    if (entry->definition)
        return check_repetition(merger, entry, declaration);
    hy_status status = gather(merger, entry, declaration);
    entry->definition = declaration;
    merger->facts++;
    return status;
}
