#include "services/local/regions/atlas.h"

#include "base/memory.h"
#include "base/status.h"
#include "hla/settings.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/advice.h"

#define COMPARE(a, b) ((a) != (b) ? ((a) < (b) ? -1 : 1) : 0)

hy_status atlas_check_matcher(const struct node *node)
{
    const char *name = node->facts->blueprint.matching.algorithm;
    for (const char *const *known = settings_matchers; *known; known++)
        if (!strcmp(*known, name))
            return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "the Local Service at %s lacks the federation's matcher, '%s'",
                host_url(node->local->host), name);
}

static struct matcher *make_matcher(struct node *node)
{
    const struct matching *matching = &node->facts->blueprint.matching;
    return node->atlas.matcher = matcher_new(matching->algorithm, matching->cells);
}

static void add_limit(struct atlas *self, uint64_t limit)
{
    buffer_append(&self->limits, &limit, sizeof limit);
    matcher_set_limit(self->matcher, self->limits.size / sizeof limit, limit);
}

struct matcher *atlas_matcher(struct node *node)
{
    struct atlas *self = &node->atlas;
    if (!self->matcher)
        make_matcher(node);
    for (size_t i = self->limits.size / sizeof(uint64_t); i < node->model->dimensions.count; i++)
        add_limit(self, node->model->dimensions.items[i].upper_bound);
    return self->matcher;
}

/* ---- Zones */

struct zone *atlas_zone(struct node *node, struct zone_news news)
{
    struct zone *zone = map_get(&node->atlas.zones, news.zone);
    if (!zone) {
        map_put(&node->atlas.zones, news.zone, zone = memory_new(sizeof *zone));
        zone->news = (struct zone_news){news.zone, news.federate, news.node, news.is_subscription};
    }
    return zone;
}

static void zone_free(void *context)
{
    struct zone *zone = context;
    free((void *)zone->news.ranges.items);
    free((void *)zone->news.uses.items);
    free(zone);
}

void atlas_release(struct node *node, struct zone *zone)
{
    if (!zone->entry && !zone->realization && LIST_EMPTY(&zone->ties))
        zone_free(map_take(&node->atlas.zones, zone->news.zone));
}

/* ---- Changes */

static void note(struct node *node, struct review review)
{
    buffer_append(&node->atlas.reviews, &review, sizeof review);
}

void atlas_note(struct node *node, hy_instance instance, hy_federate federate)
{
    note(node, (struct review){instance, federate});
}

struct change {
    struct node *node;
    struct zone *zone;
};

static void note_pair(void *context, void *other)
{
    const struct change *change = context;
    struct node *node = change->node;
    bool is_subscription = change->zone->news.is_subscription;
    const struct zone *update = is_subscription ? other : change->zone,
                      *subscription = is_subscription ? change->zone : other;
    const struct federate *owner = update->realization ? map_get(&node->joined, update->news.federate) : NULL;
    bool concerns_owner = owner && owner->switches.attribute_relevance;
    if (update->news.federate == subscription->news.federate || (!concerns_owner && !subscription->realization))
        return;
    hy_instance last = 0;
    for (const struct tie *tie = LIST_FIRST(&update->ties); tie; tie = LIST_NEXT(tie, of_zone)) {
        if (tie->instance == last)
            continue;
        last = tie->instance;
        if (subscription->realization)
            atlas_note(node, tie->instance, subscription->news.federate);
        if (concerns_owner)
            note(node, (struct review){tie->instance, owner->handle, true});
    }
}

static enum side side_of(const struct zone *zone)
{
    return zone->news.is_subscription ? SIDE_SUBSCRIPTION : SIDE_UPDATE;
}

static void note_overlaps(struct node *node, struct zone *zone)
{
    if (zone->entry)
        matcher_search(node->atlas.matcher, side_opposite(side_of(zone)), zone->news.ranges,
                       (struct visitor){note_pair, &(struct change){node, zone}});
}

