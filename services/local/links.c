/* Each end shows a sign of life at every beat. After a few beats of silence it doubts the pipe, and searches for
 * another (search.h), but it keeps the pipe until one is found: the silence may be a busy peer's, or that of a large
 * frame on a slow way. */
#include "services/local/links.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/durable/journal.h"
#include "services/local/line.h"
#include "services/local/peers.h"
#include "services/local/relay.h"
#include "services/local/search.h"

enum { LONGEST_BEAT_MS = 1000, SILENT_BEATS = 3, SPENT_BEATS = 2, UNUSED_TICKS = 4 * TICKS_PER_LEASE };

/* What may be unacknowledged: an eighth of a queue, within these. The most carries 160 MB/s over a round trip of 200
 * ms. */
enum { LEAST_WINDOW = 1024 * 1024, MOST_WINDOW = 32 * 1024 * 1024 };

struct link {
    struct local *local;
    struct line line;
    struct search search;
    char *relay; /* the URL of the one that the pipe goes through, or NULL */
    struct timer *beat;
    unsigned silent_beats, patience; /* in beats too */
    unsigned uses, unused_ticks, spent_beats;
    bool stirred, is_announced, was_up;
};

static void stir(void *context)
{
    struct link *link = context;
    if (!link->stirred)
        vector_push(&link->local->stirred_links, link);
    link->stirred = true;
}

static bool is_doubted(const struct link *link)
{
    return link->silent_beats > link->patience;
}

static void update_search(struct link *link)
{
    if (!link->line.pipe || is_doubted(link))
        search_want(&link->search, WANT_ANY_PATH);
    else
        search_want(&link->search, link->relay ? WANT_DIRECT_PATH : WANT_NO_PATH);
}

static void receive(struct link *link, hy_bytes frame)
{
    struct local *local = link->local;
    struct node *node = link->search.own == local->number ? NULL : map_get(&local->nodes, link->search.own);
    JOURNAL(node, input_peer, link->search.service);
    journal_attach(node, frame);
    link->unused_ticks = 0;
    if (peers_receive(local, frame))
        host_log(local->host, LOG_LEVEL_ERROR, "a peer sent what we must ignore: %s", status_text());
}

static void wake_senders(const struct local *local)
{
    MAP_EACH (struct federate, federate, &local->federates)
        if (federate->credit.awaits_links)
            federate_stir(federate);
}

static void on_packet(void *context, hy_bytes packet)
{
    struct link *link = context;
    bool was_backed_up = link_is_backed_up(link);
    hy_bytes frame;
    hy_status status;
    while (!(status = line_receive(&link->line, &packet, &frame)) && frame.size)
        receive(link, frame);
    if (was_backed_up && !link_is_backed_up(link))
        wake_senders(link->local);
    if (!status && link->line.channel.greeted)
        link->search.pause_ms = 0;
    link->silent_beats = 0;
    update_search(link);
    stir(link);
}

static void on_closed(void *context)
{
    struct link *link = context;
    link->line.pipe = NULL;
    update_search(link);
}

/* Two large frames that cross silence both ends, and each new pipe would start them again. So patience grows. */
static void on_found(void *context, struct pipe *pipe, const char *relay, hy_bytes packet)
{
    static const struct pipe_listener listener = {on_packet, stir, on_closed};
    struct link *link = context;
    if (is_doubted(link))
        link->patience *= 2;
    free(link->relay);
    link->relay = relay ? memory_text(relay) : NULL;
    link->is_announced = false;
    link->line.window = relay ? RELAY_WINDOW : 0;
    pipe_listen(pipe, &listener, link);
    line_connect(&link->line, pipe, PEER_LINK, "");
    on_packet(link, packet);
}

static void await_beat(struct link *link)
{
    uint64_t tick = tick_ms(local_lease_ms(link->local));
    timer_start(link->beat, tick < LONGEST_BEAT_MS ? tick : LONGEST_BEAT_MS);
}

#define KEY(own, service) ((hy_bytes){(uint64_t[]){own, service}, 2 * sizeof(uint64_t)})

static void link_free(void *context)
{
    struct link *link = context;
    vector_remove(&link->local->stirred_links, link);
    line_free(&link->line);
    search_free(&link->search);
    timer_free(link->beat);
    free(link->relay);
    free(link);
}

static void drop(struct link *link)
{
    link_free(map_take_bytes(&link->local->links, KEY(link->search.own, link->search.service)));
}

/* A durable node's link serves no other node and gets no new pipe, so it has only its last frames to deliver. */
static bool is_spent(const struct link *link)
{
    const struct local *local = link->local;
    bool is_orphan = link->search.own != local->number && !map_get(&local->nodes, link->search.own);
    return is_orphan && (!link->line.pipe || !link->line.channel.kept.size);
}

