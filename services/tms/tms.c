#include "services/tms/tms.h"

#include "base/status.h"
#include "services/services.h"
#include "wsdl/tms_handlers.h"

static void publish_view(struct resource *resource)
{
    struct view_fact view = {facts_count(&resource->facts, "views", 1)};
    FACTS_EACH (time_role_state, role, &resource->facts) {
        view.frozen |= role->regulation == STARTING_TO_REGULATE;
        if (role->regulation && !handles_contain(view.nodes, role->node))
            view.nodes = handles_union(resource->pool, view.nodes, ONE_HANDLE(role->node));
    }
    feed_publish(resource, MESSAGE_OF(view_fact, &view));
}

static struct time_role_state role_of(const struct resource *resource, const struct caller *caller,
                                      hy_federate federate)
{
    const struct time_role_state *role = FACTS_GET(&resource->facts, time_role_state, federate);
    return role ? *role : (struct time_role_state){federate, caller->node};
}

static void keep(struct resource *resource, const struct time_role_state *role)
{
    if (role->regulation || role->constrained)
        facts_put(&resource->facts, MESSAGE_OF(time_role_state, role));
    else
        facts_remove(&resource->facts, MESSAGE_OF(time_role_state, role));
}

hy_status tms_set_regulation(struct resource *resource, const struct set_regulation *request)
{
    struct time_role_state role = role_of(resource, &request->caller, request->federate);
    if (role.regulation == request->regulation)
        return HY_OK;
    role.regulation = request->regulation;
    keep(resource, &role);
    publish_view(resource);
    return HY_OK;
}

hy_status tms_set_constrained(struct resource *resource, const struct set_constrained *request)
{
    struct time_role_state role = role_of(resource, &request->caller, request->federate);
    role.constrained = request->constrained;
    keep(resource, &role);
    return HY_OK;
}

static void detached(struct resource *resource, uint64_t node)
{
    bool regulated = false;
    central_forget_node(resource, node);
    FACTS_EACH (time_role_state, role, &resource->facts) {
        if (role->node != node)
            continue;
        regulated |= role->regulation != NOT_REGULATING;
        facts_remove(&resource->facts, MESSAGE_OF(time_role_state, role));
    }
    if (regulated)
        publish_view(resource);
}

/* In a new view every algorithm starts afresh, so none needs a way to bring a newcomer up to date. */
static void attached(struct resource *resource, const struct attach_node *request)
{
    const struct view_fact *view = FACTS_GET(&resource->facts, view_fact, 0);
    (void)request;
    if (view && view->nodes.count)
        publish_view(resource);
}

static void restored(struct resource *resource, struct placement_list placements)
{
    (void)placements;
    publish_view(resource);
}

static hy_status create(struct resource *resource, const struct create_resource *request)
{
    if (!registration_offers(resource->manager->registration, request->blueprint.time_algorithm))
        return fail(HY_RTI_INTERNAL_ERROR, "the TMS at %s does not offer the algorithm '%s'",
                    host_url(resource->manager->host), request->blueprint.time_algorithm);
    return HY_OK;
}

static const struct manager_class tms = {
    .contract = &tms_contract,
    .algorithms = settings_time_algorithms,
    .dispatch = tms_dispatch,
    .create = create,
    .attached = attached,
    .detached = detached,
    .saved_kinds = (const struct type *const[]){&time_role_state_type, NULL},
    .restored = restored,
};

static hy_status start(struct host *host, const struct service_options *options, void **service)
{
    return manager_start(&tms, host, options, service);
}

const struct service_class tms_service = MANAGER_SERVICE(tms, .start = start, .offers_algorithms = true);