static void set_ranges(struct node *node, struct zone *zone, struct range_list ranges)
{
    struct matcher *matcher = atlas_matcher(node);
    if (zone->entry && ranges.count) {
        matcher_move(matcher, zone->entry, ranges, (struct visitor){note_pair, &(struct change){node, zone}});
        LIST_STORE(zone->news.ranges, ranges);
        return;
    }
    note_overlaps(node, zone);
    if (zone->entry)
        matcher_remove(matcher, zone->entry);
    zone->entry = ranges.count ? matcher_add(matcher, side_of(zone), ranges, zone) : NULL;
    LIST_STORE(zone->news.ranges, ranges);
    note_overlaps(node, zone);
}

bool region_uses_are_equal(struct region_use_list a, struct region_use_list b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (region_uses_compare(&a.items[i], &b.items[i]) || a.items[i].is_active != b.items[i].is_active ||
            a.items[i].rate != b.items[i].rate)
            return false;
    return a.count == b.count;
}

void atlas_apply(struct node *node, const struct zone_news *news)
{
    struct zone *zone = atlas_zone(node, *news);
    if (news->is_subscription)
        node->atlas.sought.size = 0;
    if (news->uses.count && !region_uses_are_equal(zone->news.uses, news->uses)) {
        LIST_STORE(zone->news.uses, news->uses);
        note_overlaps(node, zone);
    }
    if (!boxes_are_equal(zone->news.ranges, news->ranges))
        set_ranges(node, zone, news->ranges);
    atlas_release(node, zone);
}

static bool is_sound(const struct node *node, const struct zone_news *news)
{
    const struct zone *known = map_get(&node->atlas.zones, news->zone);
    LIST_EACH (struct region_use, use, news->uses)
        if (use->rate > node->model->update_rates.count)
            return false;
    if (known && (known->realization || known->news.is_subscription != news->is_subscription))
        return false;
    if (known && known->entry && news->ranges.count && !boxes_have_same_dimensions(known->news.ranges, news->ranges))
        return false;
    return box_is_sound(news->ranges, node->model->dimensions.count);
}

hy_status atlas_receive(struct node *node, struct zone_news_list news)
{
    LIST_EACH (struct zone_news, item, news) {
        if (!is_sound(node, item))
            return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: the news of zone %" PRIu64 " makes no sense",
                        item->zone);
        atlas_apply(node, item);
    }
    atlas_review(node);
    return HY_OK;
}

void atlas_lose_node(struct node *node, uint64_t lost)
{
    MAP_EACH (struct zone, zone, &node->atlas.zones)
        if (zone->news.node == lost)
            atlas_apply(node, &(struct zone_news){zone->news.zone, .is_subscription = zone->news.is_subscription});
    atlas_review(node);
}

/* ---- Searching */

int region_uses_compare(const void *left, const void *right)
{
    const struct region_use *a = left, *b = right;
    return COMPARE(a->subject, b->subject) ?: COMPARE(a->attribute, b->attribute);
}

static int by_node_and_federate(const void *left, const void *right)
{
    const struct zone_news *a = &(*(struct zone *const *)left)->news, *b = &(*(struct zone *const *)right)->news;
    return COMPARE(a->node, b->node) ?: COMPARE(a->federate, b->federate);
}

/* `sought` has each box as its count and its ranges. */
static bool was_last_sought(const struct atlas *self, struct box_list boxes)
{
    size_t at = 0;
    LIST_EACH (struct box, box, boxes) {
        size_t size = box->ranges.count * sizeof(struct range);
        if (self->sought.size < at + sizeof size + size || memcmp(self->sought.data + at, &size, sizeof size) != 0 ||
            (size && memcmp(self->sought.data + at + sizeof size, box->ranges.items, size) != 0))
            return false;
        at += sizeof size + size;
    }
    return at && at == self->sought.size;
}

static void collect(void *found, void *zone)
{
    vector_push(found, zone);
}

static void search(struct node *node, struct box_list boxes)
{
    struct atlas *self = &node->atlas;
    self->sought.size = self->found.count = 0;
    LIST_EACH (struct box, box, boxes) {
        size_t size = box->ranges.count * sizeof(struct range);
        buffer_append(&self->sought, &size, sizeof size);
        buffer_append(&self->sought, box->ranges.items, size);
        matcher_search(atlas_matcher(node), SIDE_SUBSCRIPTION, box->ranges, (struct visitor){collect, &self->found});
    }
    if (self->found.count > 1)
        qsort(self->found.items, self->found.count, sizeof *self->found.items, by_node_and_federate);
}

