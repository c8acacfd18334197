/* ddm.mode=central: the DDMS holds every zone, matches them, and tells each node where those lie that match one of its
 * own. A node that has been told of a zone is told of its next move too: where it has gone, or that it is out of reach.
 *
 * The zones are rows. The matcher is only an index of them, and is built again after a restart. */
#include "base/memory.h"
#include "base/status.h"
#include "hla/matcher.h"
#include "services/common/service.h"
#include "services/ddms/ddms.h"
#include "wsdl/ddms_handlers.h"

struct indexed {
    uint64_t zone;
    struct matcher_entry *entry;
};

struct central {
    struct matcher *matcher;
    struct map indexed; /* by zone */
};

/* What one node is to be told as a result of one request. */
struct bulletin {
    uint64_t node;
    struct buffer zones; /* struct zone_news */
};

struct round {
    struct resource *resource;
    struct central *central;
    struct map bulletins; /* by node */
    struct region_traffic traffic;
};

static enum side side_of(const struct zone_news *news)
{
    return news->is_subscription ? SIDE_SUBSCRIPTION : SIDE_UPDATE;
}

static void unindex_zone(struct central *central, uint64_t zone)
{
    struct indexed *indexed = map_take(&central->indexed, zone);
    if (indexed)
        matcher_remove(central->matcher, indexed->entry);
    free(indexed);
}

static void ignore(void *context, void *owner)
{
    (void)context, (void)owner;
}

static void index_zone(struct central *central, const struct zone_news *news)
{
    struct indexed *indexed = map_get(&central->indexed, news->zone);
    if (indexed) {
        matcher_move(central->matcher, indexed->entry, news->ranges, (struct visitor){ignore});
        return;
    }
    map_put(&central->indexed, news->zone, indexed = memory_new(sizeof *indexed));
    *indexed = (struct indexed){news->zone, matcher_add(central->matcher, side_of(news), news->ranges, indexed)};
}

static struct handle_list known_limits(const struct resource *resource)
{
    const struct limits_state *known = FACTS_GET(&resource->facts, limits_state, {0});
    return known ? known->limits : NO_HANDLES;
}

static void set_limits(struct central *central, struct handle_list limits)
{
    for (size_t i = 0; i < limits.count; i++)
        matcher_set_limit(central->matcher, i + 1, limits.items[i]);
}

static struct central *central_of(struct resource *resource)
{
    if (resource->extra)
        return resource->extra;
    const struct matching *matching = &resource_blueprint(resource)->matching;
    struct central *central = resource->extra = memory_new(sizeof *central);
    central->matcher = matcher_new(matching->algorithm, matching->cells);
    set_limits(central, known_limits(resource));
    FACTS_EACH (zone_state, row, &resource->facts)
        index_zone(central, &row->news);
    return central;
}

/* ---- Telling */

static void tell(struct round *round, uint64_t node, struct zone_news news)
{
    struct bulletin *bulletin = map_get(&round->bulletins, node);
    if (!bulletin)
        map_put(&round->bulletins, node, bulletin = memory_new(sizeof *bulletin));
    bulletin->node = node;
    buffer_append(&bulletin->zones, &news, sizeof news);
}

static void send_bulletin(struct resource *resource, const struct bulletin *bulletin)
{
    struct zone_news_list rest = {(const void *)bulletin->zones.data, bulletin->zones.size / sizeof(struct zone_news)};
    while (rest.count && FACTS_GET(&resource->facts, follower_state, bulletin->node))
        feed_tell_node(resource, bulletin->node, MESSAGE(zones_notice, zones_take_part(&rest)));
}

static void end_round(struct round *round)
{
    MAP_EACH (struct bulletin, bulletin, &round->bulletins) {
        send_bulletin(round->resource, bulletin);
        buffer_free(&bulletin->zones);
    }
    map_free(&round->bulletins, free);
    traffic_add_own(round->resource, round->traffic);
}

static void collect(void *found, void *indexed)
{
    vector_push(found, indexed);
}

