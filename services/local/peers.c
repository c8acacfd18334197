#include "services/local/peers.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/durable/journal.h"
#include "services/local/links.h"
#include "services/local/notices.h"
#include "services/local/objects/requests.h"
#include "services/local/objects/routing.h"
#include "services/local/objects/sending.h"
#include "services/local/regions/sharing.h"
#include "services/local/task.h"
#include "services/local/time/retraction.h"

struct peer *peers_insert(struct node *node, const struct node_fact *fact)
{
    struct peer *peer = memory_new(sizeof *peer);
    *peer = (struct peer){node, fact->node, .url = memory_text(fact->url)};
    if (fact->service != node_service(node))
        peer->link = link_use(node->local, node_service(node), fact->service, fact->url);
    map_put(&node->peers, peer->number, peer);
    return peer;
}

static void move(struct peer *peer, const char *url)
{
    free(peer->url);
    peer->url = memory_text(url);
    if (peer->link)
        link_redirect(peer->link, url);
}

void peers_add(struct node *node, const struct node_fact *fact)
{
    struct peer *peer = map_get(&node->peers, fact->node);
    node->announced |= fact->node == node->number;
    if (peer)
        move(peer, fact->url);
    if (peer || fact->node == node->number)
        return;
    peer = peers_insert(node, fact);
    peer->is_older = !node->announced;
    peer->flushed = node->flushes;
    peer->spreading.done = node->spreads;
    if (!peer->is_older) {
        peer->welcome_due = true;
        peer->welcome_after = recorder_record(node);
        sharing_greet(peer);
    }
    interests_forget_routes(&node->interests);
}

static void peer_free(void *context)
{
    struct peer *peer = context;
    if (peer->link)
        link_release(peer->link);
    vector_free(&peer->queries, free);
    buffer_free(&peer->zone_news);
    traffic_free(&peer->traffic);
    free(peer->url);
    free(peer);
}

void peers_remove(struct node *node, uint64_t number)
{
    struct peer *peer = map_take(&node->peers, number);
    if (!peer)
        return;
    bool was_released = peer->is_released;
    VECTOR_EACH (struct peer_query_transportation, query, &peer->queries)
        transportation_answer(node, NULL, query);
    peer_free(peer);
    map_take(&node->welcomes, number);
    interests_forget_routes(&node->interests);
    if (was_released || !node->ready)
        routing_lose_node(node, number);
    atlas_lose_node(node, number);
    credit_forget_node(node, number);
    timekeeper_stir(node);
}

void peers_note_release(struct node *node, uint64_t number)
{
    struct peer *peer = map_get(&node->peers, number);
    if (peer)
        peer->is_released = true;
    else
        routing_lose_node(node, number);
}

void peer_send(struct peer *peer, struct message message)
{
    if (!peer->link)
        return;
    journal_witness(peer->node, link_send(peer->link, &(struct peer_frame){peer->number, peer->node->number, message}));
    if (link_is_backed_up(peer->link))
        credit_await_links(peer->node);
}

bool peers_are_backed_up(const struct node *node)
{
    MAP_EACH (struct peer, peer, &node->peers)
        if (peer->link && link_is_backed_up(peer->link))
            return true;
    return false;
}

void peers_send(struct node *node, struct message message)
{
    MAP_EACH (struct peer, peer, &node->peers)
        peer_send(peer, message);
}

static void on_flush(struct peer *peer, const struct peer_flush *flush)
{
    peer_send(peer,
              MESSAGE(peer_flushed, flush->number, timekeeper_horizon(peer->node, NULL), peer->node->atlas.traffic));
}

static void on_flushed(struct peer *peer, const struct peer_flushed *answer)
{
    peer->flushed = answer->number;
    peer->horizon = answer->horizon;
    peer->region_traffic = answer->traffic;
    node_stir(peer->node);
}

static void on_callback(struct peer *peer, const struct peer_callback *message)
{
    struct federate *federate = map_get(&peer->node->joined, message->federate);
    if (peer->queries.count) {
        void *answered = peer->queries.items[0];
        vector_remove(&peer->queries, answered);
        free(answered);
    }
    if (federate && message->callback.type)
        federate_call_back(federate, message->callback);
}

static hy_status handle(struct peer *peer, struct message message)
{
    switch (message.type ? message.type->id : 0) {
    case 0: /* from a later release */
        return HY_OK;
    case ID_PEER_UPDATE:
    case ID_PEER_INTERACTION:
    case ID_PEER_DELETE:
        return routing_receive(peer, message);
    case ID_PEER_REGISTER:
        return instances_add_registered(peer->node, message.body, peer->number);
    case ID_PEER_ZONES:
    case ID_PEER_WANT_RANGES:
        return sharing_receive(peer, message);
    case ID_PEER_ASSOCIATE:
        associations_receive(peer, message.body);
        return HY_OK;
    case ID_PEER_REQUEST_UPDATE:
        requests_receive(peer->node, message.body);
        return HY_OK;
    case ID_PEER_FLUSH:
        on_flush(peer, message.body);
        return HY_OK;
    case ID_PEER_FLUSHED:
        on_flushed(peer, message.body);
        return HY_OK;
    case ID_PEER_SPREAD:
    case ID_PEER_SPREAD_DONE:
        spreading_receive(peer, message);
        return HY_OK;
    case ID_PEER_QUERY_TRANSPORTATION:
        transportation_answer(peer->node, peer, message.body);
        return HY_OK;
    case ID_PEER_CALLBACK:
        on_callback(peer, message.body);
        return HY_OK;
    case ID_PEER_INTEREST:
        notices_apply_early(peer->node, message.body);
        return HY_OK;
    case ID_PEER_HOLD:
        credit_receive_hold(peer, message.body);
        return HY_OK;
    case ID_PEER_MANAGE:
        mom_receive_interaction(peer->node, message.body);
        return HY_OK;
    case ID_PEER_RETRACT:
        return retraction_receive(peer, message.body);
    default:
        timekeeper_receive(peer->node, peer, message);
        return HY_OK;
    }
}

