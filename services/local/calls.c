#include "services/local/calls.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/federation/resign.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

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
        status =
            channel_send(&federate->line.channel, MESSAGE(reply_frame, {call->message.type->response, call->response}));
    if (status)
        channel_send(&federate->line.channel, MESSAGE(failure_frame, status, status_text(), call->quiet));
    federate_stir(federate);
}

void call_finish(struct federate *federate, hy_status status)
{
    struct open_call *call = &federate->call;
    mom_note_return(federate, status);
    if (call->request)
        request_answer(call->request, status, call->response);
    else if (!federate->is_plain && !federate->loss && !call->ordered_by)
        answer_frame(federate, status);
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
    if (!federate->connected && type != &connect_type && type != &disconnect_type)
        return fail(HY_NOT_CONNECTED,
                    "there is no session: connect first, send back its cookie, and call within its lease");
    if (!federate->joined && !type->anytime)
        return fail(HY_FEDERATE_NOT_EXECUTION_MEMBER, "%s needs the federate to have joined a federation", type->name);
    return type->anytime || type->pure || type->unpaused ? HY_OK : pause_check_none(federate);
}

hy_status calls_dispatch(struct federate *federate, struct message message)
{
    if (!message.type)
        return fail(HY_RTI_INTERNAL_ERROR, "that call is not implemented in this release");
    struct open_call *call = &federate->call;
    call->message = message;
    call->response = pool_new(&call->pool, message.type->response->size);
    mom_note_call(federate);
    hy_status status = check_state(federate, message.type);
    if (status)
        return status;
    return (message.type->space == SPACE_IEEE ? local_dispatch : extension_dispatch)(federate, message, call->response);
}

static void run_request(struct federate *federate, struct request *request, struct message message)
{
    federate->call.request = request;
    hy_status status = check_size(message_size(message));
    if (!status)
        status = calls_dispatch(federate, message);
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
        status = check_size(frame.size);
    return status ? status : calls_dispatch(federate, call->call);
}

static void run_frame(struct federate *federate, hy_bytes frame)
{
    hy_status status = dispatch_frame(federate, frame);
    if (status != STATUS_PENDING)
        call_finish(federate, status);
    pool_reset(&federate->local->pool);
}

static bool is_busy(const struct federate *federate)
{
    return federate->call.steps || federate->mom.orders.count || !STAILQ_EMPTY(&federate->queued);
}

static void enqueue(struct federate *federate, struct request *request, struct message message, hy_bytes frame)
{
    struct queued_call *queued = memory_new(sizeof *queued + frame.size);
    *queued = (struct queued_call){.request = request, .message = message, .size = frame.size};
    if (frame.size)
        memcpy(queued->frame, frame.data, frame.size);
    STAILQ_INSERT_TAIL(&federate->queued, queued, entry);
    federate->queued_count++;
}

static struct queued_call *dequeue(struct federate *federate)
{
    struct queued_call *queued = STAILQ_FIRST(&federate->queued);
    STAILQ_REMOVE_HEAD(&federate->queued, entry);
    federate->queued_count--;
    return queued;
}

void calls_take_request(struct federate *federate, struct request *request, struct message message)
{
    if (is_busy(federate))
        enqueue(federate, request, message, (hy_bytes){0});
    else
        run_request(federate, request, message);
}

void calls_take_frame(struct federate *federate, hy_bytes frame)
{
    if (is_busy(federate))
        enqueue(federate, NULL, (struct message){0}, frame);
    else
        run_frame(federate, frame);
}

void calls_proceed(struct federate *federate)
{
    for (mom_run_orders(federate); federate->queued_count && !federate->call.steps; mom_run_orders(federate)) {
        struct queued_call *queued = dequeue(federate);
        if (queued->request)
            run_request(federate, queued->request, queued->message);
        else
            run_frame(federate, (hy_bytes){queued->frame, queued->size});
        free(queued);
    }
    if (federate->loss && federate->joined && !federate->call.steps)
        resign_lost(federate);
}

void calls_free(struct federate *federate)
{
    hy_status status = fail(HY_NOT_CONNECTED, "the session has ended");
    errand_cancel(federate->call.errand);
    if (federate->call.request)
        request_fail(federate->call.request, status);
    while (federate->queued_count) {
        struct queued_call *queued = dequeue(federate);
        if (queued->request)
            request_fail(queued->request, status);
        free(queued);
    }
    pool_free(&federate->call.pool);
}
