#include "services/local/objects/rates.h"

#include <math.h>

#include "base/memory.h"
#include "base/status.h"
#include "services/local/durable/journal.h"
#include "services/local/federate.h"
#include "services/local/regions/demand.h"
#include "wsdl/local_handlers.h"

hy_status rates_find(const struct model *model, const char *name, uint64_t *result)
{
    if (!name || !*name || !strcmp(name, "HLAdefault")) {
        *result = 0;
        return HY_OK;
    }
    for (size_t i = 0; i < model->update_rates.count; i++) {
        if (strcmp(model->update_rates.items[i].name, name) != 0)
            continue;
        *result = model->update_rates.items[i].hertz > 0 ? i + 1 : 0;
        return HY_OK;
    }
    return fail(HY_INVALID_UPDATE_RATE_DESIGNATOR, "the FOM has no update rate called '%s'", name);
}

double rates_hertz(const struct model *model, uint64_t rate)
{
    return rate ? model->update_rates.items[rate - 1].hertz : INFINITY;
}

static struct demand own_demand(const struct sighting *sighting, hy_attribute attribute, struct whereabouts where)
{
    struct node *node = sighting->federate->node;
    return demand_of(node,
                     interests_find(&node->interests.object_classes, sighting->federate->handle, sighting->known_class),
                     attribute, where);
}

static bool is_due(struct sighting *sighting, hy_attribute attribute, double per_second)
{
    uint64_t now = journal_now(sighting->federate->node), *last = map_get(&sighting->reflected_at, attribute);
    if (last && (double)(now - *last) * per_second < 1000)
        return false;
    if (!last)
        map_put(&sighting->reflected_at, attribute, last = memory_new(sizeof *last));
    *last = now;
    return true;
}

bool rates_reduce(struct sighting *sighting, const struct envelope *envelope,
                  struct reflect_attribute_values *reflection)
{
    const struct federate *federate = sighting->federate;
    const struct model *model = federate->node->model;
    if (model_is_reliable(model, reflection->transportation))
        return true;
    hy_value *kept = pool_new(&federate->local->pool, reflection->attribute_values.count * sizeof *kept);
    size_t count = 0;
    LIST_EACH (hy_value, value, reflection->attribute_values) {
        uint64_t rate = own_demand(sighting, value->handle, whereabouts_of_message(envelope)).rate;
        if (!rate || is_due(sighting, value->handle, rates_hertz(model, rate)))
            kept[count++] = *value;
    }
    reflection->attribute_values = (struct value_list){kept, count};
    return count;
}

/* 10.13: the full rate is given as 0. */
hy_status local_get_update_rate_value(struct federate *federate, const struct get_update_rate_value *request,
                                      struct get_update_rate_value_response *response)
{
    uint64_t rate = 0;
    hy_status status = rates_find(federate->node->model, request->rate, &rate);
    if (!status && rate)
        response->result = rates_hertz(federate->node->model, rate);
    return status;
}

/* 10.14: for an owner, the highest rate that is wanted; for any other federate, that of its own subscription. */
hy_status local_get_update_rate_value_for_attribute(struct federate *federate,
                                                    const struct get_update_rate_value_for_attribute *request,
                                                    struct get_update_rate_value_for_attribute_response *response)
{
    struct node *node = federate->node;
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, ONE_HANDLE(request->attribute), &sighting);
    if (status)
        return status;
    uint64_t rate = sighting_owns(sighting, request->attribute)
                        ? demand_for_owner(node, sighting->instance, federate->handle, request->attribute).active_rate
                        : own_demand(sighting, request->attribute,
                                     whereabouts_of_attribute(node, sighting->instance, request->attribute))
                              .rate;
    response->result = rate ? rates_hertz(node->model, rate) : 0;
    return HY_OK;
}
