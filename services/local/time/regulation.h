/* 8.2 to 8.7: becoming, and ceasing to be, regulating or constrained. */
#pragma once

#include "services/local/federate.h"

/* Steps of a task that tell the TMS, if it needs telling. The first must follow a flush of the peers. */
hy_status regulation_tell_off(struct federate *federate);
hy_status constraint_tell_off(struct federate *federate);
