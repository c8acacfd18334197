/* The Object and Ownership Management Service: instances (instances.c), their owners (ownership.c), and names
 * (names.c). */
#pragma once

#include "services/common/feed.h"

/* Each takes away what a federate held or, with no federate, what all those of the node held. */
void names_release(struct resource *resource, uint64_t node, hy_federate federate);
void ownership_release(struct resource *resource, uint64_t node, hy_federate federate);

/* For an instance that is being deleted. */
void ownership_end_claims(struct resource *resource, hy_instance instance);
/* Deletes the instances that the node's federates had the privilege to delete. */
void instances_lose(struct resource *resource, uint64_t node);
