#include "services/local/objects/sightings.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/requests.h"
#include "services/local/objects/send.h"
#include "services/local/regions/demand.h"

struct sighting *sightings_add(struct federate *federate, struct instance *instance, hy_object_class known_class)
{
    struct sighting *sighting = memory_new(sizeof *sighting);
    *sighting = (struct sighting){federate, instance, known_class};
    map_put(&federate->sightings.known, instance->entry.instance, sighting);
    vector_push(&instance->sightings, sighting);
    return sighting;
}

hy_status sightings_find(const struct federate *federate, hy_instance instance, struct sighting **result)
{
    struct sighting *sighting = map_get(&federate->sightings.known, instance);
    if (!sighting || sighting->discovered_at > federate->consumed)
        return fail(HY_OBJECT_INSTANCE_NOT_KNOWN, "the federate knows no instance with the handle %" PRIu64, instance);
    *result = sighting;
    return HY_OK;
}

hy_status sightings_find_with(const struct federate *federate, hy_instance instance, struct handle_list attributes,
                              struct sighting **result)
{
    hy_status status = sightings_find(federate, instance, result);
    return status ? status : model_check_attributes(federate->node->model, (*result)->known_class, attributes);
}

hy_status sightings_find_owned(const struct federate *federate, hy_instance instance, struct handle_list attributes,
                               struct sighting **result)
{
    hy_status status = sightings_find_with(federate, instance, attributes, result);
    for (size_t i = 0; i < attributes.count && !status; i++)
        status = send_check_owned(*result, attributes.items[i]);
    return status;
}

struct attribute_state *sighting_state(struct sighting *sighting, hy_attribute attribute)
{
    struct attribute_state *state = map_get(&sighting->attributes, attribute);
    if (!state) {
        map_put(&sighting->attributes, attribute, state = memory_new(sizeof *state));
        state->attribute = attribute;
    }
    return state;
}

const struct attribute_state *sighting_peek(const struct sighting *sighting, hy_attribute attribute)
{
    static const struct attribute_state none;
    const struct attribute_state *state =
        sighting->attributes.entries ? map_get(&sighting->attributes, attribute) : NULL;
    return state ? state : &none;
}

bool sighting_owns(const struct sighting *sighting, hy_attribute attribute)
{
    return handles_contain(instance_owned(sighting->instance, sighting->federate->handle), attribute) &&
           !sighting_peek(sighting, attribute)->gain_is_unheard;
}

struct handle_list sighting_owned(const struct sighting *sighting, struct pool *pool)
{
    struct handle_list owned = instance_owned(sighting->instance, sighting->federate->handle);
    MAP_EACH (struct attribute_state, state, &sighting->attributes)
        if (state->gain_is_unheard)
            owned = handles_difference(pool, owned, ONE_HANDLE(state->attribute));
    return owned;
}

struct handle_list sighting_subscribed(const struct sighting *sighting)
{
    const struct federate *federate = sighting->federate;
    return interests_in_object(federate->node, federate->handle, sighting->known_class)->subscribed;
}

static bool has_any_in_scope(struct node *node, const struct interest *interest, const struct instance *instance)
{
    LIST_EACH (hy_attribute, attribute, interest->object.subscribed)
        if (demand_has_in_scope(node, interest, instance, *attribute))
            return true;
    return false;
}

/* An instance is discovered as the nearest class that the federate subscribes to, once one of the attributes subscribed
 * to there is in scope. An update shows that too, and may be ahead of the OOMS's notice. After a local deletion, only
 * an update counts. */
void sightings_consider(struct federate *federate, struct instance *instance, const struct peer_update *update)
{
    struct node *node = federate->node;
    const struct instance_entry *entry = &instance->entry;
    if (instance->deleted || map_get(&federate->sightings.known, entry->instance))
        return;
    hy_object_class class = interests_subscribed_class(node, federate->handle, entry->object_class);
    const struct interest *interest = interests_find(&node->interests.object_classes, federate->handle, class);
    bool is_due = !map_get(&instance->forgotten_by, federate->handle) && has_any_in_scope(node, interest, instance);
    if (!is_due && !(update && demand_values(federate, class, update).count))
        return;
    map_take(&instance->forgotten_by, federate->handle);
    struct sighting *sighting = sightings_add(federate, instance, class);
    sighting->discovered_at = NOT_TOLD_YET;
    federate_call_back(federate, MESSAGE(discover_object_instance, entry->instance, class, entry->name,
                                         entry->registrar, federate->switches.convey_producer && entry->registrar));
    advice_review(sighting);
    if (node_auto_provides(node))
        requests_auto_provide(sighting);
}

void sightings_offer(struct node *node, struct instance *instance, const struct peer_update *update)
{
    for (hy_object_class class = instance->entry.object_class; class; class = model_class(node->model, class)->parent) {
        MAP_EACH (struct interest, interest, interests_of_class(&node->interests.object_classes, class)) {
            struct federate *federate = map_get(&node->joined, interest->object.federate);
            if (federate)
                sightings_consider(federate, instance, update);
        }
    }
}

void sightings_discover_all(struct federate *federate, hy_object_class class)
{
    const struct node *node = federate->node;
    MAP_EACH (struct instance, instance, &node->instances.by_handle) {
        if (!model_class_is_a(node->model, instance->entry.object_class, class))
            continue;
        map_take(&instance->forgotten_by, federate->handle);
        sightings_consider(federate, instance, NULL);
    }
}

void sightings_revive(struct node *node, struct instance *instance)
{
    for (size_t i = instance->sightings.count; i--;) {
        struct sighting *sighting = instance->sightings.items[i];
        if (sighting->removed_at)
            sighting_forget(sighting);
        else
            send_mirror_instance(sighting);
    }
    sightings_offer(node, instance, NULL);
}

void sighting_forget(struct sighting *sighting)
{
    struct instance *instance = sighting->instance;
    associations_forget(sighting);
    map_take(&sighting->federate->sightings.known, instance->entry.instance);
    vector_remove(&instance->sightings, sighting);
    instances_release(sighting->federate->node, instance);
    map_free(&sighting->attributes, free);
    map_free(&sighting->reflected_at, free);
    free(sighting);
}

void sighting_forget_at(struct sighting *sighting, uint64_t number)
{
    struct removal removal = {number, sighting->instance->entry.instance};
    sighting->removed_at = number;
    send_mirror_instance(sighting);
    buffer_append(&sighting->federate->sightings.removals, &removal, sizeof removal);
}

void sightings_consume(struct federate *federate, uint64_t number)
{
    struct sightings *sightings = &federate->sightings;
    for (struct removal removal; sightings->removals.size; buffer_drop(&sightings->removals, sizeof removal)) {
        memcpy(&removal, sightings->removals.data, sizeof removal);
        if (removal.number > number)
            return;
        struct sighting *sighting = map_get(&sightings->known, removal.instance);
        if (sighting && sighting->removed_at == removal.number)
            sighting_forget(sighting);
    }
}

void sightings_free(struct federate *federate)
{
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        sighting_forget(sighting);
    buffer_free(&federate->sightings.removals);
    buffer_free(&federate->sightings.awaiting_values);
}
