#include "services/local/declarations/interests.h"

#include "base/memory.h"
#include "services/local/declarations/advisories.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"

const struct map *interests_of_class(const struct map *classes, hy_handle class)
{
    static const struct map none;
    const struct class_interests *found = map_get(classes, class);
    return found ? &found->by_federate : &none;
}

static struct class_interests *class_of(struct map *classes, hy_handle class)
{
    struct class_interests *found = map_get(classes, class);
    if (!found)
        map_put(classes, class, found = memory_new(sizeof *found));
    return found;
}

static void interest_free(void *context)
{
    struct interest *interest = context;
    pool_free(&interest->pool);
    free(interest);
}

/* Returns the interest to fill in, or NULL if it is in nothing. */
static struct interest *replace(struct map *classes, hy_handle class, hy_federate federate, bool publishes,
                                bool subscribes)
{
    struct map *by_federate = &class_of(classes, class)->by_federate;
    struct interest *interest = map_get(by_federate, federate);
    if (!publishes && !subscribes) {
        if (interest)
            interest_free(map_take(by_federate, federate));
        return NULL;
    }
    if (!interest)
        map_put(by_federate, federate, interest = memory_new(sizeof *interest));
    pool_reset(&interest->pool);
    interest->advised &= publishes;
    return interest;
}

static void fill_object(struct interest *interest, const struct object_interest *fact)
{
    struct object_interest *all = &interest->object;
    struct pool *pool = &interest->pool;
    struct message copy;
    message_copy(MESSAGE_OF(object_interest, fact), pool, &copy);
    *all = *(const struct object_interest *)copy.body;
    interest->plain = all->subscribed;
    interest->plain_active = all->active;
    interest->regional = all->regional;
    interest->is_reduced = all->rates.count;
    LIST_EACH (struct region_use, use, all->regional) {
        all->subscribed = handles_union(pool, all->subscribed, ONE_HANDLE(use->attribute));
        if (use->is_active)
            all->active = handles_union(pool, all->active, ONE_HANDLE(use->attribute));
        interest->is_reduced |= use->rate != 0;
    }
}

static void fill_interaction(struct interest *interest, const struct interaction_interest *fact)
{
    static const hy_attribute whole_class = 0;
    struct interaction_interest *all = &interest->interaction;
    struct message copy;
    message_copy(MESSAGE_OF(interaction_interest, fact), &interest->pool, &copy);
    *all = *(const struct interaction_interest *)copy.body;
    interest->plain = (struct handle_list){&whole_class, all->subscribed};
    interest->plain_active = (struct handle_list){&whole_class, all->active};
    interest->regional = all->regional;
    LIST_EACH (struct region_use, use, all->regional) {
        all->subscribed = true;
        all->active |= use->is_active;
    }
}

void interests_set_object(struct node *node, const struct object_interest *fact)
{
    struct interest *interest = replace(&node->interests.object_classes, fact->object_class, fact->federate,
                                        fact->published.count, fact->subscribed.count || fact->regional.count);
    if (interest)
        fill_object(interest, fact);
    interests_forget_routes(&node->interests);

    struct federate *federate = map_get(&node->joined, fact->federate);
    if (federate) {
        sightings_discover_all(federate, fact->object_class);
        timekeeper_stir(node);
    }
    advisories_review_objects(node);
    advice_review_class(node, fact);
}

void interests_set_interaction(struct node *node, const struct interaction_interest *fact)
{
    struct interest *interest = replace(&node->interests.interaction_classes, fact->interaction_class, fact->federate,
                                        fact->published, fact->subscribed || fact->regional.count);
    if (interest)
        fill_interaction(interest, fact);
    interests_forget_routes(&node->interests);

    struct federate *federate = map_get(&node->joined, fact->federate);
    if (federate) {
        if (!fact->published)
            free(map_take(&federate->sending, fact->interaction_class));
        send_mirror_interaction(federate, fact->interaction_class);
        timekeeper_stir(node);
    }
    advisories_review_interactions(node);
}

const struct interest *interests_find(const struct map *classes, hy_federate federate, hy_handle class)
{
    static const struct interest none;
    return map_get(interests_of_class(classes, class), federate) ?: &none;
}

const struct object_interest *interests_in_object(const struct node *node, hy_federate federate, hy_object_class class)
{
    return &interests_find(&node->interests.object_classes, federate, class)->object;
}

const struct interaction_interest *interests_in_interaction(const struct node *node, hy_federate federate,
                                                            hy_interaction_class class)
{
    return &interests_find(&node->interests.interaction_classes, federate, class)->interaction;
}

hy_object_class interests_subscribed_class(const struct node *node, hy_federate federate, hy_object_class class)
{
    while (class && !interests_in_object(node, federate, class)->subscribed.count)
        class = model_class(node->model, class)->parent;
    return class;
}

hy_interaction_class interests_subscribed_interaction(const struct node *node, hy_federate federate,
                                                      hy_interaction_class class)
{
    while (class && !interests_in_interaction(node, federate, class)->subscribed)
        class = model_interaction(node->model, class)->parent;
    return class;
}

void interests_forget_routes(struct interests *interests)
{
    interests->version++;
}

/* Collects routes, one for each federate or peer. */
struct route_plan {
    struct pool *pool;
    struct route *routes;
    size_t count;
    struct map by_destination;
};

