#include "services/local/objects/routing.h"

#include "base/status.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"
#include "services/local/regions/demand.h"

static void send_to(struct peer *peer, struct message message)
{
    const struct envelope *envelope = message.body;
    if (envelope->order == HY_TIME_STAMP)
        timekeeper_count_sent(peer, envelope->stamp);
    peer->node->atlas.traffic.messages_sent += envelope->regions.count > 0;
    peer_send(peer, message);
}

static bool offer_to_those_who_know(const struct instance *instance, struct message message)
{
    struct delivery delivery = {message};
    VECTOR_EACH (struct sighting, sighting, &instance->sightings)
        delivery_offer(&delivery, sighting->federate);
    delivery_end(&delivery);
    return delivery.has_overlapped;
}

bool routing_offer_update(struct node *node, struct instance *instance, const struct peer_update *update)
{
    bool shows_new_owner = update->values.count && !handles_contain(instance_owned(instance, update->envelope.sender),
                                                                    update->values.items[0].handle);
    if (map_count(&instance->forgotten_by) || shows_new_owner)
        sightings_offer(node, instance, update);
    return offer_to_those_who_know(instance, MESSAGE_OF(peer_update, update));
}

static bool offer_interaction(struct route_list routes, struct message message)
{
    struct delivery delivery = {message};
    LIST_EACH (struct route, route, routes)
        if (route->federate)
            delivery_offer(&delivery, route->federate);
    delivery_end(&delivery);
    return delivery.has_overlapped;
}

static void delete_here(struct node *node, hy_instance handle, struct message message)
{
    struct instance *instance = map_get(&node->instances.by_handle, handle);
    if (!instance || instance->deleted)
        return;
    instances_mark_deleted(node, instance);
    offer_to_those_who_know(instance, message);
    instances_release(node, instance);
    timekeeper_stir(node);
}

void routing_update(struct sighting *sender, const struct peer_update *update)
{
    struct node *node = sender->federate->node;
    tallies_count_update(sender, update->envelope.transportation);
    routing_offer_update(node, sender->instance, update);
    if (!map_count(&node->peers))
        return;
    struct route_list routes = interests_object_routes(node, sender->instance->entry.object_class);
    LIST_EACH (struct route, route, routes) {
        struct peer_update wanted = *update;
        if (!node->model->delay_subscription_evaluation)
            wanted.values = demand_values_at(route, sender->instance->entry.object_class, update);
        if (wanted.values.count)
            send_to(route->peer, MESSAGE_OF(peer_update, &wanted));
    }
}

void routing_interaction(struct federate *sender, const struct peer_interaction *interaction)
{
    struct route_list routes = interests_interaction_routes(sender->node, interaction->interaction_class);
    tallies_count_interaction(sender, interaction);
    offer_interaction(routes, MESSAGE_OF(peer_interaction, interaction));
    LIST_EACH (struct route, route, routes)
        if (route->peer && (sender->node->model->delay_subscription_evaluation || demand_takes_at(route, interaction)))
            send_to(route->peer, MESSAGE_OF(peer_interaction, interaction));
}

void routing_delete(struct federate *sender, struct sighting *sighting, struct envelope envelope)
{
    struct node *node = sender->node;
    struct peer_delete deletion = {envelope, sighting->instance->entry.instance};
    recorder_delete(node, deletion.instance);
    delete_here(node, deletion.instance, MESSAGE_OF(peer_delete, &deletion));
    MAP_EACH (struct peer, peer, &node->peers)
        send_to(peer, MESSAGE_OF(peer_delete, &deletion));
    sighting->removed_at = UINT64_MAX;
    send_mirror_instance(sighting);
    sighting_forget(sighting);
}

static bool receive_update(struct node *node, const struct peer_update *update)
{
    struct instance *instance = map_get(&node->instances.by_handle, update->instance);
    return instance && routing_offer_update(node, instance, update);
}

static hy_status check_received(const struct model *model, struct message message)
{
    LIST_EACH (struct box, box, ((const struct envelope *)message.body)->regions)
        if (!box_is_sound(box->ranges, model->dimensions.count))
            return fail(HY_RTI_INTERNAL_ERROR, "malformed frame: a message's region makes no sense");
    if (message.type == &peer_interaction_type)
        return model_check_interaction(model, ((const struct peer_interaction *)message.body)->interaction_class);
    return HY_OK;
}

hy_status routing_receive(struct peer *peer, struct message message)
{
    struct node *node = peer->node;
    const struct envelope *envelope = message.body; /* all three start with it */
    if (envelope->order == HY_TIME_STAMP && !timekeeper_count_received(peer))
        return HY_OK;
    hy_status status = check_received(node->model, message);
    if (status)
        return status;
    bool has_overlapped = true;
    if (message.type == &peer_update_type)
        has_overlapped = receive_update(node, message.body);
    else if (message.type == &peer_interaction_type)
        has_overlapped = offer_interaction(
            interests_interaction_routes(node, ((const struct peer_interaction *)message.body)->interaction_class),
            message);
    else
        delete_here(node, ((const struct peer_delete *)message.body)->instance, message);
    node->atlas.traffic.messages_discarded += envelope->regions.count && envelope->sender && !has_overlapped;
    return HY_OK;
}

void routing_lose_instance(struct node *node, hy_instance instance, hy_federate owner)
{
    delete_here(node, instance, MESSAGE(peer_delete, {owner, .transportation = FOM_RELIABLE}, instance));
}

void routing_lose_node(struct node *node, uint64_t lost)
{
    MAP_EACH (struct instance, instance, &node->instances.by_handle) {
        const struct holding *holder = instance_holder(instance, FOM_PRIVILEGE_TO_DELETE);
        if (holder && holder->node == lost)
            routing_lose_instance(node, instance->entry.instance, holder->federate);
    }
}
