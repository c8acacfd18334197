#include "base/status.h"
#include "hla/fom.h"
#include "services/ooms/ooms.h"
#include "wsdl/ooms_handlers.h"

enum { HANDLES_PER_BLOCK = 16384 };

hy_status ooms_grant_handles(struct resource *resource, const struct grant_handles *request,
                             struct grant_handles_response *response)
{
    (void)request;
    response->count = HANDLES_PER_BLOCK;
    response->first = facts_count(&resource->facts, "instances", HANDLES_PER_BLOCK) - HANDLES_PER_BLOCK + 1;
    return HY_OK;
}

static void delete_instance(struct resource *resource, hy_instance instance)
{
    const struct instance_fact *fact = FACTS_GET(&resource->facts, instance_fact, instance);
    if (!fact)
        return;
    facts_remove(&resource->facts, MESSAGE_OF(instance_fact, fact));
    const struct name_use_state *use = FACTS_GET(&resource->facts, name_use_state, fact->entry.name);
    if (use && use->instance == instance)
        facts_remove(&resource->facts, MESSAGE_OF(name_use_state, use));
}

hy_status ooms_record_instances(struct resource *resource, const struct record_instances *request)
{
    LIST_EACH (hy_instance, instance, request->deleted)
        delete_instance(resource, *instance);
    LIST_EACH (struct instance_entry, entry, request->registered) {
        facts_put(&resource->facts, MESSAGE(instance_fact, entry->instance, *entry));
        if (FACTS_GET(&resource->facts, reservation_state, entry->name))
            facts_put(&resource->facts, MESSAGE(name_use_state, entry->name, entry->instance));
    }
    return HY_OK;
}

/* Takes attributes (all, if NULL) from a federate (or from all those of the node, if 0). They are then unowned. */
static void divest(struct resource *resource, struct instance_entry entry, uint64_t node, hy_federate federate,
                   const struct handle_list *attributes)
{
    struct holding *kept = pool_new(resource->pool, entry.holdings.count * sizeof *kept);
    size_t count = 0;
    bool changed = false;
    LIST_EACH (struct holding, before, entry.holdings) {
        struct holding after = *before;
        if (before->node == node && (!federate || before->federate == federate))
            after.attributes =
                attributes ? handles_difference(resource->pool, before->attributes, *attributes) : NO_HANDLES;
        changed |= after.attributes.count != before->attributes.count;
        if (after.attributes.count)
            kept[count++] = after;
    }
    if (!changed)
        return;
    entry.holdings = (struct holding_list){kept, count};
    facts_put(&resource->facts, MESSAGE(instance_fact, entry.instance, entry));
    feed_tell(resource, MESSAGE(owners_changed, entry.instance, entry.holdings));
}

hy_status ooms_divest_attributes(struct resource *resource, const struct divest_attributes *request)
{
    LIST_EACH (hy_instance, instance, request->instances) {
        const struct instance_fact *fact = FACTS_GET(&resource->facts, instance_fact, *instance);
        if (fact)
            divest(resource, fact->entry, request->caller.node, request->federate, &request->attributes);
    }
    return HY_OK;
}

void instances_divest(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (instance_fact, fact, &resource->facts)
        divest(resource, fact->entry, node, federate, NULL);
}

void instances_lose(struct resource *resource, uint64_t node)
{
    FACTS_EACH (instance_fact, fact, &resource->facts) {
        LIST_EACH (struct holding, holding, fact->entry.holdings) {
            if (holding->node != node || !handles_contain(holding->attributes, FOM_PRIVILEGE_TO_DELETE))
                continue;
            delete_instance(resource, fact->instance);
            feed_tell(resource, MESSAGE(instance_lost, fact->instance, holding->federate));
        }
    }
}
