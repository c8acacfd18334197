#include "tests/support/probe_lines.h"

#include <inttypes.h>

struct known {
    hy_object_class class;
    const char *name;
};

typedef hy_status class_naming(hy_rti *rti, hy_handle class, const char **name);
typedef hy_status member_naming(hy_rti *rti, hy_handle class, hy_handle member, const char **name);

#define TEXT(probe, ...) pool_format(&((struct probe *)(probe))->pool, __VA_ARGS__)
#define WRITE(probe, ...) vector_push(&((struct probe *)(probe))->lines, TEXT(probe, __VA_ARGS__))

void probe_remember(struct probe *probe, hy_instance instance, hy_object_class class, const char *name)
{
    struct known known = {class, pool_text(&probe->pool, name)};
    map_put(&probe->instances, instance, pool_copy(&probe->pool, &known, sizeof known));
}

static struct known known(const struct probe *probe, hy_instance instance)
{
    const struct known *found = map_get(&probe->instances, instance);
    return found ? *found : (struct known){0, "(unknown)"};
}

hy_object_class probe_class_of(const struct probe *probe, hy_instance instance)
{
    return known(probe, instance).class;
}

static const char *class_name(struct probe *probe, class_naming *naming, hy_handle class)
{
    const char *name;
    if (naming(probe->rti, class, &name))
        return "?";
    return TEXT(probe, "%s", strrchr(name, '.') ? strrchr(name, '.') + 1 : name);
}

static const char *member_name(struct probe *probe, member_naming *naming, hy_handle class, hy_handle member)
{
    const char *name;
    return naming(probe->rti, class, member, &name) ? "?" : TEXT(probe, "%s", name);
}

static const char *time_words(struct probe *probe, hy_time time)
{
    return time.type == HY_FLOAT64_TIME ? TEXT(probe, "%.17g", time.as.float64)
                                        : TEXT(probe, "%" PRId64, time.as.integer64);
}

static const char *tag_words(struct probe *probe, hy_bytes tag)
{
    return tag.size ? TEXT(probe, " #%.*s", (int)tag.size, (const char *)tag.data) : "";
}

static const char *message_words(struct probe *probe, member_naming *naming, hy_handle class, const hy_message *message)
{
    const char *text = "";
    for (const hy_value *value = message->values; value && value < message->values + message->value_count; value++)
        text = TEXT(probe, "%s %s=%.*s", text, member_name(probe, naming, class, value->handle), (int)value->size,
                    (const char *)value->data);
    text = TEXT(probe, "%s%s", text, tag_words(probe, message->tag));
    if (!message->time.is_set)
        return text;
    return TEXT(probe, "%s @%s%s", text, time_words(probe, message->time),
                message->received_order == HY_RECEIVE ? "!" : "");
}

static void on_lost(void *probe, const char *reason)
{
    WRITE(probe, "lost %s", reason);
}

static void on_federations(void *probe, const hy_federation *const *federations, size_t count)
{
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %s:%s", text, federations[i]->name, federations[i]->time_name);
    WRITE(probe, "federations%s", text);
}

static void on_registered(void *probe, const char *label)
{
    WRITE(probe, "registered %s", label);
}

static void on_not_registered(void *probe, const char *label, hy_sync_failure reason)
{
    WRITE(probe, "not-registered %s %s", label,
          reason == HY_SYNCHRONIZATION_POINT_LABEL_NOT_UNIQUE ? "taken" : "absent");
}

static void on_announced(void *probe, const char *label, hy_bytes tag)
{
    WRITE(probe, "announce %s%s", label, tag_words(probe, tag));
}

static void on_synchronized(void *probe, const char *label, const hy_federate *failed, size_t count)
{
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %" PRIu64, text, failed[i]);
    WRITE(probe, "synchronized %s%s", label, text);
}

static void on_start(void *probe, hy_object_class class)
{
    WRITE(probe, "start %s", class_name(probe, hy_get_object_class_name, class));
}

static void on_stop(void *probe, hy_object_class class)
{
    WRITE(probe, "stop %s", class_name(probe, hy_get_object_class_name, class));
}

static void on_turned_on(void *probe, hy_interaction_class class)
{
    WRITE(probe, "on %s", class_name(probe, hy_get_interaction_class_name, class));
}

static void on_turned_off(void *probe, hy_interaction_class class)
{
    WRITE(probe, "off %s", class_name(probe, hy_get_interaction_class_name, class));
}

static void on_reserved(void *probe, const char *name)
{
    WRITE(probe, "reserved %s", name);
}

static void on_refused(void *probe, const char *name)
{
    WRITE(probe, "refused %s", name);
}

static void on_discover(void *probe, hy_instance instance, hy_object_class class, const char *name,
                        hy_federate producer)
{
    (void)producer;
    probe_remember(probe, instance, class, name);
    WRITE(probe, "discover %s %s", name, class_name(probe, hy_get_object_class_name, class));
}

static void on_reflect(void *probe, hy_instance instance, const hy_message *message)
{
    struct known as = known(probe, instance);
    WRITE(probe, "reflect %s%s", as.name, message_words(probe, hy_get_attribute_name, as.class, message));
}

static void on_receive(void *probe, hy_interaction_class class, const hy_message *message)
{
    WRITE(probe, "receive %s%s", class_name(probe, hy_get_interaction_class_name, class),
          message_words(probe, hy_get_parameter_name, class, message));
}

static void on_remove(void *probe, hy_instance instance, const hy_message *message)
{
    WRITE(probe, "remove %s%s", known(probe, instance).name, message_words(probe, hy_get_attribute_name, 0, message));
}

static void on_provide(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count, hy_bytes tag)
{
    struct known as = known(probe, instance);
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %s", text, member_name(probe, hy_get_attribute_name, as.class, attributes[i]));
    WRITE(probe, "provide %s%s%s", as.name, text, tag_words(probe, tag));
}

static void on_regulating(void *probe, hy_time time)
{
    WRITE(probe, "regulating %s", time_words(probe, time));
}

static void on_constrained(void *probe, hy_time time)
{
    WRITE(probe, "constrained %s", time_words(probe, time));
}

static void on_grant(void *probe, hy_time time)
{
    WRITE(probe, "grant %s", time_words(probe, time));
}

static void on_retraction(void *probe, hy_retraction retraction)
{
    WRITE(probe, "retraction %" PRIu64, retraction);
}

const hy_callbacks probe_callbacks = {
    .connection_lost = on_lost,
    .federations_listed = on_federations,
    .sync_point_registered = on_registered,
    .sync_point_refused = on_not_registered,
    .sync_point_announced = on_announced,
    .synchronized = on_synchronized,
    .start_registration = on_start,
    .stop_registration = on_stop,
    .turn_interactions_on = on_turned_on,
    .turn_interactions_off = on_turned_off,
    .name_reserved = on_reserved,
    .name_refused = on_refused,
    .discover_instance = on_discover,
    .reflect_attributes = on_reflect,
    .receive_interaction = on_receive,
    .remove_instance = on_remove,
    .provide_update = on_provide,
    .regulation_enabled = on_regulating,
    .constraint_enabled = on_constrained,
    .time_granted = on_grant,
    .request_retraction = on_retraction,
};
