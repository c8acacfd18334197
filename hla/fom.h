/* The merged federation object model, and the one way to make it from modules.
 *
 * Each kind of thing is an array, and a thing's handle is its index plus one. Merging only appends, so handles survive
 * later modules. Attribute and parameter handles are unique in the whole model, so an inherited member has the same
 * handle in every subclass, and a class can gain members without renumbering. A parent precedes its children. */
#pragma once

#include "base/buffer.h"
#include "base/handles.h"
#include "halyard.h"

struct fom_object_class {
    const char *name;       /* full and dotted, from HLAobjectRoot */
    hy_object_class parent; /* 0 for the root, whose handle is 1 */
    /* A set, with those that it inherits. Only 1516-2025 gives any; they are also in the attributes that it declares.
     */
    struct handle_list dimensions;
};

struct fom_attribute {
    const char *name;
    hy_object_class declared_by;
    hy_order order;
    hy_transportation transportation;
    struct handle_list dimensions; /* a set */
    const char *datatype;          /* its name, or NULL; the model need not define it */
    hy_handle space;               /* its routing space, or 0 */
};

struct fom_interaction_class {
    const char *name;
    hy_interaction_class parent;
    hy_order order;
    hy_transportation transportation;
    struct handle_list dimensions; /* a set */
    hy_handle space;               /* its routing space, or 0 */
};

struct fom_parameter {
    const char *name;
    hy_interaction_class declared_by;
    const char *datatype;
};

struct fom_range {
    uint64_t lower, upper;
};

struct fom_dimension {
    const char *name;
    uint64_t upper_bound;
    struct fom_range default_range; /* for a region that lacks the dimension; all 0 if it is then left out */
};

/* An HLA 1.3 routing space. A dimension has the name that the space gives it, or SPACE.NAME if another space of the
 * same file gives that name too. */
struct fom_space {
    const char *name;
    struct handle_list dimensions; /* a set */
};

struct fom_transportation {
    const char *name;
    bool reliable;
};

struct fom_update_rate {
    const char *name;
    double hertz;
};

struct fom_switches {
    bool auto_provide, convey_region_designator_sets, convey_producing_federate, attribute_scope_advisory,
        attribute_relevance_advisory, object_class_relevance_advisory, interaction_relevance_advisory,
        service_reporting, exception_reporting, delay_subscription_evaluation;
    hy_resign_action automatic_resign_action;
};

#define FOM_ARRAY(type)                                       \
    struct {                                                  \
        type *items; /* NOLINT(bugprone-macro-parentheses) */ \
        size_t count;                                         \
    }

enum fom_datatype_kind { FOM_BASIC, FOM_SIMPLE, FOM_ENUMERATED, FOM_ARRAY_DATA, FOM_FIXED_RECORD, FOM_VARIANT_RECORD };

/* An enumerator, a field or an alternative. */
struct fom_datatype_part {
    const char *name;
    const char *datatype; /* of a field or an alternative */
    const char *value;    /* of an enumerator; for an alternative, the enumerators that choose it */
};

/* The RTI needs none of this, so it stays as its module words it. What is absent or "NA" is NULL. A basic
 * representation may have the same name as a datatype of another kind. */
struct fom_datatype {
    const char *name;
    enum fom_datatype_kind kind;
    const char *base;         /* the representation, an array's element, or a discriminant's datatype */
    const char *bits;         /* basic */
    const char *endian;       /* basic */
    const char *units;        /* simple */
    const char *cardinality;  /* array */
    const char *encoding;     /* array and records */
    const char *discriminant; /* variant record */
    FOM_ARRAY(const struct fom_datatype_part) parts;
};

enum { FOM_LARGEST_MODULE = 64 * 1024 * 1024, FOM_DEEPEST_CLASS = 256, FOM_MOST_MODULES = 1024 };

/* Whatever the MIM, these handles are fixed. */
enum { FOM_OBJECT_ROOT = 1, FOM_PRIVILEGE_TO_DELETE = 1, FOM_RELIABLE = 1, FOM_BEST_EFFORT = 2 };

struct fom {
    FOM_ARRAY(struct fom_object_class) object_classes;
    FOM_ARRAY(struct fom_attribute) attributes;
    FOM_ARRAY(struct fom_interaction_class) interaction_classes;
    FOM_ARRAY(struct fom_parameter) parameters;
    FOM_ARRAY(struct fom_dimension) dimensions;
    FOM_ARRAY(struct fom_transportation) transportations;
    FOM_ARRAY(struct fom_update_rate) update_rates;
    struct fom_switches switches;
    FOM_ARRAY(struct fom_datatype) datatypes;
    FOM_ARRAY(const char *) warnings; /* "FILE:LINE: warning: text", for faults that stop no federation */
    FOM_ARRAY(struct fom_space) spaces;
};

/* A module as it came from its file. The name is for messages. */
struct fom_source {
    const char *name;
    hy_bytes content;
    unsigned depth; /* the limit on nested elements or lists, with the root at 1; 0 leaves only FOM_DEEPEST_CLASS */
};

/* Makes a model from a MIM (NULL for the standard one) and modules in any order. The result does not refer to the
 * sources. Fails with ErrorReadingMIM, ErrorReadingFDD or InconsistentFDD, explained by file and line. */
hy_status fom_create(const struct fom_source *mim, const struct fom_source *modules, size_t count, struct fom **result);

/* Makes a new model from `base` and more modules. `base` is untouched, and may be freed first. */
hy_status fom_extend(const struct fom *base, const struct fom_source *modules, size_t count, struct fom **result);

/* Both refuse more than FOM_MOST_MODULES at once, as this does. */
hy_status fom_check_module_count(size_t count);

/* Takes NULL too. */
void fom_free(struct fom *fom);

/* The source that is a MIM, holding the management classes and no others, or NULL. Of several, the fullest. This reads
 * every source. */
const struct fom_source *fom_find_mim(const struct fom_source *sources, size_t count);

/* Appends the model as one IEEE 1516-2010 document. */
void fom_write(const struct fom *fom, struct buffer *text);
/* Fills an empty buffer with the source as UTF-8, whatever its encoding. An XML declaration becomes blanks. */
hy_status fom_source_text(const struct fom_source *source, struct buffer *text);
