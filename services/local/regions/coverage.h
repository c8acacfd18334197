/* What a request for values (9.13) asks of this node's update zones. It is worked out with one search for each of the
 * request's boxes, and not by comparing each with every instance. */
#pragma once

#include "services/local/node.h"

struct coverage {
    bool is_total;                 /* the request has no regions */
    struct handle_list of_default; /* the attributes that it wants from the default region */
    struct map of_zones;           /* the same for each zone, by its number */
};

/* The sets are in the service's pool. */
struct coverage coverage_of(struct node *node, struct requested_regions_list places);
/* Whether an attribute that the request names lies where it is wanted. */
bool coverage_takes_in(const struct coverage *coverage, const struct instance *instance, hy_federate owner,
                       hy_attribute attribute);
void coverage_free(struct coverage *coverage);

/* The same for what has no zone, and lies in these boxes or, with none, in the default region. */
bool places_take_in(struct requested_regions_list places, hy_attribute attribute, struct box_list where);
