#include "services/local/regions/sharing.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/time/algorithm.h"

/* News gathers for each peer while a change is worked out, and leaves as one message. */
static void add_news(struct buffer *outbox, struct zone_news news)
{
    buffer_append(outbox, &news, sizeof news);
}

static struct zone_news_list news_in(const struct buffer *outbox)
{
    return (struct zone_news_list){(const void *)outbox->data, outbox->size / sizeof(struct zone_news)};
}

static int by_number(const void *left, const void *right)
{
    const struct zone_news *a = left, *b = right;
    return (a->zone > b->zone) - (a->zone < b->zone);
}

static void send_news(struct peer *peer)
{
    for (struct zone_news_list rest = news_in(&peer->zone_news); rest.count;)
        peer_send(peer, MESSAGE(peer_zones, zones_take_part(&rest)));
    peer->zone_news.size = 0;
}

static bool is_moving(const struct realization *realization)
{
    return realization->zone->entry && realization_news(realization).ranges.count &&
           !boxes_are_equal(realization->zone->news.ranges, realization->box);
}

/* ---- Subscription zones */

static struct range_list as_seen_by(const struct peer *peer, struct range_list box)
{
    struct node *node = peer->node;
    return peer->wants_ranges ? box : matcher_coarsen(atlas_matcher(node), box, &node->local->pool);
}

static void show_subscription(struct peer *peer, const struct realization *realization, bool with_uses)
{
    struct zone_news news = realization_news(realization);
    news.ranges = as_seen_by(peer, news.ranges);
    news.uses.count = with_uses ? news.uses.count : 0;
    add_news(&peer->zone_news, news);
}

static void share_subscription(struct node *node, const struct realization *realization)
{
    MAP_EACH (struct peer, peer, &node->peers) {
        bool has_moved = is_moving(realization) && !boxes_are_equal(as_seen_by(peer, realization->zone->news.ranges),
                                                                    as_seen_by(peer, realization->box));
        if (!has_moved && !realization->has_new_uses)
            continue;
        show_subscription(peer, realization, realization->has_new_uses);
        node->atlas.traffic.region_updates += has_moved;
    }
}

static void show_all_subscriptions(struct peer *peer)
{
    MAP_EACH (struct zone, zone, &peer->node->atlas.zones)
        if (zone->realization && zone->realization->uses.count && zone->realization->box.count)
            show_subscription(peer, zone->realization, true);
    send_news(peer);
}

/* ---- Update zones */

static void share_update(struct node *node, struct realization *realization)
{
    struct zone_news news = realization_news(realization), out_of_reach = {news.zone, news.federate, news.node};
    hy_handle *told = pool_new(&node->local->pool, map_count(&node->peers) * sizeof *told);
    size_t count = 0;
    MAP_EACH (struct peer, peer, &node->peers) {
        bool matches = atlas_search(node, (struct box_list){&(struct box){news.ranges}, 1}, peer->number, 0).count;
        if (!matches && !handles_contain(realization->told, peer->number))
            continue;
        add_news(&peer->zone_news, matches ? news : out_of_reach);
        node->atlas.traffic.update_region_moves += is_moving(realization);
        if (matches)
            told[count++] = peer->number;
    }
    struct handle_list set = handles_union(&node->local->pool, NO_HANDLES, (struct handle_list){told, count});
    LIST_STORE(realization->told, set);
}

static void introduce(void *context, void *found)
{
    struct peer *peer = context;
    struct realization *realization = ((struct zone *)found)->realization;
    if (!realization || handles_contain(realization->told, peer->number))
        return;
    struct handle_list told = handles_union(&peer->node->local->pool, realization->told, ONE_HANDLE(peer->number));
    LIST_STORE(realization->told, told);
    add_news(&peer->zone_news, realization->zone->news);
}

/* ---- Our changes */

static bool grants_bypass_links(const struct node *node)
{
    return node->time.algorithm && node->time.algorithm->bypasses_links;
}

/* Returns whether the peers must be waited for. A change to a subscription zone waits for the update zones that move
 * with it, even if a grid hides the change itself; or else what is discovered would depend on the matcher. Likewise it
 * waits for what they sent in earlier time steps, unless the grants have done so. */
static bool tell_peers(struct federate *federate)
{
    struct node *node = federate->node;
    bool has_subscription = false, is_news = false;
    VECTOR_EACH (struct realization, realization, &federate->regions.changed) {
        has_subscription |= realization->zone->news.is_subscription;
        if (realization->zone->news.is_subscription)
            share_subscription(node, realization);
        else
            share_update(node, realization);
    }
    MAP_EACH (struct peer, peer, &node->peers) {
        is_news |= peer->zone_news.size > 0;
        send_news(peer);
    }
    return has_subscription && (is_news || grants_bypass_links(node));
}

