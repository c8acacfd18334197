/* HLA 1.3's routing spaces: those that the model declares, and one for each other set of dimensions that an attribute
 * or an interaction class has. Every handle fits into 31 bits, and keeps its meaning when the model grows. */
#pragma once

#include "hla/model.h"

/* Fails with InvalidDimensionHandle. */
hy_status spaces_check(const struct model *model, hy_space space);

/* These take valid handles. What has no dimensions has the space 0. Each may cost a pass over the model. */
hy_space spaces_of_attribute(const struct model *model, hy_attribute attribute);
hy_space spaces_of_interaction(const struct model *model, hy_interaction_class class);

struct handle_list spaces_dimensions(const struct model *model, hy_space space);
const char *spaces_name(const struct model *model, hy_space space, struct pool *pool);

/* Steps through all handles, from 0 until it returns 0. One set of dimensions may come under several: the first is the
 * one that the functions above give. */
hy_space spaces_next(const struct model *model, hy_space space);
