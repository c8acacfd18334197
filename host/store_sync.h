/* The part of the store that only the host uses: getting commits onto the disk, which is too slow for the loop. */
#pragma once

#include "host/store.h"

/* Whether a database on disk has had a commit since this was last asked. */
bool store_take_unsynced(struct store *store);
/* Whether so much has been committed that the sync should not be put off. */
bool store_needs_sync(const struct store *store);

/* Syncs what has been committed, and blocks until the disk has it. One other thread may run this while the store is in
 * use, but not while it is closed. */
hy_status store_sync(struct store *store);
