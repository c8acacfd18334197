/* Making and deleting regions, and their ranges. The DDMS hands out their handles and keeps the rest. */
#include "base/status.h"
#include "services/local/node.h"
#include "services/local/task.h"
#include "wsdl/local_handlers.h"

static hy_status ask_to_add(struct federate *federate)
{
    struct handle_list dimensions = CALL_ARGUMENTS(create_region, federate)->dimensions;
    federate->has_made_regions = true;
    return task_ask(federate, &federate->node->ddms, MESSAGE(add_region, .federate = federate->handle, dimensions),
                    UNTIL_ANSWERED);
}

static hy_status return_region(struct federate *federate)
{
    CALL_RESPONSE(create_region, federate)->result = CALL_ANSWER(add_region, federate)->region;
    return HY_OK;
}

/* 9.2 */
hy_status local_create_region(struct federate *federate, const struct create_region *request,
                              struct create_region_response *response)
{
    static step *const steps[] = {ask_to_add, return_region, NULL};
    (void)response;
    LIST_EACH (hy_dimension, dimension, request->dimensions) {
        hy_status status = model_check_dimension(federate->node->model, *dimension);
        if (status)
            return status;
    }
    return task_start(federate, steps, NULL);
}

/* 9.4 */
hy_status local_delete_region(struct federate *federate, const struct delete_region *request)
{
    return task_of_one_ask(federate, &federate->node->ddms,
                           MESSAGE(remove_region, .federate = federate->handle, request->region), UNTIL_ANSWERED);
}

/* For a call that starts with a region. */
static hy_status ask_to_describe(struct federate *federate)
{
    hy_region region = *(const hy_region *)federate->call.message.body;
    return task_ask(federate, &federate->node->ddms, MESSAGE(describe_region, .region = region), UNTIL_ANSWERED);
}

static hy_status return_dimensions(struct federate *federate)
{
    CALL_RESPONSE(get_dimension_handle_set, federate)->result = CALL_ANSWER(describe_region, federate)->dimensions;
    return HY_OK;
}

/* 10.28 */
hy_status local_get_dimension_handle_set(struct federate *federate, const struct get_dimension_handle_set *request,
                                         struct get_dimension_handle_set_response *response)
{
    static step *const steps[] = {ask_to_describe, return_dimensions, NULL};
    (void)request, (void)response;
    return task_start(federate, steps, NULL);
}

static uint64_t upper_bound(const struct federate *federate, hy_dimension dimension)
{
    return federate->node->model->dimensions.items[dimension - 1].upper_bound;
}

static hy_status return_range(struct federate *federate)
{
    const struct get_range_bounds *request = CALL_ARGUMENTS(get_range_bounds, federate);
    const struct describe_region_response *region = CALL_ANSWER(describe_region, federate);
    if (!handles_contain(region->dimensions, request->dimension))
        return fail(HY_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, "region %" PRIu64 " has no dimension %" PRIu64,
                    request->region, request->dimension);
    struct range found = {.upper = upper_bound(federate, request->dimension)};
    LIST_EACH (struct range, range, region->ranges)
        if (range->dimension == request->dimension)
            found = *range;
    CALL_RESPONSE(get_range_bounds, federate)->result =
        (struct range_bounds){.lower = (int64_t)found.lower, .upper = (int64_t)found.upper};
    return HY_OK;
}

/* 10.29: a range that has not been set is the whole dimension. */
hy_status local_get_range_bounds(struct federate *federate, const struct get_range_bounds *request,
                                 struct get_range_bounds_response *response)
{
    static step *const steps[] = {ask_to_describe, return_range, NULL};
    hy_status status = model_check_dimension(federate->node->model, request->dimension);
    (void)response;
    return status ? status : task_start(federate, steps, NULL);
}

/* 10.30 */
hy_status local_set_range_bounds(struct federate *federate, const struct set_range_bounds *request)
{
    hy_status status = model_check_dimension(federate->node->model, request->dimension);
    if (status)
        return status;
    struct range range = {request->dimension, (uint64_t)request->range.lower, (uint64_t)request->range.upper};
    uint64_t bound = upper_bound(federate, range.dimension);
    if (range.lower >= range.upper || range.upper > bound)
        return fail(HY_INVALID_RANGE_BOUND, "[%" PRIu64 ", %" PRIu64 ") is empty, or not within [0, %" PRIu64 ")",
                    range.lower, range.upper, bound);
    return task_of_one_ask(federate, &federate->node->ddms,
                           MESSAGE(set_range, .federate = federate->handle, request->region, range), UNTIL_ANSWERED);
}