/* Tells the zone's node of the zones that it matches, and returns the set of their nodes. */
static struct handle_list introduce_matches(struct round *round, const struct zone_news *news)
{
    struct resource *resource = round->resource;
    struct matcher *matcher = round->central->matcher;
    struct handle_list nodes = NO_HANDLES;
    struct vector found = {0};
    matcher_search(matcher, side_opposite(side_of(news)), matcher_coarsen(matcher, news->ranges, resource->pool),
                   (struct visitor){collect, &found});
    VECTOR_EACH (struct indexed, indexed, &found) {
        struct zone_state match = *FACTS_GET(&resource->facts, zone_state, indexed->zone);
        if (match.news.node == news->node)
            continue;
        if (!handles_contain(nodes, match.news.node))
            nodes = handles_union(resource->pool, nodes, ONE_HANDLE(match.news.node));
        if (handles_contain(match.told, news->node))
            continue;
        match.told = handles_union(resource->pool, match.told, ONE_HANDLE(news->node));
        facts_put(&resource->facts, MESSAGE_OF(zone_state, &match));
        tell(round, news->node, match.news);
    }
    vector_free(&found, NULL);
    return nodes;
}

/* Rows that are replaced stay readable until the request is over, so the bulletins may point into them. */
static void place(struct round *round, struct zone_news news)
{
    struct resource *resource = round->resource;
    const struct zone_state *before = FACTS_GET(&resource->facts, zone_state, news.zone);
    struct handle_list told = NO_HANDLES;
    if (before && !news.uses.count)
        news.uses = before->news.uses;
    if (news.ranges.count) {
        index_zone(round->central, &news);
        told = introduce_matches(round, &news);
        facts_put(&resource->facts, MESSAGE(zone_state, news.zone, news, told));
    } else {
        unindex_zone(round->central, news.zone);
        facts_remove(&resource->facts, MESSAGE(zone_state, news.zone));
    }
    struct handle_list left = before ? handles_difference(resource->pool, before->told, told) : NO_HANDLES;
    LIST_EACH (uint64_t, node, told)
        tell(round, *node, news);
    LIST_EACH (uint64_t, node, left)
        tell(round, *node, (struct zone_news){news.zone, news.federate, news.node, news.is_subscription});
    if (before && news.ranges.count && !boxes_are_equal(before->news.ranges, news.ranges))
        *(news.is_subscription ? &round->traffic.region_updates : &round->traffic.update_region_moves) +=
            told.count + left.count;
}

/* ---- Requests */

static hy_status check_zone(const struct resource *resource, const struct place_zones *request,
                            const struct zone_news *news)
{
    const struct zone_state *before = FACTS_GET(&resource->facts, zone_state, news->zone);
    bool is_the_same =
        !before || (before->news.node == news->node && before->news.is_subscription == news->is_subscription &&
                    (!news->ranges.count || boxes_have_same_dimensions(before->news.ranges, news->ranges)));
    if (news->node != request->caller.node || !is_the_same || !box_is_sound(news->ranges, request->limits.count))
        return fail(HY_INVALID_REGION, "zone %" PRIu64 " is another node's, has changed its kind, or has bad ranges",
                    news->zone);
    return HY_OK;
}

static hy_status check_request(const struct resource *resource, const struct place_zones *request)
{
    for (size_t i = 0; i < request->zones.count; i++) {
        const struct zone_news *news = &request->zones.items[i];
        if (i && news->zone <= news[-1].zone)
            return fail(HY_INVALID_REGION, "the zones are not in the order of their numbers");
        if (check_zone(resource, request, news))
            return HY_INVALID_REGION;
    }
    return HY_OK;
}

hy_status ddms_place_zones(struct resource *resource, const struct place_zones *request)
{
    hy_status status = check_request(resource, request);
    if (status)
        return status;
    struct round round = {resource, central_of(resource)};
    if (request->limits.count > known_limits(resource).count) {
        facts_put(&resource->facts, MESSAGE(limits_state, request->limits));
        set_limits(round.central, request->limits);
    }
    LIST_EACH (struct zone_news, news, request->zones)
        place(&round, *news);
    end_round(&round);
    return HY_OK;
}

void central_remove_zones(struct resource *resource, uint64_t node, hy_federate federate)
{
    struct round round = {resource, central_of(resource)};
    FACTS_EACH (zone_state, row, &resource->facts)
        if (row->news.node == node && (!federate || row->news.federate == federate))
            place(&round, (struct zone_news){row->zone, row->news.federate, node, row->news.is_subscription});
    end_round(&round);
}

void central_clear(struct resource *resource)
{
    FACTS_EACH (zone_state, row, &resource->facts)
        facts_remove(&resource->facts, MESSAGE_OF(zone_state, row));
    central_release(resource);
}

void central_release(struct resource *resource)
{
    struct central *central = resource->extra;
    if (!central)
        return;
    matcher_free(central->matcher);
    map_free(&central->indexed, free);
    free(central);
    resource->extra = NULL;
}
