#include "services/local/regions/associations.h"

#include "base/memory.h"
#include "services/local/regions/sharing.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

/* One federate's associations with one instance. */
struct binding {
    struct binding *next;
    hy_federate federate;
    bool is_untold; /* our federate has ended some, and our peers still have them */
    size_t count;
    struct tie ties[]; /* in the order of their attributes */
};

static struct binding *binding_of(const struct instance *instance, hy_federate federate)
{
    struct binding *binding = instance->bindings;
    while (binding && binding->federate != federate)
        binding = binding->next;
    return binding;
}

struct tie_list associations_of(const struct instance *instance, hy_federate federate, hy_attribute attribute)
{
    const struct binding *binding = binding_of(instance, federate);
    struct tie_list ties = {0};
    for (size_t i = 0; binding && i < binding->count && binding->ties[i].attribute <= attribute; i++)
        if (binding->ties[i].attribute == attribute && !ties.count++)
            ties.items = &binding->ties[i];
    return ties;
}

/* The federate's own node names even a zone without dimensions, which keeps its region in use. */
static struct association_list listed(const struct instance *instance, hy_federate federate, bool is_for_peers,
                                      struct pool *pool)
{
    const struct binding *binding = binding_of(instance, federate);
    size_t count = binding ? binding->count : 0;
    struct association *items = pool_new(pool, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        const struct zone *zone = binding->ties[i].zone;
        items[i] = (struct association){binding->ties[i].attribute,
                                        !zone || (is_for_peers && !zone->realization->box.count) ? 0 : zone->news.zone};
    }
    return (struct association_list){items, count};
}

struct association_list associations_for_peers(const struct instance *instance, hy_federate federate, struct pool *pool)
{
    return listed(instance, federate, true, pool);
}

static void unbind(struct node *node, struct instance *instance, struct binding *binding)
{
    struct binding **link = &instance->bindings;
    while (*link != binding)
        link = &(*link)->next;
    *link = binding->next;
    for (struct tie *tie = binding->ties; tie < binding->ties + binding->count; tie++) {
        if (!tie->zone)
            continue;
        LIST_REMOVE(tie, of_zone);
        atlas_release(node, tie->zone);
    }
    free(binding);
}

static struct binding *rebind(struct node *node, struct instance *instance, hy_federate federate, uint64_t at_node,
                              struct association_list list)
{
    struct binding *old = binding_of(instance, federate),
                   *binding = memory_new(sizeof *binding + list.count * sizeof(struct tie));
    *binding = (struct binding){instance->bindings, federate, .count = list.count};
    for (size_t i = 0; i < list.count; i++) {
        struct tie *tie = &binding->ties[i];
        *tie = (struct tie){instance->entry.instance, list.items[i].attribute};
        if (!list.items[i].zone)
            continue;
        tie->zone = atlas_zone(node, (struct zone_news){list.items[i].zone, federate, at_node});
        LIST_INSERT_HEAD(&tie->zone->ties, tie, of_zone);
    }
    instance->bindings = binding;
    if (old)
        unbind(node, instance, old);
    return binding;
}

void associations_set(struct node *node, struct instance *instance, hy_federate federate, uint64_t at_node,
                      struct association_list list)
{
    if (list.count || binding_of(instance, federate))
        rebind(node, instance, federate, at_node, list);
}

void associations_free(struct node *node, struct instance *instance)
{
    while (instance->bindings)
        unbind(node, instance, instance->bindings);
}

/* The FMS may say that a federate is lost before the OOMS says that it owns nothing. */
void associations_forget_federate(struct node *node, hy_federate federate)
{
    if (!node->atlas.matcher && !map_count(&node->atlas.zones))
        return;
    MAP_EACH (struct instance, instance, &node->instances.by_handle) {
        struct binding *binding = binding_of(instance, federate);
        if (binding && !instance_owned(instance, federate).count)
            unbind(node, instance, binding);
    }
}

