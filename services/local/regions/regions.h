/* A federate's own regions, and the zones that realize them.
 *
 * A call changes the realizations, and then runs REGIONS_STEPS: other services are told, and only when they have all
 * heard does a subscription zone change in our own atlas. By then we know every update zone that it overlaps. */
#pragma once

#include "base/handles.h"
#include "services/local/regions/atlas.h"

struct federate;

/* What one of a region's zones is to be. There is one for each side and set of default ranges that it is used with. */
struct realization {
    struct region *region;
    struct zone *zone;
    struct range_list box;
    struct region_use_list uses; /* in the order of region_uses_compare */
    bool is_shown;               /* an update zone has been associated, or has been needed by the DDMS */
    struct handle_list told;     /* the peers that know where an update zone lies */
    bool is_changed, has_new_uses;
};

struct region {
    hy_region handle;
    struct range_list drafted, committed; /* a range that has not been set is empty */
    bool is_committed, was_subscribed;
    struct vector realizations;
    hy_space space; /* these two are 0 unless it was made as an extent */
    hy_region first_extent;
};

struct regions {
    struct map by_handle;
    hy_region next_handle;
    uint64_t handles_left;
    struct vector changed; /* realizations, by the call in progress */
    struct map use_counts; /* how many of them have each use */
    bool has_new_uses;     /* a count has come from 0 or gone to it */
    size_t shared_terms;   /* how many dimensions and update rates every node is known to have */
};

struct region *regions_insert(struct federate *federate, hy_region handle, struct range_list ranges);
/* These fail with STATUS_PENDING if the DDMS must say whose region it is; a handler returns that as it is. */
hy_status regions_check_own(struct federate *federate, struct handle_list regions);
/* They must also be committed, and have only dimensions that are `available` to what is called `name`. */
hy_status regions_check_usable(struct federate *federate, struct handle_list regions, struct handle_list available,
                               const char *name);
/* The same for attributes, which must be those of the class. */
hy_status regions_check_pairs(struct federate *federate, hy_object_class class, struct attribute_regions_list pairs);

/* Only that the attributes are the class's and the regions the federate's. */
hy_status regions_check_own_pairs(struct federate *federate, hy_object_class class,
                                  struct attribute_regions_list pairs);

/* Where a usable region lies for something that has these dimensions available. */
struct range_list regions_box(struct federate *federate, hy_region handle, struct handle_list available,
                              struct pool *pool);
/* Its zone for that, which is made if need be. One without dimensions has no ranges, and so is never placed. */
struct realization *regions_realize(struct federate *federate, hy_region handle, enum side side,
                                    struct handle_list available);
/* For a restore, which gives the zone's number and dimensions. */
struct realization *regions_add_zone(struct federate *federate, struct region *region, const struct saved_zone *saved);

void regions_show(struct federate *federate, struct realization *realization);
void regions_note_change(struct federate *federate, struct realization *realization);
/* What the zone is to be, as news for the atlas. */
struct zone_news realization_news(const struct realization *realization);

void regions_mirror(struct federate *federate, const struct region *region);
void regions_mirror_all(struct federate *federate);

/* The steps of a task that carry out the changes; sharing.h has the others. */
hy_status regions_apply(struct federate *federate);
#define REGIONS_STEPS sharing_prepare, peers_await_flush, sharing_tell, peers_await_flush, regions_apply

/* Has the zones end, with the next REGIONS_STEPS. The second is a step of a resignation. */
void region_withdraw(struct federate *federate, struct region *region);
hy_status regions_withdraw_all(struct federate *federate);

/* These tell nobody. No attribute may be associated with the regions. */
void region_free(struct federate *federate, struct region *region);
void regions_free(struct federate *federate);
