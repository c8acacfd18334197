/* Filling an LRC's mirror from nothing. */
#pragma once

struct federate;

/* What concerns this Local Service, and may be another's after a recovery. */
void mirrors_tell_service(struct federate *federate);
/* All of a joined federate but its regions. */
void mirrors_tell_all(struct federate *federate);
