/* The session of a plain client, which knows only the standard's Web Services API. It is named by a cookie. Its
 * callbacks wait in the session's channel like any other's, and count as consumed once they have been returned. */
#pragma once

#include "services/local/federate.h"

void plain_request(void *service, struct request *request, struct message message);

/* A federate that has resigned hears no more of the federation. */
void plain_drop_federation_callbacks(struct federate *federate);

/* Ends a waitForCallbacks, if there now is something to return. */
void plain_settle(struct federate *federate);
void plain_free(struct federate *federate);

/* Consumes callbacks outside a call. They are made in the service's pool. */
struct callback_return plain_take(struct federate *federate, int64_t most);
/* Answers the federate's waitForCallbacks, if it has one, with no callbacks. */
void plain_end_wait(void *context);
