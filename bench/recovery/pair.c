#include "bench/recovery/pair.h"

#include <stdio.h>
#include <string.h>

#include "bench/item.h"

enum { PATIENCE_SECONDS = 60 };

static void on_reflection(void *context, hy_instance instance, const hy_message *message)
{
    (void)instance;
    struct stepper *stepper = context;
    unsigned char payload[PAYLOAD_BYTES];
    item_fill(payload, ++stepper->reflections);
    if (message->received_order != HY_TIME_STAMP || message->time.as.integer64 != stepper->reflections ||
        message->value_count != 1 || message->values->size != sizeof payload ||
        memcmp(message->values->data, payload, sizeof payload) != 0)
        give_up("the update of step %" PRId64 " was lost, repeated or damaged", stepper->reflections);
}

static void on_time(void *context, hy_time time)
{
    struct stepper *stepper = context;
    if (stepper->is_answered || time.as.integer64 != stepper->time || stepper->reflections != stepper->time)
        give_up("the grant of step %" PRId64 " came early, twice or with another time", stepper->time);
    stepper->is_answered = true;
}

static void on_name(void *context, const char *name)
{
    (void)name;
    ((struct stepper *)context)->is_answered = true;
}

static void on_lost(void *context, const char *reason)
{
    (void)context;
    give_up("the connection is lost: %s", reason);
}

void stepper_ask(struct stepper *stepper, hy_status call)
{
    check_call(call);
    for (double deadline = seconds_now() + PATIENCE_SECONDS; !stepper->is_answered;) {
        check_call(hy_evoke(stepper->rti, 1, NULL));
        if (seconds_now() > deadline)
            give_up("no answer came within %d s", PATIENCE_SECONDS);
    }
    stepper->is_answered = false;
}

hy_status stepper_create(struct stepper *stepper, const char *federation)
{
    hy_module module = {"pair.xml", item_fom, strlen(item_fom)};
    return hy_create_federation_with(stepper->rti, federation, &module, 1, NULL, HY_INTEGER64_TIME);
}

static hy_status request_step(struct stepper *stepper)
{
    unsigned char payload[PAYLOAD_BYTES];
    hy_time time = hy_integer64(++stepper->time);
    item_fill(payload, stepper->time);
    hy_value value = {stepper->payload, payload, sizeof payload};
    check_call(hy_update_attributes(stepper->rti, stepper->instance, &value, 1, HY_NO_TAG, time, NULL));
    return hy_request_time_advance(stepper->rti, time);
}

void stepper_step(struct stepper *stepper)
{
    stepper_ask(stepper, request_step(stepper));
}

void pair_step(struct pair *pair)
{
    check_call(request_step(&pair->steppers[0]));
    stepper_step(&pair->steppers[1]);
    stepper_ask(&pair->steppers[0], HY_OK);
}

static void join(struct stepper *stepper, const char *federation)
{
    hy_rti *rti = stepper->rti;
    check_call(hy_join(rti, federation, NULL, "benchmark", NULL));
    check_call(hy_get_object_class(rti, "Item", &stepper->item));
    check_call(hy_get_attribute(rti, stepper->item, "Payload", &stepper->payload));
    check_call(hy_publish_attributes(rti, stepper->item, &stepper->payload, 1));
    check_call(hy_subscribe_attributes(rti, stepper->item, &stepper->payload, 1));
    check_call(hy_register_instance(rti, stepper->item, NULL, &stepper->instance));
    stepper_ask(stepper, hy_enable_regulation(rti, hy_integer64(1)));
    stepper_ask(stepper, hy_enable_constraint(rti));
}

void pair_open(struct pair *pair, struct cluster *cluster, int second_local, bool is_durable)
{
    static const hy_callbacks callbacks = {.connection_lost = on_lost,
                                           .sync_point_registered = on_name,
                                           .name_reserved = on_name,
                                           .reflect_attributes = on_reflection,
                                           .regulation_enabled = on_time,
                                           .constraint_enabled = on_time,
                                           .time_granted = on_time};
    static int federations;
    *pair = (struct pair){0};
    snprintf(pair->federation, sizeof pair->federation, "Pair %d", ++federations);
    for (int i = 0; i < 2; i++) {
        struct stepper *stepper = &pair->steppers[i];
        const char *settings = cluster_settings(cluster, i ? second_local : 0, is_durable);
        check_call(hy_connect(settings, HY_EVOKED, &callbacks, stepper, &stepper->rti));
        if (!i)
            check_call(stepper_create(stepper, pair->federation));
        join(stepper, pair->federation);
    }
}

void pair_close(struct pair *pair)
{
    for (int i = 0; i < 2; i++)
        check_call(hy_resign(pair->steppers[i].rti, HY_DELETE_OBJECTS));
    check_call(hy_destroy_federation(pair->steppers[0].rti, pair->federation));
    for (int i = 0; i < 2; i++)
        check_call(hy_close(pair->steppers[i].rti));
}
