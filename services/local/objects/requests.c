#include "services/local/objects/requests.h"

#include "services/local/peers.h"
#include "services/local/regions/coverage.h"
#include "wsdl/local_handlers.h"

static struct handle_list wanted_of(struct node *node, const struct instance *instance, const struct holding *holding,
                                    const struct coverage *coverage, const struct peer_request_update *request)
{
    struct handle_list named = handles_intersection(&node->local->pool, holding->attributes, request->attributes);
    hy_attribute *wanted = (hy_attribute *)named.items;
    size_t count = 0;
    LIST_EACH (hy_attribute, attribute, named)
        if (coverage_takes_in(coverage, instance, holding->federate, *attribute))
            wanted[count++] = *attribute;
    return (struct handle_list){wanted, count};
}

static void ask_owners(struct node *node, struct instance *instance, const struct coverage *coverage,
                       const struct peer_request_update *request)
{
    LIST_EACH (struct holding, holding, instance->entry.holdings) {
        struct federate *owner = map_get(&node->joined, holding->federate);
        if (!owner || owner->handle == request->requester || instance->deleted)
            continue;
        struct handle_list wanted = wanted_of(node, instance, holding, coverage, request);
        if (wanted.count)
            federate_call_back(owner,
                               MESSAGE(provide_attribute_value_update, instance->entry.instance, wanted, request->tag));
    }
}

void requests_receive(struct node *node, const struct peer_request_update *request)
{
    mom_request_values(node, request);
    struct coverage coverage = coverage_of(node, request->places);
    if (request->has_instance) {
        struct instance *instance = map_get(&node->instances.by_handle, request->instance);
        if (instance)
            ask_owners(node, instance, &coverage, request);
    } else {
        MAP_EACH (struct instance, instance, &node->instances.by_handle)
            if (model_class_is_a(node->model, instance->entry.object_class, request->object_class))
                ask_owners(node, instance, &coverage, request);
    }
    coverage_free(&coverage);
}

hy_status requests_send(struct federate *federate, hy_object_class class, struct peer_request_update request)
{
    hy_status status = model_check_attributes(federate->node->model, class, request.attributes);
    if (status)
        return status;
    request.requester = federate->handle;
    requests_receive(federate->node, &request);
    peers_send(federate->node, MESSAGE_OF(peer_request_update, &request));
    return HY_OK;
}

static void ask_for_subscribed(const struct sighting *sighting)
{
    requests_send(sighting->federate, sighting->known_class,
                  (struct peer_request_update){.instance = sighting->instance->entry.instance,
                                               .has_instance = true,
                                               .attributes = sighting_subscribed(sighting)});
}

void requests_auto_provide(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    const struct type *call = federate->call.message.type;
    if (call == &subscribe_object_class_attributes_type ||
        call == &subscribe_object_class_attributes_with_regions_type || call == &replace_subscription_type ||
        call == &replace_subscription_with_regions_type)
        buffer_append(&federate->sightings.awaiting_values, &sighting->instance->entry.instance, sizeof(hy_instance));
    else
        ask_for_subscribed(sighting);
}

hy_status requests_send_awaited(struct federate *federate)
{
    struct buffer *awaiting = &federate->sightings.awaiting_values;
    struct handle_list instances = {(const void *)awaiting->data, awaiting->size / sizeof(hy_instance)};
    LIST_EACH (hy_instance, instance, instances) {
        const struct sighting *sighting = map_get(&federate->sightings.known, *instance);
        if (sighting)
            ask_for_subscribed(sighting);
    }
    buffer_free(awaiting);
    return HY_OK;
}

hy_status local_request_object_instance_attribute_value_update(
    struct federate *federate, const struct request_object_instance_attribute_value_update *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (status)
        return status;
    return requests_send(federate, sighting->known_class,
                         (struct peer_request_update){.instance = request->instance,
                                                      .has_instance = true,
                                                      .attributes = request->attributes,
                                                      .tag = request->tag});
}

hy_status
local_request_object_class_attribute_value_update(struct federate *federate,
                                                  const struct request_object_class_attribute_value_update *request)
{
    return requests_send(federate, request->object_class,
                         (struct peer_request_update){.object_class = request->object_class,
                                                      .has_object_class = true,
                                                      .attributes = request->attributes,
                                                      .tag = request->tag});
}
