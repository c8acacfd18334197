/* A node's dealings with one management service: it follows that service's notices, and asks it things, in order.
 * Neither ever gives up. If the service disowns the node, the node fails. */
#pragma once

#include <sys/queue.h>

#include "services/common/errand.h"

struct node;

enum ask_until {
    UNTIL_ANSWERED,
    UNTIL_STABLE, /* until every node, this one included, has applied what the ask changed */
};

struct remote {
    struct node *node;
    const char *url;
    struct errands errands;

    bool attached;
    bool has_answered;                     /* a fetch, since this was last cleared */
    uint64_t snapshot_end, cursor, stable; /* notice numbers; the cursor is ahead while a batch is being applied */

    STAILQ_HEAD(, ask) unanswered, unstable;
    uint64_t asked, answered; /* ask numbers */
};

void remote_open(struct remote *remote, struct node *node, const char *url);

/* Whether the node has all the facts that the service had when it attached. */
static inline bool remote_has_caught_up(const struct remote *remote)
{
    return remote->attached && remote->cursor >= remote->snapshot_end;
}

/* Copies the message and fills in its caller. `done` is as for host_call, and may be NULL. Returns the ask's number. */
uint64_t remote_ask(struct remote *remote, struct message message, enum ask_until until, call_done *done,
                    void *context);

/* For a snapshot, which needs a remote that is attached and has no ask open. */
static inline bool remote_is_quiet(const struct remote *remote)
{
    return remote->attached && STAILQ_EMPTY(&remote->unanswered) && STAILQ_EMPTY(&remote->unstable);
}
struct kept_remote remote_keep(const struct remote *remote);
void remote_reopen(struct remote *remote, struct node *node, const char *url, const struct kept_remote *kept);

/* No `done` runs. The remote may never have been opened. */
void remote_close(struct remote *remote);
