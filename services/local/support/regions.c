/* Making and deleting regions. The DDMS hands out their handles and knows their owners. */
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

static hy_status ask_to_describe(struct federate *federate)
{
    hy_region region = CALL_ARGUMENTS(get_dimension_handle_set, federate)->region;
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
