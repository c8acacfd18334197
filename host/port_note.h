/* Other services store this one's address. So a service that picks a free port notes it beside its database, and takes
 * the same one next time if it can. */
#pragma once

#include "base/pool.h"

/* `address` with the noted port in place of port 0; NULL if it names a port itself, or none is noted. */
const char *port_note_apply(const char *directory, const char *role, const char *address, struct pool *pool);
/* Notes the port of a URL. Without the note a restart is only less convenient, so a failure is ignored. */
void port_note_write(const char *directory, const char *role, const char *url, struct pool *pool);
