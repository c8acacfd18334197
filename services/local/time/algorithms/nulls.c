#include "services/local/time/algorithms/nulls.h"

#include "base/memory.h"

static struct null_message *latest_from(struct nulls *nulls, uint64_t node)
{
    struct null_message *latest = map_get(&nulls->latest, node);
    if (!latest)
        map_put(&nulls->latest, node, latest = memory_new(sizeof *latest));
    return latest;
}

void nulls_receive(void *state, struct node *node, struct peer *peer, struct message message)
{
    struct nulls *nulls = state;
    rounds_receive(&nulls->rounds, node, peer, message);
    if (peer && message.type == &null_message_type)
        *latest_from(nulls, peer->number) = *(const struct null_message *)message.body;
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

static void keep_null(uint64_t node, const struct null_message *message, struct buffer *out)
{
    message_encode(out, MESSAGE(kept_null, node, message->view, message->bound, message->outlook));
}

void nulls_keep(const void *state, struct pool *pool, struct buffer *out)
{
    const struct nulls *nulls = state;
    struct handle_list nodes = handles_of_map(pool, &nulls->latest);
    rounds_keep(&nulls->rounds, pool, out);
    message_encode(out, MESSAGE(kept_nulls, nulls->knows_all, nulls->incoming));
    keep_null(0, &nulls->sent, out);
    LIST_EACH (uint64_t, node, nodes)
        keep_null(*node, map_get(&nulls->latest, *node), out);
}

void nulls_load(void *state, struct message message)
{
    struct nulls *nulls = state;
    if (message.type == &kept_null_type) {
        const struct kept_null *kept = message.body;
        *(kept->node ? latest_from(nulls, kept->node) : &nulls->sent) =
            (struct null_message){kept->view, kept->bound, kept->outlook};
    } else if (message.type == &kept_nulls_type) {
        const struct kept_nulls *kept = message.body;
        nulls->knows_all = kept->knows_all;
        nulls->incoming = kept->incoming;
    } else {
        rounds_load(&nulls->rounds, message);
    }
}
