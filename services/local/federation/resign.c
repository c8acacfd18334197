/* 4.10. The federate's last messages reach every node before any service hears that it is going, and the FMS hears
 * last, so nothing ever refers to a member that a node has already forgotten. */
#include "services/local/federation/resign.h"

#include "base/status.h"
#include "services/local/objects/routing.h"
#include "services/local/peers.h"
#include "services/local/roster.h"
#include "services/local/task.h"
#include "services/local/time/regulation.h"
#include "wsdl/local_handlers.h"

static bool deletes(hy_resign_action action)
{
    return action == HY_DELETE_OBJECTS || action == HY_DELETE_OBJECTS_THEN_DIVEST ||
           action == HY_CANCEL_THEN_DELETE_THEN_DIVEST;
}

static bool divests(hy_resign_action action)
{
    return action == HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES || action == HY_DELETE_OBJECTS_THEN_DIVEST ||
           action == HY_CANCEL_THEN_DELETE_THEN_DIVEST;
}

static bool may_delete(const struct federate *federate, const struct instance *instance)
{
    return !instance->deleted && handles_contain(instance_owned(instance, federate->handle), FOM_PRIVILEGE_TO_DELETE);
}

static hy_status check_nothing_left(const struct federate *federate, hy_resign_action action)
{
    MAP_EACH (struct sighting, sighting, &federate->sightings.known) {
        const struct instance *instance = sighting->instance;
        bool owns = !instance->deleted && instance_owned(instance, federate->handle).count;
        if (owns && !(deletes(action) && may_delete(federate, instance)))
            return fail(HY_FEDERATE_OWNS_ATTRIBUTES,
                        "the federate owns attributes of '%s', and the resign action would "
                        "neither delete nor divest them",
                        instance->entry.name);
    }
    return HY_OK;
}

static hy_status release_objects(struct federate *federate)
{
    return recorder_ask(federate, MESSAGE(release_federate, .federate = federate->handle), UNTIL_STABLE);
}

static hy_status withdraw_declarations(struct federate *federate)
{
    return task_ask(federate, &federate->node->dms, MESSAGE(withdraw_federate, .federate = federate->handle),
                    UNTIL_STABLE);
}

static hy_status remove_regions(struct federate *federate)
{
    if (!federate->has_made_regions)
        return HY_OK;
    return task_ask(federate, &federate->node->ddms, MESSAGE(remove_regions_of, .federate = federate->handle),
                    UNTIL_STABLE);
}

static hy_status remove_member(struct federate *federate)
{
    return task_ask(federate, &federate->node->fms, MESSAGE(remove_member, .federate = federate->handle), UNTIL_STABLE);
}

static hy_status leave(struct federate *federate)
{
    roster_remove_federate(federate->node, federate->handle);
    node_leave(federate);
    return HY_OK;
}

/* The services know the federate as half gone, and only the end of the whole node can put that right. */
static hy_status give_up(struct federate *federate)
{
    node_fail(federate->node, fail(HY_RTI_INTERNAL_ERROR, "a resignation was refused: %s", federate->call.explanation));
    return leave(federate);
}

static hy_status resign(struct federate *federate, hy_resign_action action)
{
    static step *const steps[] = {
        peers_flush,
        peers_await_flush,
        regulation_tell_off,
        constraint_tell_off,
        release_objects,
        withdraw_declarations,
        remove_regions,
        remove_member,
        leave,
        NULL,
    };
    static step *const recovery[] = {give_up, NULL};
    federate->resigning = true;
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (deletes(action) && may_delete(federate, sighting->instance))
            routing_delete(federate, sighting, (struct envelope){federate->handle, .transportation = FOM_RELIABLE});
    timing_end(federate);
    return task_start(federate, steps, recovery);
}

hy_status local_resign_federation_execution(struct federate *federate,
                                            const struct resign_federation_execution *request)
{
    hy_status status = divests(request->action) ? HY_OK : check_nothing_left(federate, request->action);
    return status ? status : resign(federate, request->action);
}

void resign_lost(struct federate *federate)
{
    resign(federate, federate->node->model->automatic_resign_action);
}
