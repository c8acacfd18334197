/* Which update zones each attribute of an instance has (9.5 to 9.7). Every node knows this of every instance, and only
 * the federate's own node changes it.
 *
 * Associations count only while their federate owns the attribute. So when it loses one, its node ends them and need
 * tell nobody until it claims that attribute again. To tell sooner could overtake the OOMS's notice of the loss, and
 * the old owner would seem to have the default region. */
#pragma once

#include "services/local/regions/atlas.h"

struct federate;
struct peer;
struct sighting;

struct tie {
    hy_instance instance;
    hy_attribute attribute;
    struct zone *zone; /* NULL for another node's region without dimensions */
    LIST_ENTRY(tie) of_zone;
};

struct tie_list {
    const struct tie *items;
    size_t count;
};

/* Those of a federate for one attribute; none if it has the default region. */
struct tie_list associations_of(const struct instance *instance, hy_federate federate, hy_attribute attribute);

/* Replaces all of a federate's. The list is in the order of attributes. */
void associations_set(struct node *node, struct instance *instance, hy_federate federate, uint64_t at_node,
                      struct association_list list);
/* All of a federate's, as peers are told them. */
struct association_list associations_for_peers(const struct instance *instance, hy_federate federate,
                                               struct pool *pool);

/* For a registration: what must come before its REGIONS_STEPS, and the list that it sets after them. */
void associations_prepare(struct federate *federate, struct attribute_regions_list pairs);
struct association_list associations_from(struct federate *federate, struct attribute_regions_list pairs);

/* Before the instance's owners change. */
void associations_follow_owners(struct sighting *sighting, struct holding_list after);
/* A step of a claim, before peers_await_flush: the peers learn which associations have ended, ahead of any gain. */
hy_status associations_before_claim(struct federate *federate);
/* The federate forgets the instance. */
void associations_forget(struct sighting *sighting);
/* The federate has left. It costs a pass over the instances, in a federation that uses regions. */
void associations_forget_federate(struct node *node, hy_federate federate);
void associations_free(struct node *node, struct instance *instance);

void associations_greet(struct peer *peer);
void associations_receive(struct peer *peer, const struct peer_associate *message);

void associations_save(const struct sighting *sighting, struct buffer *image);
void associations_load(struct federate *federate, const struct saved_associations *saved);

/* For a snapshot: those of every federate, as they are. */
void associations_keep(const struct instance *instance, struct pool *pool, struct buffer *out);
void associations_load_kept(struct node *node, struct instance *instance, const struct kept_binding *kept);