static struct route_plan plan_begin(const struct node *node, struct class_interests *class)
{
    pool_reset(&class->route_pool);
    size_t most = map_count(&node->peers) + map_count(&node->joined);
    return (struct route_plan){&class->route_pool, pool_new(&class->route_pool, most * sizeof(struct route))};
}

static struct route *plan_route(struct route_plan *plan, struct federate *federate, struct peer *peer)
{
    uint64_t key = federate ? (uintptr_t)federate : (uintptr_t)peer;
    struct route *route = map_get(&plan->by_destination, key);
    if (!route) {
        route = &plan->routes[plan->count++];
        *route = (struct route){federate, peer};
        map_put(&plan->by_destination, key, route);
    }
    return route;
}

/* Where subscriptions are evaluated only at delivery, everything goes everywhere. */
static void plan_everywhere(struct route_plan *plan, const struct node *node, bool with_federates)
{
    if (!node->model->delay_subscription_evaluation)
        return;
    MAP_EACH (struct peer, peer, &node->peers)
        plan_route(plan, NULL, peer);
    MAP_EACH (struct federate, federate, &node->joined)
        if (with_federates)
            plan_route(plan, federate, NULL);
}

static struct route_list plan_end(struct route_plan *plan, const struct node *node, struct class_interests *class)
{
    map_free(&plan->by_destination, NULL);
    class->route_version = node->interests.version;
    return class->routes = (struct route_list){plan->routes, plan->count};
}

struct route_list interests_object_routes(struct node *node, hy_object_class class)
{
    struct class_interests *cache = class_of(&node->interests.object_classes, class);
    if (cache->route_version == node->interests.version)
        return cache->routes;
    struct route_plan plan = plan_begin(node, cache);
    plan_everywhere(&plan, node, false);
    for (; class; class = model_class(node->model, class)->parent) {
        MAP_EACH (struct interest, interest, interests_of_class(&node->interests.object_classes, class)) {
            struct peer *peer = map_get(&node->peers, interest->object.node);
            if (!peer || !interest->object.subscribed.count)
                continue;
            struct route *route = plan_route(&plan, NULL, peer);
            route->attributes = handles_union(plan.pool, route->attributes, interest->object.subscribed);
            route->plain = handles_union(plan.pool, route->plain, interest->plain);
        }
    }
    return plan_end(&plan, node, cache);
}

struct route_list interests_interaction_routes(struct node *node, hy_interaction_class class)
{
    struct class_interests *cache = class_of(&node->interests.interaction_classes, class);
    if (cache->route_version == node->interests.version)
        return cache->routes;
    struct route_plan plan = plan_begin(node, cache);
    plan_everywhere(&plan, node, true);
    for (; class; class = model_interaction(node->model, class)->parent) {
        MAP_EACH (struct interest, interest, interests_of_class(&node->interests.interaction_classes, class)) {
            struct federate *federate = map_get(&node->joined, interest->interaction.federate);
            struct peer *peer = map_get(&node->peers, interest->interaction.node);
            if (!interest->interaction.subscribed || (!federate && !peer))
                continue;
            struct route *route = plan_route(&plan, federate, peer);
            route->plain = handles_union(plan.pool, route->plain, interest->plain);
        }
    }
    return plan_end(&plan, node, cache);
}

static void keep_facts(const struct map *classes, bool are_interactions, struct buffer *out)
{
    MAP_EACH (struct class_interests, class, classes) {
        MAP_EACH (struct interest, interest, &class->by_federate) {
            struct interest fact = *interest;
            if (are_interactions) {
                fact.interaction.subscribed = interest->plain.count;
                fact.interaction.active = interest->plain_active.count;
            } else {
                fact.object.subscribed = interest->plain;
                fact.object.active = interest->plain_active;
            }
            message_encode(out, (struct message){are_interactions ? &interaction_interest_type : &object_interest_type,
                                                 &fact.object});
        }
    }
}

void interests_keep(const struct interests *interests, struct pool *pool, struct buffer *out)
{
    message_encode(out, MESSAGE(kept_classes, handles_of_map(pool, &interests->object_classes),
                                handles_of_map(pool, &interests->interaction_classes)));
    keep_facts(&interests->object_classes, false, out);
    keep_facts(&interests->interaction_classes, true, out);
}

void interests_load(struct interests *interests, struct message kept)
{
    if (kept.type == &object_interest_type) {
        const struct object_interest *fact = kept.body;
        fill_object(replace(&interests->object_classes, fact->object_class, fact->federate, true, true), fact);
    } else if (kept.type == &interaction_interest_type) {
        const struct interaction_interest *fact = kept.body;
        fill_interaction(replace(&interests->interaction_classes, fact->interaction_class, fact->federate, true, true),
                         fact);
    } else {
        LIST_EACH (hy_handle, class, ((const struct kept_classes *)kept.body)->object_classes)
            class_of(&interests->object_classes, *class);
        LIST_EACH (hy_handle, class, ((const struct kept_classes *)kept.body)->interaction_classes)
            class_of(&interests->interaction_classes, *class);
    }
    interests_forget_routes(interests);
}

static void class_free(void *context)
{
    struct class_interests *class = context;
    map_free(&class->by_federate, interest_free);
    pool_free(&class->route_pool);
    free(class);
}

void interests_free(struct interests *interests)
{
    map_free(&interests->object_classes, class_free);
    map_free(&interests->interaction_classes, class_free);
}
