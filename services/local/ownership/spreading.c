#include "services/local/ownership/spreading.h"

#include "services/local/peers.h"
#include "services/local/task.h"

static struct instance *instance_of(const struct federate *federate)
{
    return map_get(&federate->node->instances.by_handle, *(const hy_instance *)federate->call.message.body);
}

hy_status spreading_begin_if(struct federate *federate, bool is_needed)
{
    struct node *node = federate->node;
    federate->call.spread = is_needed ? ++node->spreads : 0;
    if (!is_needed)
        return HY_OK;
    federate->call.flush = peers_begin_flush(node);
    peers_send(node, MESSAGE(peer_spread, node->spreads));
    return HY_OK;
}

/* A retraction may have brought the instance back from another node than its registrar's, so every peer is asked. */
hy_status spreading_begin(struct federate *federate)
{
    const struct instance *instance = instance_of(federate);
    return spreading_begin_if(federate, instance && !instance->is_spread);
}

hy_status spreading_await(struct federate *federate)
{
    if (!federate->call.spread)
        return HY_OK;
    MAP_EACH (struct peer, peer, &federate->node->peers)
        if (peer->spreading.done < federate->call.spread)
            return task_wait(federate, pool_text(&federate->call.pool, peer->url));
    return peers_await_flush(federate);
}

void spreading_receive(struct peer *peer, struct message message)
{
    if (message.type == &peer_spread_type)
        peer->spreading.wanted = ((const struct peer_spread *)message.body)->number;
    else
        peer->spreading.done = ((const struct peer_spread_done *)message.body)->number;
    node_stir(peer->node);
}

void spreading_settle(struct peer *peer)
{
    struct spreading *self = &peer->spreading;
    struct node *node = peer->node;
    if (self->serving && node->ooms.answered >= self->record && !peers_awaited_flush(node, self->flush)) {
        peer_send(peer, MESSAGE(peer_spread_done, self->serving));
        self->serving = 0;
    }
    if (self->serving || !self->wanted)
        return;
    *self = (struct spreading){self->done, 0, self->wanted, peers_begin_flush(node), recorder_record(node)};
}
