/* A node's copy of what every federate publishes and subscribes to, kept by the DMS's notices, and the routes that
 * follow from it. */
#pragma once

#include "base/buffer.h"
#include "base/map.h"
#include "base/vector.h"
#include "wsdl/messages.h"

struct federate;
struct node;
struct peer;

struct interests {
    struct map object_classes, interaction_classes; /* handle: struct class_interests */
    uint64_t version;                               /* routes made under an earlier one are stale */
};

/* One federate's interest in one class. Here the fact's "subscribed" and "active" take in its regions too. */
struct interest {
    union {
        struct object_interest object;
        struct interaction_interest interaction;
    };
    /* Its subscriptions with the default region, and with others. An interaction class counts as the attribute 0. */
    struct handle_list plain, plain_active;
    struct region_use_list regional;
    bool is_reduced; /* some are at a reduced rate */
    struct pool pool;
    bool advised; /* our federate was last told that someone wants what it publishes */
};

/* Where a class's messages go from here: to one of our federates, or to a peer. */
struct route {
    struct federate *federate; /* only for interactions; those who know an instance are listed with it */
    struct peer *peer;
    struct handle_list attributes; /* that anyone at the peer subscribes to */
    struct handle_list plain;      /* those of them that anyone does with the default region */
};

struct route_list {
    const struct route *items;
    size_t count;
};

struct class_interests {
    struct map by_federate;
    struct route_list routes;
    struct pool route_pool;
    uint64_t route_version;
};

void interests_set_object(struct node *node, const struct object_interest *fact);
void interests_set_interaction(struct node *node, const struct interaction_interest *fact);

/* A federate's interest in exactly this class; an empty one if it has none. */
const struct interest *interests_find(const struct map *classes, hy_federate federate, hy_handle class);
const struct object_interest *interests_in_object(const struct node *node, hy_federate federate, hy_object_class class);
const struct interaction_interest *interests_in_interaction(const struct node *node, hy_federate federate,
                                                            hy_interaction_class class);

/* The nearest class, from this one up, that the federate subscribes to; 0 if there is none. */
hy_object_class interests_subscribed_class(const struct node *node, hy_federate federate, hy_object_class class);
hy_interaction_class interests_subscribed_interaction(const struct node *node, hy_federate federate,
                                                      hy_interaction_class class);

/* Worked out when first needed after a change, and valid until the next. */
struct route_list interests_object_routes(struct node *node, hy_object_class class);
struct route_list interests_interaction_routes(struct node *node, hy_interaction_class class);
void interests_forget_routes(struct interests *interests);

/* The interests in exactly this class, by federate; there may be none. */
const struct map *interests_of_class(const struct map *classes, hy_handle class);

/* For a snapshot: the classes in their order, and then the facts. Loading them tells nobody. */
void interests_keep(const struct interests *interests, struct pool *pool, struct buffer *out);
void interests_load(struct interests *interests, struct message kept);

void interests_free(struct interests *interests);
