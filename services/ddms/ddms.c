/* The Data Distribution Management Service hands out region handles, and knows whose each is. */
#include "services/ddms/ddms.h"

#include "base/status.h"
#include "hla/settings.h"
#include "services/services.h"
#include "wsdl/ddms_handlers.h"

enum { BLOCK = 1024 };

hy_status ddms_grant_regions(struct resource *resource, const struct grant_regions *request,
                             struct grant_regions_response *response)
{
    response->first = facts_count(&resource->facts, "regions", BLOCK) - BLOCK + 1;
    response->count = BLOCK;
    facts_put(&resource->facts, MESSAGE(region_block_state, response->first, request->federate, request->caller.node));
    return HY_OK;
}

hy_status ddms_check_region(struct resource *resource, const struct check_region *request)
{
    hy_region region = request->region;
    const struct region_block_state *block =
        FACTS_GET(&resource->facts, region_block_state, region - (region - 1) % BLOCK);
    if (!block)
        return fail(HY_INVALID_REGION, "no region has the handle %" PRIu64, region);
    if (block->federate != request->federate)
        return fail(HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "region %" PRIu64 " belongs to federate %" PRIu64, region,
                    block->federate);
    return HY_OK;
}

/* With no federate, the regions of all the node's federates. */
static void remove_all(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (region_block_state, block, &resource->facts)
        if (block->node == node && (!federate || block->federate == federate))
            facts_remove(&resource->facts, MESSAGE_OF(region_block_state, block));
    if (resource_blueprint(resource)->matching.is_central)
        central_remove_zones(resource, node, federate);
}

hy_status ddms_remove_regions_of(struct resource *resource, const struct remove_regions_of *request)
{
    remove_all(resource, request->caller.node, request->federate);
    return HY_OK;
}

static void detached(struct resource *resource, uint64_t node)
{
    remove_all(resource, node, 0);
}

static hy_status create(struct resource *resource, const struct create_resource *request)
{
    const struct matching *matching = &request->blueprint.matching;
    if (!registration_offers(resource->manager->registration, matching->algorithm))
        return fail(HY_RTI_INTERNAL_ERROR, "the DDMS at %s does not offer the matcher '%s'",
                    host_url(resource->manager->host), matching->algorithm);
    if (!matching->cells || matching->cells > MOST_CELLS)
        return fail(HY_RTI_INTERNAL_ERROR, "a grid must have from 1 to %d cells along each dimension", MOST_CELLS);
    return HY_OK;
}

/* Zones are in the federates' images, so that a save fits either mode. The nodes place them again. */
static void restored(struct resource *resource, struct placement_list placements)
{
    (void)placements;
    central_clear(resource);
}

static const struct manager_class ddms = {
    .contract = &ddms_contract,
    .algorithms = settings_matchers,
    .dispatch = ddms_dispatch,
    .create = create,
    .detached = detached,
    .saved_kinds = (const struct type *const[]){&region_block_state_type, NULL},
    .saved_counter = "regions",
    .restored = restored,
    .release = central_release,
};

static hy_status start(struct host *host, const struct service_options *options, void **service)
{
    return manager_start(&ddms, host, options, service);
}

const struct service_class ddms_service = MANAGER_SERVICE(ddms, .start = start);
