#include "services/local/task.h"

#include "base/status.h"
#include "hla/time.h"
#include "services/common/service.h"
#include "services/local/calls.h"
#include "services/local/durable/journal.h"
#include "services/local/node.h"

static hy_status run(struct federate *federate, hy_status status)
{
    struct open_call *call = &federate->call;
    while (status != STATUS_PENDING) {
        if (status && !call->failure) {
            call->failure = status;
            call->explanation = pool_text(&call->pool, status_text());
            call->steps = call->recovery;
        }
        if (!call->steps || !*call->steps) {
            call->steps = NULL;
            return call->failure ? fail(call->failure, "%s", call->explanation) : HY_OK;
        }
        status = (*call->steps++)(federate);
    }
    return status;
}

static void begin(struct federate *federate, step *const *steps, step *const *recovery)
{
    struct open_call *call = &federate->call;
    call->steps = steps;
    call->recovery = recovery;
    call->failure = HY_OK;
    call->ticks = 0;
}

hy_status task_start(struct federate *federate, step *const *steps, step *const *recovery)
{
    struct open_call *call = &federate->call;
    if (call->message.type)
        message_copy(call->message, &call->pool, &call->message);
    begin(federate, steps, recovery);
    return run(federate, HY_OK);
}

void task_resume(void *context, hy_status status, const void *answer)
{
    struct federate *federate = context;
    struct open_call *call = &federate->call;
    struct message copy;
    if (answer && !status && !message_copy((struct message){call->answer_type, answer}, &call->pool, &copy))
        call->answer = copy.body;
    status = run(federate, status);
    if (status == STATUS_PENDING)
        return;
    call_finish(federate, status);
    federate_stir(federate);
}

hy_status task_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until)
{
    federate->call.answer_type = ask.type->response;
    federate->call.awaited = remote->url;
    remote_ask(remote, ask, until, task_resume, federate);
    return STATUS_PENDING;
}

static uint64_t patience_ms(const struct federate *federate)
{
    return 2 * time_max(federate->lease.length_ms, federate->node ? federate->node->fms.errands.lease_ms : 0);
}

void task_take_index_answer(struct federate *federate, hy_status status, const void *answer)
{
    JOURNAL_FOR(federate, input_index_answer, status, status ? status_text() : "");
    if (!status)
        journal_attach_message(federate->node, (struct message){federate->call.answer_type, answer});
    task_resume(federate, status, answer);
}

static void on_index_answer(void *context, hy_status status, const void *answer)
{
    struct federate *federate = context;
    federate->call.errand = NULL;
    if (status == HY_CONNECTION_FAILED)
        status =
            fail(HY_RTI_INTERNAL_ERROR, "the index at %s does not answer: %s", federate->local->index, status_text());
    task_take_index_answer(federate, status, answer);
}

hy_status task_ask_index(struct federate *federate, struct message operation)
{
    struct local *local = federate->local;
    federate->call.answer_type = operation.type->response;
    federate->call.errand =
        errand_start(&local->errands, local->index, operation, patience_ms(federate), on_index_answer, federate);
    return STATUS_PENDING;
}

static step *const no_steps[] = {NULL};

hy_status task_after_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until,
                         step *const *steps)
{
    begin(federate, steps, NULL);
    return task_ask(federate, remote, ask, until);
}

hy_status task_of_one_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until)
{
    return task_after_ask(federate, remote, ask, until, no_steps);
}

hy_status task_of_one_errand(struct federate *federate, struct message operation)
{
    begin(federate, no_steps, NULL);
    return task_ask_index(federate, operation);
}

hy_status task_wait(struct federate *federate, const char *awaited)
{
    federate->call.steps--;
    federate->call.awaited = awaited;
    vector_push(&federate->node->waiting, federate);
    return STATUS_PENDING;
}

void task_abort(struct federate *federate, hy_status status)
{
    if (!federate->call.steps)
        return;
    errand_cancel(federate->call.errand);
    federate->call.errand = NULL;
    federate->call.steps = NULL;
    call_finish(federate, status);
    federate_stir(federate);
}

/* An ask cannot be taken back, so a federate that has waited too long for one cannot go on either. It loses its
 * connection, and the task runs to its end before the federate is resigned. Two leases leave time for the FMS to expel
 * a Local Service that is holding things up. */
void task_tick(struct federate *federate)
{
    struct open_call *call = &federate->call;
    if (!call->steps || call->errand || federate->loss ||
        ++call->ticks * tick_ms(federate->lease.length_ms) <= patience_ms(federate))
        return;
    status_explain("%s has waited for %s for more than %g s", call->message.type->name, call->awaited,
                   (double)patience_ms(federate) / 1000);
    host_log(federate->local->host, LOG_LEVEL_WARNING, "giving up on a federate: %s", status_text());
    federate_drop(federate);
    if (call->request)
        request_fail(call->request, HY_NOT_CONNECTED);
    call->request = NULL;
}
