/* The Data Distribution Management Service hands out region handles, and knows each region's owner and ranges. */
#include "base/status.h"
#include "services/common/feed.h"
#include "services/services.h"
#include "wsdl/ddms_handlers.h"

static hy_status find(const struct resource *resource, hy_region region, const struct region_state **result)
{
    const struct region_state *found = FACTS_GET(&resource->facts, region_state, region);
    if (!found)
        return fail(HY_INVALID_REGION, "no region has the handle %" PRIu64, region);
    *result = found;
    return HY_OK;
}

static hy_status find_own(const struct resource *resource, hy_region region, hy_federate federate,
                          const struct region_state **result)
{
    hy_status status = find(resource, region, result);
    if (!status && (*result)->federate != federate)
        return fail(HY_REGION_NOT_CREATED_BY_THIS_FEDERATE, "region %" PRIu64 " belongs to federate %" PRIu64, region,
                    (*result)->federate);
    return status;
}

/* 9.2 */
hy_status ddms_add_region(struct resource *resource, const struct add_region *request,
                          struct add_region_response *response)
{
    struct handle_list dimensions = handles_union(resource->pool, NO_HANDLES, request->dimensions);
    response->region = facts_count(&resource->facts, "regions", 1);
    facts_put(&resource->facts,
              MESSAGE(region_state, response->region, request->federate, request->caller.node, dimensions));
    return HY_OK;
}

/* 9.4 */
hy_status ddms_remove_region(struct resource *resource, const struct remove_region *request)
{
    const struct region_state *region;
    hy_status status = find_own(resource, request->region, request->federate, &region);
    if (status)
        return status;
    facts_remove(&resource->facts, MESSAGE_OF(region_state, region));
    return HY_OK;
}

/* 10.28, 10.29 */
hy_status ddms_describe_region(struct resource *resource, const struct describe_region *request,
                               struct describe_region_response *response)
{
    const struct region_state *region;
    hy_status status = find(resource, request->region, &region);
    if (status)
        return status;
    response->owner = region->federate;
    response->dimensions = region->dimensions;
    response->ranges = region->ranges;
    return HY_OK;
}

/* 10.30 */
hy_status ddms_set_range(struct resource *resource, const struct set_range *request)
{
    const struct region_state *region;
    hy_status status = find_own(resource, request->region, request->federate, &region);
    if (status)
        return status;
    if (!handles_contain(region->dimensions, request->range.dimension))
        return fail(HY_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, "region %" PRIu64 " has no dimension %" PRIu64,
                    region->region, request->range.dimension);

    struct range *ranges = pool_new(resource->pool, (region->ranges.count + 1) * sizeof *ranges);
    size_t count = 0;
    LIST_EACH (struct range, range, region->ranges)
        if (range->dimension != request->range.dimension)
            ranges[count++] = *range;
    ranges[count++] = request->range;
    facts_put(&resource->facts, MESSAGE(region_state, region->region, region->federate, region->node,
                                        region->dimensions, {ranges, count}));
    return HY_OK;
}

/* With no federate, the regions of all the node's federates. */
static void remove_all(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (region_state, region, &resource->facts)
        if (region->node == node && (!federate || region->federate == federate))
            facts_remove(&resource->facts, MESSAGE_OF(region_state, region));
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

static const struct manager_class ddms = {
    .contract = &ddms_contract,
    .dispatch = ddms_dispatch,
    .detached = detached,
    .saved_kinds = (const struct type *const[]){&region_state_type, NULL},
    .saved_counter = "regions",
};

static hy_status start(struct host *host, const struct service_options *options, void **service)
{
    return manager_start(&ddms, host, options, service);
}

const struct service_class ddms_service = MANAGER_SERVICE(ddms, .start = start);
