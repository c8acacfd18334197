/* Callbacks other than messages and grants. Some change what the federate may do once it has consumed them; and all
 * must wait while it is paused for a save or a restore. */
#pragma once

#include "base/buffer.h"
#include "wire/type.h"

struct federate;

/* In place of the number of a callback that has not been queued yet. */
#define NOT_TOLD_YET UINT64_MAX

struct callbacks {
    struct buffer deferred; /* savedCallback frames, until the pause is over */
    struct buffer effects;  /* a keptEffect frame for each queued callback that has an effect */
};

/* Such a callback starts with the instance. */
bool callback_is_about_an_instance(const struct type *type);

void federate_call_back(struct federate *federate, struct message callback);

void callbacks_consume(struct federate *federate, uint64_t number);
void callbacks_resume(struct federate *federate);
void callbacks_free(struct callbacks *callbacks);
