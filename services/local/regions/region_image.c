#include "services/local/regions/region_image.h"

#include "services/local/regions/sharing.h"
#include "services/local/regions/subscriptions.h"

void regions_save(const struct federate *federate, struct buffer *image)
{
    struct pool pool = {0};
    MAP_EACH (struct region, region, &federate->regions.by_handle) {
        struct saved_zone *zones = pool_new(&pool, region->realizations.count * sizeof *zones);
        size_t count = 0;
        VECTOR_EACH (struct realization, realization, &region->realizations)
            zones[count++] = (struct saved_zone){realization->zone->news.is_subscription, realization->is_shown,
                                                 realization->box, realization->uses};
        message_encode(image, MESSAGE(saved_region, region->handle, region->drafted, region->committed,
                                      region->is_committed, {zones, count}, region->space, region->space != 0,
                                      region->first_extent, region->first_extent != 0));
        pool_reset(&pool);
    }
    pool_free(&pool);
}

void regions_load(struct federate *federate, const struct saved_region *saved)
{
    struct region *region = regions_insert(federate, saved->region, saved->committed);
    LIST_STORE(region->drafted, saved->drafted);
    region->is_committed = saved->is_committed;
    region->space = saved->space;
    region->first_extent = saved->first_extent;
    LIST_EACH (struct saved_zone, zone, saved->zones) {
        struct realization *realization = regions_add_zone(federate, region, zone);
        subscriptions_replace(federate, realization, zone->uses);
        if (zone->is_shown)
            regions_show(federate, realization);
    }
}

/* The DMS has restored what it knew of the uses. */
void regions_resume(struct federate *federate)
{
    if (federate->switches.attribute_relevance)
        sharing_want_ranges(federate->node);
    sharing_tell_restored(federate);
    regions_apply(federate);
    federate->regions.has_new_uses = false;
    regions_mirror_all(federate);
}
