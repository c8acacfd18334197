/* A new regulator must not send into anyone's past. So the TMS first freezes the federation's time; a flush then
 * gathers how far the constrained federates have come; the federate starts beyond that; and the TMS lets time run
 * again.
 *
 * A regulator that stops holds nobody back from that moment. Its messages are flushed before the TMS hears of it, so
 * nothing from it is under way in a view that lacks it. */
#include "services/local/time/regulation.h"

#include "services/local/peers.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

static hy_status tell_regulation(struct federate *federate, enum regulation regulation)
{
    return task_ask(federate, &federate->node->tms, MESSAGE(set_regulation, .federate = federate->handle, regulation),
                    UNTIL_STABLE);
}

static hy_status freeze_time(struct federate *federate)
{
    federate->timing.regulation = STARTING_TO_REGULATE;
    return tell_regulation(federate, STARTING_TO_REGULATE);
}

/* The federate keeps its time, or takes the later one that it has asked for, if it can. Otherwise it joins the others
 * at theirs, which for a time-stepped federation is a whole step. */
static hy_status choose_start(struct federate *federate)
{
    struct timing *timing = &federate->timing;
    const struct logical_clock *clock = &timing->ahead;
    struct horizon horizon = timekeeper_horizon(federate->node, federate);
    MAP_EACH (struct peer, peer, &federate->node->peers)
        horizon =
            (struct horizon){time_max(horizon.time, peer->horizon.time), time_max(horizon.bound, peer->horizon.bound)};

    timing->has_start = clock->regulation_pending; /* unless the federate was lost meanwhile */
    timing->start = time_max(clock->time, *(const logical_time *)federate->call.notes);
    if (clock_floor_at(clock, timing->start, clock->strict && timing->start == clock->time) < horizon.bound)
        timing->start = time_max(time_max(timing->start, horizon.time),
                                 time_subtract(clock->time_type, horizon.bound, clock->lookahead));
    timekeeper_stir(federate->node);
    return tell_regulation(federate, REGULATING);
}

static hy_status allow_regulation(struct federate *federate)
{
    federate->timing.regulation = REGULATING;
    timekeeper_stir(federate->node);
    return HY_OK;
}

static hy_status enable_regulation(struct federate *federate, uint64_t lookahead, logical_time earliest)
{
    static step *const steps[] = {freeze_time, peers_flush, peers_await_flush, choose_start, allow_regulation, NULL};
    hy_status status = clock_request_regulation(&federate->timing.seen, lookahead);
    if (status)
        return status;
    /* A GALT that it was told did not allow for the answers that its own messages may draw. */
    struct horizon *promised = &federate->timing.promised;
    promised->bound = time_min(promised->bound, federate->timing.seen.time + federate->timing.seen.strict);
    timing_changed(federate);
    federate->call.notes = pool_copy(&federate->call.pool, &earliest, sizeof earliest);
    return task_start(federate, steps, NULL);
}

/* 8.2 */
hy_status local_enable_time_regulation(struct federate *federate, const struct enable_time_regulation *request)
{
    return enable_regulation(federate, request->lookahead, 0);
}

hy_status extension_enable_time_regulation_at(struct federate *federate,
                                              const struct enable_time_regulation_at *request)
{
    const struct logical_clock *clock = &federate->timing.seen;
    hy_status status = clock_check_time(clock, request->time);
    return status ? status
                  : enable_regulation(federate, request->lookahead, time_normalize(clock->time_type, request->time));
}

hy_status regulation_tell_off(struct federate *federate)
{
    if (!federate->timing.regulation)
        return HY_OK;
    federate->timing.regulation = NOT_REGULATING;
    return tell_regulation(federate, NOT_REGULATING);
}

/* 8.4 */
hy_status local_disable_time_regulation(struct federate *federate)
{
    static step *const steps[] = {peers_flush, peers_await_flush, regulation_tell_off, NULL};
    hy_status status = clock_disable_regulation(&federate->timing.seen);
    if (status)
        return status;
    retractables_settle_own(federate);
    timing_changed(federate);
    return task_start(federate, steps, NULL);
}

static hy_status tell_constraint(struct federate *federate, bool constrained)
{
    return task_ask(federate, &federate->node->tms, MESSAGE(set_constrained, .federate = federate->handle, constrained),
                    UNTIL_ANSWERED);
}

static hy_status constraint_tell_on(struct federate *federate)
{
    return tell_constraint(federate, true);
}

static hy_status allow_constraint(struct federate *federate)
{
    federate->timing.constraint_recorded = true;
    timekeeper_stir(federate->node);
    return HY_OK;
}

/* 8.5 */
hy_status local_enable_time_constrained(struct federate *federate)
{
    static step *const steps[] = {constraint_tell_on, allow_constraint, NULL};
    hy_status status = clock_request_constraint(&federate->timing.seen);
    if (status)
        return status;
    timing_changed(federate);
    return task_start(federate, steps, NULL);
}

hy_status constraint_tell_off(struct federate *federate)
{
    if (!federate->timing.constraint_recorded)
        return HY_OK;
    federate->timing.constraint_recorded = false;
    return tell_constraint(federate, false);
}

/* 8.7: what was waiting for its time is delivered now, as receive-order messages. */
hy_status local_disable_time_constrained(struct federate *federate)
{
    static step *const steps[] = {constraint_tell_off, NULL};
    hy_status status = clock_disable_constraint(&federate->timing.seen);
    if (status)
        return status;
    federate->timing.promised = (struct horizon){0};
    timing_changed(federate);
    return task_start(federate, steps, NULL);
}
