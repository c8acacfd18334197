#include "services/local/objects/delivery.h"

#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/rates.h"
#include "services/local/regions/demand.h"

struct value_list values_among(struct value_list values, struct handle_list set, struct pool *pool)
{
    size_t count = 0;
    LIST_EACH (hy_value, value, values)
        count += handles_contain(set, value->handle);
    if (count == values.count || !count)
        return (struct value_list){values.items, count};
    hy_value *kept = pool_new(pool, count * sizeof *kept), *next = kept;
    LIST_EACH (hy_value, value, values)
        if (handles_contain(set, value->handle))
            *next++ = *value;
    return (struct value_list){kept, count};
}

/* The fields that the three callbacks share. */
#define FROM_ENVELOPE(federate, envelope, order_received)                                 \
    .tag = (envelope)->tag, .sent_order = (envelope)->order, .stamp = (envelope)->stamp,  \
    .has_stamp = (envelope)->has_stamp, .received_order = (order_received),               \
    .has_received_order = (envelope)->has_stamp,                                          \
    .retraction = retraction_make((envelope)->sender, (envelope)->serial),                \
    .has_retraction = (envelope)->order == HY_TIME_STAMP, .producer = (envelope)->sender, \
    .has_producer = (federate)->switches.convey_producer && (envelope)->sender

/* What a message means to one federate: the callback. */
struct reading {
    const struct type *type; /* NULL if it has no use for the message */
    struct sighting *sighting;
    bool is_reduced; /* it subscribes to some attributes at a reduced rate */
    union {
        struct reflect_attribute_values reflection;
        struct receive_interaction interaction;
        struct remove_object_instance removal;
    };
};

static struct sighting *live_sighting(const struct federate *federate, hy_instance instance)
{
    struct sighting *sighting = map_get(&federate->sightings.known, instance);
    return sighting && !sighting->removed_at ? sighting : NULL;
}

static void read_update(struct federate *federate, const struct peer_update *update, hy_order order,
                        struct reading *reading)
{
    struct sighting *sighting = live_sighting(federate, update->instance);
    if (!sighting)
        return;
    const struct node *node = federate->node;
    const struct interest *interest =
        interests_find(&node->interests.object_classes, federate->handle, sighting->known_class);
    reading->is_reduced = interest->is_reduced;
    reading->sighting = sighting;
    struct value_list values = node->model->delay_subscription_evaluation
                                   ? demand_values(federate, sighting->known_class, update)
                                   : values_among(update->values, interest->object.subscribed, &federate->local->pool);
    reading->type = values.count ? &reflect_attribute_values_type : NULL;
    reading->reflection =
        (struct reflect_attribute_values){update->instance, values, .transportation = update->envelope.transportation,
                                          FROM_ENVELOPE(federate, &update->envelope, order)};
}

static void read_interaction(struct federate *federate, const struct peer_interaction *interaction, hy_order order,
                             struct reading *reading)
{
    const struct node *node = federate->node;
    struct pool *pool = &federate->local->pool;
    hy_interaction_class class =
        interests_subscribed_interaction(node, federate->handle, interaction->interaction_class);
    if (!class || (node->model->delay_subscription_evaluation && !demand_takes(federate, class, interaction)))
        return;
    struct value_list values = interaction->values;
    if (class != interaction->interaction_class)
        values = values_among(values, model_parameters(node->model, class, pool), pool);
    reading->type = &receive_interaction_type;
    reading->interaction =
        (struct receive_interaction){class, values, .transportation = interaction->envelope.transportation,
                                     FROM_ENVELOPE(federate, &interaction->envelope, order)};
}

static void read_deletion(struct federate *federate, const struct peer_delete *deletion, hy_order order,
                          struct reading *reading)
{
    reading->sighting = live_sighting(federate, deletion->instance);
    reading->type = reading->sighting ? &remove_object_instance_type : NULL;
    reading->removal =
        (struct remove_object_instance){deletion->instance, FROM_ENVELOPE(federate, &deletion->envelope, order)};
}

static bool read_message(struct federate *federate, struct message message, hy_order order, struct reading *reading)
{
    reading->type = NULL;
    reading->sighting = NULL;
    reading->is_reduced = false;
    if (message.type == &peer_update_type)
        read_update(federate, message.body, order, reading);
    else if (message.type == &peer_interaction_type)
        read_interaction(federate, message.body, order, reading);
    else
        read_deletion(federate, message.body, order, reading);
    return reading->type != NULL;
}

bool delivery_concerns(struct federate *federate, struct message message)
{
    struct reading reading;
    return read_message(federate, message, HY_RECEIVE, &reading);
}

