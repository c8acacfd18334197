/* 4.9. The name is reserved before the modules are merged and the federate is admitted after, so a join that fails
 * leaves neither a member nor a module behind. */
#include "base/status.h"
#include "services/local/federation/designators.h"
#include "services/local/node.h"
#include "services/local/regions/sharing.h"
#include "services/local/roster.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

struct join {
    const struct join_with_modules *request;
    hy_federate *result;
};

static const struct join_with_modules *request_of(const struct federate *federate)
{
    return ((const struct join *)federate->call.notes)->request;
}

static hy_status find_federation(struct federate *federate)
{
    return task_ask_index(federate, MESSAGE(find_federation, request_of(federate)->federation_name));
}

static hy_status enter_node(struct federate *federate)
{
    node_enter(federate, request_of(federate)->federation_name, CALL_ANSWER(find_federation, federate));
    return HY_OK;
}

static hy_status await_node(struct federate *federate)
{
    if (federate->loss)
        return fail(HY_NOT_CONNECTED, "%s", federate->loss);
    return federate->node->ready ? HY_OK
                                 : task_wait(federate, pool_text(&federate->call.pool, node_awaited(federate->node)));
}

static hy_status reserve_name(struct federate *federate)
{
    const struct join_with_modules *request = request_of(federate);
    return task_ask(federate, &federate->node->fms,
                    MESSAGE(reserve_member, .name = request->federate_name, .type = request->federate_type),
                    UNTIL_ANSWERED);
}

static hy_status add_modules(struct federate *federate)
{
    struct module_list modules = request_of(federate)->modules;
    federate->handle = CALL_ANSWER(reserve_member, federate)->federate;
    if (!modules.count)
        return HY_OK;
    return task_ask(federate, &federate->node->dms, MESSAGE(add_modules, .modules = modules), UNTIL_STABLE);
}

static hy_status await_ranges(struct federate *federate)
{
    return federate->node->model->attribute_relevance_advisory ? sharing_await_ranges(federate) : HY_OK;
}

static hy_status admit(struct federate *federate)
{
    const struct join_with_modules *request = request_of(federate);
    federate_begin_membership(federate);
    mom_begin_membership(federate, request,
                         request->modules.count ? CALL_ANSWER(add_modules, federate)->positions : NO_HANDLES);
    return task_ask(federate, &federate->node->fms, MESSAGE(admit_member, .federate = federate->handle), UNTIL_STABLE);
}

static hy_status conclude(struct federate *federate)
{
    const struct member *member = map_get(&federate->node->members, federate->handle);
    if (!member)
        return fail(HY_RTI_INTERNAL_ERROR, "the FMS dropped the federate as it joined");
    roster_add_federate(federate->node, member->handle, member->name);
    *((const struct join *)federate->call.notes)->result = federate->handle;
    return HY_OK;
}

static hy_status release_name(struct federate *federate)
{
    if (!federate->handle)
        return HY_OK;
    return task_ask(federate, &federate->node->fms, MESSAGE(remove_member, .federate = federate->handle),
                    UNTIL_ANSWERED);
}

static hy_status leave_node(struct federate *federate)
{
    if (federate->node)
        node_leave(federate);
    return HY_OK;
}

static hy_status join(struct federate *federate, const struct join_with_modules *request, hy_federate *result)
{
    static step *const steps[] = {find_federation, enter_node, await_node, reserve_name, add_modules,
                                  await_ranges,    admit,      conclude,   NULL};
    static step *const recovery[] = {release_name, leave_node, NULL};
    if (federate->joined)
        return fail(HY_FEDERATE_ALREADY_EXECUTION_MEMBER, "the federate has already joined '%s'", federate->node->name);
    hy_status status = federate_check_access(federate, request->federation_name);
    if (status)
        return status;
    struct pool *pool = &federate->call.pool;
    struct message copy;
    message_copy(MESSAGE_OF(join_with_modules, request), pool, &copy);
    federate->call.notes = pool_copy(pool, &(struct join){copy.body, result}, sizeof(struct join));
    return task_start(federate, steps, recovery);
}

hy_status extension_join_with_modules(struct federate *federate, const struct join_with_modules *request,
                                      struct join_with_modules_response *response)
{
    return join(federate, request, &response->result);
}

hy_status local_join_federation_execution(struct federate *federate, const struct join_federation_execution *request,
                                          struct join_federation_execution_response *response)
{
    struct join_with_modules with = {request->federate_name, request->federate_type, request->federation_name};
    hy_status status = designators_read_modules(request->modules, &federate->call.pool, &with.modules);
    return status ? status : join(federate, &with, &response->result);
}
