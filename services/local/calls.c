#include "services/local/calls.h"

#include <inttypes.h>

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/durable/journal.h"
#include "services/local/federation/resign.h"
#include "services/local/session/lease.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

/* What an LRC may have unacknowledged before it starts another call. */
enum { LRC_WINDOW = 4 * 1024 * 1024 };

struct queued_call {
    STAILQ_ENTRY(queued_call) entry;
    struct request *request; /* with its message, or else a frame */
    struct message message;
    size_t size;
    uint8_t frame[];
};

static void answer_frame(struct federate *federate, hy_status status)
{
    const struct open_call *call = &federate->call;
    if (!status && call->quiet)
        return;
    if (!status)
        status = federate_send(federate, MESSAGE(reply_frame, {call->message.type->response, call->response}));
    if (status)
        federate_send(federate, MESSAGE(failure_frame, status, status_text(), call->quiet));
}

void call_finish(struct federate *federate, hy_status status)
{
    struct open_call *call = &federate->call;
    mom_note_return(federate, status);
    if (call->request)
        request_answer(call->request, status, call->response);
    else if (!federate->is_plain && !federate->loss && !call->ordered_by)
        answer_frame(federate, status);
    federate->calls++;
    call->request = NULL;
    call->ordered_by = NULL;
    call->is_reported = false;
    call->message = (struct message){0};
    pool_reset(&call->pool);
}

static hy_status check_state(const struct federate *federate, const struct type *type)
{
    if (federate->loss)
        return fail(HY_NOT_CONNECTED, "the connection was lost: %s", federate->loss);
    if (federate->move.ticket && type != &detach_type && !federate->call.ordered_by)
        return fail(HY_NOT_CONNECTED, "the federate has detached");
    if (!federate->connected && type != &connect_type && type != &disconnect_type)
        return fail(HY_NOT_CONNECTED,
                    "there is no session: connect first, send back its cookie, and call within its lease");
    if (!federate->joined && !type->anytime)
        return fail(HY_FEDERATE_NOT_EXECUTION_MEMBER, "%s needs the federate to have joined a federation", type->name);
    return type->anytime || type->pure || type->unpaused ? HY_OK : pause_check_none(federate);
}

void call_open(struct federate *federate, struct message message)
{
    struct open_call *call = &federate->call;
    call->message = message;
    call->response = pool_new(&call->pool, message.type->response->size);
    mom_note_call(federate);
}

hy_status calls_dispatch(struct federate *federate, struct message message)
{
    if (!message.type)
        return fail(HY_RTI_INTERNAL_ERROR, "that call is not implemented in this release");
    struct node *node = federate->node;
    call_open(federate, message);
    hy_status status = check_state(federate, message.type);
    if (status)
        return status;
    if (node)
        node->acting = federate->handle;
    status = (message.type->space == SPACE_IEEE ? local_dispatch : extension_dispatch)(federate, message,
                                                                                       federate->call.response);
    if (node)
        node->acting = 0;
    return status;
}

static hy_status check_call_size(const struct federate *federate, size_t size)
{
    if (size <= federate->largest_call)
        return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "the message is over the limit of %" PRIu64 " bytes", federate->largest_call);
}

void calls_run_request(struct federate *federate, struct request *request, struct message message)
{
    if (request && check_call_size(federate, message_size(message))) {
        request_fail(request, HY_RTI_INTERNAL_ERROR);
        return;
    }
    JOURNAL_FOR(federate, input_call);
    journal_attach_message(federate->node, message);
    federate->call.request = request;
    hy_status status = calls_dispatch(federate, message);
    if (status != STATUS_PENDING)
        call_finish(federate, status);
}

static hy_status take_consumed(struct federate *federate, uint64_t consumed, bool quiet)
{
    federate->call.quiet = quiet;
    if (consumed > federate->line.channel.sent)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: callback %" PRIu64 " has not been sent", consumed);
    federate_consume(federate, consumed);
    return HY_OK;
}

