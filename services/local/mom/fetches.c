#include "services/local/mom/fetches.h"

#include "base/memory.h"
#include "services/local/mom/report.h"

static void fetch_free(void *context)
{
    struct fetch *fetch = context;
    pool_free(&fetch->pool);
    free(fetch);
}

static void on_answer(void *context, hy_status status, const void *answer)
{
    struct fetch *fetch = context;
    if (status || (status = fetch->report(fetch, answer)))
        report_mom_exception(fetch->node, fetch->federate, fetch->cause, status, false);
    vector_remove(&fetch->node->mom.fetches, fetch);
    fetch_free(fetch);
}

void fetch_start(struct fetch fetch, struct remote *remote, struct message ask)
{
    struct fetch *kept = memory_new(sizeof *kept);
    *kept = fetch;
    kept->cause = pool_text(&kept->pool, fetch.cause);
    vector_push(&fetch.node->mom.fetches, kept);
    remote_ask(remote, ask, UNTIL_ANSWERED, on_answer, kept);
}

void fetches_free(struct vector *fetches)
{
    vector_free(fetches, fetch_free);
}
