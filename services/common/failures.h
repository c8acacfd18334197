/* Recent failures of slow operations, by the number that identifies each. The caller may have timed out just before the
 * failure; when it repeats itself it must hear the cause, and not start the operation afresh. A zeroed struct is empty.
 */
#pragma once

#include "base/map.h"

struct failures {
    struct map by_number;
};

/* Keeps the status with status_text(). */
void failures_note(struct failures *failures, uint64_t number, hy_status status);
/* Fails as that operation did, if it did. */
hy_status failures_recall(const struct failures *failures, uint64_t number);
void failures_tick(struct failures *failures);
void failures_free(struct failures *failures);
