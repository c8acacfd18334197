/* A joined federate in a snapshot: its session, its image as in a save, and what a save can leave out because the
 * federate has consumed all its callbacks by then. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

/* Writes to the journal's batch, and turns its pages. */
void kept_federate_write(struct federate *federate);
/* Takes any of its parts but the session's. */
hy_status kept_federate_load(struct node *node, struct federate *federate, struct message part);
