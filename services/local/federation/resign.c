/* 4.10. The federate's last messages reach every node before any service hears that it is going, and the FMS hears
 * last, so nothing ever refers to a member that a node has already forgotten. */
#include "services/local/federation/resign.h"

#include "base/status.h"
#include "services/local/objects/routing.h"
#include "services/local/ownership/ownership.h"
#include "services/local/peers.h"
#include "services/local/regions/costs.h"
#include "services/local/regions/sharing.h"
#include "services/local/roster.h"
#include "services/local/task.h"
#include "services/local/time/regulation.h"
#include "wsdl/extension_handlers.h"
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

static bool may_delete(const struct sighting *sighting)
{
    return !sighting->instance->deleted && sighting_owns(sighting, FOM_PRIVILEGE_TO_DELETE);
}

static bool cancels(hy_resign_action action)
{
    return action == HY_CANCEL_PENDING_OWNERSHIP_ACQUISITIONS || action == HY_CANCEL_THEN_DELETE_THEN_DIVEST;
}

static hy_status check_nothing_left(const struct sighting *sighting, hy_resign_action action, bool cancels_claims)
{
    if (sighting->instance->deleted || (deletes(action) && may_delete(sighting)))
        return HY_OK;
    if (!divests(action) && sighting_owned(sighting, &sighting->federate->local->pool).count)
        return fail(HY_FEDERATE_OWNS_ATTRIBUTES,
                    "the federate owns attributes of '%s', and the resign action would "
                    "neither delete nor divest them",
                    sighting->instance->entry.name);
    return cancels_claims ? HY_OK : ownership_check_no_claims(sighting, NULL);
}

static hy_status begin(struct federate *federate)
{
    hy_resign_action action = *(const hy_resign_action *)federate->call.notes;
    mom_note_resignation(federate);
    federate->resigning = true;
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (deletes(action) && may_delete(sighting))
            routing_delete(federate, sighting, (struct envelope){federate->handle, .transportation = FOM_RELIABLE});
    timing_end(federate);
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
    static step *const steps[] = {pause_abandon,
                                  pause_await_end,
                                  begin,
                                  peers_flush,
                                  peers_await_flush,
                                  regulation_tell_off,
                                  constraint_tell_off,
                                  release_objects,
                                  withdraw_declarations,
                                  regions_withdraw_all,
                                  REGIONS_STEPS,
                                  remove_regions,
                                  costs_report,
                                  remove_member,
                                  leave,
                                  NULL};
    static step *const recovery[] = {give_up, NULL};
    federate->call.notes = pool_copy(&federate->call.pool, &action, sizeof action);
    return task_start(federate, steps, recovery);
}

static hy_status resign_if_allowed(struct federate *federate, hy_resign_action action, bool cancels_claims)
{
    MAP_EACH (struct sighting, sighting, &federate->sightings.known) {
        hy_status status = check_nothing_left(sighting, action, cancels_claims);
        if (status)
            return status;
    }
    return resign(federate, action);
}

hy_status local_resign_federation_execution(struct federate *federate,
                                            const struct resign_federation_execution *request)
{
    return resign_if_allowed(federate, request->action, cancels(request->action));
}

hy_status extension_cancel_and_resign(struct federate *federate, const struct cancel_and_resign *request)
{
    return resign_if_allowed(federate, request->action, true);
}

void resign_lost(struct federate *federate)
{
    resign(federate, federate->switches.resign_action);
}