static void review_everyone(struct node *node, const struct instance *instance)
{
    MAP_EACH (struct federate, federate, &node->joined)
        atlas_note(node, instance->entry.instance, federate->handle);
    atlas_review(node);
}

/* ---- Peers */

static struct peer_associate announcement(const struct sighting *sighting)
{
    const struct federate *federate = sighting->federate;
    return (struct peer_associate){
        sighting->instance->entry.instance, federate->handle,
        associations_for_peers(sighting->instance, federate->handle, &federate->local->pool)};
}

static void announce(const struct sighting *sighting)
{
    struct peer_associate message = announcement(sighting);
    peers_send(sighting->federate->node, MESSAGE_OF(peer_associate, &message));
    binding_of(sighting->instance, message.federate)->is_untold = false;
}

void associations_greet(struct peer *peer)
{
    MAP_EACH (struct federate, federate, &peer->node->joined) {
        if (!map_count(&federate->regions.by_handle))
            continue;
        MAP_EACH (struct sighting, sighting, &federate->sightings.known) {
            struct peer_associate message = announcement(sighting);
            if (message.associations.count)
                peer_send(peer, MESSAGE_OF(peer_associate, &message));
        }
    }
}

void associations_receive(struct peer *peer, const struct peer_associate *message)
{
    struct instance *instance = map_get(&peer->node->instances.by_handle, message->instance);
    if (!instance || instance->deleted)
        return;
    associations_set(peer->node, instance, message->federate, peer->number, message->associations);
    review_everyone(peer->node, instance);
}

/* ---- Owners */

static void keep_only(struct sighting *sighting, bool (*is_kept)(const struct association *, const void *),
                      const void *context)
{
    struct federate *federate = sighting->federate;
    struct association_list all = listed(sighting->instance, federate->handle, false, &federate->local->pool);
    struct association *kept = (struct association *)all.items;
    size_t count = 0;
    LIST_EACH (struct association, association, all)
        if (is_kept && is_kept(association, context))
            kept[count++] = *association;
    if (count < all.count)
        rebind(federate->node, sighting->instance, federate->handle, federate->node->number,
               (struct association_list){kept, count})
            ->is_untold = true;
}

static bool is_not_lost(const struct association *association, const void *lost)
{
    return !handles_contain(*(const struct handle_list *)lost, association->attribute);
}

void associations_follow_owners(struct sighting *sighting, struct holding_list after)
{
    struct federate *federate = sighting->federate;
    const struct binding *binding = binding_of(sighting->instance, federate->handle);
    if (!binding)
        return;
    struct handle_list had = instance_owned(sighting->instance, federate->handle),
                       has = holdings_of(after, federate->handle);
    struct handle_list lost = handles_difference(&federate->local->pool, had, has);
    if (binding->is_untold && has.count + lost.count > had.count)
        announce(sighting);
    keep_only(sighting, is_not_lost, &lost);
}

hy_status associations_before_claim(struct federate *federate)
{
    const struct sighting *sighting =
        map_get(&federate->sightings.known, *(const hy_instance *)federate->call.message.body);
    const struct binding *binding = sighting ? binding_of(sighting->instance, federate->handle) : NULL;
    federate->call.flush = 0;
    if (!binding || !binding->is_untold)
        return HY_OK;
    announce(sighting);
    return peers_flush(federate);
}

void associations_forget(struct sighting *sighting)
{
    if (sighting->instance->bindings)
        keep_only(sighting, NULL, NULL);
}

/* ---- 9.6 and 9.7 */

static int by_attribute_and_zone(const void *left, const void *right)
{
    const struct association *a = left, *b = right;
    return a->attribute != b->attribute ? (a->attribute < b->attribute ? -1 : 1)
                                        : (a->zone > b->zone) - (a->zone < b->zone);
}

