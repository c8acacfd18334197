/* An order is a call that another federate makes on this one's behalf, by a subclass of HLAservice or by
 * HLAmodifyAttributeState. It waits its turn and runs as the federate's own, but its outcome goes to the MOM.
 *
 * Each service interaction is named after its call, and the call's fields are filled from the parameters that
 * `bindings` gives them. */
#include "base/memory.h"
#include "base/status.h"
#include "services/local/calls.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"
#include "services/local/task.h"

struct order {
    const char *interaction;
    struct message call;
    struct pool pool;
};

static const struct type *const services[] = {
    &resign_federation_execution_type,
    &synchronization_point_achieved_type,
    &federate_save_begun_type,
    &federate_save_complete_type,
    &federate_restore_complete_type,
    &publish_object_class_attributes_type,
    &unpublish_object_class_attributes_type,
    &publish_interaction_class_type,
    &unpublish_interaction_class_type,
    &subscribe_object_class_attributes_type,
    &unsubscribe_object_class_attributes_type,
    &subscribe_interaction_class_type,
    &unsubscribe_interaction_class_type,
    &delete_object_instance_type,
    &local_delete_object_instance_type,
    &request_attribute_transportation_type_change_type,
    &request_interaction_transportation_type_change_type,
    &unconditional_attribute_ownership_divestiture_type,
    &enable_time_regulation_type,
    &disable_time_regulation_type,
    &enable_time_constrained_type,
    &disable_time_constrained_type,
    &time_advance_request_type,
    &time_advance_request_available_type,
    &next_message_request_type,
    &next_message_request_available_type,
    &flush_queue_request_type,
    &enable_asynchronous_delivery_type,
    &disable_asynchronous_delivery_type,
    &modify_lookahead_type,
    &change_attribute_order_type_type,
    &change_interaction_order_type_type,
};

enum reading {
    AS_BITS,
    AS_TIME,
    AS_HANDLES,
    AS_TEXT,
    AS_BYTES,
    AS_PASSIVE,
    AS_RESIGN_ACTION,
    AS_ORDER,
    AS_TRANSPORTATION
};

static const struct binding {
    const char *field, *parameter;
    enum reading reading;
} bindings[] = {
    {"objectClassDesignator", "HLAobjectClass", AS_BITS},
    {"interactionClassDesignator", "HLAinteractionClass", AS_BITS},
    {"objectInstanceDesignator", "HLAobjectInstance", AS_BITS},
    {"timeStamp", "HLAtimeStamp", AS_TIME},
    {"logicalTime", "HLAtimeStamp", AS_TIME},
    {"lookahead", "HLAlookahead", AS_BITS},
    {"requestedLookahead", "HLAlookahead", AS_BITS},
    {"attributeDesignatorSet", "HLAattributeList", AS_HANDLES},
    {"synchronizationPointLabel", "HLAlabel", AS_TEXT},
    {"userSuppliedTag", "HLAtag", AS_BYTES},
    {"passiveSubscriptionIndicator", "HLAactive", AS_PASSIVE},
    {"resignAction", "HLAresignAction", AS_RESIGN_ACTION},
    {"orderType", "HLAsendOrder", AS_ORDER},
    {"transportationTypeDesignator", "HLAtransportation", AS_TRANSPORTATION},
};

/* ---- Placing one */

static const struct type *service_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(services); i++)
        if (!strncmp(name, "HLA", strlen("HLA")) && !strcmp(name + strlen("HLA"), services[i]->name))
            return services[i];
    return NULL;
}

bool orders_know(const char *name)
{
    return service_named(name);
}

static hy_transportation read_transportation(struct plea *plea, const char *parameter)
{
    const struct model *model = plea->node->model;
    const char *name = plea_text(plea, parameter);
    for (size_t i = 0; i < model->transportations.count; i++)
        if (!strcmp(model->transportations.items[i].name, name))
            return i + 1;
    if (!plea->status)
        plea->status = fail(HY_INVALID_TRANSPORTATION_NAME, "no transportation is called '%s'", name);
    return 0;
}

static void read_member(struct plea *plea, const struct binding *binding, void *member)
{
    const char *name = binding->parameter;
    switch (binding->reading) {
    case AS_BITS:
    case AS_TIME:
        *(uint64_t *)member = plea_bits(plea, name);
        break;
    case AS_HANDLES:
        *(struct handle_list *)member = plea_handles(plea, name);
        break;
    case AS_TEXT:
        *(const char **)member = plea_text(plea, name);
        break;
    case AS_BYTES:
        *(hy_bytes *)member = plea_bytes(plea, name);
        break;
    case AS_PASSIVE:
        *(bool *)member = !plea_flag(plea, name);
        break;
    case AS_RESIGN_ACTION: /* the MIM counts them from 1, in the same order */
        *(int *)member = plea_number(plea, name, 1, HY_NO_ACTION + 1) - 1;
        break;
    case AS_ORDER:
        *(hy_order *)member = plea_flag(plea, name) ? HY_TIME_STAMP : HY_RECEIVE;
        break;
    case AS_TRANSPORTATION:
        *(hy_transportation *)member = read_transportation(plea, name);
    }
}

static bool is_given(const struct plea *plea, const struct binding *binding)
{
    return (binding->reading == AS_TIME ? plea_has_time : plea_has)(plea, binding->parameter);
}

