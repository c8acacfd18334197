/* Every object instance of the federation, as a node knows it. */
#pragma once

#include "base/map.h"
#include "base/vector.h"
#include "wsdl/messages.h"

struct node;

struct instance {
    struct instance_entry entry;
    struct pool pool;
    struct binding *bindings; /* its associations with regions, or NULL */
    struct vector sightings;  /* by our federates */
    struct map forgotten_by;  /* those of them, by handle, that have deleted it locally and not discovered it again */
    /* A deleted instance is discovered no more, but stays until each of our federates has been told, which for a
     * time-stamped deletion can be much later. */
    bool deleted;
    bool was_mentioned; /* in a callback that a later call may have to take back */
    bool is_spread;     /* all nodes and the OOMS are known to have it */
};

struct instances {
    struct map by_handle;
    struct map by_name; /* those that are not deleted */
};

/* Adds the instance, unless it is there already, and has our subscribers discover it. */
hy_status instances_add(struct node *node, const struct instance_entry *entry);
/* The same with the registrar's associations. */
hy_status instances_add_registered(struct node *node, const struct peer_register *registration, uint64_t at_node);
/* Adds a new instance, which nobody discovers yet. */
struct instance *instances_insert(struct node *node, const struct instance_entry *entry);
/* For a restored federate that has yet to be told of the deletion. */
struct instance *instances_add_deleted(struct node *node, const struct instance_entry *entry);
/* Undoes a deletion. */
hy_status instances_restore(struct node *node, const struct instance_entry *entry);
void instances_set_owners(struct node *node, const struct owners_changed *change);
void instances_mark_deleted(struct node *node, struct instance *instance);
/* Frees the instance if it is deleted and nobody here knows it. */
void instances_release(struct node *node, struct instance *instance);

/* The set of attributes that the federate owns. */
struct handle_list holdings_of(struct holding_list holdings, hy_federate federate);
static inline struct handle_list instance_owned(const struct instance *instance, hy_federate federate)
{
    return holdings_of(instance->entry.holdings, federate);
}

/* NULL if the attribute is unowned. */
const struct holding *instance_holder(const struct instance *instance, hy_attribute attribute);

void instances_free(struct node *node);