/* The pairs' associations and those of `others`, in order and each once. */
static struct association_list joined(struct federate *federate, struct attribute_regions_list pairs,
                                      struct association_list others)
{
    size_t most = others.count, all = 0, count = 0;
    LIST_EACH (struct attribute_regions, pair, pairs)
        most += pair->attributes.count * pair->regions.count;
    struct association *items = pool_new(&federate->call.pool, most * sizeof *items);
    LIST_EACH (struct association, association, others)
        items[all++] = *association;
    LIST_EACH (struct attribute_regions, pair, pairs)
        LIST_EACH (hy_attribute, attribute, pair->attributes)
            LIST_EACH (hy_region, region, pair->regions)
                items[all++] = (struct association){
                    *attribute, regions_realize(federate, *region, SIDE_UPDATE,
                                                model_attribute(federate->node->model, *attribute)->dimensions)
                                    ->zone->news.zone};
    qsort(items, all, sizeof *items, by_attribute_and_zone);
    for (size_t i = 0; i < all; i++)
        if (!count || by_attribute_and_zone(&items[count - 1], &items[i]))
            items[count++] = items[i];
    return (struct association_list){items, count};
}

struct association_list associations_from(struct federate *federate, struct attribute_regions_list pairs)
{
    return joined(federate, pairs, (struct association_list){0});
}

void associations_prepare(struct federate *federate, struct attribute_regions_list pairs)
{
    struct association_list list = associations_from(federate, pairs);
    LIST_EACH (struct association, association, list)
        regions_show(federate, ((struct zone *)map_get(&federate->node->atlas.zones, association->zone))->realization);
}

/* The calls start alike. The instance may have been forgotten since the call began. */
static struct sighting *sighting_in_call(const struct federate *federate)
{
    return map_get(&federate->sightings.known, CALL_ARGUMENTS(associate_regions_for_updates, federate)->instance);
}

static struct attribute_regions_list pairs_in_call(const struct federate *federate)
{
    return CALL_ARGUMENTS(associate_regions_for_updates, federate)->attribute_regions;
}

/* What a federate associates before it acquires must be known everywhere first, or it would seem to have the default
 * region for a moment. So that call waits. */
static bool is_ahead_of_ownership(const struct federate *federate)
{
    const struct sighting *sighting = sighting_in_call(federate);
    LIST_EACH (struct attribute_regions, pair, pairs_in_call(federate))
        LIST_EACH (hy_attribute, attribute, pair->attributes)
            if (sighting && !handles_contain(instance_owned(sighting->instance, federate->handle), *attribute))
                return true;
    return false;
}

static hy_status spread_instance(struct federate *federate)
{
    return spreading_begin_if(federate,
                              is_ahead_of_ownership(federate) && !sighting_in_call(federate)->instance->is_spread);
}

static hy_status conclude(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    announce(sighting);
    review_everyone(federate->node, sighting->instance);
    return is_ahead_of_ownership(federate) ? peers_flush(federate) : HY_OK;
}

static hy_status add_pairs(struct federate *federate)
{
    struct sighting *sighting = sighting_in_call(federate);
    if (!sighting)
        return HY_OK;
    struct association_list before = listed(sighting->instance, federate->handle, false, &federate->call.pool);
    rebind(federate->node, sighting->instance, federate->handle, federate->node->number,
           joined(federate, pairs_in_call(federate), before));
    return conclude(sighting);
}

#define ASSOCIATING_STEPS(change) REGIONS_STEPS, spread_instance, spreading_await, change, peers_await_flush

static hy_status start_associating(struct federate *federate, hy_instance instance, struct attribute_regions_list pairs,
                                   step *const *steps)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, instance, &sighting);
    if (status || (status = regions_check_pairs(federate, sighting->known_class, pairs)))
        return status;
    associations_prepare(federate, pairs);
    return task_start(federate, steps, NULL);
}

/* 9.6 */
hy_status local_associate_regions_for_updates(struct federate *federate,
                                              const struct associate_regions_for_updates *request)
{
    static step *const steps[] = {ASSOCIATING_STEPS(add_pairs), NULL};
    return start_associating(federate, request->instance, request->attribute_regions, steps);
}