/* What the service can do without, the interaction may leave out. */
static void read_field(struct plea *plea, const struct field *field, char *body)
{
    for (const struct binding *binding = bindings; binding < bindings + COUNT_OF(bindings); binding++) {
        if (strcmp(binding->field, field->name) != 0 || (field->optional && !is_given(plea, binding)))
            continue;
        read_member(plea, binding, body + field->offset);
        if (field->optional)
            *(bool *)(body + field->flag_offset) = true;
    }
}

static hy_status place(struct plea *plea, struct message call)
{
    if (plea->status)
        return plea->status;
    struct order *order = memory_new(sizeof *order);
    order->interaction = pool_text(&order->pool, plea_name(plea));
    message_copy(call, &order->pool, &order->call);
    vector_push(&plea->federate->mom.orders, order);
    federate_stir(plea->federate);
    return HY_OK;
}

hy_status orders_place(struct plea *plea, const char *name)
{
    const struct type *type = service_named(name);
    if (type == &federate_save_complete_type && !plea_flag(plea, "HLAsuccessIndicator"))
        type = &federate_save_not_complete_type;
    if (type == &federate_restore_complete_type && !plea_flag(plea, "HLAsuccessIndicator"))
        type = &federate_restore_not_complete_type;
    char *body = pool_new(&plea->pool, type->size);
    for (size_t i = 0; i < type->count; i++)
        read_field(plea, &type->fields[i], body);
    return place(plea, (struct message){type, body});
}

hy_status orders_place_assignment(struct plea *plea)
{
    struct assignment assignment = {.instance = plea_bits(plea, "HLAobjectInstance")};
    assignment.attribute = plea_bits(plea, "HLAattribute");
    assignment.is_owned = plea_flag(plea, "HLAattributeState");
    return place(plea, MESSAGE_OF(assignment, &assignment));
}

/* ---- HLAmodifyAttributeState */

static hy_status ask_to_assign(struct federate *federate)
{
    const struct assignment *wanted = CALL_ARGUMENTS(assignment, federate);
    return recorder_ask(
        federate,
        MESSAGE(assign_attribute, .federate = federate->handle, wanted->instance, wanted->attribute, wanted->is_owned),
        UNTIL_STABLE);
}

/* No callback will tell the federate of its gain. */
static hy_status take_as_heard(struct federate *federate)
{
    const struct assignment *done = CALL_ARGUMENTS(assignment, federate);
    struct sighting *sighting = map_get(&federate->sightings.known, done->instance);
    if (!sighting || sighting_peek(sighting, done->attribute)->claims)
        return HY_OK;
    sighting_state(sighting, done->attribute)->gain_is_unheard = false;
    send_mirror_instance(sighting);
    advice_review(sighting);
    return HY_OK;
}

static hy_status assign(struct federate *federate, struct message message)
{
    static step *const steps[] = {spreading_begin, spreading_await, peers_flush, peers_await_flush,
                                  ask_to_assign,   take_as_heard,   NULL};
    const struct assignment *wanted = message.body;
    const struct node *node = federate->node;
    struct sighting *sighting;
    federate->call.message = message;
    hy_status status = pause_check_none(federate);
    if (status || (status = sightings_find_with(federate, wanted->instance, ONE_HANDLE(wanted->attribute), &sighting)))
        return status;
    if (!sighting->instance->entry.registrar)
        return fail(HY_ATTRIBUTE_ALREADY_OWNED, "the attributes of '%s' are the RTI's", sighting->instance->entry.name);
    struct handle_list published = interests_in_object(node, federate->handle, sighting->known_class)->published;
    if (wanted->is_owned && !handles_contain(published, wanted->attribute))
        return fail(HY_ATTRIBUTE_NOT_PUBLISHED, "the federate does not publish %s",
                    model_attribute(node->model, wanted->attribute)->name);
    return task_start(federate, steps, NULL);
}

/* ---- Running one */

/* A library tells what it has consumed only with its next call, and a federate that is steered may never make one. So
 * an order is judged as if all callbacks had been consumed. A plain client has consumed just what it was given. */
static hy_status run(struct federate *federate, const struct order *order)
{
    struct message call; /* outlasts the order, as any call's arguments last until it returns */
    message_copy(order->call, &federate->call.pool, &call);
    federate->call.ordered_by = pool_text(&federate->call.pool, order->interaction);
    federate->call.quiet = false;
    federate->mom.is_steered = true;
    if (!federate->is_plain)
        federate_consume(federate, federate->line.channel.sent);
    federate_mirror(federate, MESSAGE(mirror_clock, federate->timing.seen, true, true));
    return call.type == &assignment_type ? assign(federate, call) : calls_dispatch(federate, call);
}

static void order_free(void *context)
{
    struct order *order = context;
    pool_free(&order->pool);
    free(order);
}

void mom_run_orders(struct federate *federate)
{
    struct vector *orders = &federate->mom.orders;
    while (orders->count && !federate->call.steps) {
        struct order *order = orders->items[0];
        vector_remove(orders, order);
        hy_status status = run(federate, order);
        if (status != STATUS_PENDING)
            call_finish(federate, status);
        order_free(order);
    }
}

void orders_refuse(struct federate *federate, hy_status status)
{
    VECTOR_EACH (struct order, order, &federate->mom.orders)
        report_mom_exception(federate->node, federate->handle, order->interaction, status, false);
    orders_free(&federate->mom.orders);
}

void orders_free(struct vector *orders)
{
    vector_free(orders, order_free);
}
