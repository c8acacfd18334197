/* The whole chain in one thread and without an RTI. Each federate must write the trace that this gives for its rank. */
#pragma once

#include <stdbool.h>

#include "plan.h"

/* Writes one rank's trace. Returns false if memory runs out or a model refuses an event. */
bool chain_reference(const struct chain_plan *plan, int rank, FILE *trace);
