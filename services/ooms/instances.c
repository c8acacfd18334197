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
    ownership_end_claims(resource, instance);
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