static hy_status dispatch_frame(struct federate *federate, hy_bytes frame)
{
    struct message message;
    federate->call.quiet = false;
    hy_status status = message_decode(frame, FAMILY_SESSION, &federate->call.pool, &message);
    if (status)
        return status;
    if (message.type == &consumed_frame_type)
        return take_consumed(federate, ((const struct consumed_frame *)message.body)->consumed, true);
    if (message.type != &call_frame_type)
        return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: a session takes only callFrame and consumedFrame");
    const struct call_frame *call = message.body;
    if (!(status = take_consumed(federate, call->consumed, call->quiet)))
        status = check_call_size(federate, frame.size);
    return status ? status : calls_dispatch(federate, call->call);
}

void calls_run_frame(struct federate *federate, hy_bytes frame)
{
    JOURNAL_FOR(federate, input_call);
    journal_attach(federate->node, frame);
    hy_status status = dispatch_frame(federate, frame);
    if (status != STATUS_PENDING)
        call_finish(federate, status);
    pool_reset(&federate->local->pool);
}

static bool is_stopped(struct federate *federate)
{
    return !federate->loss && (credit_stops(federate) || journal_holds_calls(federate->node));
}

static bool is_busy(struct federate *federate)
{
    return federate->call.steps || federate->mom.orders.count || federate->queued_count || is_stopped(federate);
}

static void enqueue(struct federate *federate, struct request *request, struct message message, hy_bytes frame)
{
    struct queued_call *queued = memory_new(sizeof *queued + frame.size);
    *queued = (struct queued_call){.request = request, .message = message, .size = frame.size};
    if (frame.size)
        memcpy(queued->frame, frame.data, frame.size);
    STAILQ_INSERT_TAIL(&federate->queued, queued, entry);
    federate->queued_count++;
    federate->queued_size += sizeof *queued + frame.size;
}

static struct queued_call *dequeue(struct federate *federate)
{
    struct queued_call *queued = STAILQ_FIRST(&federate->queued);
    STAILQ_REMOVE_HEAD(&federate->queued, entry);
    federate->queued_count--;
    federate->queued_size -= sizeof *queued + queued->size;
    return queued;
}

void calls_take_request(struct federate *federate, struct request *request, struct message message)
{
    if (is_busy(federate))
        enqueue(federate, request, message, (hy_bytes){0});
    else
        calls_run_request(federate, request, message);
}

/* The limit is far above what an LRC's credit allows, even with several threads that each send the largest call. */
void calls_take_frame(struct federate *federate, hy_bytes frame)
{
    if (!is_busy(federate)) {
        calls_run_frame(federate, frame);
        return;
    }
    enqueue(federate, NULL, (struct message){0}, frame);
    if (federate->queued_size > federate->local->limits.queue_bytes + federate->largest_call + 4 * (size_t)LRC_WINDOW) {
        status_explain("the federate goes on sending without credit");
        lease_revoke(federate);
        federate_end(federate);
    }
}

static void run_orders(struct federate *federate)
{
    if (!federate->mom.orders.count || federate->call.steps)
        return;
    JOURNAL_FOR(federate, input_orders);
    mom_run_orders(federate);
}

static void run_queued(struct federate *federate, bool needs_credit)
{
    for (run_orders(federate); federate->queued_count && !federate->call.steps; run_orders(federate)) {
        if (needs_credit && is_stopped(federate))
            return;
        struct queued_call *queued = dequeue(federate);
        if (queued->request)
            calls_run_request(federate, queued->request, queued->message);
        else
            calls_run_frame(federate, (hy_bytes){queued->frame, queued->size});
        free(queued);
    }
}

void calls_run_last(struct federate *federate)
{
    run_queued(federate, false);
}

void calls_proceed(struct federate *federate)
{
    run_queued(federate, true);
    if (!federate->loss || !federate->joined || federate->call.steps)
        return;
    JOURNAL_FOR(federate, input_resign);
    resign_lost(federate);
}

void calls_discard_queued(struct federate *federate)
{
    while (federate->queued_count) {
        struct queued_call *queued = dequeue(federate);
        if (queued->request)
            request_fail(queued->request, fail(HY_NOT_CONNECTED, "the session has ended"));
        free(queued);
    }
}

void calls_free(struct federate *federate)
{
    errand_cancel(federate->call.errand);
    if (federate->call.request)
        request_fail(federate->call.request, fail(HY_NOT_CONNECTED, "the session has ended"));
    calls_discard_queued(federate);
    pool_free(&federate->call.pool);
}
