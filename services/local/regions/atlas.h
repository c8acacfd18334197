/* A node's atlas: the zones that it knows of, in the federation's matcher.
 *
 * A *zone* is a region as it is used, for updates or else for subscriptions, with any default ranges filled in. The
 * atlas has the node's own zones, and those of other nodes that sharing.h brings here. Routing, discovery and advice
 * all come down to one question, which subscription zones overlap some boxes; nothing else about overlaps is stored.
 *
 * A change to a zone notes whose view of which instance it may have changed. A review then looks at each of those once,
 * in the order of their handles, so that a commit counts as a whole and callbacks do not depend on the matcher. */
#pragma once

#include <sys/queue.h>

#include "base/buffer.h"
#include "base/map.h"
#include "base/vector.h"
#include "hla/matcher.h"

struct instance;
struct node;

struct zone {
    struct zone_news news; /* as last applied; it lies in the matcher if it has ranges */
    struct matcher_entry *entry;
    LIST_HEAD(, tie) ties;           /* the attributes that are associated with it */
    struct realization *realization; /* NULL unless it is one of our federates' */
};

struct atlas {
    struct matcher *matcher; /* NULL until there is a box to hold or to look for */
    struct buffer limits;    /* that the matcher has been given, by dimension */
    struct map zones;
    struct buffer reviews; /* those that are due */

    /* The last search, which the next will often repeat: for another attribute, federate or peer. */
    struct buffer sought;
    struct vector found;

    uint64_t ranges_flush; /* once we have asked our peers for exact ranges, the flush that followed */
    struct region_traffic traffic;
};

struct zone_list {
    struct zone *const *items;
    size_t count;
};

/* The zone, which is made without ranges if it is new. Release it unless it comes to be placed, tied or realized. */
struct zone *atlas_zone(struct node *node, struct zone_news news);
void atlas_release(struct node *node, struct zone *zone);

/* Places, moves or removes a zone. The uses must be in the order of region_uses_compare. */
void atlas_apply(struct node *node, const struct zone_news *news);
/* The same for news from another service, and then a review. It fails if the news makes no sense. */
hy_status atlas_receive(struct node *node, struct zone_news_list news);
void atlas_lose_node(struct node *node, uint64_t lost);

/* Fails if this release lacks the federation's matcher. */
hy_status atlas_check_matcher(const struct node *node);
struct matcher *atlas_matcher(struct node *node);
/* The subscription zones of a node, or of just one of its federates, that overlap any of the boxes. A zone may come
 * twice. The list lasts until the next search or change. */
struct zone_list atlas_search(struct node *node, struct box_list boxes, uint64_t at_node, hy_federate federate);

/* Notes that the federate's view of the instance may have changed. */
void atlas_note(struct node *node, hy_instance instance, hy_federate federate);
/* Tells our federates what follows from the changes so far. During a restore that waits, until every node has its
 * zones again. */
void atlas_review(struct node *node);

/* By class and attribute; a zone has one use of each. */
int region_uses_compare(const void *left, const void *right);
bool region_uses_are_equal(struct region_use_list a, struct region_use_list b);

/* For a snapshot. The atlas comes before its zones, which are placed without a review. */
void atlas_keep(const struct atlas *atlas, struct buffer *out);
void atlas_load(struct node *node, const struct kept_atlas *kept);
void atlas_load_zone(struct node *node, const struct zone_news *news);

/* Nothing may be tied or realized any more. The traffic and the wish for exact ranges stay. */
void atlas_clear(struct atlas *atlas);
