#include "services/local/regions/costs.h"

#include "services/local/peers.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"

/* A peer's counts come with its answer to each flush. */
static hy_status ask_for_sum(struct federate *federate)
{
    struct node *node = federate->node;
    struct node_traffic *reports = pool_new(&federate->call.pool, (map_count(&node->peers) + 1) * sizeof *reports);
    size_t count = 0;
    reports[count++] = (struct node_traffic){node->number, node->atlas.traffic};
    MAP_EACH (struct peer, peer, &node->peers)
        reports[count++] = (struct node_traffic){peer->number, peer->region_traffic};
    return task_ask(federate, &node->ddms, MESSAGE(sum_traffic, .nodes = {reports, count}), UNTIL_ANSWERED);
}

hy_status costs_report(struct federate *federate)
{
    static const struct region_traffic none;
    return memcmp(&federate->node->atlas.traffic, &none, sizeof none) != 0 ? ask_for_sum(federate) : HY_OK;
}

static hy_status return_sum(struct federate *federate)
{
    CALL_RESPONSE(get_region_traffic, federate)->result = CALL_ANSWER(sum_traffic, federate)->traffic;
    return HY_OK;
}

hy_status extension_get_region_traffic(struct federate *federate, struct get_region_traffic_response *response)
{
    static step *const steps[] = {peers_flush, peers_await_flush, ask_for_sum, return_sum, NULL};
    (void)response;
    return task_start(federate, steps, NULL);
}

hy_status extension_get_matcher(struct federate *federate, struct get_matcher_response *response)
{
    response->result = federate->node->facts->blueprint.matching.algorithm;
    return HY_OK;
}
