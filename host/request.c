/* SOAP requests that have come in. */
#include "base/status.h"
#include "host/hosting.h"

#define SESSION_COOKIE "halyard-session"

/* It lives in its exchange's pool, with its message. */
struct request {
    struct host *host;
    struct exchange *exchange;
    const struct type *operation;
    const char *cookie; /* to set */
};

static void answer(struct request *request, unsigned outcome)
{
    exchange_answer(request->exchange, outcome, SOAP_CONTENT_TYPE);
    if (request->cookie)
        exchange_add_header(request->exchange, MHD_HTTP_HEADER_SET_COOKIE, request->cookie);
}

static void answer_fault(struct request *request, hy_status status, bool blames_client)
{
    soap_encode_fault(request->host->server->codec, &request->exchange->body, status, status_text(), blames_client);
    answer(request, MHD_HTTP_INTERNAL_SERVER_ERROR);
}

void request_fail(struct request *request, hy_status status)
{
    answer_fault(request, status, status != HY_RTI_INTERNAL_ERROR && status != HY_CONNECTION_FAILED);
}

void request_reply(struct request *request, const void *response)
{
    struct message message = {request->operation->response, response};
    if (!soap_encode_message(request->host->server->codec, &request->exchange->body, message)) {
        answer(request, MHD_HTTP_OK);
        return;
    }
    status_explain("the answer to %s cannot be sent: %s", request->operation->name, status_text());
    host_log(request->host, LOG_LEVEL_ERROR, "%s", status_text());
    request_fail(request, HY_RTI_INTERNAL_ERROR);
}

const char *request_session(const struct request *request)
{
    return exchange_value(request->exchange, MHD_COOKIE_KIND, SESSION_COOKIE);
}

void request_set_session(struct request *request, const char *session)
{
    request->cookie = pool_format(&request->exchange->pool, SESSION_COOKIE "=%s; HttpOnly; Path=/", session);
}

static hy_status check_contract(const struct contract *contract, const struct type *operation)
{
    for (size_t i = 0; i < contract->operation_count; i++)
        if (contract->operations[i] == operation)
            return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "the %s service has no operation <%s>", contract->role, operation->name);
}

void request_serve(struct host *host, struct exchange *exchange)
{
    struct request *request = pool_new(&exchange->pool, sizeof *request);
    *request = (struct request){host, exchange};
    struct message message;
    hy_status status =
        soap_decode_request(host->server->codec, buffer_bytes(&exchange->body), &exchange->pool, &message);
    buffer_drop(&exchange->body, exchange->body.size);
    if (status || (status = check_contract(host->class->contract, message.type))) {
        host_log(host, LOG_LEVEL_INFO, "a client sent a bad request: %s", status_text());
        answer_fault(request, status, true);
        return;
    }
    request->operation = message.type;
    if (!host->class->accept || !soap_pipe_serve(host, request, message))
        host->class->request(host->service, request, message);
}
