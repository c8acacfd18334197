/* External control: the RTI says how far it is safe to go, and the emulator runs that far on its own. */
#pragma once

#include "federation.h"

/* Cycles until the station stops or the federation is abandoned, and then resigns. */
void driver_run(struct federate *federate);

/* The three steps of a cycle. First, the earliest time at which an entity may still arrive. */
bool driver_find_horizon(struct federate *federate, int64_t *horizon);
/* Runs the emulator through the horizon and, unless it stops, asks for time as the mode says. */
bool driver_advance(struct federate *federate, int64_t horizon);
/* Waits for the grant, and hands the emulator the entities that came with it. */
bool driver_take_grant(struct federate *federate);
