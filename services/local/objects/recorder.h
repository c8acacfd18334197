/* A node registers and deletes instances without waiting for the OOMS: it has a block of handles, and reports in
 * batches. Whatever else it asks of the OOMS goes through here, behind the reports, so the OOMS knows every instance
 * named. */
#pragma once

#include "base/buffer.h"
#include "services/local/objects/instances.h"
#include "services/local/remote.h"

struct federate;

struct recorder {
    hy_instance next_handle;
    uint64_t handles_left;
    bool handles_wanted;

    struct map registered; /* instances that the OOMS has not been told of, by handle */
    struct buffer deleted; /* likewise, their handles */
    bool is_resting;       /* after a report */
    struct timer *timer;
};

/* Asks for a block of handles, unless some are left or on their way. */
void recorder_want_handles(struct node *node);
/* There must be one left. */
hy_instance recorder_take_handle(struct node *node);

void recorder_add(struct node *node, struct instance *instance);
void recorder_delete(struct node *node, hy_instance instance);

/* Sends what has not been reported. Once the OOMS has answered the ask whose number this returns, it knows everything.
 */
uint64_t recorder_record(struct node *node);
/* As task_ask, on the OOMS. */
hy_status recorder_ask(struct federate *federate, struct message ask, enum ask_until until);

void recorder_settle(struct node *node);
/* Ends the rest of the node that is the context. */
void recorder_wake(void *context);
void recorder_free(struct recorder *recorder);
