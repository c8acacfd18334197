/* A callback that is queued but not consumed has not happened. So when a call ends the federate's interest in some,
 * they are taken back. */
#pragma once

#include "services/local/federate.h"

/* A step of a task. It reads through the callbacks that the federate has not consumed. */
hy_status voiding_review(struct federate *federate);
/* Makes a callback that has been put off, as far as it still stands. */
void voiding_call_back(struct federate *federate, struct message callback);
