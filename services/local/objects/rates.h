/* Update-rate reduction. A rate is the handle of one of the model's, or 0 for the full rate. */
#pragma once

#include "services/local/node.h"
#include "services/local/objects/sightings.h"

/* NULL, empty and "HLAdefault" name the full rate, and so does a rate that the FOM gives no figure. */
hy_status rates_find(const struct model *model, const char *name, uint64_t *result);

/* The full rate is infinite. */
double rates_hertz(const struct model *model, uint64_t rate);

/* Leaves out the values of a best-effort reflection that come too soon after their last. Returns whether any remain. */
bool rates_reduce(struct sighting *sighting, const struct envelope *envelope,
                  struct reflect_attribute_values *reflection);
