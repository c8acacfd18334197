/* A box is where a region lies: a half-open range in each of some dimensions, in the order of their handles. */
#pragma once

#include "wsdl/messages.h"

/* Two boxes overlap if they have a dimension in common, and their ranges overlap in each that they have in common. */
bool boxes_overlap(struct range_list a, struct range_list b);
bool boxes_are_equal(struct range_list a, struct range_list b);

/* NULL if the box lacks the dimension. */
const struct range *box_range(struct range_list box, hy_dimension dimension);

/* For a box from another service: whether it is in order, has no empty range, and has only dimensions up to this one.
 */
bool box_is_sound(struct range_list box, hy_dimension last);
bool boxes_have_same_dimensions(struct range_list a, struct range_list b);
