#include "services/local/durable/kept_peer.h"

#include "base/memory.h"
#include "services/local/durable/journal.h"
#include "services/local/durable/sessions.h"
#include "services/local/links.h"

void kept_peer_write(const struct peer *peer)
{
    struct buffer *out = &peer->node->journal->batch;
    const struct peer_traffic *traffic = &peer->traffic;
    const struct channel *channel = link_channel(peer->link);
    struct kept_query *queries = pool_new(&peer->node->local->pool, peer->queries.count * sizeof *queries),
                      *next = queries;
    VECTOR_EACH (struct peer_query_transportation, query, &peer->queries)
        *next++ =
            (struct kept_query){query->requester, query->holder, query->instance, query->has_instance, query->member};
    message_encode(out,
                   MESSAGE(kept_peer, peer->number, peer->url, peer->is_released, peer->is_older, peer->welcome_due,
                           peer->welcome_after, peer->flushed, peer->horizon, {queries, peer->queries.count},
                           peer->wants_ranges, peer->region_traffic, peer->spreading, traffic->sent, traffic->received,
                           traffic->covered, BUFFER_ITEMS(struct stamp_minimum, &traffic->minima), channel->received,
                           channel->forgotten));
    sessions_write_frames(peer->node, channel);
}

static void load_query(struct peer *peer, const struct kept_query *kept)
{
    struct peer_query_transportation *query = memory_new(sizeof *query);
    *query = (struct peer_query_transportation){kept->requester, kept->holder, kept->instance, kept->has_instance,
                                                kept->member};
    vector_push(&peer->queries, query);
}

struct peer *kept_peer_load(struct node *node, const struct kept_peer *kept)
{
    struct peer *peer = peers_insert(node, &(struct node_fact){kept->node, kept->node, kept->url});
    peer->is_released = kept->is_released;
    peer->is_older = kept->is_older;
    peer->welcome_due = kept->welcome_due;
    peer->welcome_after = kept->welcome_after;
    peer->flushed = kept->flushed;
    peer->horizon = kept->horizon;
    LIST_EACH (struct kept_query, query, kept->queries)
        load_query(peer, query);
    peer->wants_ranges = kept->wants_ranges;
    peer->region_traffic = kept->region_traffic;
    peer->spreading = kept->spreading;
    peer->traffic = (struct peer_traffic){kept->sent, kept->received, kept->covered};
    BUFFER_APPEND_ITEMS(&peer->traffic.minima, kept->minima);

    struct channel *channel = link_channel(peer->link);
    channel->received = kept->link_received;
    channel->forgotten = channel->sent = kept->link_forgotten;
    return peer;
}
