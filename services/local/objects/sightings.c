#include "services/local/objects/sightings.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/send.h"

struct removal {
    uint64_t number;
    hy_instance instance;
};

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

static bool others_own_any(const struct instance *instance, hy_federate federate, struct handle_list attributes)
{
    LIST_EACH (struct holding, holding, instance->entry.holdings)
        if (holding->federate != federate && handles_overlap(holding->attributes, attributes))
            return true;
    return false;
}

/* An instance is discovered as the nearest class that the federate subscribes to, once another federate owns one of the
 * attributes subscribed to there. */
static void consider(struct federate *federate, struct instance *instance)
{
    const struct node *node = federate->node;
    const struct instance_entry *entry = &instance->entry;
    if (instance->deleted || map_get(&federate->sightings.known, entry->instance))
        return;
    hy_object_class class = interests_subscribed_class(node, federate->handle, entry->object_class);
    if (!class ||
        !others_own_any(instance, federate->handle, interests_in_object(node, federate->handle, class)->subscribed))
        return;
    struct discover_object_instance discovery = {entry->instance, class, entry->name, entry->registrar,
                                                 node->model->convey_producing_federate};
    sightings_add(federate, instance, class)->discovered_at =
        federate_call_back(federate, MESSAGE_OF(discover_object_instance, &discovery));
}

void sightings_offer(struct node *node, struct instance *instance)
{
    for (hy_object_class class = instance->entry.object_class; class; class = model_class(node->model, class)->parent) {
        MAP_EACH (struct interest, interest, interests_of_class(&node->interests.object_classes, class)) {
            struct federate *federate = map_get(&node->joined, interest->object.federate);
            if (federate)
                consider(federate, instance);
        }
    }
}

void sightings_discover_all(struct federate *federate, hy_object_class class)
{
    const struct node *node = federate->node;
    MAP_EACH (struct instance, instance, &node->instances.by_handle)
        if (model_class_is_a(node->model, instance->entry.object_class, class))
            consider(federate, instance);
}

void sightings_revive(struct node *node, struct instance *instance)
{
    for (size_t i = instance->sightings.count; i--;) {
        struct sighting *sighting = instance->sightings.items[i];
        if (sighting->removed_at)
            sighting_forget(sighting);
    }
    sightings_offer(node, instance);
}

void sighting_forget(struct sighting *sighting)
{
    struct instance *instance = sighting->instance;
    map_take(&sighting->federate->sightings.known, instance->entry.instance);
    vector_remove(&instance->sightings, sighting);
    instances_release(sighting->federate->node, instance);
    map_free(&sighting->orders, NULL);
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
}
