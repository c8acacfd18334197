/* A module in no particular format: a tree of declarations, each with statements about its properties, and each with
 * its place in the file. A reader builds one through the functions here, which check names and values the same way
 * for every format. Once read, a module never changes, so models share it.
 *
 * The functions that can fail do so with ErrorReadingFDD, and copy the text that they keep. */
#pragma once

#include <stdatomic.h>

#include "base/pool.h"
#include "base/status.h"
#include "base/vector.h"
#include "hla/fom.h"

/* Of a parsed file; more than a model of the largest size has. */
enum { FOM_MOST_NODES = FOM_LARGEST_MODULE / 16 };
/* Leaves room for the elements or lists around and inside the classes. */
enum { FOM_DEEPEST_NODE = FOM_DEEPEST_CLASS + 16 };

enum fom_format { FORMAT_2010, FORMAT_2025, FORMAT_2000, FORMAT_FED };

enum fom_kind {
    KIND_OBJECT_CLASS,
    KIND_ATTRIBUTE,
    KIND_INTERACTION_CLASS,
    KIND_PARAMETER,
    KIND_DIMENSION,
    KIND_SPACE,
    KIND_TRANSPORTATION,
    KIND_UPDATE_RATE,
    KIND_SWITCH,
    KIND_REPRESENTATION,
    KIND_DATATYPE,
    KIND_COUNT
};

enum property {
    PROPERTY_DATATYPE,
    PROPERTY_ORDER,
    PROPERTY_TRANSPORTATION,
    PROPERTY_DIMENSIONS,
    PROPERTY_CLASS_DIMENSIONS, /* those that a class hands down to its attributes and subclasses */
    PROPERTY_SPACE,
    PROPERTY_UPPER_BOUND,
    PROPERTY_DEFAULT_RANGE,
    PROPERTY_RELIABLE,
    PROPERTY_RATE,
    PROPERTY_ENABLED,
    PROPERTY_RESIGN_ACTION,
    PROPERTY_COUNT
};

struct place {
    const struct fom_module *module;
    unsigned line; /* 0 for the module as a whole */
};

/* A name that some module must declare. */
struct reference {
    const char *name;
    unsigned line;
};

struct statement {
    struct place place;
    const char *text; /* canonical: equal values have equal text */
    union {
        uint64_t number; /* a bound, a truth value, an order or a resign action */
        double rate;
        struct fom_range range;
        FOM_ARRAY(const struct reference) dimensions;
    };
};

struct declaration_list {
    struct declaration *first, *last;
};

struct declaration {
    struct place place;
    enum fom_kind kind;
    unsigned level;  /* of a class; the root is at 1 */
    bool is_old_mom; /* part of the management classes that a file from before modules carries */
    const char *name;
    const char *full_name;                          /* dotted for a class, and otherwise the same as the name */
    const struct statement *stated[PROPERTY_COUNT]; /* NULL where the module is silent */
    const struct fom_datatype *datatype;            /* what a representation or a datatype is */
    struct declaration_list members, subclasses;
    struct declaration *next;
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define DECLARATIONS_EACH(name, list) for (const struct declaration *name = (list).first; name; name = name->next)
// NOLINTEND(bugprone-macro-parentheses)

struct fom_module {
    const char *name;
    enum fom_format format;
    bool is_mim;
    struct declaration *object_root, *interaction_root;
    struct declaration_list declarations; /* the roots, and all that belongs to no class */
    struct vector warnings;
    unsigned depth_limit;
    size_t full_names_size, parts_size;
    atomic_uint users;
    struct pool pool;
};

/* A module that names the two root classes and says nothing else. It has one user. */
struct fom_module *fom_module_new(const char *name);
struct fom_module *fom_module_share(struct fom_module *module);
/* Takes a `struct fom_module *`, and frees it after its last user. */
void fom_module_release(void *module);

/* Fails if an element or a list, as `what` says, may not be at this depth. */
hy_status fom_check_depth(const struct fom_module *module, const char *what, size_t depth, unsigned line);

/* Declares a class under `parent`. With no parent it is the root if it has the root's name, and otherwise under it. */
hy_status fom_declare_class(struct fom_module *module, enum fom_kind kind, struct declaration *parent, const char *name,
                            unsigned line, struct declaration **result);
/* Declares a member of `owner`, or with NULL anything else that is not a class. */
struct declaration *fom_declare(struct fom_module *module, enum fom_kind kind, struct declaration *owner,
                                const char *name, unsigned line);
/* Declares a datatype whose text and parts already live as long as the module. */
void fom_declare_datatype(struct fom_module *module, const struct fom_datatype *datatype, unsigned line);

static inline bool kind_is_class(enum fom_kind kind)
{
    return kind == KIND_OBJECT_CLASS || kind == KIND_INTERACTION_CLASS;
}

/* Whether its format is from before modules, when each file held a whole model and its own MOM. */
static inline bool module_is_old(const struct fom_module *module)
{
    return module->format == FORMAT_2000 || module->format == FORMAT_FED;
}

/* The 1516-2010 name of what the module calls a transportation. */
const char *fom_transportation_name(const struct fom_module *module, const char *name);

/* Words for messages. */
const char *fom_kind_name(enum fom_kind kind);

/* fom_place_text(place).text is FILE:LINE. */
struct fom_phrase {
    char text[400];
};
struct fom_phrase fom_place_text(struct place place);

/* Like `fail`, with FILE:LINE in front. The arguments may include status_text(). */
#define fail_at(status, place, ...) \
    (status_explain(__VA_ARGS__), fail(status, "%s: %s", fom_place_text(place).text, status_text()))
#define fail_reading(module, line, ...) fail_at(HY_ERROR_READING_FDD, ((struct place){module, line}), __VA_ARGS__)

enum { FOM_MOST_WARNINGS = 200 };

/* Adds a line to `warnings`, in `pool`. Past a limit, one last line says that there are more. */
void fom_warn(struct vector *warnings, struct pool *pool, struct place place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
