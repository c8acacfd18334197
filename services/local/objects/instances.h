/* Every object instance of the federation, as a node knows it. */
#pragma once

#include "base/map.h"
#include "base/vector.h"
#include "wsdl/messages.h"

struct node;

struct instance {
    struct instance_entry entry;
    struct pool pool;
    struct vector sightings; /* by our federates */
    /* A deleted instance is discovered no more, but stays until each of our federates has been told, which for a
     * time-stamped deletion can be much later. */
    bool deleted;
    bool was_requested; /* one of our federates has been asked to provide its values */
};

struct instances {
    struct map by_handle;
    struct map by_name; /* those that are not deleted */
};

/* Adds the instance, unless it is there already, and has our subscribers discover it. */
hy_status instances_add(struct node *node, const struct instance_entry *entry);
/* Undoes a deletion. */
hy_status instances_restore(struct node *node, const struct instance_entry *entry);
void instances_set_owners(struct node *node, const struct owners_changed *change);
void instances_mark_deleted(struct node *node, struct instance *instance);
/* Frees the instance if it is deleted and nobody here knows it. */
void instances_release(struct node *node, struct instance *instance);

/* The set of attributes that the federate owns. */
struct handle_list instance_owned(const struct instance *instance, hy_federate federate);

void instances_free(struct instances *instances);
