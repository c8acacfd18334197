/* The merged federation object model, and the one way to make it from modules.
 *
 * Each kind of thing is an array, and a thing's handle is its index plus one. Merging only appends, so handles survive
 * later modules. Attribute and parameter handles are unique in the whole model, so an inherited member has the same
 * handle in every subclass, and a class can gain members without renumbering. A parent precedes its children. */
#pragma once

#include "base/handles.h"
#include "halyard.h"

struct fom_object_class {
    const char *name;       /* full and dotted, from HLAobjectRoot */
    hy_object_class parent; /* 0 for the root, whose handle is 1 */
};

struct fom_attribute {
    const char *name;
    hy_object_class declared_by;
    hy_order order;
    hy_transportation transportation;
    struct handle_list dimensions; /* a set */
};

struct fom_interaction_class {
    const char *name;
    hy_interaction_class parent;
    hy_order order;
    hy_transportation transportation;
    struct handle_list dimensions; /* a set */
};

struct fom_parameter {
    const char *name;
    hy_interaction_class declared_by;
};

struct fom_dimension {
    const char *name;
    uint64_t upper_bound;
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

/* Whatever the MIM, these handles are fixed. */
enum { FOM_PRIVILEGE_TO_DELETE = 1, FOM_RELIABLE = 1, FOM_BEST_EFFORT = 2 };

struct fom {
    FOM_ARRAY(struct fom_object_class) object_classes;
    FOM_ARRAY(struct fom_attribute) attributes;
    FOM_ARRAY(struct fom_interaction_class) interaction_classes;
    FOM_ARRAY(struct fom_parameter) parameters;
    FOM_ARRAY(struct fom_dimension) dimensions;
    FOM_ARRAY(struct fom_transportation) transportations;
    FOM_ARRAY(struct fom_update_rate) update_rates;
    struct fom_switches switches;
};

/* A module as it came from its file. The name is for messages. */
struct fom_source {
    const char *name;
    hy_bytes content;
};

/* Makes a model from a MIM (NULL for the standard one) and modules in any order. The result does not refer to the
 * sources. Fails with ErrorReadingMIM, ErrorReadingFDD or InconsistentFDD, explained by file and line. */
hy_status fom_create(const struct fom_source *mim, const struct fom_source *modules, size_t count, struct fom **result);

/* Makes a new model from `base` and more modules. `base` is untouched, and may be freed first. */
hy_status fom_extend(const struct fom *base, const struct fom_source *modules, size_t count, struct fom **result);

void fom_free(struct fom *fom);
