#include "services/local/objects/send.h"

#include "base/status.h"
#include "services/common/service.h"
#include "services/local/node.h"
#include "services/local/objects/routing.h"
#include "services/local/objects/sending.h"
#include "services/local/objects/voiding.h"
#include "services/local/ownership/ownership.h"
#include "wsdl/local_handlers.h"

void send_mirror_instance(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    struct handle_list owned = sighting->removed_at ? NO_HANDLES : sighting_owned(sighting, &federate->local->pool);
    if (!owned.count && !sighting->mirrored)
        return;
    hy_attribute *stamped = pool_new(&federate->local->pool, owned.count * sizeof *stamped);
    size_t count = 0;
    LIST_EACH (hy_attribute, attribute, owned)
        if (sending_attribute_order(sighting, *attribute) == HY_TIME_STAMP)
            stamped[count++] = *attribute;
    sighting->mirrored = owned.count;
    federate_mirror(federate, MESSAGE(mirror_owned, sighting->instance->entry.instance, owned, {stamped, count}));
}

void send_mirror_interaction(struct federate *federate, hy_interaction_class class)
{
    const struct node *node = federate->node;
    struct mirror_published change = {class, interests_in_interaction(node, federate->handle, class)->published};
    if (change.published) {
        change.parameters = model_parameters(node->model, class, &federate->local->pool);
        change.stamped = sending_interaction_order(federate, class) == HY_TIME_STAMP;
        change.dimensions = model_interaction(node->model, class)->dimensions;
    }
    federate_mirror(federate, MESSAGE_OF(mirror_published, &change));
}

/* Completes an envelope that has its tag, its stamp and the order preferred. It goes in time-stamp order only if that
 * is preferred, there is a stamp, and the sender regulates. This is the last check of a send. */
static hy_status seal(struct federate *federate, struct envelope *envelope)
{
    const struct logical_clock *clock = &federate->timing.seen;
    bool ordered = envelope->order == HY_TIME_STAMP && envelope->has_stamp && clock->regulating;
    if (envelope->has_stamp) {
        hy_status status = (ordered ? clock_check_stamp : clock_check_time)(clock, envelope->stamp);
        if (status)
            return status;
        envelope->stamp = time_normalize(clock->time_type, envelope->stamp);
    }
    envelope->sender = federate->handle;
    envelope->order = ordered ? HY_TIME_STAMP : HY_RECEIVE;
    envelope->serial = ordered ? ++federate->serial : 0;
    envelope->settled = ordered ? time_after(clock->floor) : 0; /* a pending request may yet be cut short */
    return HY_OK;
}

static hy_status give_retraction(const struct envelope *envelope, hy_retraction *result, bool *has_result)
{
    *has_result = envelope->order == HY_TIME_STAMP;
    *result = *has_result ? retraction_make(envelope->sender, envelope->serial) : 0;
    return HY_OK;
}

hy_status send_check_owned(const struct sighting *sighting, hy_attribute attribute)
{
    const struct model *model = sighting->federate->node->model;
    if (sighting_owns(sighting, attribute))
        return HY_OK;
    hy_status status = model_check_attributes(model, sighting->known_class, ONE_HANDLE(attribute));
    if (status)
        return status;
    return fail(HY_ATTRIBUTE_NOT_OWNED, "the federate does not own %s of '%s'", model_attribute(model, attribute)->name,
                sighting->instance->entry.name);
}

static struct envelope envelope_for(const struct sighting *sighting, struct envelope sealed, hy_attribute attribute)
{
    if (sending_attribute_order(sighting, attribute) == HY_RECEIVE) {
        sealed.order = HY_RECEIVE;
        sealed.serial = 0;
    }
    sealed.transportation = sending_attribute_transportation(sighting, attribute);
    return sealed;
}

static struct tie_list ties_of(const struct sighting *sighting, hy_attribute attribute)
{
    return sighting->instance->bindings ? associations_of(sighting->instance, sighting->federate->handle, attribute)
                                        : (struct tie_list){0};
}

static bool ties_are_alike(struct tie_list a, struct tie_list b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (a.items[i].zone != b.items[i].zone)
            return false;
    return a.count == b.count;
}

static struct box_list boxes_of(struct tie_list ties, struct pool *pool)
{
    struct box *boxes = ties.count ? pool_new(pool, ties.count * sizeof *boxes) : NULL;
    for (size_t i = 0; i < ties.count; i++)
        boxes[i].ranges = ties.items[i].zone->realization->box;
    return (struct box_list){boxes, ties.count};
}

/* A call's own size has been checked, with room to spare for a few regions but not for thousands. */
static hy_status check_room(const struct federate *federate, size_t ranges)
{
    enum { FEW_RANGES = 1000, RANGE_SIZE = 40 };
    return ranges <= FEW_RANGES ? HY_OK : check_size(message_size(federate->call.message) + ranges * RANGE_SIZE);
}

static size_t count_ranges(struct box_list boxes)
{
    size_t count = boxes.count;
    LIST_EACH (struct box, box, boxes)
        count += box->ranges.count;
    return count;
}

static hy_status check_room_for_regions(const struct sighting *sighting, struct value_list values)
{
    struct federate *federate = sighting->federate;
    hy_status status = HY_OK;
    for (size_t i = 0; sighting->instance->bindings && i < values.count && !status; i++)
        status = check_room(federate,
                            count_ranges(boxes_of(ties_of(sighting, values.items[i].handle), &federate->call.pool)));
    return status;
}

