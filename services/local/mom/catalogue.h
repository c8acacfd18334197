/* Finds the MOM in the model. That is by name, since a federation may bring a MIM of its own; whatever such a MIM lacks
 * has the handle 0, and is never sent. */
#pragma once

#include "services/local/node.h"

/* The handle of HLAfederation. A federate's HLAfederate has this plus its own handle, far above what the OOMS grants.
 */
#define MOM_FEDERATION_INSTANCE HY_FIRST_RTI_INSTANCE

void catalogue_make(struct node *node);

/* An interaction's name is what follows "HLAinteractionRoot.HLAmanager.". The second takes a subclass of HLAmanager. */
hy_interaction_class catalogue_interaction(const struct node *node, const char *name);
const char *catalogue_interaction_name(const struct node *node, hy_interaction_class class);

hy_attribute catalogue_attribute(const struct node *node, hy_object_class class, const char *name);
hy_parameter catalogue_parameter(const struct node *node, hy_interaction_class class, const char *name);