static hy_region region_of(const struct federate *federate, const struct association *association)
{
    const struct zone *zone = map_get(&federate->node->atlas.zones, association->zone);
    return zone->realization->region->handle;
}

/* Also notes in the response whether any of the call's regions was in use. */
static bool is_replaced(struct federate *federate, const struct association *association)
{
    bool has_region = false, has_attribute = false;
    LIST_EACH (struct attribute_regions, pair, pairs_in_call(federate)) {
        has_region |= handles_overlap(ONE_HANDLE(region_of(federate, association)), pair->regions);
        has_attribute |= handles_overlap(ONE_HANDLE(association->attribute), pair->attributes);
    }
    CALL_RESPONSE(replace_associations, federate)->result |= has_region;
    return has_region || has_attribute;
}

static hy_status replace_with_pairs(struct federate *federate)
{
    struct sighting *sighting = sighting_in_call(federate);
    if (!sighting)
        return HY_OK;
    struct association_list before = listed(sighting->instance, federate->handle, false, &federate->call.pool);
    struct association *kept = (struct association *)before.items;
    size_t count = 0;
    LIST_EACH (struct association, association, before)
        if (!is_replaced(federate, association))
            kept[count++] = *association;
    rebind(federate->node, sighting->instance, federate->handle, federate->node->number,
           joined(federate, pairs_in_call(federate), (struct association_list){kept, count}));
    return conclude(sighting);
}

hy_status extension_replace_associations(struct federate *federate, const struct replace_associations *request,
                                         struct replace_associations_response *response)
{
    static step *const steps[] = {ASSOCIATING_STEPS(replace_with_pairs), NULL};
    (void)response;
    return start_associating(federate, request->instance, request->attribute_regions, steps);
}

static bool is_not_named(const struct association *association, const void *context)
{
    const struct federate *federate = context;
    LIST_EACH (struct attribute_regions, pair, pairs_in_call(federate))
        if (handles_overlap(ONE_HANDLE(association->attribute), pair->attributes) &&
            handles_overlap(ONE_HANDLE(region_of(federate, association)), pair->regions))
            return false;
    return true;
}

static hy_status remove_pairs(struct federate *federate)
{
    struct sighting *sighting = sighting_in_call(federate);
    federate->call.flush = 0;
    if (!sighting || !binding_of(sighting->instance, federate->handle))
        return HY_OK;
    keep_only(sighting, is_not_named, federate);
    return conclude(sighting);
}

/* 9.7 */
hy_status local_unassociate_regions_for_updates(struct federate *federate,
                                                const struct unassociate_regions_for_updates *request)
{
    static step *const steps[] = {remove_pairs, peers_await_flush, NULL};
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (status || (status = regions_check_own_pairs(federate, sighting->known_class, request->attribute_regions)))
        return status;
    return task_start(federate, steps, NULL);
}

/* ---- Images */

void associations_save(const struct sighting *sighting, struct buffer *image)
{
    const struct federate *federate = sighting->federate;
    struct association_list list = listed(sighting->instance, federate->handle, false, &federate->local->pool);
    if (list.count)
        message_encode(image, MESSAGE(saved_associations, sighting->instance->entry.instance, list));
}

void associations_load(struct federate *federate, const struct saved_associations *saved)
{
    const struct sighting *sighting = map_get(&federate->sightings.known, saved->instance);
    if (!sighting)
        return;
    rebind(federate->node, sighting->instance, federate->handle, federate->node->number, saved->associations);
    announce(sighting);
}

void associations_keep(const struct instance *instance, struct pool *pool, struct buffer *out)
{
    for (const struct binding *binding = instance->bindings; binding; binding = binding->next)
        message_encode(out, MESSAGE(kept_binding, instance->entry.instance, binding->federate, binding->is_untold,
                                    listed(instance, binding->federate, false, pool)));
}

void associations_load_kept(struct node *node, struct instance *instance, const struct kept_binding *kept)
{
    rebind(node, instance, kept->federate, 0, kept->associations)->is_untold = kept->is_untold;
}
