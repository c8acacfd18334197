#include "services/local/time/orders.h"

#include "services/local/node.h"
#include "services/local/objects/send.h"
#include "wsdl/local_handlers.h"

/* For the maps to point to. */
static hy_order order_values[] = {HY_RECEIVE, HY_TIME_STAMP};

hy_order orders_of_attribute(const struct sighting *sighting, hy_attribute attribute)
{
    const hy_order *changed = map_get(&sighting->orders, attribute);
    return changed ? *changed : model_attribute(sighting->federate->node->model, attribute)->order;
}

hy_order orders_of_interaction(const struct federate *federate, hy_interaction_class class)
{
    const hy_order *changed = map_get(&federate->interaction_orders, class);
    return changed ? *changed : model_interaction(federate->node->model, class)->order;
}

/* 8.23 */
hy_status local_change_attribute_order_type(struct federate *federate,
                                            const struct change_attribute_order_type *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    for (size_t i = 0; i < request->attributes.count && !status; i++)
        status = send_check_owned(sighting, request->attributes.items[i]);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        map_put(&sighting->orders, *attribute, &order_values[request->order]);
    send_mirror_instance(sighting);
    return HY_OK;
}

/* 8.24: until the federate stops publishing the class. */
hy_status local_change_interaction_order_type(struct federate *federate,
                                              const struct change_interaction_order_type *request)
{
    hy_status status = send_check_published(federate, request->interaction_class);
    if (status)
        return status;
    map_put(&federate->interaction_orders, request->interaction_class, &order_values[request->order]);
    send_mirror_interaction(federate, request->interaction_class);
    return HY_OK;
}
