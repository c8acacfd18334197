#include "services/local/objects/sending.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

static const struct sending_choice *choice_made(const struct federate *federate, hy_interaction_class class)
{
    static const struct sending_choice none;
    const struct saved_interaction *made =
        federate && federate->sending.entries ? map_get(&federate->sending, class) : NULL;
    return made ? &made->sending : &none;
}

struct sending_choice *sending_choice_for(struct federate *federate, hy_interaction_class class)
{
    struct saved_interaction *made = map_get(&federate->sending, class);
    if (!made)
        map_put(&federate->sending, class, made = memory_new(sizeof *made));
    made->interaction_class = class;
    return &made->sending;
}

hy_order sending_attribute_order(const struct sighting *sighting, hy_attribute attribute)
{
    const struct sending_choice *choice = &sighting_peek(sighting, attribute)->sending;
    return choice->has_order ? choice->order : model_attribute(sighting->federate->node->model, attribute)->order;
}

hy_order sending_interaction_order(const struct federate *federate, hy_interaction_class class)
{
    const struct sending_choice *choice = choice_made(federate, class);
    return choice->has_order ? choice->order : model_interaction(federate->node->model, class)->order;
}

hy_transportation sending_attribute_transportation(const struct sighting *sighting, hy_attribute attribute)
{
    const struct sending_choice *choice = &sighting_peek(sighting, attribute)->sending;
    return choice->has_transportation ? choice->transportation
                                      : model_attribute(sighting->federate->node->model, attribute)->transportation;
}

hy_transportation sending_interaction_transportation(const struct federate *federate, hy_interaction_class class)
{
    const struct sending_choice *choice = choice_made(federate, class);
    return choice->has_transportation ? choice->transportation
                                      : model_interaction(federate->node->model, class)->transportation;
}

/* 8.23 */
hy_status local_change_attribute_order_type(struct federate *federate,
                                            const struct change_attribute_order_type *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status)
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes) {
        struct sending_choice *choice = &sighting_state(sighting, *attribute)->sending;
        choice->order = request->order;
        choice->has_order = true;
    }
    send_mirror_instance(sighting);
    return HY_OK;
}

/* 8.24 */
hy_status local_change_interaction_order_type(struct federate *federate,
                                              const struct change_interaction_order_type *request)
{
    hy_status status = send_check_published(federate, request->interaction_class);
    if (status)
        return status;
    struct sending_choice *choice = sending_choice_for(federate, request->interaction_class);
    choice->order = request->order;
    choice->has_order = true;
    send_mirror_interaction(federate, request->interaction_class);
    return HY_OK;
}

static hy_status check_transportation(const struct model *model, hy_transportation transportation)
{
    if (transportation - 1 >= model->transportations.count)
        return fail(HY_INVALID_TRANSPORTATION_TYPE, "no transportation has the handle %" PRIu64, transportation);
    return HY_OK;
}

static void ask_for(struct sending_choice *choice, hy_transportation transportation)
{
    choice->requested = transportation;
    choice->has_requested = true;
}

void sending_confirm(struct sending_choice *choice)
{
    if (!choice->has_requested)
        return;
    choice->transportation = choice->requested;
    choice->has_transportation = true;
    choice->has_requested = false;
}

/* 6.23: the standard's WSDL has room for one attribute in a confirmation, so each gets its own. */
hy_status
local_request_attribute_transportation_type_change(struct federate *federate,
                                                   const struct request_attribute_transportation_type_change *request)
{
    const struct model *model = federate->node->model;
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status || (status = check_transportation(model, request->transportation)))
        return status;
    struct handle_list attributes = handles_union(&federate->call.pool, NO_HANDLES, request->attributes);
    LIST_EACH (hy_attribute, attribute, attributes)
        if (sighting_peek(sighting, *attribute)->sending.has_requested)
            return fail(HY_ATTRIBUTE_ALREADY_BEING_CHANGED, "the last change of %s has not been confirmed yet",
                        model_attribute(model, *attribute)->name);
    LIST_EACH (hy_attribute, attribute, attributes) {
        ask_for(&sighting_state(sighting, *attribute)->sending, request->transportation);
        federate_call_back(federate, MESSAGE(confirm_attribute_transportation_type_change, request->instance,
                                             *attribute, request->transportation));
    }
    return HY_OK;
}

