#include "services/local/regions/demand.h"

#include "services/local/objects/rates.h"
#include "services/local/peers.h"

/* ---- Whereabouts */

struct whereabouts whereabouts_of_message(const struct envelope *envelope)
{
    struct whereabouts where = {!envelope->regions.count, !envelope->regions.count, envelope->regions};
    LIST_EACH (struct box, box, envelope->regions)
        where.meets_default |= box->ranges.count > 0;
    return where;
}

struct whereabouts whereabouts_of_attribute(struct node *node, const struct instance *instance, hy_attribute attribute)
{
    const struct holding *holder = instance->bindings ? instance_holder(instance, attribute) : NULL;
    struct tie_list ties = holder ? associations_of(instance, holder->federate, attribute) : (struct tie_list){0};
    if (!ties.count)
        return EVERYWHERE;
    struct box *boxes = pool_new(&node->local->pool, ties.count * sizeof *boxes);
    struct whereabouts where = {.boxes = {boxes}};
    LIST_EACH (struct tie, tie, ties) {
        const struct zone *zone = tie->zone;
        where.meets_default |= zone && (!zone->realization || zone->realization->box.count);
        if (zone && zone->entry)
            boxes[where.boxes.count++].ranges = zone->news.ranges;
    }
    return where;
}

/* ---- One federate */

static bool is_faster(const struct model *model, uint64_t rate, uint64_t other)
{
    return rates_hertz(model, rate) > rates_hertz(model, other);
}

static void demand_add(struct demand *demand, const struct model *model, bool is_active, uint64_t rate)
{
    if (!demand->is_subscribed || is_faster(model, rate, demand->rate))
        demand->rate = rate;
    if (is_active && (!demand->is_active || is_faster(model, rate, demand->active_rate)))
        demand->active_rate = rate;
    demand->is_subscribed = true;
    demand->is_active |= is_active;
}

static const struct region_use *find_use(const struct zone *zone, hy_handle class, hy_attribute attribute)
{
    struct region_use_list uses = zone->news.uses;
    return uses.count ? bsearch(&(struct region_use){class, attribute}, uses.items, uses.count, sizeof *uses.items,
                                region_uses_compare)
                      : NULL;
}

static uint64_t plain_rate(const struct interest *interest, hy_attribute attribute)
{
    LIST_EACH (struct reduced_rate, reduced, interest->object.rates)
        if (reduced->attribute == attribute)
            return reduced->rate;
    return 0;
}

struct demand demand_of(struct node *node, const struct interest *interest, hy_attribute attribute,
                        struct whereabouts where)
{
    struct demand demand = {0};
    if (where.meets_default && handles_contain(interest->plain, attribute))
        demand_add(&demand, node->model, handles_contain(interest->plain_active, attribute),
                   attribute ? plain_rate(interest, attribute) : 0);
    if (where.is_default) {
        LIST_EACH (struct region_use, use, interest->regional)
            if (use->attribute == attribute)
                demand_add(&demand, node->model, use->is_active, use->rate);
        return demand;
    }
    const struct object_interest *who = &interest->object; /* an interaction's starts alike */
    struct zone_list zones =
        interest->regional.count ? atlas_search(node, where.boxes, who->node, who->federate) : (struct zone_list){0};
    for (size_t i = 0; i < zones.count && !(demand.is_active && !demand.active_rate); i++) {
        const struct region_use *use = find_use(zones.items[i], who->object_class, attribute);
        if (use)
            demand_add(&demand, node->model, use->is_active, use->rate);
    }
    return demand;
}

struct demand demand_for_owner(struct node *node, const struct instance *instance, hy_federate owner,
                               hy_attribute attribute)
{
    struct whereabouts where = whereabouts_of_attribute(node, instance, attribute);
    struct demand all = {0};
    for (hy_object_class class = instance->entry.object_class; class; class = model_class(node->model, class)->parent) {
        MAP_EACH (struct interest, other, interests_of_class(&node->interests.object_classes, class)) {
            if (other->object.federate == owner || !handles_contain(other->object.active, attribute))
                continue;
            struct demand one = demand_of(node, other, attribute, where);
            if (one.is_active)
                demand_add(&all, node->model, true, one.active_rate);
        }
    }
    return all;
}

bool demand_has_in_scope(struct node *node, const struct interest *interest, const struct instance *instance,
                         hy_attribute attribute)
{
    const struct holding *holder = instance_holder(instance, attribute);
    return holder && holder->federate != interest->object.federate &&
           handles_contain(interest->object.subscribed, attribute) &&
           (!instance->bindings ||
            demand_of(node, interest, attribute, whereabouts_of_attribute(node, instance, attribute)).is_subscribed);
}

struct value_list demand_values(struct federate *federate, hy_object_class class, const struct peer_update *update)
{
    struct node *node = federate->node;
    const struct interest *interest = interests_find(&node->interests.object_classes, federate->handle, class);
    struct value_list values = values_among(update->values, interest->object.subscribed, &node->local->pool);
    if (!update->envelope.regions.count)
        return values;
    hy_value *kept = pool_new(&node->local->pool, values.count * sizeof *kept);
    size_t count = 0;
    LIST_EACH (hy_value, value, values)
        if (demand_of(node, interest, value->handle, whereabouts_of_message(&update->envelope)).is_subscribed)
            kept[count++] = *value;
    return (struct value_list){kept, count};
}

bool demand_takes(struct federate *federate, hy_interaction_class class, const struct peer_interaction *interaction)
{
    const struct interest *interest =
        interests_find(&federate->node->interests.interaction_classes, federate->handle, class);
    return demand_of(federate->node, interest, 0, whereabouts_of_message(&interaction->envelope)).is_subscribed;
}

/* ---- A peer */

static bool is_used_at(const struct peer *peer, hy_handle class, hy_attribute attribute,
                       const struct envelope *envelope)
{
    const struct model *model = peer->node->model;
    struct zone_list zones = atlas_search(peer->node, envelope->regions, peer->number, 0);
    for (; class; class = attribute ? model_class(model, class)->parent : model_interaction(model, class)->parent)
        for (size_t i = 0; i < zones.count; i++)
            if (find_use(zones.items[i], class, attribute))
                return true;
    return false;
}

static bool is_wanted_at(const struct route *route, hy_handle class, hy_attribute attribute,
                         const struct envelope *envelope)
{
    return (handles_contain(route->plain, attribute) && whereabouts_of_message(envelope).meets_default) ||
           is_used_at(route->peer, class, attribute, envelope);
}

struct value_list demand_values_at(const struct route *route, hy_object_class class, const struct peer_update *update)
{
    struct pool *pool = &route->peer->node->local->pool;
    struct value_list values = values_among(update->values, route->attributes, pool);
    if (!update->envelope.regions.count)
        return values;
    hy_value *kept = pool_new(pool, values.count * sizeof *kept);
    size_t count = 0;
    LIST_EACH (hy_value, value, values)
        if (is_wanted_at(route, class, value->handle, &update->envelope))
            kept[count++] = *value;
    return (struct value_list){kept, count};
}

bool demand_takes_at(const struct route *route, const struct peer_interaction *interaction)
{
    return !interaction->envelope.regions.count ||
           is_wanted_at(route, interaction->interaction_class, 0, &interaction->envelope);
}
