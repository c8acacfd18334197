#include "services/local/time/algorithms/reports.h"

#include "base/memory.h"

bool reported_is_stale(const struct reported *reported, const struct node *node, struct outlook own)
{
    return !reported->exists || own.floor != reported->outlook.floor ||
           (reported->outlook.has_reaction && reported->received != node->time.received);
}

struct node_report report_make(struct node *node, struct outlook own, struct reported *reported)
{
    struct traffic *traffic = pool_new(&node->local->pool, map_count(&node->peers) * sizeof *traffic);
    size_t count = 0;
    MAP_EACH (struct peer, peer, &node->peers) {
        const struct peer_traffic *counts = &peer->traffic;
        if (counts->sent || counts->received)
            traffic[count++] = (struct traffic){peer->number, counts->sent, counts->covered,
                                                traffic_least_stamp(counts), counts->received};
    }
    if (reported)
        *reported = (struct reported){true, own, node->time.received};
    return (struct node_report){node->number, own, {traffic, count}};
}

/* A report is kept in one piece with its counts. */
void report_set_put(struct report_set *set, const struct node_report *report)
{
    size_t size = report->traffic.count * sizeof(struct traffic);
    struct node_report *copy = memory_resize(map_get(&set->by_node, report->node), sizeof *copy + size);
    *copy = *report;
    copy->traffic.items = size ? memcpy(copy + 1, report->traffic.items, size) : NULL;
    map_put(&set->by_node, report->node, copy);
}

bool report_set_is_complete(const struct report_set *set, const struct node *node)
{
    LIST_EACH (uint64_t, number, node->time.view.nodes)
        if (*number != node->number && !map_get(&set->by_node, *number))
            return false;
    return true;
}

bool report_set_join(const struct report_set *set, struct node *node, struct outlook *others)
{
    struct node_report own = report_make(node, OUTLOOK_OF_NOBODY, NULL);
    const struct node_report **reports = pool_new(&node->local->pool, (map_count(&set->by_node) + 1) * sizeof *reports);
    size_t count = 0;
    reports[count++] = &own;
    MAP_EACH (const struct node_report, report, &set->by_node)
        reports[count++] = report;
    return reports_join(time_type_of(node), reports, count, node->number, others);
}

void report_set_cover(const struct report_set *set, struct node *node)
{
    MAP_EACH (const struct node_report, report, &set->by_node) {
        struct peer *peer = map_get(&node->peers, report->node);
        if (peer)
            traffic_cover(&peer->traffic, report_traffic(report, node->number).received);
    }
}

struct node_report_list report_set_list(const struct report_set *set, struct pool *pool)
{
    struct node_report *reports = pool_new(pool, map_count(&set->by_node) * sizeof *reports);
    size_t count = 0;
    MAP_EACH (const struct node_report, report, &set->by_node)
        reports[count++] = *report;
    return (struct node_report_list){reports, count};
}

void report_set_load(struct report_set *set, struct node_report_list reports)
{
    LIST_EACH (struct node_report, report, reports)
        report_set_put(set, report);
}

void report_set_free(struct report_set *set)
{
    map_free(&set->by_node, free);
}
