#include "services/local/time/algorithms/nulls.h"

#include "base/memory.h"

void nulls_receive(void *state, struct node *node, struct peer *peer, struct message message)
{
    struct nulls *nulls = state;
    rounds_receive(&nulls->rounds, node, peer, message);
    if (!peer || message.type != &null_message_type)
        return;
    struct null_message *latest = map_get(&nulls->latest, peer->number);
    if (!latest)
        map_put(&nulls->latest, peer->number, latest = memory_new(sizeof *latest));
    *latest = *(const struct null_message *)message.body;
}

bool nulls_estimate(void *state, struct node *node, struct outlook own, struct outlook *others)
{
    struct nulls *nulls = state;
    struct outlook by_rounds;
    rounds_estimate(&nulls->rounds, node, own, &by_rounds);
    time_bound least = TIME_NEVER;
    LIST_EACH (uint64_t, number, node->time.view.nodes) {
        const struct null_message *latest = map_get(&nulls->latest, *number);
        if (!latest && *number != node->number)
            return false;
        least = time_min(least, latest ? latest->bound : TIME_NEVER);
    }
    nulls->knows_all = true;
    nulls->incoming = time_max(least, by_rounds.floor);
    *others = outlook_unconditional(nulls->incoming);
    return true;
}

/* The outlook rides along only so that `async` can tell when creeping is futile; no grant rests on it. */
void nulls_send(struct nulls *nulls, struct node *node, struct outlook own)
{
    const struct null_message *sent = &nulls->sent;
    time_bound bound = time_max(sent->bound, outlook_bound(time_type_of(node), own, nulls->incoming));
    bool has_news = !sent->view || bound > sent->bound || own.floor != sent->outlook.floor;
    if (!has_regulators(node) || !has_news)
        return;
    nulls->sent = (struct null_message){node->time.view.view, bound, own};
    time_broadcast(node, MESSAGE_OF(null_message, sent));
}

void nulls_free(void *state)
{
    struct nulls *nulls = state;
    rounds_free(&nulls->rounds);
    map_free(&nulls->latest, free);
}
