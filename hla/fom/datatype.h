#pragma once

#include "hla/fom/module.h"

/* Whether two datatypes encode values differently, and if so in what, as "its encoding" or "the field X". Units do not
 * count, nor does the order of enumerators or alternatives. */
bool fom_datatypes_differ(const struct fom_datatype *a, const struct fom_datatype *b, struct fom_phrase *difference);
