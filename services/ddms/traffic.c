/* What regions have cost the federation. A node's row outlives it, so that the sum never falls. */
#include "services/ddms/ddms.h"
#include "wsdl/ddms_handlers.h"

static struct region_traffic sum(struct region_traffic a, struct region_traffic b)
{
    return (struct region_traffic){a.region_updates + b.region_updates, a.update_region_moves + b.update_region_moves,
                                   a.messages_sent + b.messages_sent, a.messages_discarded + b.messages_discarded};
}

static uint64_t total(struct region_traffic traffic)
{
    return traffic.region_updates + traffic.update_region_moves + traffic.messages_sent + traffic.messages_discarded;
}

static struct region_traffic traffic_of(const struct resource *resource, uint64_t node)
{
    const struct traffic_state *row = FACTS_GET(&resource->facts, traffic_state, node);
    return row ? row->traffic : (struct region_traffic){0};
}

static void record(struct resource *resource, uint64_t node, struct region_traffic traffic)
{
    if (total(traffic) > total(traffic_of(resource, node)))
        facts_put(&resource->facts, MESSAGE(traffic_state, node, traffic));
}

void traffic_add_own(struct resource *resource, struct region_traffic more)
{
    record(resource, 0, sum(traffic_of(resource, 0), more));
}

hy_status ddms_sum_traffic(struct resource *resource, const struct sum_traffic *request,
                           struct sum_traffic_response *response)
{
    LIST_EACH (struct node_traffic, report, request->nodes)
        record(resource, report->node, report->traffic);
    FACTS_EACH (traffic_state, row, &resource->facts)
        response->traffic = sum(response->traffic, row->traffic);
    return HY_OK;
}
