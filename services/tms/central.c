#include "base/status.h"
#include "hla/outlook.h"
#include "services/tms/tms.h"
#include "wsdl/tms_handlers.h"

/* The latest report of each node that has regulators, all of the present view. */
struct reports {
    const struct view_fact *view;
    const struct node_report **items;
    size_t count;
    struct outlook all;
};

static bool gather(const struct resource *resource, struct reports *result)
{
    struct reports reports = {FACTS_GET(&resource->facts, view_fact, 0)};
    if (!reports.view || reports.view->frozen || !reports.view->nodes.count)
        return false;
    reports.items = pool_new(resource->pool, reports.view->nodes.count * sizeof *reports.items);
    LIST_EACH (uint64_t, node, reports.view->nodes) {
        const struct report_state *state = FACTS_GET(&resource->facts, report_state, *node);
        if (!state || state->view != reports.view->view)
            return false;
        reports.items[reports.count++] = &state->report;
    }
    if (!reports_join(resource_blueprint(resource)->time_type, reports.items, reports.count, 0, &reports.all))
        return false;
    *result = reports;
    return true;
}

static void judge_node(struct resource *resource, const struct reports *reports, uint64_t node)
{
    hy_time_type type = resource_blueprint(resource)->time_type;
    struct outlook others;
    if (!reports_join(type, reports->items, reports->count, node, &others))
        return;

    struct traffic *traffic = pool_new(resource->pool, reports->count * sizeof *traffic);
    for (size_t i = 0; i < reports->count; i++) {
        traffic[i] = report_traffic(reports->items[i], node);
        traffic[i].node = reports->items[i]->node;
    }

    struct verdict_state verdict = {node, reports->view->view, outlook_bound_among(type, others, reports->all)};
    const struct verdict_state *last = FACTS_GET(&resource->facts, verdict_state, node);
    if (last && last->view == verdict.view && last->bound >= verdict.bound)
        return;
    facts_put(&resource->facts, MESSAGE_OF(verdict_state, &verdict));
    feed_tell_node(resource, node, MESSAGE(time_verdict, verdict.view, verdict.bound, {traffic, reports->count}));
}

/* Tells each node its bound, where that has risen. */
static void judge(struct resource *resource)
{
    struct reports reports;
    if (gather(resource, &reports))
        FACTS_EACH (follower_state, follower, &resource->facts)
            judge_node(resource, &reports, follower->node);
}

hy_status tms_report_time(struct resource *resource, const struct report_time *request)
{
    if (request->report.node != request->caller.node)
        return fail(HY_RTI_INTERNAL_ERROR, "a node can report only for itself");
    facts_put(&resource->facts, MESSAGE(report_state, request->caller.node, request->view, request->report));
    judge(resource);
    return HY_OK;
}

void central_forget_node(struct resource *resource, uint64_t node)
{
    facts_remove(&resource->facts, MESSAGE(report_state, node));
    facts_remove(&resource->facts, MESSAGE(verdict_state, node));
}
