/* Questions to the model: the part of the merged FOM that the RTI needs at run time, as the DMS hands it out. */
#pragma once

#include "hla/fom.h"
#include "wsdl/messages.h"

/* The lists are made in the pool, and the names point into the FOM. */
struct model model_from_fom(const struct fom *fom, struct pool *pool);

/* Whether `class` is `ancestor` or descends from it. */
bool model_class_is_a(const struct model *model, hy_object_class class, hy_object_class ancestor);
bool model_interaction_is_a(const struct model *model, hy_interaction_class class, hy_interaction_class ancestor);

/* Whether a valid class declares or inherits the member, which may be any number. */
bool model_has_attribute(const struct model *model, hy_object_class class, hy_attribute attribute);
bool model_has_parameter(const struct model *model, hy_interaction_class class, hy_parameter parameter);
/* All the parameters of a class, as a set. */
struct handle_list model_parameters(const struct model *model, hy_interaction_class class, struct pool *pool);

/* These fail with the standard's "not defined" exceptions. */
/* One that the model lacks counts as reliable. */
static inline bool model_is_reliable(const struct model *model, hy_transportation transportation)
{
    return transportation - 1 >= model->transportations.count ||
           model->transportations.items[transportation - 1].reliable;
}

hy_status model_check_class(const struct model *model, hy_object_class class);
hy_status model_check_attributes(const struct model *model, hy_object_class class, struct handle_list attributes);
hy_status model_check_interaction(const struct model *model, hy_interaction_class class);
hy_status model_check_parameter(const struct model *model, hy_interaction_class class, hy_parameter parameter);
hy_status model_check_dimension(const struct model *model, hy_dimension dimension);

/* Fails, naming the first difference, unless every handle of `earlier` means the same in `model`. */
hy_status model_check_extends(const struct model *model, const struct model *earlier);

/* These take valid handles. */
static inline const struct model_class *model_class(const struct model *model, hy_object_class class)
{
    return &model->object_classes.items[class - 1];
}

static inline const struct model_attribute *model_attribute(const struct model *model, hy_attribute attribute)
{
    return &model->attributes.items[attribute - 1];
}

static inline const struct model_dimension *model_dimension(const struct model *model, hy_dimension dimension)
{
    return &model->dimensions.items[dimension - 1];
}

static inline const struct model_interaction *model_interaction(const struct model *model, hy_interaction_class class)
{
    return &model->interaction_classes.items[class - 1];
}
