/* Ways to write down modules and to look into a model, for the FOM tests. */
#pragma once

#include "tests/unit/expect.h"

#include <iconv.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "hla/fom.h"

/* What the standard MIM has. */
enum { MIM_OBJECTS = 4, MIM_ATTRIBUTES = 45, MIM_INTERACTIONS = 85, MIM_PARAMETERS = 101, MIM_DATATYPES = 53 };

#define TAG(tag, content) "<" #tag ">" content "</" #tag ">"
#define NAMED(tag, name, content) "<" #tag "><name>" name "</name>" content "</" #tag ">"
#define MODEL(content) TAG(objectModel, content)
#define CLASS(name, content) NAMED(objectClass, name, content)
#define ATTRIBUTE(name, content) NAMED(attribute, name, content)
#define INTERACTION(name, content) NAMED(interactionClass, name, content)
#define OBJECTS(content) MODEL(TAG(objects, content))
#define INTERACTIONS(content) MODEL(TAG(interactions, content))
#define DATATYPES(table, content) MODEL(TAG(dataTypes, TAG(table, content)))

/* Holds the samples until the program ends. */
static struct pool samples;

static inline struct fom_source source_of(const char *name, const char *text)
{
    return (struct fom_source){name, {text, strlen(text)}};
}

static inline const char *fixture_text(const char *name)
{
    enum { LARGEST = 16 * 1024 };
    FILE *file = fopen(pool_format(&samples, "tests/data/fom/%s", name), "rb");
    expect(file, "cannot open %s", name);
    char *text = pool_new(&samples, LARGEST);
    assert_in_range(fread(text, 1, LARGEST, file), 1, LARGEST - 1);
    fclose(file);
    return text;
}

static inline struct fom_source fixture(const char *name)
{
    return source_of(name, fixture_text(name));
}

static inline struct fom *model_of(struct fom_source source)
{
    struct fom *fom;
    assert_ok(fom_create(NULL, &source, 1, &fom));
    return fom;
}

static inline const char *replaced(const char *text, const char *old, const char *new)
{
    assert_contains(text, old);
    struct buffer result = {0};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old)) {
        buffer_append(&result, text, (size_t)(at - text));
        buffer_append(&result, new, strlen(new));
    }
    buffer_append(&result, text, strlen(text) + 1);
    const char *copy = pool_copy(&samples, result.data, result.size);
    buffer_free(&result);
    return copy;
}

static inline const char *repeated(const char *text, size_t times)
{
    char *result = pool_new(&samples, strlen(text) * times + 1), *end = result;
    while (times--)
        end = stpcpy(end, text);
    return result;
}

static inline struct fom_source saved_as(const char *charset, const char *text)
{
    size_t left = strlen(text), room = 4 * left;
    char *in = (char *)text, *start = pool_new(&samples, room), *out = start;
    iconv_t converter = iconv_open(charset, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    return (struct fom_source){"a.xml", {start, (size_t)(out - start)}};
}

static inline void assert_source_refused(struct fom_source source, const char *explanation)
{
    struct fom *fom = NULL;
    assert_fails(fom_create(NULL, &source, 1, &fom), HY_ERROR_READING_FDD, explanation);
    assert_null(fom);
}

/* The last item of a model's array that has this name. */
#define FIND(array, wanted)                                           \
    ({                                                                \
        size_t at = (array).count;                                    \
        while (at && strcmp((array).items[at - 1].name, wanted) != 0) \
            at--;                                                     \
        expect(at, "nothing is called %s", wanted);                   \
        &(array).items[at - 1];                                       \
    })
#define HANDLE(array, wanted) ((hy_handle)(FIND(array, wanted) - (array).items) + 1)

static inline void describe_dimensions(FILE *out, struct handle_list dimensions)
{
    LIST_EACH (hy_handle, dimension, dimensions)
        fprintf(out, " %" PRIu64, *dimension);
    fputc('\n', out);
}

/* All that has a handle, in the order of the handles. */
static inline const char *description(const struct fom *fom)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    LIST_EACH (struct fom_object_class, item, fom->object_classes)
        fprintf(out, "%s %" PRIu64 "\n", item->name, item->parent);
    LIST_EACH (struct fom_attribute, item, fom->attributes) {
        fprintf(out, "%s %" PRIu64 " %d %" PRIu64, item->name, item->declared_by, item->order, item->transportation);
        describe_dimensions(out, item->dimensions);
    }
    LIST_EACH (struct fom_interaction_class, item, fom->interaction_classes) {
        fprintf(out, "%s %" PRIu64 " %d %" PRIu64, item->name, item->parent, item->order, item->transportation);
        describe_dimensions(out, item->dimensions);
    }
    LIST_EACH (struct fom_parameter, item, fom->parameters)
        fprintf(out, "%s %" PRIu64 "\n", item->name, item->declared_by);
    LIST_EACH (struct fom_dimension, item, fom->dimensions)
        fprintf(out, "%s %" PRIu64 "\n", item->name, item->upper_bound);
    LIST_EACH (struct fom_transportation, item, fom->transportations)
        fprintf(out, "%s %d\n", item->name, item->reliable);
    fclose(out);
    const char *copy = pool_text(&samples, text);
    free(text);
    return copy;
}
