/* Writes and reads one source's share of a save: a run of frames, kept at the index in pieces. */
#pragma once

#include "base/buffer.h"
#include "services/common/errand.h"

struct archive_place {
    const char *index;
    uint64_t archive;
    const char *source; /* such as "dms" or "federate 3" */
};

/* `frames` is valid while this runs, and empty after a write. It runs exactly once, with a failure if the errands are
 * abandoned; they must not be cancelled. */
typedef void archive_done(void *context, hy_status status, hy_bytes frames);

/* Takes the buffer over. */
void archive_write(struct errands *errands, struct archive_place place, struct buffer frames, uint64_t patience_ms,
                   archive_done *done, void *context);
void archive_read(struct errands *errands, struct archive_place place, uint64_t patience_ms, archive_done *done,
                  void *context);
