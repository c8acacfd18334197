/* What regions cost the federation. Each node counts for itself, and the DDMS adds the counts up when asked. */
#pragma once

#include "services/local/federate.h"

/* A step of a resignation, since the node may end with it. */
hy_status costs_report(struct federate *federate);