static struct handle_list limits_of(const struct model *model, struct pool *pool)
{
    uint64_t *limits = pool_new(pool, model->dimensions.count * sizeof *limits);
    for (size_t i = 0; i < model->dimensions.count; i++)
        limits[i] = model->dimensions.items[i].upper_bound;
    return (struct handle_list){limits, model->dimensions.count};
}

/* Asks about all but the last part of the news, and returns the ask for that. */
static struct place_zones tell_ddms(struct federate *federate)
{
    struct node *node = federate->node;
    struct pool *pool = &node->local->pool;
    struct zone_news *all = pool_new(pool, federate->regions.changed.count * sizeof *all);
    struct zone_news_list rest = {all};
    VECTOR_EACH (struct realization, realization, &federate->regions.changed) {
        struct zone_news *news = &all[rest.count++];
        *news = realization_news(realization);
        news->uses.count = realization->has_new_uses ? news->uses.count : 0;
        *(news->is_subscription ? &node->atlas.traffic.region_updates : &node->atlas.traffic.update_region_moves) +=
            is_moving(realization);
    }
    qsort(all, rest.count, sizeof *all, by_number);
    struct place_zones ask = {.limits = limits_of(node->model, pool), zones_take_part(&rest)};
    for (; rest.count; ask.zones = zones_take_part(&rest))
        remote_ask(&node->ddms, MESSAGE_OF(place_zones, &ask), UNTIL_ANSWERED, NULL, NULL);
    return ask;
}

/* A peer's subscription zone that arrives from now on must be matched with where our update zones are going. */
static void place_update_zones(struct federate *federate)
{
    VECTOR_EACH (struct realization, realization, &federate->regions.changed) {
        struct zone_news news = realization_news(realization);
        if (!news.is_subscription)
            atlas_apply(federate->node, &news);
    }
}

hy_status sharing_prepare(struct federate *federate)
{
    bool must_flush = federate->regions.changed.count && sharing_is_central(federate->node);
    federate->call.flush = must_flush ? peers_begin_flush(federate->node) : 0;
    return HY_OK;
}

hy_status sharing_tell(struct federate *federate)
{
    struct node *node = federate->node;
    if (!federate->regions.changed.count)
        return HY_OK;
    if (sharing_is_central(node)) {
        struct place_zones ask = tell_ddms(federate);
        place_update_zones(federate);
        return task_ask(federate, &node->ddms, MESSAGE_OF(place_zones, &ask), UNTIL_STABLE);
    }
    bool must_wait = tell_peers(federate);
    place_update_zones(federate);
    return must_wait ? peers_flush(federate) : HY_OK;
}

void sharing_tell_restored(struct federate *federate)
{
    if (!sharing_is_central(federate->node)) {
        tell_peers(federate);
    } else if (federate->regions.changed.count) {
        struct place_zones ask = tell_ddms(federate);
        remote_ask(&federate->node->ddms, MESSAGE_OF(place_zones, &ask), UNTIL_ANSWERED, NULL, NULL);
    }
}

/* ---- Peers */

void sharing_want_ranges(struct node *node)
{
    if (node->atlas.ranges_flush || sharing_is_central(node))
        return;
    peers_send(node, MESSAGE(peer_want_ranges, 0));
    node->atlas.ranges_flush = peers_begin_flush(node);
}

hy_status sharing_await_ranges(struct federate *federate)
{
    sharing_want_ranges(federate->node);
    federate->call.flush = federate->node->atlas.ranges_flush;
    return peers_await_flush(federate);
}

void sharing_greet(struct peer *peer)
{
    if (peer->node->atlas.ranges_flush)
        peer_send(peer, MESSAGE(peer_want_ranges, 0));
    if (map_count(&peer->node->atlas.zones) && !sharing_is_central(peer->node))
        show_all_subscriptions(peer);
    associations_greet(peer);
}

hy_status sharing_receive(struct peer *peer, struct message message)
{
    if (message.type == &peer_want_ranges_type) {
        peer->wants_ranges = true;
        show_all_subscriptions(peer);
        return HY_OK;
    }
    struct zone_news_list zones = ((const struct peer_zones *)message.body)->zones;
    hy_status status = atlas_receive(peer->node, zones);
    if (status)
        return status;
    LIST_EACH (struct zone_news, news, zones)
        if (news->is_subscription)
            matcher_search(atlas_matcher(peer->node), SIDE_UPDATE, news->ranges, (struct visitor){introduce, peer});
    if (peer->zone_news.size) /* the order in which a matcher finds them depends on its past, which a snapshot lacks */
        qsort(peer->zone_news.data, news_in(&peer->zone_news).count, sizeof(struct zone_news), by_number);
    send_news(peer);
    return HY_OK;
}
