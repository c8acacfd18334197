/* A service's SQLite database: rows of (resource, key, value). Changes gather in one transaction, which the host
 * commits at the end of each turn. A commit survives the death of the process; syncing to disk does not hold up the
 * loop. */
#pragma once

#include "base/pool.h"
#include "halyard.h"

struct store;

/* Opens or creates DIRECTORY/ROLE.db, and the directory; with no directory, the database is in memory. Fails, naming
 * the cause, if another process has it, or if it is damaged, not ours, or of a newer format. */
hy_status store_open(const char *directory, const char *role, struct store **result);
void store_close(struct store *store);

/* A failure in these three is reported by the next commit. */
void store_put(struct store *store, uint64_t resource, hy_bytes key, hy_bytes value);
void store_delete(struct store *store, uint64_t resource, hy_bytes key);
void store_delete_resource(struct store *store, uint64_t resource);

/* Copies a value into the pool. Returns whether there is one. */
bool store_get(struct store *store, uint64_t resource, hy_bytes key, struct pool *pool, hy_bytes *value);

/* Costs nothing if nothing changed. */
hy_status store_commit(struct store *store);
/* Forgets the changes since the last commit, as a crash would. */
void store_roll_back(struct store *store);

/* Visits every row in the order of first insertion, and stops at a failure. The visitor must not change the store. */
hy_status store_load(struct store *store, hy_status (*visit)(void *context, uint64_t resource, hy_bytes value),
                     void *context);
