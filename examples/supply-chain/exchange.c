#include "exchange.h"

#define check(call) chain_federate_check(federate, call)

/* The fields are an event's index, value and date, and each is an HLAinteger32BE. */
static const struct form {
    const char *class_name;
    size_t count;
    const char *fields[MOST_FIELDS];
} forms[CHAIN_KINDS] = {
    {"Order", 2, {"Index", "Size"}},
    {"Products", 3, {"Index", "Amount", "Date"}},
    {"deliveryReport", 2, {"Index", "Status"}},
};

static bool look_up(struct chain_federate *federate, enum chain_kind kind)
{
    const struct form *form = &forms[kind];
    hy_handle *class = &federate->classes[kind];
    bool is_object = kind != CHAIN_REPORT;
    bool is_well =
        check((is_object ? hy_get_object_class : hy_get_interaction_class)(federate->rti, form->class_name, class));
    for (size_t i = 0; i < form->count && is_well; i++)
        is_well = check((is_object ? hy_get_attribute : hy_get_parameter)(federate->rti, *class, form->fields[i],
                                                                          &federate->fields[kind][i]));
    return is_well;
}

static bool publish(struct chain_federate *federate, enum chain_kind kind)
{
    hy_handle class = federate->classes[kind];
    if (kind == CHAIN_REPORT)
        return check(hy_publish_interaction(federate->rti, class));
    return check(hy_publish_attributes(federate->rti, class, federate->fields[kind], forms[kind].count)) &&
           check(hy_register_instance(federate->rti, class, NULL, &federate->instance));
}

static bool subscribe(struct chain_federate *federate, enum chain_kind kind)
{
    hy_handle class = federate->classes[kind];
    if (kind == CHAIN_REPORT)
        return check(hy_subscribe_interaction(federate->rti, class));
    return check(hy_subscribe_attributes(federate->rti, class, federate->fields[kind], forms[kind].count));
}

bool exchange_declare(struct chain_federate *federate)
{
    enum trade trade = chain_trade(&federate->model.plan, federate->model.rank);
    for (enum chain_kind kind = 0; kind < CHAIN_KINDS; kind++)
        if (!look_up(federate, kind) || (chain_senders[kind] == trade && !publish(federate, kind)) ||
            (chain_receivers[kind] == trade && !subscribe(federate, kind)))
            return false;
    return true;
}

void exchange_send(void *context, const struct chain_event *event)
{
    struct chain_federate *federate = context;
    hy_bytes bytes;
    hy_writer_reset(&federate->writer);
    hy_write_int32_be(&federate->writer, event->index);
    hy_write_int32_be(&federate->writer, event->value);
    hy_write_int32_be(&federate->writer, event->date);
    if (!check(hy_writer_finish(&federate->writer, &bytes)))
        return;

    hy_value values[MOST_FIELDS];
    size_t count = forms[event->kind].count, size = sizeof(int32_t);
    for (size_t i = 0; i < count; i++)
        values[i] = (hy_value){federate->fields[event->kind][i], (const char *)bytes.data + i * size, size};
    hy_time time = hy_float64(event->time);
    if (event->kind == CHAIN_REPORT)
        check(
            hy_send_interaction(federate->rti, federate->classes[CHAIN_REPORT], values, count, HY_NO_TAG, time, NULL));
    else
        check(hy_update_attributes(federate->rti, federate->instance, values, count, HY_NO_TAG, time, NULL));
}

static bool read_field(struct chain_federate *federate, const hy_value *value, int32_t *number)
{
    if (!value)
        return chain_federate_fail(federate, "a message lacks a value");
    hy_reader reader = hy_reader_of(value->data, value->size);
    *number = hy_read_int32_be(&reader);
    return check(hy_reader_finish(&reader));
}

static void take(struct chain_federate *federate, enum chain_kind kind, const hy_message *message)
{
    int32_t numbers[MOST_FIELDS] = {0};
    for (size_t i = 0; i < forms[kind].count; i++)
        if (!read_field(federate, hy_find_value(message, federate->fields[kind][i]), &numbers[i]))
            return;
    struct chain_event event = {message->time.as.float64, kind, numbers[0], numbers[1], numbers[2]};
    if (message->received_order != HY_TIME_STAMP)
        chain_federate_fail(federate, "a message of the class %s is not in time-stamp order", forms[kind].class_name);
    else if (!chain_model_take(&federate->model, &event))
        chain_federate_fail(federate, "more than %d events came in a day", MOST_ARRIVALS);
}

/* No federate subscribes to both object classes. */
void exchange_reflect(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance;
    struct chain_federate *federate = context;
    bool is_factory = chain_trade(&federate->model.plan, federate->model.rank) == TRADE_FACTORY;
    take(federate, is_factory ? CHAIN_ORDER : CHAIN_PRODUCTS, message);
}

void exchange_receive(void *context, hy_interaction_class interaction_class, const hy_message *message)
{
    (void)interaction_class;
    take(context, CHAIN_REPORT, message);
}
