/* 8.8 to 8.20: advance requests and queries. The timekeeper makes the grants. */
#include "base/status.h"
#include "services/local/node.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

static hy_status advance(struct federate *federate, enum advance kind, uint64_t time)
{
    hy_status status = clock_request_advance(&federate->timing.seen, kind, time);
    if (status)
        return status;
    federate->timing.goes_by_messages = advance_is_to_message(kind);
    if (kind == ADVANCE_AND_FLUSH)
        timekeeper_note_interest(federate->node);
    timing_changed(federate);
    return HY_OK;
}

hy_status local_time_advance_request(struct federate *federate, const struct time_advance_request *request)
{
    return advance(federate, ADVANCE_TO_TIME, request->time);
}

hy_status local_time_advance_request_available(struct federate *federate,
                                               const struct time_advance_request_available *request)
{
    return advance(federate, ADVANCE_TO_TIME_AVAILABLE, request->time);
}

hy_status local_next_message_request(struct federate *federate, const struct next_message_request *request)
{
    return advance(federate, ADVANCE_TO_MESSAGE, request->time);
}

hy_status local_next_message_request_available(struct federate *federate,
                                               const struct next_message_request_available *request)
{
    return advance(federate, ADVANCE_TO_MESSAGE_AVAILABLE, request->time);
}

hy_status local_flush_queue_request(struct federate *federate, const struct flush_queue_request *request)
{
    return advance(federate, ADVANCE_AND_FLUSH, request->time);
}

/* 8.14 */
hy_status local_enable_asynchronous_delivery(struct federate *federate)
{
    if (federate->timing.asynchronous)
        return fail(HY_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED, "asynchronous delivery is already enabled");
    federate->timing.asynchronous = true;
    mailbox_deliver_held(federate);
    return HY_OK;
}

/* 8.15 */
hy_status local_disable_asynchronous_delivery(struct federate *federate)
{
    if (!federate->timing.asynchronous)
        return fail(HY_ASYNCHRONOUS_DELIVERY_ALREADY_DISABLED, "asynchronous delivery is not enabled");
    federate->timing.asynchronous = false;
    return HY_OK;
}

/* An answer is a promise: no later regulator may start before it. But a newcomer that had to start beyond the asker's
 * own floor could not get there until the asker moved, and the asker may be waiting for it. */
static hy_status answer_query(struct federate *federate, time_bound queued, struct time_query_return *result)
{
    time_bound galt;
    timekeeper_note_interest(federate->node);
    if (!timekeeper_galt(federate, &galt))
        return task_wait(federate, "the time reports of the other Local Services");
    time_bound bound = time_min(galt, queued);
    const struct logical_clock *clock = &federate->timing.ahead;
    if (galt != TIME_NEVER)
        timing_promise(&federate->timing, 0, clock->regulating ? time_min(bound, clock->floor) : bound);
    result->valid = result->has_time = bound != TIME_NEVER;
    result->time = time_min(bound, time_last(federate->timing.seen.time_type));
    return HY_OK;
}

static hy_status answer_galt(struct federate *federate)
{
    return answer_query(federate, TIME_NEVER, &CALL_RESPONSE(query_galt, federate)->result);
}

/* 8.16 */
hy_status local_query_galt(struct federate *federate, struct query_galt_response *response)
{
    static step *const steps[] = {answer_galt, NULL};
    (void)response;
    return task_start(federate, steps, NULL);
}

/* 8.17 */
hy_status local_query_logical_time(struct federate *federate, struct query_logical_time_response *response)
{
    response->result = federate->timing.seen.time;
    return HY_OK;
}

static hy_status answer_lits(struct federate *federate)
{
    time_bound queued = time_min(mailbox_next_stamp(federate), mailbox_least_unconsumed(federate));
    return answer_query(federate, queued, &CALL_RESPONSE(query_lits, federate)->result);
}

/* 8.18 */
hy_status local_query_lits(struct federate *federate, struct query_lits_response *response)
{
    static step *const steps[] = {answer_lits, NULL};
    (void)response;
    return task_start(federate, steps, NULL);
}

/* 8.19 */
hy_status local_modify_lookahead(struct federate *federate, const struct modify_lookahead *request)
{
    hy_status status = clock_modify_lookahead(&federate->timing.seen, request->lookahead);
    if (!status)
        timing_changed(federate);
    return status;
}

/* 8.20 */
hy_status local_query_lookahead(struct federate *federate, struct query_lookahead_response *response)
{
    return clock_query_lookahead(&federate->timing.seen, &response->result);
}

hy_status extension_get_time_algorithm(struct federate *federate, struct get_time_algorithm_response *response)
{
    response->result = federate->node->facts->blueprint.time_algorithm;
    return HY_OK;
}

hy_status extension_get_time_statistics(struct federate *federate, struct get_time_statistics_response *response)
{
    const struct timekeeper *time = &federate->node->time;
    response->result = (struct time_statistics){time->messages, time->rounds};
    return HY_OK;
}
