#pragma once

#include "hla/fom/module.h"

/* Whether two datatypes encode values differently, and if so in what, as "its encoding" or "the field X". Units do not
 * count, nor does the order of enumerators or alternatives. */
bool fom_datatypes_differ(const struct fom_datatype *a, const struct fom_datatype *b, struct fom_phrase *difference);

/* Fills in what `whole` leaves out from `other`, apart from the parts. If they contradict each other, it changes
 * nothing, and returns in what, as "encoding"; otherwise NULL. */
const char *fom_datatype_complete(struct fom_datatype *whole, const struct fom_datatype *other);

/* "enumerator", "field" or "alternative". */
const char *fom_datatype_part_name(const struct fom_datatype *datatype);
