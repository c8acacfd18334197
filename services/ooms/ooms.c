#include "services/ooms/ooms.h"

#include "services/services.h"
#include "wsdl/ooms_handlers.h"

hy_status ooms_release_federate(struct resource *resource, const struct release_federate *request)
{
    ownership_release(resource, request->caller.node, request->federate);
    names_release(resource, request->caller.node, request->federate);
    return HY_OK;
}

static void detached(struct resource *resource, uint64_t node)
{
    instances_lose(resource, node);
    ownership_release(resource, node, 0);
    names_release(resource, node, 0);
    feed_tell(resource, MESSAGE(node_released, node));
}

static const struct manager_class ooms = {
    .contract = &ooms_contract,
    .dispatch = ooms_dispatch,
    .detached = detached,
    .saved_kinds = (const struct type *const[]){&instance_fact_type, &claims_state_type, &reservation_state_type,
                                                &name_use_state_type, NULL},
    .saved_counter = "instances",
};

static hy_status start(struct host *host, const struct service_options *options, void **service)
{
    return manager_start(&ooms, host, options, service);
}

const struct service_class ooms_service = MANAGER_SERVICE(ooms, .start = start);