static void convey_regions(struct federate *federate, struct box_list boxes, struct reading *reading)
{
    struct handle_list copies = conveyed_add(federate, boxes);
    if (reading->type == &reflect_attribute_values_type) {
        reading->reflection.sent_regions = copies;
        reading->reflection.has_sent_regions = true;
    } else {
        reading->interaction.sent_regions = copies;
        reading->interaction.has_sent_regions = true;
    }
}

bool delivery_make(struct federate *federate, struct message message, hy_order order)
{
    const struct envelope *envelope = message.body;
    struct reading reading;
    if (!read_message(federate, message, order, &reading))
        return false;
    if (reading.is_reduced && order == HY_RECEIVE && !rates_reduce(reading.sighting, envelope, &reading.reflection))
        return false;
    if (envelope->regions.count && federate->switches.convey_regions && reading.type != &remove_object_instance_type)
        convey_regions(federate, envelope->regions, &reading);
    uint64_t number = federate_queue_callback(federate, (struct message){reading.type, &reading.reflection});
    retractables_note(federate, message.body, NULL);
    tallies_count_delivery(federate, reading.sighting, message);
    if (reading.type == &remove_object_instance_type)
        sighting_forget_at(reading.sighting, number);
    return true;
}

static struct parcel *hold(struct delivery *delivery, struct node *node)
{
    if (!delivery->parcel) {
        const struct member *sender =
            map_get(&node->members, ((const struct envelope *)delivery->message.body)->sender);
        delivery->parcel =
            parcel_new(&node->parcels, delivery->message, sender ? sender->name : "", ++node->parcels.arrivals);
    }
    delivery->parcel->holders++;
    return delivery->parcel;
}

static void offer_whole(struct delivery *delivery, struct federate *federate)
{
    const struct envelope *envelope = delivery->message.body;
    const struct timing *timing = &federate->timing;
    delivery->has_overlapped = true;
    bool ordered = timing->ahead.constrained && envelope->order == HY_TIME_STAMP;
    bool must_wait =
        ordered || !timing_takes_receive_order(timing) || federate->pause.is_on || federate->mailbox.is_pacing;
    if (!ordered && credit_sheds(federate, envelope->transportation))
        return;
    if (!must_wait) {
        delivery_make(federate, delivery->message, HY_RECEIVE);
        return;
    }
    if (!federate->node->model->delay_subscription_evaluation && !delivery_concerns(federate, delivery->message))
        return;
    if (ordered) {
        ordered_push(federate->node, &federate->mailbox.ordered, hold(delivery, federate->node));
        timekeeper_stir(federate->node);
        if (federate->mailbox.is_pacing)
            credit_charge(federate);
        if (federate->mailbox.is_pacing || federate->mailbox.ordered.stranded)
            federate_stir(federate);
    } else {
        mailbox_hold(&federate->mailbox, hold(delivery, federate->node));
        credit_charge(federate);
        federate_stir(federate);
    }
}

/* A federate that overlaps only some of the values gets a message of its own. */
static void offer_overlapping_values(struct delivery *delivery, struct federate *federate)
{
    struct peer_update update = *(const struct peer_update *)delivery->message.body;
    const struct sighting *sighting = live_sighting(federate, update.instance);
    size_t all = update.values.count;
    update.values = sighting ? demand_values(federate, sighting->known_class, &update) : (struct value_list){0};
    if (update.values.count == all) {
        offer_whole(delivery, federate);
    } else if (update.values.count) {
        struct delivery part = {MESSAGE_OF(peer_update, &update)};
        offer_whole(&part, federate);
        delivery_end(&part);
        delivery->has_overlapped = true;
    }
}

static bool overlaps_interaction(struct federate *federate, const struct peer_interaction *interaction)
{
    return demand_takes(
        federate, interests_subscribed_interaction(federate->node, federate->handle, interaction->interaction_class),
        interaction);
}

void delivery_offer(struct delivery *delivery, struct federate *federate)
{
    const struct envelope *envelope = delivery->message.body;
    if (envelope->sender == federate->handle)
        return;
    bool is_filtered = envelope->regions.count && !federate->node->model->delay_subscription_evaluation;
    if (is_filtered && delivery->message.type == &peer_update_type)
        offer_overlapping_values(delivery, federate);
    else if (!is_filtered || delivery->message.type != &peer_interaction_type ||
             overlaps_interaction(federate, delivery->message.body))
        offer_whole(delivery, federate);
}

void delivery_end(struct delivery *delivery)
{
    if (delivery->parcel)
        parcel_release(delivery->parcel);
}
