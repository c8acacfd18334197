/* 9.12 and 9.13: calls that use regions once. The message carries the ranges, and the regions are not in use
 * afterwards. */
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/objects/requests.h"
#include "services/local/objects/send.h"
#include "services/local/regions/sharing.h"
#include "wsdl/local_handlers.h"

/* No boxes would mean the default region, so no regions become one box without dimensions. */
static struct box_list boxes_of(struct federate *federate, struct handle_list regions, struct handle_list available)
{
    struct pool *pool = &federate->call.pool;
    if (regions.count > 1)
        regions = handles_union(pool, NO_HANDLES, regions);
    struct box *boxes = pool_new(pool, (regions.count + 1) * sizeof *boxes);
    for (size_t i = 0; i < regions.count; i++)
        boxes[i].ranges = regions_box(federate, regions.items[i], available, pool);
    return (struct box_list){boxes, regions.count ?: 1};
}

static hy_status send_now(struct federate *federate)
{
    const struct send_interaction_with_regions *request = CALL_ARGUMENTS(send_interaction_with_regions, federate);
    if (federate->loss)
        return fail(HY_NOT_CONNECTED, "%s", federate->loss);
    struct send_interaction plain = {request->interaction_class, request->parameter_values, request->tag,
                                     request->stamp, request->has_stamp};
    struct send_interaction_response sent = {0};
    struct handle_list available = model_interaction(federate->node->model, request->interaction_class)->dimensions;
    hy_status status =
        send_checked_interaction(federate, &plain, boxes_of(federate, request->regions, available), &sent);
    *CALL_RESPONSE(send_interaction_with_regions, federate) =
        (struct send_interaction_with_regions_response){sent.result, sent.has_result};
    return status;
}

/* 9.12: in central mode we know only the subscription zones that match one of ours, so the DDMS must have these first.
 */
hy_status local_send_interaction_with_regions(struct federate *federate,
                                              const struct send_interaction_with_regions *request,
                                              struct send_interaction_with_regions_response *response)
{
    static step *const steps[] = {REGIONS_STEPS, send_now, NULL};
    hy_status status = send_check_interaction(federate, request->interaction_class, request->parameter_values);
    (void)response;
    if (status)
        return status;
    const struct model_interaction *class = model_interaction(federate->node->model, request->interaction_class);
    if ((status = regions_check_usable(federate, request->regions, class->dimensions, class->name)))
        return status;
    for (size_t i = 0; i < request->regions.count && sharing_is_central(federate->node); i++)
        regions_show(federate, regions_realize(federate, request->regions.items[i], SIDE_UPDATE, class->dimensions));
    return federate->regions.changed.count ? task_start(federate, steps, NULL) : send_now(federate);
}

static bool have_same_dimensions(const struct model *model, hy_attribute one, hy_attribute other)
{
    struct handle_list a = model_attribute(model, one)->dimensions, b = model_attribute(model, other)->dimensions;
    return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

/* Takes the first attribute, and those after it for which the regions lie alike. */
static struct requested_regions take_place(struct federate *federate, struct attribute_regions *pair)
{
    const struct model *model = federate->node->model;
    struct handle_list alike = {pair->attributes.items, 1};
    while (alike.count < pair->attributes.count &&
           have_same_dimensions(model, alike.items[0], alike.items[alike.count]))
        alike.count++;
    pair->attributes = (struct handle_list){alike.items + alike.count, pair->attributes.count - alike.count};
    return (struct requested_regions){
        alike, boxes_of(federate, pair->regions, model_attribute(model, alike.items[0])->dimensions)};
}

/* 9.13 */
hy_status
local_request_attribute_value_update_with_regions(struct federate *federate,
                                                  const struct request_attribute_value_update_with_regions *request)
{
    struct pool *pool = &federate->call.pool;
    hy_status status = regions_check_pairs(federate, request->object_class, request->attribute_regions);
    if (status)
        return status;
    size_t most = 0, count = 0;
    LIST_EACH (struct attribute_regions, pair, request->attribute_regions)
        most += pair->attributes.count;
    struct requested_regions *places = pool_new(pool, most * sizeof *places);
    struct handle_list attributes = NO_HANDLES;
    LIST_EACH (struct attribute_regions, pair, request->attribute_regions) {
        attributes = handles_union(pool, attributes, pair->attributes);
        for (struct attribute_regions rest = *pair; rest.attributes.count;)
            places[count++] = take_place(federate, &rest);
    }
    struct peer_request_update message = {.object_class = request->object_class,
                                          .has_object_class = true,
                                          .attributes = attributes,
                                          .tag = request->tag,
                                          .places = {places, count}};
    return check_size(message_size(MESSAGE_OF(peer_request_update, &message)))
               ?: requests_send(federate, request->object_class, message);
}