/* How many of the zones that were found come before those of this node and federate. */
static size_t count_before(const struct vector *found, uint64_t node, hy_federate federate)
{
    const struct zone *key = &(struct zone){.news = {.federate = federate, .node = node}};
    size_t low = 0, high = found->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (by_node_and_federate(&found->items[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct zone_list atlas_search(struct node *node, struct box_list boxes, uint64_t at_node, hy_federate federate)
{
    const struct vector *found = &node->atlas.found;
    if (!was_last_sought(&node->atlas, boxes))
        search(node, boxes);
    size_t first = count_before(found, at_node, federate),
           end = federate ? count_before(found, at_node, federate + 1) : count_before(found, at_node + 1, 0);
    return (struct zone_list){end > first ? (struct zone *const *)found->items + first : NULL, end - first};
}

/* ---- Reviews */

static int by_instance_and_federate(const void *left, const void *right)
{
    const struct review *a = left, *b = right;
    return COMPARE(a->instance, b->instance) ?: COMPARE(a->federate, b->federate) ?: COMPARE(a->is_of_owner, b->is_of_owner);
}

/* An owner is advised only when its own change is complete. */
static void carry_out(struct node *node, const struct review *review)
{
    struct federate *federate = map_get(&node->joined, review->federate);
    struct instance *instance = map_get(&node->instances.by_handle, review->instance);
    if (!federate || !instance)
        return;
    struct sighting *sighting = map_get(&federate->sightings.known, review->instance);
    if (review->is_of_owner && federate->regions.changed.count)
        note(node, *review);
    else if (sighting)
        advice_review(sighting);
    else
        sightings_consider(federate, instance, NULL);
}

void atlas_review(struct node *node)
{
    if (!node->atlas.reviews.size || checkpoint_is_replacing(&node->checkpoint))
        return;
    struct buffer due = node->atlas.reviews;
    struct review *reviews = (void *)due.data;
    size_t count = due.size / sizeof *reviews;
    node->atlas.reviews = (struct buffer){0};
    qsort(reviews, count, sizeof *reviews, by_instance_and_federate);
    for (size_t i = 0; i < count; i++)
        if (!i || by_instance_and_federate(&reviews[i - 1], &reviews[i]))
            carry_out(node, &reviews[i]);
    buffer_free(&due);
}

/* ---- Snapshots */

void atlas_keep(const struct atlas *atlas, struct buffer *out)
{
    message_encode(out, MESSAGE(kept_atlas, BUFFER_ITEMS(uint64_t, &atlas->limits),
                                BUFFER_ITEMS(struct review, &atlas->reviews), atlas->ranges_flush, atlas->traffic));
    MAP_EACH (struct zone, zone, &atlas->zones)
        message_encode(out, MESSAGE(kept_zone, zone->news));
}

void atlas_load(struct node *node, const struct kept_atlas *kept)
{
    struct atlas *self = &node->atlas;
    if (kept->limits.count)
        make_matcher(node);
    LIST_EACH (uint64_t, limit, kept->limits)
        add_limit(self, *limit);
    BUFFER_APPEND_ITEMS(&self->reviews, kept->reviews);
    self->ranges_flush = kept->ranges_flush;
    self->traffic = kept->traffic;
}

void atlas_load_zone(struct node *node, const struct zone_news *news)
{
    struct zone *zone = atlas_zone(node, *news);
    LIST_STORE(zone->news.uses, news->uses);
    LIST_STORE(zone->news.ranges, news->ranges);
    if (news->ranges.count)
        zone->entry = matcher_add(node->atlas.matcher, side_of(zone), news->ranges, zone);
}

void atlas_clear(struct atlas *atlas)
{
    if (atlas->matcher)
        matcher_free(atlas->matcher);
    map_free(&atlas->zones, zone_free);
    buffer_free(&atlas->limits);
    buffer_free(&atlas->reviews);
    buffer_free(&atlas->sought);
    vector_free(&atlas->found, NULL);
    *atlas = (struct atlas){.ranges_flush = atlas->ranges_flush, .traffic = atlas->traffic};
}