/* Attributes that differ in order, transportation or regions travel as separate messages. */
static void send_in_groups(struct sighting *sighting, struct envelope sealed, struct value_list values)
{
    struct pool *pool = &sighting->federate->call.pool;
    hy_value *group = pool_new(pool, 2 * values.count * sizeof *group), *rest = group + values.count;
    while (values.count) {
        struct envelope envelope = envelope_for(sighting, sealed, values.items[0].handle);
        struct tie_list ties = ties_of(sighting, values.items[0].handle);
        envelope.regions = boxes_of(ties, pool);
        size_t in_group = 0, in_rest = 0;
        LIST_EACH (hy_value, value, values) {
            struct envelope own = envelope_for(sighting, sealed, value->handle);
            if (own.order == envelope.order && own.transportation == envelope.transportation &&
                ties_are_alike(ties, ties_of(sighting, value->handle)))
                group[in_group++] = *value;
            else
                rest[in_rest++] = *value;
        }
        routing_update(sighting,
                       &(struct peer_update){envelope, sighting->instance->entry.instance, {group, in_group}});
        values = (struct value_list){rest, in_rest};
    }
}

/* 6.10 */
hy_status local_update_attribute_values(struct federate *federate, const struct update_attribute_values *request,
                                        struct update_attribute_values_response *response)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (status)
        return status;
    struct envelope envelope = {.stamp = request->stamp, .has_stamp = request->has_stamp, .tag = request->tag};
    LIST_EACH (hy_value, value, request->attribute_values) {
        if ((status = send_check_owned(sighting, value->handle)))
            return status;
        if (sending_attribute_order(sighting, value->handle) == HY_TIME_STAMP)
            envelope.order = HY_TIME_STAMP;
    }
    if ((status = check_room_for_regions(sighting, request->attribute_values)) || (status = seal(federate, &envelope)))
        return status;
    retractables_note(federate, &envelope, NULL);
    send_in_groups(sighting, envelope, request->attribute_values);
    return give_retraction(&envelope, &response->result, &response->has_result);
}

hy_status send_check_published(const struct federate *federate, hy_interaction_class class)
{
    const struct model *model = federate->node->model;
    hy_status status = model_check_interaction(model, class);
    if (!status && !interests_in_interaction(federate->node, federate->handle, class)->published)
        return fail(HY_INTERACTION_CLASS_NOT_PUBLISHED, "the federate does not publish %s",
                    model_interaction(model, class)->name);
    return status;
}

hy_status send_check_interaction(const struct federate *federate, hy_interaction_class class, struct value_list values)
{
    hy_status status = send_check_published(federate, class);
    for (size_t i = 0; i < values.count && !status; i++)
        status = model_check_parameter(federate->node->model, class, values.items[i].handle);
    return status;
}

hy_status send_checked_interaction(struct federate *federate, const struct send_interaction *request,
                                   struct box_list regions, struct send_interaction_response *response)
{
    hy_interaction_class class = request->interaction_class;
    struct envelope envelope = {.order = sending_interaction_order(federate, class),
                                sending_interaction_transportation(federate, class),
                                request->stamp,
                                request->has_stamp,
                                request->tag,
                                .regions = regions};
    hy_status status = check_room(federate, count_ranges(regions)) ?: seal(federate, &envelope);
    if (status)
        return status;
    retractables_note(federate, &envelope, NULL);
    routing_interaction(federate, &(struct peer_interaction){envelope, class, request->parameter_values});
    mom_take_interaction(federate, class, request->parameter_values);
    return give_retraction(&envelope, &response->result, &response->has_result);
}

/* 6.12 */
hy_status local_send_interaction(struct federate *federate, const struct send_interaction *request,
                                 struct send_interaction_response *response)
{
    return send_check_interaction(federate, request->interaction_class, request->parameter_values)
               ?: send_checked_interaction(federate, request, (struct box_list){0}, response);
}

/* 6.14: a deletion is sent in the order of the privilege to delete. */
hy_status local_delete_object_instance(struct federate *federate, const struct delete_object_instance *request,
                                       struct delete_object_instance_response *response)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (status)
        return status;
    if (!sighting_owns(sighting, FOM_PRIVILEGE_TO_DELETE))
        return fail(HY_DELETE_PRIVILEGE_NOT_HELD, "the federate does not own HLAprivilegeToDeleteObject of '%s'",
                    sighting->instance->entry.name);

    struct envelope envelope = {.order = sending_attribute_order(sighting, FOM_PRIVILEGE_TO_DELETE),
                                FOM_RELIABLE,
                                request->stamp,
                                request->has_stamp,
                                request->tag};
    if ((status = seal(federate, &envelope)))
        return status;
    retractables_note(federate, &envelope, sighting);
    bool was_mentioned = sighting->instance->was_mentioned;
    routing_delete(federate, sighting, envelope);
    if (was_mentioned)
        voiding_review(federate);
    return give_retraction(&envelope, &response->result, &response->has_result);
}

/* 6.16: the federate discovers the instance again with the next update that it would reflect. */
hy_status local_local_delete_object_instance(struct federate *federate,
                                             const struct local_delete_object_instance *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (status || (status = ownership_check_no_claims(sighting, NULL)))
        return status;
    if (instance_owned(sighting->instance, federate->handle).count)
        return fail(HY_FEDERATE_OWNS_ATTRIBUTES, "the federate owns attributes of '%s'",
                    sighting->instance->entry.name);
    map_put(&sighting->instance->forgotten_by, federate->handle, sighting->instance);
    sighting_forget(sighting);
    return voiding_review(federate);
}
