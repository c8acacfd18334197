/* A federate's calls, one at a time and in order. */
#pragma once

#include "services/local/federate.h"

/* Takes a call from a plain client's request, or from a frame. It runs now, unless earlier calls have to end first. */
void calls_take_request(struct federate *federate, struct request *request, struct message message);
void calls_take_frame(struct federate *federate, hy_bytes frame);

/* Runs the calls that were queued behind a task, and resigns a federate that has been lost. */
void calls_proceed(struct federate *federate);
void calls_free(struct federate *federate);

/* Begins a call, while no other is in progress. Unless it is pending, call_finish must follow. */
hy_status calls_dispatch(struct federate *federate, struct message message);
/* Answers the call in progress. */
void call_finish(struct federate *federate, hy_status status);
