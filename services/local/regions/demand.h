/* Whether a subscription reaches something that lies somewhere: the one rule behind routing, discovery and advice. */
#pragma once

#include "services/local/declarations/interests.h"
#include "services/local/objects/instances.h"

/* Where a message or an attribute lies. */
struct whereabouts {
    bool is_default;       /* in the default region */
    bool meets_default;    /* somewhere that the default region overlaps */
    struct box_list boxes; /* as far as they could overlap a subscription zone that we know of */
};

#define EVERYWHERE ((struct whereabouts){true, true})

struct whereabouts whereabouts_of_message(const struct envelope *envelope);
/* As its owner has associated it. The boxes last until the service's pool is emptied, or a zone moves. */
struct whereabouts whereabouts_of_attribute(struct node *node, const struct instance *instance, hy_attribute attribute);

/* What follows from all of one federate's subscriptions that overlap. A rate is the highest, or 0 for the full one. */
struct demand {
    bool is_subscribed, is_active;
    uint64_t rate, active_rate;
};

/* For an attribute of the interest's class or, with 0, for its interaction class. */
struct demand demand_of(struct node *node, const struct interest *interest, hy_attribute attribute,
                        struct whereabouts where);
/* The active demand of all federates but the owner, at the instance's class and above. */
struct demand demand_for_owner(struct node *node, const struct instance *instance, hy_federate owner,
                               hy_attribute attribute);

/* Whether another federate owns the attribute, where the federate of this interest subscribes to it. */
bool demand_has_in_scope(struct node *node, const struct interest *interest, const struct instance *instance,
                         hy_attribute attribute);

/* The values of an update that a federate subscribes to at this class. */
struct value_list demand_values(struct federate *federate, hy_object_class class, const struct peer_update *update);
/* Whether a federate subscribes to an interaction at this class. */
bool demand_takes(struct federate *federate, hy_interaction_class class, const struct peer_interaction *interaction);

/* The same for everyone at the end of a route, whatever class they have it as. */
struct value_list demand_values_at(const struct route *route, hy_object_class class, const struct peer_update *update);
bool demand_takes_at(const struct route *route, const struct peer_interaction *interaction);
