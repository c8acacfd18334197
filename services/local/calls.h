/* A federate's calls, one at a time and in order. */
#pragma once

#include "services/local/federate.h"

/* Takes a call from a plain client's request, or from a frame. It runs now, unless earlier calls have to end first. */
void calls_take_request(struct federate *federate, struct request *request, struct message message);
void calls_take_frame(struct federate *federate, hy_bytes frame);

/* Runs the calls that were queued, as far as they may run now, and resigns a federate that has been lost. */
void calls_proceed(struct federate *federate);
/* Runs those that only wait for credit, since the federate has gone and can send no more. */
void calls_run_last(struct federate *federate);
void calls_discard_queued(struct federate *federate);
void calls_free(struct federate *federate);

/* What a journal replays. The request is NULL then. */
void calls_run_frame(struct federate *federate, hy_bytes frame);
void calls_run_request(struct federate *federate, struct request *request, struct message message);

/* Makes this the call in progress. */
void call_open(struct federate *federate, struct message message);
/* Begins a call, while no other is in progress. Unless it is pending, call_finish must follow. */
hy_status calls_dispatch(struct federate *federate, struct message message);
/* Answers the call in progress. */
void call_finish(struct federate *federate, hy_status status);
