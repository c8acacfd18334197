/* Finds things in the model by the names that HLA 1.3 federates use, as halyard.h describes for hy_match_name. */
#pragma once

#include "hla/model.h"

/* Costs a pass over the things of that kind. The pool is for scratch. */
hy_status loose_names_match(const struct model *model, hy_name_kind kind, hy_handle scope, const char *name,
                            struct pool *pool, hy_handle *result);
