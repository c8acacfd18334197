/* A service's SQLite database: rows of (resource, key, value). Changes gather in one transaction, which the host
 * commits at the end of each turn. A commit survives the death of the process; syncing to disk does not hold up the
 * loop. */
#pragma once

#include "base/pool.h"
#include "halyard.h"

/* Raise it when an earlier release could not read what this one writes. Each format has a fixture in tests/data/stored.
 */
enum { STORE_FORMAT = 1 };

struct store;

/* Opens or creates DIRECTORY/ROLE.db, and the directory; with no directory, the database is in memory. Fails, naming
 * the cause, if another process has it, or if it is damaged, not ours, or of a newer format. */
hy_status store_open(const char *directory, const char *role, struct store **result);
void store_close(struct store *store);

/* A failure in these four is reported by the next commit. */
void store_put(struct store *store, uint64_t resource, hy_bytes key, hy_bytes value);
/* The same for a small row that is written far more often than read. A turn that does nothing else commits in a tenth
 * of the time. */
void store_append(struct store *store, uint64_t resource, hy_bytes key, hy_bytes value);
void store_delete(struct store *store, uint64_t resource, hy_bytes key);
void store_delete_resource(struct store *store, uint64_t resource);

/* Fails, saying that the disk is full, unless `size` more bytes can be committed with this turn's changes. Whatever
 * makes state grow asks first. What does not ask draws on a reserve of 2 MB, and fails the commit only past that. It
 * usually makes no system call, and never fails in memory. */
hy_status store_check_room(struct store *store, size_t size);
/* Likewise, but it counts most of the reserve as room. It is for what must not fail, but can wait. */
hy_status store_check_reserve(struct store *store, size_t size);

/* Copies a value into the pool, if there is one. */
hy_status store_get(struct store *store, uint64_t resource, hy_bytes key, struct pool *pool, bool *is_found,
                    hy_bytes *value);

/* Costs nothing if nothing changed. */
hy_status store_commit(struct store *store);
/* Forgets the changes since the last commit, as a crash would. */
void store_roll_back(struct store *store);

/* Visits every row in the order of first insertion, and stops at a failure. The visitor must not change the store. */
typedef hy_status store_visit(void *context, uint64_t resource, hy_bytes value);
hy_status store_load(struct store *store, store_visit *visit, void *context);
/* Likewise for one resource, without reading the others. */
hy_status store_load_resource(struct store *store, uint64_t resource, store_visit *visit, void *context);
