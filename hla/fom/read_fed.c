/* The reader for HLA 1.3 .fed files:
 *
 *     (FED (Federation NAME) (FEDversion v1.3)
 *       (spaces (space NAME (dimension NAME)...)...)
 *       (objects (class NAME (attribute NAME TRANSPORTATION ORDER SPACE)... (class ...)...))
 *       (interactions (class NAME TRANSPORTATION ORDER SPACE (parameter NAME)... (class ...)...)))
 *
 * Lists may come in any order, and the words after a name may be missing from the end. What has a space has all of that
 * space's dimensions. A list that the format lacks gets a warning, but one of its own in the wrong place is a fault:
 * that is how a misplaced parenthesis shows, and ignoring it would lose classes. */
#include <ctype.h>

#include "base/map.h"
#include "base/memory.h"
#include "hla/fom/fed.h"
#include "hla/fom/readers.h"
#include "hla/fom/statement.h"

struct reader {
    struct fom_module *module;
    struct pool pool;
    struct map spaces;       /* their declarations, by name in lower case */
    struct map shared_names; /* the names of dimensions that more than one space has */
    size_t spaces_size;      /* of the spaces' dimensions, written out for each use */
};

static hy_status pass_over(struct reader *reader, const struct fed_node *list, const struct fed_node *parent)
{
    static const char *const keywords[] = {
        "FED", "spaces", "space", "dimension", "objects", "interactions", "class", "attribute", "parameter",
    };
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (fom_fed_is(list, keywords[i]))
            return fail_reading(reader->module, list->line,
                                "(%s does not belong in the (%s at line %u; check the parentheses", list->text,
                                parent->text, parent->line);
    fom_warn(&reader->module->warnings, &reader->module->pool, (struct place){reader->module, list->line},
             "(%.100s has no meaning in (%s, and is ignored", list->text, parent->text);
    return HY_OK;
}

static hy_status pass_over_all(struct reader *reader, const struct fed_node *parent)
{
    FED_LISTS_EACH (list, parent) {
        hy_status status = pass_over(reader, list, parent);
        if (status)
            return status;
    }
    return HY_OK;
}

/* The first word, if the list may have any, is its name. */
static hy_status check_words(const struct reader *reader, const struct fed_node *list, size_t most)
{
    const struct fed_node *word = list->words;
    if (most && (!word || !*word->text))
        return fail_reading(reader->module, list->line, "this (%s has no name", list->text);
    for (; word && most; most--)
        word = word->next;
    if (word)
        return fail_reading(reader->module, word->line, "'%.100s' is one word too many for the (%s at line %u",
                            word->text, list->text, list->line);
    return HY_OK;
}

static const char *space_key(struct reader *reader, const char *name)
{
    char *key = pool_text(&reader->pool, name);
    for (char *at = key; *at; at++)
        *at = (char)(isascii(*at) ? tolower(*at) : *at);
    return key;
}

/* A space is written once and counts many times, so without this a small file could fill the memory. */
static hy_status count_space_text(struct reader *reader, const char *text, unsigned line)
{
    reader->spaces_size += strlen(text);
    if (reader->spaces_size <= FOM_LARGEST_MODULE)
        return HY_OK;
    return fail_reading(reader->module, line, "written out for each use, the routing spaces come to more than %d MB",
                        FOM_LARGEST_MODULE >> 20);
}

static hy_status note_dimensions(struct reader *reader, const struct fed_node *space, struct map *space_by_dimension)
{
    FED_LISTS_EACH (dimension, space) {
        if (!fom_fed_is(dimension, "dimension") || !dimension->words || !space->words)
            continue;
        hy_status status = count_space_text(reader, space->words->text, dimension->line);
        if (status)
            return status;
        char *name = (char *)dimension->words->text;
        const char *other = map_get_text(space_by_dimension, name);
        if (other && strcmp(other, space->words->text) != 0)
            map_put_text(&reader->shared_names, name, name);
        map_put_text(space_by_dimension, name, (char *)space->words->text);
    }
    return HY_OK;
}

/* A dimension's name counts only within its space, so two spaces may each have an X. */
static hy_status find_shared_names(struct reader *reader, const struct fed_node *root)
{
    struct map space_by_dimension = {0};
    hy_status status = HY_OK;
    FED_LISTS_EACH (table, root)
        for (const struct fed_node *space = table->lists; space && !status; space = space->next)
            status = note_dimensions(reader, space, &space_by_dimension);
    map_free(&space_by_dimension, NULL);
    return status;
}

static hy_status read_dimension(struct reader *reader, const struct fed_node *list, const char *space,
                                struct buffer *references)
{
    hy_status status = check_words(reader, list, 1);
    if (status)
        return status;
    const char *name = list->words->text;
    if (map_get_text(&reader->shared_names, name))
        name = pool_format(&reader->pool, "%s.%s", space, name);
    fom_declare(reader->module, KIND_DIMENSION, NULL, name, list->line);
    buffer_append(references, &(struct reference){name, list->line}, sizeof(struct reference));
    return pass_over_all(reader, list);
}

static hy_status read_space(struct reader *reader, const struct fed_node *list)
{
    hy_status status = check_words(reader, list, 1);
    if (status)
        return status;
    struct declaration *space = fom_declare(reader->module, KIND_SPACE, NULL, list->words->text, list->line);
    struct buffer references = {0};
    for (const struct fed_node *inner = list->lists; inner && !status; inner = inner->next)
        status = fom_fed_is(inner, "dimension") ? read_dimension(reader, inner, space->name, &references)
                                                : pass_over(reader, inner, list);
    fom_state_dimensions(reader->module, space, PROPERTY_DIMENSIONS, (struct reference *)references.data,
                         references.size / sizeof(struct reference), list->line);
    buffer_free(&references);
    map_put_text(&reader->spaces, space_key(reader, space->name), space);
    return status;
}

