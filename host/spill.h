/* Queues on disk, each in the order of its keys, for what a service cannot hold in memory. They end with the process.
 */
#pragma once

#include "base/pool.h"
#include "halyard.h"

struct spill;

/* The file is made when it is needed, in the directory or, if that is NULL, among the system's temporary files. */
struct spill *spill_new(const char *directory);
/* Freeing NULL does nothing. */
void spill_free(struct spill *spill);

/* The key must be new to the queue. A failure, as of a full disk, changes nothing. */
hy_status spill_put(struct spill *spill, uint64_t queue, hy_bytes key, hy_bytes value);

/* What has been put cannot be given up, so these end the process if the disk fails. The queue must not be empty. */
hy_bytes spill_take_first(struct spill *spill, uint64_t queue, struct pool *pool);
/* Visits the values in order, until `visit` returns false. It must not use the spill. */
void spill_visit(struct spill *spill, uint64_t queue, bool (*visit)(void *context, hy_bytes value), void *context);
void spill_drop(struct spill *spill, uint64_t queue);
