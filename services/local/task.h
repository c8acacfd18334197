/* A call that needs other services goes on as a task: a list of steps. A step returns HY_OK to go on, a failure to end
 * the call, or the result of one of the three waits below. The handler's arguments do not last, but CALL_ARGUMENTS
 * does. */
#pragma once

#include "services/local/federate.h"
#include "services/local/remote.h"

/* Both lists end in NULL. If a step fails, the `recovery` steps, if any, run before the failure is reported. */
hy_status task_start(struct federate *federate, step *const *steps, step *const *recovery);

/* Whole tasks, for a call that only has to be passed on. */
hy_status task_of_one_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until);
hy_status task_of_one_errand(struct federate *federate, struct message operation);
/* The same with steps to follow, which must not use CALL_ARGUMENTS. */
hy_status task_after_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until,
                         step *const *steps);

/* The next step runs when the answer has come, and finds it in federate->call.answer. */
hy_status task_ask(struct federate *federate, struct remote *remote, struct message ask, enum ask_until until);
hy_status task_ask_index(struct federate *federate, struct message operation);
/* The same step runs again when the node next settles. `awaited` is for the message if that takes too long. */
hy_status task_wait(struct federate *federate, const char *awaited);

/* A call_done whose context is the federate. */
void task_resume(void *context, hy_status status, const void *answer);

/* The same for the index's answer, which a journal has to be told. */
void task_take_index_answer(struct federate *federate, hy_status status, const void *answer);
/* Ends the task, if there is one, with a failure. The ask that it was waiting for must never be answered. */
void task_abort(struct federate *federate, hy_status status);
void task_tick(struct federate *federate);

#define CALL_ARGUMENTS(name, federate) ((const struct name *)(federate)->call.message.body)
#define CALL_RESPONSE(name, federate) ((struct name##_response *)(federate)->call.response)
#define CALL_ANSWER(name, federate) ((const struct name##_response *)(federate)->call.answer)
