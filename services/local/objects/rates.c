#include "services/local/objects/rates.h"

#include <math.h>

#include "base/memory.h"
#include "base/status.h"
#include "services/local/federate.h"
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

static uint64_t rate_in(const struct object_interest *interest, hy_attribute attribute)
{
    LIST_EACH (struct reduced_rate, reduced, interest->rates)
        if (reduced->attribute == attribute)
            return reduced->rate;
    return 0;
}

static double hertz(const struct model *model, uint64_t rate)
{
    return rate ? model->update_rates.items[rate - 1].hertz : INFINITY;
}

bool rates_wanted(const struct sighting *sighting, hy_attribute attribute, uint64_t *result)
{
    const struct node *node = sighting->federate->node;
    bool is_wanted = false;
    *result = 0;
    for (hy_object_class class = sighting->instance->entry.object_class; class;
         class = model_class(node->model, class)->parent) {
        MAP_EACH (struct interest, other, interests_of_class(&node->interests.object_classes, class)) {
            if (other->object.federate == sighting->federate->handle ||
                !handles_contain(other->object.active, attribute))
                continue;
            uint64_t rate = rate_in(&other->object, attribute);
            if (!is_wanted || hertz(node->model, rate) > hertz(node->model, *result))
                *result = rate;
            is_wanted = true;
        }
    }
    return is_wanted;
}

static bool is_due(struct sighting *sighting, hy_attribute attribute, double per_second)
{
    uint64_t now = host_now(sighting->federate->local->host), *last = map_get(&sighting->reflected_at, attribute);
    if (last && (double)(now - *last) * per_second < 1000)
        return false;
    if (!last)
        map_put(&sighting->reflected_at, attribute, last = memory_new(sizeof *last));
    *last = now;
    return true;
}

bool rates_reduce(struct sighting *sighting, struct reflect_attribute_values *reflection)
{
    const struct federate *federate = sighting->federate;
    const struct model *model = federate->node->model;
    if (reflection->transportation - 1 >= model->transportations.count ||
        model->transportations.items[reflection->transportation - 1].reliable)
        return true;
    const struct object_interest *interest =
        interests_in_object(federate->node, federate->handle, sighting->known_class);
    hy_value *kept = pool_new(&federate->local->pool, reflection->attribute_values.count * sizeof *kept);
    size_t count = 0;
    LIST_EACH (hy_value, value, reflection->attribute_values) {
        uint64_t rate = rate_in(interest, value->handle);
        if (!rate || is_due(sighting, value->handle, hertz(model, rate)))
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
        response->result = hertz(federate->node->model, rate);
    return status;
}

/* 10.14: for an owner, the highest rate that is wanted; for any other federate, that of its own subscription. */
hy_status local_get_update_rate_value_for_attribute(struct federate *federate,
                                                    const struct get_update_rate_value_for_attribute *request,
                                                    struct get_update_rate_value_for_attribute_response *response)
{
    const struct node *node = federate->node;
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, ONE_HANDLE(request->attribute), &sighting);
    if (status)
        return status;
    uint64_t rate = rate_in(interests_in_object(node, federate->handle, sighting->known_class), request->attribute);
    if (sighting_owns(sighting, request->attribute))
        rates_wanted(sighting, request->attribute, &rate);
    response->result = rate ? hertz(node->model, rate) : 0;
    return HY_OK;
}
