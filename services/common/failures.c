#include "services/common/failures.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"

struct failure {
    uint64_t number;
    hy_status status;
    unsigned ticks;
    char explanation[];
};

void failures_note(struct failures *failures, uint64_t number, hy_status status)
{
    size_t size = strlen(status_text()) + 1;
    struct failure *failure = memory_new(sizeof *failure + size);
    failure->number = number;
    failure->status = status;
    memcpy(failure->explanation, status_text(), size);
    free(map_take(&failures->by_number, number));
    map_put(&failures->by_number, number, failure);
}

hy_status failures_recall(const struct failures *failures, uint64_t number)
{
    const struct failure *failure = map_get(&failures->by_number, number);
    return failure ? fail(failure->status, "%s", failure->explanation) : HY_OK;
}

void failures_tick(struct failures *failures)
{
    MAP_EACH (struct failure, failure, &failures->by_number)
        if (lease_has_ended(++failure->ticks))
            free(map_take(&failures->by_number, failure->number));
}

void failures_free(struct failures *failures)
{
    map_free(&failures->by_number, free);
}
