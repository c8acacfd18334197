/* From a callback's message to the federate's function. */
#pragma once

#include "base/pool.h"
#include "wire/type.h"

struct recipient {
    const hy_callbacks *callbacks;
    void *context;
    hy_time_type time_type;
    struct pool *pool; /* for arguments that the message does not hold as they are */
};

/* Calls the function, if the federate has one. Fails only if memory ran out. */
hy_status callbacks_run(const struct recipient *to, struct message callback);
