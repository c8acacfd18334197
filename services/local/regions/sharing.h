/* Who is told where our zones lie.
 *
 * In distributed mode every peer is told of every subscription zone, as coarsely as the matcher allows, and the call
 * waits until they have heard. So we can tell where our own update zones have any match, and only those peers are told
 * of them. That needs no wait, since the news shares the link with whatever the federate sends next.
 *
 * In central mode the DDMS is told of both kinds, and does the rest (services/ddms/central.c). Its notices do not share
 * a link with our messages, so those are flushed first, and the call waits until the notices are stable. */
#pragma once

#include "services/local/peers.h"
#include "services/local/task.h"

static inline bool sharing_is_central(const struct node *node)
{
    return node->facts->blueprint.matching.is_central;
}

/* Two of REGIONS_STEPS. Each may begin a flush. */
hy_status sharing_prepare(struct federate *federate);
hy_status sharing_tell(struct federate *federate);
/* The same outside a call, after a restore. The caller flushes, and in central mode catches up with the DDMS. */
void sharing_tell_restored(struct federate *federate);

/* Before a federate is advised which updates are wanted, we must know subscription zones exactly. This asks for that
 * once, and the step waits for it. */
void sharing_want_ranges(struct node *node);
hy_status sharing_await_ranges(struct federate *federate);

/* Brings a younger node up to date. */
void sharing_greet(struct peer *peer);
hy_status sharing_receive(struct peer *peer, struct message message);