static hy_status state_space(struct reader *reader, const struct fed_node *word, struct declaration *declaration)
{
    struct fom_module *module = reader->module;
    const struct declaration *space = map_get_text(&reader->spaces, space_key(reader, word->text));
    if (!space)
        return fail_reading(module, word->line, "%s %.200s uses the routing space %.200s, which this file lacks",
                            fom_kind_name(declaration->kind), declaration->name, word->text);
    struct statement dimensions = *space->stated[PROPERTY_DIMENSIONS];
    dimensions.place.line = word->line;
    declaration->stated[PROPERTY_DIMENSIONS] = pool_copy(&module->pool, &dimensions, sizeof dimensions);
    hy_status status = count_space_text(reader, dimensions.text, word->line);
    return status ? status : fom_state(module, declaration, PROPERTY_SPACE, space->name, word->line);
}

/* Reads the words after the name. */
static hy_status read_routing(struct reader *reader, const struct fed_node *list, struct declaration *declaration)
{
    static const enum property properties[] = {PROPERTY_TRANSPORTATION, PROPERTY_ORDER};
    const struct fed_node *word = list->words->next;
    if (!word)
        return HY_OK;
    for (size_t i = 0; i < COUNT_OF(properties) && word; i++, word = word->next) {
        hy_status status = fom_state(reader->module, declaration, properties[i], word->text, word->line);
        if (status)
            return status;
    }
    if (word)
        return state_space(reader, word, declaration);
    fom_state_dimensions(reader->module, declaration, PROPERTY_DIMENSIONS, NULL, 0, list->line);
    return HY_OK;
}

static size_t most_words(enum fom_kind kind)
{
    return kind == KIND_ATTRIBUTE || kind == KIND_INTERACTION_CLASS ? 4 : 1;
}

static hy_status read_member(struct reader *reader, const struct fed_node *list, enum fom_kind kind,
                             struct declaration *owner)
{
    hy_status status = check_words(reader, list, most_words(kind));
    if (status || (status = pass_over_all(reader, list)))
        return status;
    return read_routing(reader, list, fom_declare(reader->module, kind, owner, list->words->text, list->line));
}

static hy_status read_class(struct reader *reader, const struct fed_node *list, enum fom_kind kind,
                            struct declaration *parent)
{
    struct declaration *declaration;
    hy_status status = check_words(reader, list, most_words(kind));
    if (status ||
        (status = fom_declare_class(reader->module, kind, parent, list->words->text, list->line, &declaration)))
        return status;
    status = read_routing(reader, list, declaration);
    enum fom_kind member = kind == KIND_OBJECT_CLASS ? KIND_ATTRIBUTE : KIND_PARAMETER;
    for (const struct fed_node *inner = list->lists; inner && !status; inner = inner->next) {
        if (fom_fed_is(inner, "class"))
            status = read_class(reader, inner, kind, declaration);
        else if (fom_fed_is(inner, fom_kind_name(member)))
            status = read_member(reader, inner, member, declaration);
        else
            status = pass_over(reader, inner, list);
    }
    return status;
}

static hy_status read_rows(struct reader *reader, const struct fed_node *table, enum fom_kind kind)
{
    hy_status status = check_words(reader, table, 0);
    for (const struct fed_node *row = table->lists; row && !status; row = row->next) {
        if (!fom_fed_is(row, kind == KIND_SPACE ? "space" : "class"))
            status = pass_over(reader, row, table);
        else
            status = kind == KIND_SPACE ? read_space(reader, row) : read_class(reader, row, kind, NULL);
    }
    return status;
}

/* Any but the spaces. */
static hy_status read_table(struct reader *reader, const struct fed_node *table, const struct fed_node *root)
{
    if (fom_fed_is(table, "objects"))
        return read_rows(reader, table, KIND_OBJECT_CLASS);
    if (fom_fed_is(table, "interactions"))
        return read_rows(reader, table, KIND_INTERACTION_CLASS);
    if (fom_fed_is(table, "Federation") || fom_fed_is(table, "FEDversion"))
        return pass_over_all(reader, table);
    return pass_over(reader, table, root);
}

static hy_status read_root(struct reader *reader, const struct fed_node *root)
{
    hy_status status = check_words(reader, root, 0);
    if (!status)
        status = find_shared_names(reader, root);
    for (const struct fed_node *table = root->lists; table && !status; table = table->next)
        if (fom_fed_is(table, "spaces"))
            status = read_rows(reader, table, KIND_SPACE);
    for (const struct fed_node *table = root->lists; table && !status; table = table->next)
        if (!fom_fed_is(table, "spaces"))
            status = read_table(reader, table, root);
    return status;
}

hy_status fom_read_fed(struct fom_module *module, const char *text)
{
    module->format = FORMAT_FED;
    struct reader reader = {module};
    struct fed_node *root;
    hy_status status = fom_fed_parse(module, text, &reader.pool, &root);
    if (!status)
        status = read_root(&reader, root);
    map_free(&reader.spaces, NULL);
    map_free(&reader.shared_names, NULL);
    pool_free(&reader.pool);
    return status;
}