/* Of the messages that a federate can send without waiting; 0 for the rest. */
static hy_federate sender_of(struct message message)
{
    switch (message.type ? message.type->id : 0) {
    case ID_PEER_UPDATE:
    case ID_PEER_INTERACTION:
    case ID_PEER_DELETE:
        return ((const struct envelope *)message.body)->sender;
    case ID_PEER_REGISTER:
        return ((const struct peer_register *)message.body)->entry.registrar;
    case ID_PEER_REQUEST_UPDATE:
        return ((const struct peer_request_update *)message.body)->requester;
    case ID_PEER_RETRACT:
        return retraction_sender(((const struct peer_retract *)message.body)->retraction);
    default:
        return 0;
    }
}

static hy_status handle_as_its_senders(struct peer *peer, struct message message)
{
    struct node *node = peer->node;
    node->acting = sender_of(message);
    hy_status status = handle(peer, message);
    node->acting = 0;
    return status;
}

/* A frame to or from a node that has gone is no fault of its sender's, and is dropped. */
static hy_status route(struct local *local, const struct peer_frame *frame, hy_bytes encoded)
{
    struct node *node = map_get(&local->nodes, frame->to);
    if (!node)
        return HY_OK;
    if (frame->message.type == &peer_welcome_type) {
        map_put(&node->welcomes, frame->from, node);
        node_stir(node);
    } else if (!node->ready) {
        buffer_append(&node->put_aside, encoded.data, encoded.size);
    } else {
        struct peer *peer = map_get(&node->peers, frame->from);
        return peer ? handle_as_its_senders(peer, frame->message) : HY_OK;
    }
    return HY_OK;
}

hy_status peers_receive(struct local *local, hy_bytes frame)
{
    struct message message;
    hy_status status = message_decode(frame, FAMILY_LINK, &local->pool, &message);
    if (!status && message.type)
        status = route(local, message.body, frame);
    pool_reset(&local->pool);
    return status;
}

const struct peer *peers_awaited_welcome(const struct node *node)
{
    MAP_EACH (struct peer, peer, &node->peers)
        if (peer->is_older && !map_get(&node->welcomes, peer->number))
            return peer;
    return NULL;
}

void peers_take_up(struct node *node)
{
    hy_bytes frames = buffer_bytes(&node->put_aside), frame;
    while (frames.size && !frame_next(&frames, &frame))
        peers_receive(node->local, frame);
    buffer_free(&node->put_aside);
}

uint64_t peers_begin_flush(struct node *node)
{
    peers_send(node, MESSAGE(peer_flush, ++node->flushes));
    return node->flushes;
}

const struct peer *peers_awaited_flush(const struct node *node, uint64_t flush)
{
    MAP_EACH (struct peer, peer, &node->peers)
        if (peer->flushed < flush)
            return peer;
    return NULL;
}

hy_status peers_flush(struct federate *federate)
{
    federate->call.flush = peers_begin_flush(federate->node);
    return HY_OK;
}

hy_status peers_await_flush(struct federate *federate)
{
    const struct peer *peer = peers_awaited_flush(federate->node, federate->call.flush);
    return peer ? task_wait(federate, pool_text(&federate->call.pool, peer->url)) : HY_OK;
}

/* Two nodes that cannot reach each other, while the FMS hears from both, would hold the federation up for ever. The
 * younger gives way. */
void peers_tick(struct node *node)
{
    bool fms_is_in_touch = node->fms.has_answered;
    node->fms.has_answered = false;
    MAP_EACH (struct peer, peer, &node->peers) {
        if (!peer->is_older || !peer->link || link_is_up(peer->link))
            peer->unreachable_ticks = 0;
        else if (fms_is_in_touch && ++peer->unreachable_ticks > NODE_PATIENCE_TICKS)
            node_fail(node, fail(HY_RTI_INTERNAL_ERROR, "the Local Services at %s and %s cannot reach each other",
                                 host_url(node->local->host), peer->url));
    }
}

void peers_settle(struct node *node)
{
    MAP_EACH (struct peer, peer, &node->peers) {
        spreading_settle(peer);
        if (!peer->welcome_due || node->ooms.answered < peer->welcome_after)
            continue;
        peer->welcome_due = false;
        peer_send(peer, MESSAGE(peer_welcome, 0));
    }
}

void peers_free(struct node *node)
{
    map_free(&node->peers, peer_free);
    map_free(&node->welcomes, NULL);
    buffer_free(&node->put_aside);
}
