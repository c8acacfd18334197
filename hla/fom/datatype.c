#include "hla/fom/datatype.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static int compare_text(const char *a, const char *b)
{
    return a == b ? 0 : strcmp(a ? a : "", b ? b : "");
}

static bool words_differ(const char *a, const char *b)
{
    return a != b && strcasecmp(a ? a : "", b ? b : "") != 0;
}

static int compare_parts(const void *left, const void *right)
{
    const struct fom_datatype_part *a = left, *b = right;
    int order = strcmp(a->name, b->name);
    if (!order)
        order = compare_text(a->value, b->value);
    return order ? order : compare_text(a->datatype, b->datatype);
}

static const char *differing_aspect(const struct fom_datatype *a, const struct fom_datatype *b)
{
    if (a->kind != b->kind)
        return "kind";
    if (compare_text(a->base, b->base))
        return a->kind == FOM_SIMPLE || a->kind == FOM_ENUMERATED ? "representation" : "datatype";
    if (compare_text(a->bits, b->bits))
        return "size";
    if (words_differ(a->endian, b->endian))
        return "byte order";
    if (words_differ(a->cardinality, b->cardinality))
        return "cardinality";
    if (words_differ(a->encoding, b->encoding))
        return "encoding";
    return compare_text(a->discriminant, b->discriminant) ? "discriminant" : NULL;
}

static const struct fom_datatype_part *parts_in_order(struct pool *pool, const struct fom_datatype *datatype)
{
    struct fom_datatype_part *parts = pool_copy(pool, datatype->parts.items, datatype->parts.count * sizeof *parts);
    if (datatype->kind != FOM_FIXED_RECORD)
        qsort(parts, datatype->parts.count, sizeof *parts, compare_parts);
    return parts;
}

/* The name of the first part that only one of them has, or NULL. */
static const char *differing_part(const struct fom_datatype *a, const struct fom_datatype *b)
{
    struct pool pool = {0};
    const struct fom_datatype_part *left = parts_in_order(&pool, a), *right = parts_in_order(&pool, b);
    const char *name = NULL;
    for (size_t i = 0; !name && (i < a->parts.count || i < b->parts.count); i++) {
        int order = i == a->parts.count ? 1 : i == b->parts.count ? -1 : compare_parts(&left[i], &right[i]);
        if (order)
            name = (order < 0 ? left : right)[i].name;
    }
    pool_free(&pool);
    return name;
}

const char *fom_datatype_part_name(const struct fom_datatype *datatype)
{
    return datatype->kind == FOM_ENUMERATED     ? "enumerator"
           : datatype->kind == FOM_FIXED_RECORD ? "field"
                                                : "alternative";
}

/* Only these can be left out of a declaration that extends another. */
static struct fom_datatype filled_in(struct fom_datatype datatype, const struct fom_datatype *other)
{
    datatype.base = datatype.base ? datatype.base : other->base;
    datatype.encoding = datatype.encoding ? datatype.encoding : other->encoding;
    datatype.discriminant = datatype.discriminant ? datatype.discriminant : other->discriminant;
    return datatype;
}

const char *fom_datatype_complete(struct fom_datatype *whole, const struct fom_datatype *other)
{
    struct fom_datatype ours = filled_in(*whole, other), theirs = filled_in(*other, whole);
    const char *aspect = differing_aspect(&ours, &theirs);
    if (!aspect)
        *whole = ours;
    return aspect;
}

bool fom_datatypes_differ(const struct fom_datatype *a, const struct fom_datatype *b, struct fom_phrase *difference)
{
    const char *aspect = differing_aspect(a, b);
    if (aspect) {
        snprintf(difference->text, sizeof difference->text, "its %s", aspect);
        return true;
    }
    const char *part = differing_part(a, b);
    if (!part)
        return false;
    snprintf(difference->text, sizeof difference->text, "the %s %.200s", fom_datatype_part_name(a), part);
    return true;
}
