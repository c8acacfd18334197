#include "services/local/directory.h"

#include "services/local/local.h"

enum { FRESH_MS = 1000 };

static void on_listed(void *context, hy_status status, const void *response)
{
    struct local *local = context;
    struct directory *directory = &local->directory;
    struct pool pool = {0};
    struct message copy;
    directory->is_asking = false;
    directory->stale_at = host_now(local->host) + FRESH_MS;
    if (status || message_copy(MESSAGE_OF(list_relays_response, response), &pool, &copy)) {
        pool_free(&pool);
        return;
    }
    pool_free(&directory->pool);
    directory->pool = pool;
    directory->relays = ((const struct list_relays_response *)copy.body)->services;
}

void directory_refresh(struct local *local)
{
    struct directory *directory = &local->directory;
    if (directory->is_asking || host_now(local->host) < directory->stale_at)
        return;
    directory->is_asking = true;
    errand_start(&local->errands, local->index, MESSAGE(list_relays, 0), 0, on_listed, local);
}
