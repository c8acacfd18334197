/* Where the MOM's instances and reports lie: at their federate's handle in the dimension HLAfederate, and a service
 * report at its service group too. Every node works that out alike, so these zones are told to nobody, and the MOM's
 * messages are filtered only where they arrive. */
#pragma once

#include "services/local/node.h"

enum { NO_SERVICE_GROUP = -1 };

/* In whichever of the two dimensions are `available`; with none of them, the default region. */
struct box_list places_of(const struct node *node, struct handle_list available, hy_federate federate,
                          int service_group, struct pool *pool);
/* That of a federate's HLAfederate. */
struct box_list places_of_instance(const struct node *node, hy_federate federate, struct pool *pool);

/* Places the zone of a federate's HLAfederate, and returns the associations of these attributes with it. */
struct association_list places_add(struct node *node, hy_federate federate, struct handle_list attributes);
void places_remove(struct node *node, hy_federate federate);
