#include "services/local/objects/instances.h"

#include "base/memory.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/send.h"
#include "services/local/ownership/ownership.h"

/* The new entry may point into the old. */
static void set_entry(struct instance *instance, const struct instance_entry *entry)
{
    struct pool pool = {0};
    struct message copy;
    message_copy(MESSAGE(peer_register, *entry), &pool, &copy);
    pool_free(&instance->pool);
    instance->pool = pool;
    instance->entry = ((const struct peer_register *)copy.body)->entry;
}

static hy_status check_entry(const struct model *model, const struct instance_entry *entry)
{
    hy_status status = model_check_class(model, entry->object_class);
    for (size_t i = 0; i < entry->holdings.count && !status; i++)
        status = model_check_attributes(model, entry->object_class, entry->holdings.items[i].attributes);
    return status;
}

struct instance *instances_insert(struct node *node, const struct instance_entry *entry)
{
    struct instance *instance = memory_new(sizeof *instance);
    set_entry(instance, entry);
    map_put(&node->instances.by_handle, entry->instance, instance);
    map_put_text(&node->instances.by_name, entry->name, instance);
    return instance;
}

/* A late node may have had the instance from the OOMS, which knows no associations. It has no federates yet. */
hy_status instances_add_registered(struct node *node, const struct peer_register *registration, uint64_t at_node)
{
    const struct instance_entry *entry = &registration->entry;
    hy_status status = check_entry(node->model, entry);
    if (status)
        return status;
    struct instance *known = map_get(&node->instances.by_handle, entry->instance),
                    *instance = known ?: instances_insert(node, entry);
    if (registration->associations.count && !instance->deleted)
        associations_set(node, instance, entry->registrar, at_node, registration->associations);
    if (!known)
        sightings_offer(node, instance, NULL);
    return HY_OK;
}

hy_status instances_add(struct node *node, const struct instance_entry *entry)
{
    return instances_add_registered(node, &(struct peer_register){*entry}, 0);
}

hy_status instances_restore(struct node *node, const struct instance_entry *entry)
{
    struct instance *instance = map_get(&node->instances.by_handle, entry->instance);
    hy_status status = check_entry(node->model, entry);
    if (status || !instance)
        return instances_add(node, entry);
    instance->deleted = instance->is_spread = false;
    associations_free(node, instance);
    set_entry(instance, entry);
    map_put_text(&node->instances.by_name, entry->name, instance);
    sightings_revive(node, instance);
    return HY_OK;
}

void instances_set_owners(struct node *node, const struct owners_changed *change)
{
    struct instance *instance = map_get(&node->instances.by_handle, change->instance);
    if (!instance)
        return;
    VECTOR_EACH (struct sighting, sighting, &instance->sightings) {
        ownership_foresee(sighting, change->holdings);
        associations_follow_owners(sighting, change->holdings);
    }
    struct instance_entry entry = instance->entry;
    entry.holdings = change->holdings;
    entry.offers = change->offers;
    set_entry(instance, &entry);
    instance->is_spread = true;
    VECTOR_EACH (struct sighting, sighting, &instance->sightings) {
        send_mirror_instance(sighting);
        advice_review(sighting);
    }
    sightings_offer(node, instance, NULL);
}

struct instance *instances_add_deleted(struct node *node, const struct instance_entry *entry)
{
    struct instance *instance = map_get(&node->instances.by_handle, entry->instance);
    if (instance)
        return instance;
    instance = memory_new(sizeof *instance);
    set_entry(instance, entry);
    instance->deleted = true;
    map_put(&node->instances.by_handle, entry->instance, instance);
    return instance;
}

void instances_mark_deleted(struct node *node, struct instance *instance)
{
    instance->deleted = true;
    if (map_get_text(&node->instances.by_name, instance->entry.name) == instance)
        map_take_text(&node->instances.by_name, instance->entry.name);
}

static void instance_free(void *context)
{
    struct instance *instance = context;
    vector_free(&instance->sightings, NULL);
    map_free(&instance->forgotten_by, NULL);
    pool_free(&instance->pool);
    free(instance);
}

void instances_release(struct node *node, struct instance *instance)
{
    if (!instance->deleted || instance->sightings.count)
        return;
    associations_free(node, instance);
    instance_free(map_take(&node->instances.by_handle, instance->entry.instance));
}

struct handle_list holdings_of(struct holding_list holdings, hy_federate federate)
{
    LIST_EACH (struct holding, holding, holdings)
        if (holding->federate == federate)
            return holding->attributes;
    return NO_HANDLES;
}

const struct holding *instance_holder(const struct instance *instance, hy_attribute attribute)
{
    LIST_EACH (struct holding, holding, instance->entry.holdings)
        if (handles_contain(holding->attributes, attribute))
            return holding;
    return NULL;
}

void instances_free(struct node *node)
{
    MAP_EACH (struct instance, instance, &node->instances.by_handle)
        associations_free(node, instance);
    map_free(&node->instances.by_name, NULL);
    map_free(&node->instances.by_handle, instance_free);
}