/* A spent link stays a beat longer, so that the other end hears that our node has gone before it would dial again. */
static void on_beat(void *context)
{
    struct link *link = context;
    if (is_spent(link) && ++link->spent_beats == SPENT_BEATS) {
        drop(link);
        return;
    }
    await_beat(link);
    search_sweep(&link->search);
    if (!link->line.pipe)
        return;
    if (link->line.channel.kept.size < LINE_PACKET_BYTES && !link->silent_beats)
        link->patience = SILENT_BEATS;
    link->silent_beats++;
    link->line.sign_of_life_due = true;
    update_search(link);
    stir(link);
}

/* The ends of a durable link never start their numbering again, so each goes by its own number as its epoch. */
static struct link *find_or_add(struct local *local, uint64_t own, uint64_t service)
{
    struct link *link = map_get_bytes(&local->links, KEY(own, service));
    if (link)
        return link;
    link = memory_new(sizeof *link);
    *link = (struct link){local, .patience = SILENT_BEATS};
    link->line.channel.epoch = own == local->number ? random_number(local->host) : own;
    link->line.channel.their_epoch = own == local->number ? 0 : service;
    search_init(&link->search, local, own, service, on_found, link);
    link->beat = timer_new(local->host, on_beat, link);
    await_beat(link);
    map_put_bytes(&local->links, KEY(own, service), link);
    return link;
}

struct link *link_use(struct local *local, uint64_t own, uint64_t service, const char *url)
{
    struct link *link = find_or_add(local, own, service);
    if (!link->uses++)
        search_start(&link->search, url);
    stir(link);
    return link;
}

void link_redirect(struct link *link, const char *url)
{
    search_drop_dials(&link->search);
    search_start(&link->search, url);
}

struct channel *link_channel(struct link *link)
{
    return &link->line.channel;
}

void links_replay(struct node *node, uint64_t service, hy_bytes frame)
{
    struct link *link = find_or_add(node->local, node->number, service);
    link->line.channel.received++;
    receive(link, frame);
}

void link_release(struct link *link)
{
    if (!--link->uses)
        search_stop(&link->search);
    link->unused_ticks = 0;
}

bool link_is_up(const struct link *link)
{
    return link->line.pipe && link->line.channel.greeted && !is_doubted(link);
}

bool link_is_backed_up(const struct link *link)
{
    size_t size = link->line.channel.kept.size;
    return size > LEAST_WINDOW && (size > MOST_WINDOW || size > link->local->limits.queue_bytes / 8);
}

hy_bytes link_send(struct link *link, const struct peer_frame *frame)
{
    struct channel *channel = &link->line.channel;
    size_t before = channel->kept.size;
    channel_send(channel, MESSAGE_OF(peer_frame, frame));
    stir(link);
    return (hy_bytes){channel->kept.data + before, channel->kept.size - before};
}

static bool is_for_us(const struct local *local, struct knock knock)
{
    const struct node *node = map_get(&local->nodes, knock.to);
    return knock.relay ? knock.relay == local->number : knock.to == local->number || (node && node->journal);
}

hy_status links_accept(struct local *local, struct pipe *pipe, const struct hello *hello)
{
    struct knock knock;
    hy_status status = channel_check_version(hello) ?: knock_read(hello, &knock);
    if (status)
        return status;
    if (!is_for_us(local, knock))
        return fail(HY_CONNECTION_FAILED, "the Local Service at %s is not the one that was dialled",
                    host_url(local->host));
    if (knock.relay)
        return relay_accept(local, pipe, knock);
    struct link *link = find_or_add(local, knock.to, knock.from);
    if (link->line.pipe && knock.start != link->search.their_start) { /* the process at its other end is gone */
        line_disconnect(&link->line);
        search_drop_paths(&link->search);
        update_search(link);
    }
    search_accept(&link->search, pipe, knock.start);
    return HY_OK;
}

static void announce(struct link *link)
{
    struct local *local = link->local;
    const char *way = link->relay ? pool_format(&local->pool, "through %s", link->relay) : "directly";
    if (link->line.channel.is_resumed && (link->was_up || link->search.own == local->number))
        line_log_resumption(&link->line, local->host,
                            pool_format(&local->pool, "the link to %s %s", link->search.url, way));
    else
        host_log(local->host, LOG_LEVEL_INFO, "linked to %s %s", link->search.url, way);
    link->is_announced = link->was_up = true;
}

void link_settle(void *context)
{
    struct link *link = context;
    link->stirred = false;
    if (!link->is_announced && link->search.url && link_is_up(link))
        announce(link);
    line_flush(&link->line, link->line.channel.received);
}

void links_tick(struct local *local)
{
    MAP_EACH (struct link, link, &local->links)
        if (!link->uses && ++link->unused_ticks > UNUSED_TICKS)
            drop(link);
}

void links_free(struct local *local)
{
    map_free(&local->links, link_free);
}
