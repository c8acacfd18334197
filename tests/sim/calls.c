/* Calls between simulated machines. Each is a connection of its own, so calls overtake each other freely. */
#include "base/memory.h"
#include "base/status.h"
#include "tests/sim/machine.h"
#include "wire/codec.h"
#include "wsdl/messages.h"

struct call {
    struct place *place;
    struct host *host; /* NULL for a fiber's call */
    call_done *done;
    void *context;
    struct event *timeout;
    struct request *request;
};

/* Travels to the service and back. */
struct request {
    struct call *call; /* NULL once the caller has given up */
    struct place *from, *to;
    struct pool pool;
    struct message message, response;
    hy_status status;
    const char *explanation;
};

static void request_free(struct request *request)
{
    if (request->call)
        request->call->request = NULL;
    pool_free(&request->pool);
    free(request);
}

void call_cancel(struct call *call)
{
    if (call->request)
        call->request->call = NULL;
    sim_cancel(call->timeout);
    free(call);
}

static void finish(struct call *call, hy_status status, const void *response)
{
    struct call ended = *call;
    call_cancel(call);
    if (ended.host)
        machine_stir(ended.host);
    ended.done(ended.context, status, response);
}

static void on_timeout(void *context, bool happens)
{
    struct call *call = context;
    call->timeout = NULL;
    if (happens)
        finish(call, fail(HY_CONNECTION_FAILED, "no answer came in time"), NULL);
}

static void reset(struct request *request)
{
    request->status = HY_CONNECTION_FAILED;
    request->explanation = "the connection was refused or reset";
    request->response.body = NULL;
}

static void on_answer(void *context, bool happens)
{
    struct request *request = context;
    struct call *call = request->call;
    if (request->to->loses_answers)
        reset(request);
    if (happens && call && !network_is_cut(request->from, request->to)) {
        request->call = NULL;
        finish(call, request->status ? fail(request->status, "%s", request->explanation) : HY_OK,
               request->response.body);
    }
    request_free(request);
}

/* If the service dies with a request in hand, the caller sees the connection break. */
static void send_answer(void *context, bool happens)
{
    struct request *request = context;
    if (!happens)
        reset(request);
    sim_at(sim_now() + network_delay(request->to, request->from), request->from, on_answer, request);
}

void request_reply(struct request *request, const void *response)
{
    if (message_copy((struct message){request->message.type->response, response}, &request->pool, &request->response))
        sim_fail("cannot encode the answer to %s: %s", request->message.type->name, status_text());
    if (request->message.type == &fetch_notices_type)
        LIST_EACH (struct message, notice, ((const struct fetch_notices_response *)response)->notices)
            network_note(notice->type);
    machine_output(machine_named(request->to->name), send_answer, request);
}

void request_fail(struct request *request, hy_status status)
{
    request->status = status;
    request->explanation = pool_text(&request->pool, status_text());
    machine_output(machine_named(request->to->name), send_answer, request);
}

/* Plain clients are tested on real processes, where there are cookies. */
const char *request_session(const struct request *request)
{
    (void)request;
    return NULL;
}

void request_set_session(struct request *request, const char *session)
{
    (void)request, (void)session;
}

static void on_arrival(void *context, bool happens)
{
    struct request *request = context;
    if (!happens || network_is_cut(request->from, request->to)) {
        request_free(request);
        return;
    }
    struct host *host = machine_named(request->to->name);
    if (!host || !host->service) {
        send_answer(request, false);
        return;
    }
    machine_charge(host, 1);
    host->class->request(host->service, request, request->message);
}

static void send_request(void *context, bool happens)
{
    struct request *request = context;
    if (!happens || !request->call) {
        request_free(request);
        return;
    }
    network_note(request->message.type);
    sim_at(sim_now() + network_delay(request->from, request->to), request->to, on_arrival, request);
}

static struct call *call_new(struct call fields, struct place *to, struct message message, uint64_t timeout_ms)
{
    struct call *call = memory_new(sizeof *call);
    *call = fields;
    call->timeout = sim_at(sim_now() + timeout_ms * SIM_MS, call->place, on_timeout, call);
    call->request = memory_new(sizeof *call->request);
    *call->request = (struct request){call, call->place, to};
    if (message_copy(message, &call->request->pool, &call->request->message))
        sim_fail("cannot encode %s: %s", message.type->name, status_text());
    return call;
}

struct call *host_call(struct host *host, const char *url, struct message message, uint64_t timeout_ms, call_done *done,
                       void *context)
{
    struct call *call =
        call_new((struct call){host->place, host, done, context}, machine_place(url), message, timeout_ms);
    machine_output(host, send_request, call->request);
    return call;
}

struct blocked_call {
    struct fiber *fiber;
    struct pool *pool;
    struct message response;
    hy_status status;
    const char *explanation;
};

static void on_done(void *context, hy_status status, const void *response)
{
    struct blocked_call *blocked = context;
    blocked->status = status;
    blocked->explanation = pool_text(blocked->pool, status_text());
    if (!status)
        message_copy((struct message){blocked->response.type, response}, blocked->pool, &blocked->response);
    fiber_wake(blocked->fiber);
}

hy_status machine_call(const char *name, struct message message, struct pool *pool, const void **response)
{
    struct blocked_call blocked = {fiber_current(), pool, {message.type->response}};
    struct call fields = {fiber_place(blocked.fiber), NULL, on_done, &blocked};
    send_request(call_new(fields, sim_place(name), message, UINT64_C(600000))->request, true);
    while (!blocked.explanation)
        fiber_block(SIM_NEVER);
    if (blocked.status)
        return fail(blocked.status, "%s", blocked.explanation);
    *response = blocked.response.body;
    return HY_OK;
}
