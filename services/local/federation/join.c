/* 4.9. The name is reserved before the modules are merged and the federate is admitted after, so a join that fails
 * leaves neither a member nor a module behind. */
#include "services/local/federation/join.h"

#include "base/status.h"
#include "services/local/calls.h"
#include "services/local/durable/journal.h"
#include "services/local/durable/sessions.h"
#include "services/local/federation/designators.h"
#include "services/local/mirrors.h"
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

/* From here on the session is the node's business, and is kept in its journal or not at all. */
static hy_status enter_node(struct federate *federate)
{
    const struct join_with_modules *request = request_of(federate);
    const struct find_federation_response *found = CALL_ANSWER(find_federation, federate);
    if (found->is_durable && journal_check_possible(federate->local))
        return fail(HY_RTI_INTERNAL_ERROR, "'%s' is durable, and %s", request->federation_name, status_text());
    if (found->is_durable && !federate->is_durable) {
        federate->is_durable = true;
        mirrors_tell_service(federate);
    }
    node_enter(node_for(federate->local, request->federation_name, found), federate);
    sessions_note_entry(federate, request);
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

enum { STEPS_TO_ENTER = 2 };

static hy_status start(struct federate *federate, const struct join_with_modules *request, hy_federate *result,
                       size_t first_step)
{
    static step *const steps[] = {find_federation, enter_node, await_node, reserve_name, add_modules,
                                  await_ranges,    admit,      conclude,   NULL};
    static step *const recovery[] = {release_name, leave_node, NULL};
    struct pool *pool = &federate->call.pool;
    struct message copy;
    message_copy(MESSAGE_OF(join_with_modules, request), pool, &copy);
    federate->call.notes = pool_copy(pool, &(struct join){copy.body, result}, sizeof(struct join));
    return task_start(federate, steps + first_step, recovery);
}

static hy_status join(struct federate *federate, const struct join_with_modules *request, hy_federate *result)
{
    if (federate->joined)
        return fail(HY_FEDERATE_ALREADY_EXECUTION_MEMBER, "the federate has already joined '%s'", federate->node->name);
    return federate_check_access(federate, request->federation_name) ?: start(federate, request, result, 0);
}

/* The response of either kind of join is the handle. */
void join_replay(struct federate *federate, struct node *node, struct message call,
                 const struct join_with_modules *request)
{
    call_open(federate, call);
    node_enter(node, federate);
    hy_status status = start(federate, request, federate->call.response, STEPS_TO_ENTER);
    if (status != STATUS_PENDING)
        call_finish(federate, status);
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