/* 6.27 */
hy_status local_request_interaction_transportation_type_change(
    struct federate *federate, const struct request_interaction_transportation_type_change *request)
{
    const struct model *model = federate->node->model;
    hy_interaction_class class = request->interaction_class;
    hy_status status = send_check_published(federate, class);
    if (status || (status = check_transportation(model, request->transportation)))
        return status;
    if (choice_made(federate, class)->has_requested)
        return fail(HY_INTERACTION_CLASS_ALREADY_BEING_CHANGED, "the last change of %s has not been confirmed yet",
                    model_interaction(model, class)->name);
    ask_for(sending_choice_for(federate, class), request->transportation);
    federate_call_back(federate,
                       MESSAGE(confirm_interaction_transportation_type_change, class, request->transportation));
    return HY_OK;
}

/* A confirmation that is still on its way then changes nothing. */
static void choose_at_once(struct sending_choice *choice, hy_transportation transportation)
{
    ask_for(choice, transportation);
    sending_confirm(choice);
}

hy_status extension_set_attribute_transportation(struct federate *federate,
                                                 const struct set_attribute_transportation *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_owned(federate, request->instance, request->attributes, &sighting);
    if (status || (status = check_transportation(federate->node->model, request->transportation)))
        return status;
    LIST_EACH (hy_attribute, attribute, request->attributes)
        choose_at_once(&sighting_state(sighting, *attribute)->sending, request->transportation);
    return HY_OK;
}

hy_status extension_set_interaction_transportation(struct federate *federate,
                                                   const struct set_interaction_transportation *request)
{
    hy_status status = send_check_published(federate, request->interaction_class);
    if (!status && !(status = check_transportation(federate->node->model, request->transportation)))
        choose_at_once(sending_choice_for(federate, request->interaction_class), request->transportation);
    return status;
}

/* A change counts as soon as it is requested: we learn that its confirmation is consumed only at the holder's next
 * call. */
static hy_transportation reported(const struct sending_choice *choice, hy_transportation usual)
{
    if (choice->has_requested)
        return choice->requested;
    return choice->has_transportation ? choice->transportation : usual;
}

static void reply(struct node *node, struct peer *peer, hy_federate requester, struct message callback)
{
    if (peer)
        peer_send(peer, MESSAGE(peer_callback, requester, callback));
    else if (map_get(&node->joined, requester))
        federate_call_back(map_get(&node->joined, requester), callback);
}

/* Without a holder here, the answer is the FOM's. */
void transportation_answer(struct node *node, struct peer *peer, const struct peer_query_transportation *query)
{
    const struct federate *holder = map_get(&node->joined, query->holder);
    if (!query->has_instance && query->member - 1 < node->model->interaction_classes.count) {
        hy_transportation usual = model_interaction(node->model, query->member)->transportation;
        reply(node, peer, query->requester,
              MESSAGE(report_interaction_transportation_type, query->holder, query->member,
                      reported(choice_made(holder, query->member), usual)));
    } else if (query->has_instance && query->member - 1 < node->model->attributes.count) {
        const struct sighting *sighting = holder ? map_get(&holder->sightings.known, query->instance) : NULL;
        hy_transportation usual = model_attribute(node->model, query->member)->transportation;
        reply(node, peer, query->requester,
              MESSAGE(report_attribute_transportation_type, query->instance, query->member,
                      sighting ? reported(&sighting_peek(sighting, query->member)->sending, usual) : usual));
    }
}

static hy_status ask_holder(struct federate *federate, struct peer_query_transportation query)
{
    const struct member *holder = map_get(&federate->node->members, query.holder);
    struct peer *peer = holder ? map_get(&federate->node->peers, holder->node) : NULL;
    if (!peer) {
        transportation_answer(federate->node, NULL, &query);
        return HY_OK;
    }
    vector_push(&peer->queries, memcpy(memory_new(sizeof query), &query, sizeof query));
    peer_send(peer, MESSAGE_OF(peer_query_transportation, &query));
    return HY_OK;
}

/* 6.25 */
hy_status local_query_attribute_transportation_type(struct federate *federate,
                                                    const struct query_attribute_transportation_type *request)
{
    struct sighting *sighting;
    hy_status status = sightings_find_with(federate, request->instance, ONE_HANDLE(request->attribute), &sighting);
    if (status)
        return status;
    const struct holding *holder = instance_holder(sighting->instance, request->attribute);
    return ask_holder(federate, (struct peer_query_transportation){federate->handle, holder ? holder->federate : 0,
                                                                   request->instance, true, request->attribute});
}

/* 6.29 */
hy_status local_query_interaction_transportation_type(struct federate *federate,
                                                      const struct query_interaction_transportation_type *request)
{
    hy_status status = model_check_interaction(federate->node->model, request->interaction_class);
    if (status)
        return status;
    return ask_holder(federate, (struct peer_query_transportation){federate->handle, request->federate,
                                                                   .member = request->interaction_class});
}
