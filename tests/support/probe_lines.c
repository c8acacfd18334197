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

const char *probe_ranges(struct probe *probe, hy_region region)
{
    const hy_dimension *dimensions;
    size_t count;
    if (hy_get_region_dimensions(probe->rti, region, &dimensions, &count))
        return "?";
    dimensions = pool_copy(&probe->pool, dimensions, count * sizeof *dimensions);
    const char *text = "";
    for (size_t i = 0; i < count; i++) {
        uint64_t lower, upper;
        if (hy_get_range(probe->rti, region, dimensions[i], &lower, &upper))
            return "?";
        text = TEXT(probe, "%s%s%s=%" PRIu64 "..%" PRIu64, text, i ? " " : "",
                    class_name(probe, hy_get_dimension_name, dimensions[i]), lower, upper);
    }
    return text;
}

static const char *message_words(struct probe *probe, member_naming *naming, hy_handle class, const hy_message *message)
{
    const char *text = "";
    for (const hy_value *value = message->values; value && value < message->values + message->value_count; value++)
        text = TEXT(probe, "%s %s=%.*s", text, member_name(probe, naming, class, value->handle), (int)value->size,
                    (const char *)value->data);
    for (size_t i = 0; i < message->region_count; i++)
        text = TEXT(probe, "%s (%s)", text, probe_ranges(probe, message->regions[i]));
    text = TEXT(probe, "%s%s", text, tag_words(probe, message->tag));
    if (!message->time.is_set)
        return text;
    return TEXT(probe, "%s @%s%s", text, time_words(probe, message->time),
                message->received_order == HY_RECEIVE ? "!" : "");
}

/* The instance's name, and then the attributes'. */
static const char *attribute_words(struct probe *probe, hy_instance instance, const hy_attribute *attributes,
                                   size_t count)
{
    struct known as = known(probe, instance);
    const char *text = as.name;
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %s", text, member_name(probe, hy_get_attribute_name, as.class, attributes[i]));
    return text;
}

static const char *name_words(struct probe *probe, const char *const *names, size_t count)
{
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %s", text, names[i]);
    return text;
}

static const char *transportation_name(struct probe *probe, hy_transportation transportation)
{
    return class_name(probe, hy_get_transportation_name, transportation);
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
    WRITE(probe, "provide %s%s", attribute_words(probe, instance, attributes, count), tag_words(probe, tag));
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

static void on_initiate_save(void *probe, const char *label, hy_time time)
{
    WRITE(probe, "save %s%s", label, time.is_set ? TEXT(probe, " @%s", time_words(probe, time)) : "");
}

static void on_saved(void *probe)
{
    WRITE(probe, "saved");
}

static void on_not_saved(void *probe, hy_save_failure reason)
{
    static const char *const words[] = {"unable", "reported", "resigned", "detected", "time", "aborted"};
    WRITE(probe, "not-saved %s", words[reason]);
}

static void on_save_status_reported(void *probe, const hy_save_progress *federates, size_t count)
{
    static const char *const words[] = {"none", "instructed", "saving", "waiting"};
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %" PRIu64 ":%s", text, federates[i].federate, words[federates[i].status]);
    WRITE(probe, "save-status%s", text);
}

static void on_restore_accepted(void *probe, const char *label)
{
    WRITE(probe, "restore-accepted %s", label);
}

static void on_restore_refused(void *probe, const char *label)
{
    WRITE(probe, "restore-refused %s", label);
}

static void on_restore_begun(void *probe)
{
    WRITE(probe, "restore-begun");
}

static void on_initiate_restore(void *probe, const char *label, hy_federate federate, const char *name)
{
    WRITE(probe, "restore %s %" PRIu64 " %s", label, federate, name);
}

static void on_restored(void *probe)
{
    WRITE(probe, "restored");
}

static void on_not_restored(void *probe, hy_restore_failure reason)
{
    static const char *const words[] = {"unable", "reported", "resigned", "detected", "aborted"};
    WRITE(probe, "not-restored %s", words[reason]);
}

static void on_restore_status_reported(void *probe, const hy_restore_progress *federates, size_t count)
{
    static const char *const words[] = {"none", "requested", "awaiting", "prepared", "restoring", "waiting"};
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = TEXT(probe, "%s %" PRIu64 ">%" PRIu64 ":%s", text, federates[i].before, federates[i].after,
                    words[federates[i].status]);
    WRITE(probe, "restore-status%s", text);
}

static void on_names_reserved(void *probe, const char *const *names, size_t count)
{
    WRITE(probe, "reserved-all%s", name_words(probe, names, count));
}

static void on_names_refused(void *probe, const char *const *names, size_t count)
{
    WRITE(probe, "refused-all%s", name_words(probe, names, count));
}

static void on_attributes_in_scope(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    WRITE(probe, "in-scope %s", attribute_words(probe, instance, attributes, count));
}

static void on_attributes_out_of_scope(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    WRITE(probe, "out-of-scope %s", attribute_words(probe, instance, attributes, count));
}

static void on_turn_updates_on(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count,
                               const char *rate)
{
    WRITE(probe, "updates-on %s%s", attribute_words(probe, instance, attributes, count),
          rate ? TEXT(probe, " /%s", rate) : "");
}

static void on_turn_updates_off(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    WRITE(probe, "updates-off %s", attribute_words(probe, instance, attributes, count));
}

static void on_attribute_transportation_changed(void *probe, hy_instance instance, hy_attribute attribute,
                                                hy_transportation transportation)
{
    WRITE(probe, "transportation-changed %s %s", attribute_words(probe, instance, &attribute, 1),
          transportation_name(probe, transportation));
}

static void on_attribute_transportation_reported(void *probe, hy_instance instance, hy_attribute attribute,
                                                 hy_transportation transportation)
{
    WRITE(probe, "transportation %s %s", attribute_words(probe, instance, &attribute, 1),
          transportation_name(probe, transportation));
}

static void on_interaction_transportation_changed(void *probe, hy_interaction_class class,
                                                  hy_transportation transportation)
{
    WRITE(probe, "transportation-changed %s %s", class_name(probe, hy_get_interaction_class_name, class),
          transportation_name(probe, transportation));
}

static void on_interaction_transportation_reported(void *probe, hy_federate federate, hy_interaction_class class,
                                                   hy_transportation transportation)
{
    WRITE(probe, "transportation %" PRIu64 " %s %s", federate, class_name(probe, hy_get_interaction_class_name, class),
          transportation_name(probe, transportation));
}

static void on_ownership_offered(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count,
                                 hy_bytes tag)
{
    WRITE(probe, "offered %s%s", attribute_words(probe, instance, attributes, count), tag_words(probe, tag));
}

static void on_request_divestiture_confirmation(void *probe, hy_instance instance, const hy_attribute *attributes,
                                                size_t count)
{
    WRITE(probe, "confirm %s", attribute_words(probe, instance, attributes, count));
}

static void on_ownership_acquired(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count,
                                  hy_bytes tag)
{
    WRITE(probe, "acquired %s%s", attribute_words(probe, instance, attributes, count), tag_words(probe, tag));
}

static void on_ownership_unavailable(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    WRITE(probe, "unavailable %s", attribute_words(probe, instance, attributes, count));
}

static void on_request_release(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count,
                               hy_bytes tag)
{
    WRITE(probe, "release %s%s", attribute_words(probe, instance, attributes, count), tag_words(probe, tag));
}

static void on_acquisition_cancelled(void *probe, hy_instance instance, const hy_attribute *attributes, size_t count)
{
    WRITE(probe, "cancelled %s", attribute_words(probe, instance, attributes, count));
}

static void on_attribute_owned(void *probe, hy_instance instance, hy_attribute attribute, hy_federate owner)
{
    WRITE(probe, "owner %s %" PRIu64, attribute_words(probe, instance, &attribute, 1), owner);
}

static void on_attribute_unowned(void *probe, hy_instance instance, hy_attribute attribute)
{
    WRITE(probe, "owner %s none", attribute_words(probe, instance, &attribute, 1));
}

static void on_attribute_owned_by_rti(void *probe, hy_instance instance, hy_attribute attribute)
{
    WRITE(probe, "owner %s rti", attribute_words(probe, instance, &attribute, 1));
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
    .initiate_save = on_initiate_save,
    .saved = on_saved,
    .not_saved = on_not_saved,
    .save_status_reported = on_save_status_reported,
    .restore_accepted = on_restore_accepted,
    .restore_refused = on_restore_refused,
    .restore_begun = on_restore_begun,
    .initiate_restore = on_initiate_restore,
    .restored = on_restored,
    .not_restored = on_not_restored,
    .restore_status_reported = on_restore_status_reported,
    .names_reserved = on_names_reserved,
    .names_refused = on_names_refused,
    .attributes_in_scope = on_attributes_in_scope,
    .attributes_out_of_scope = on_attributes_out_of_scope,
    .turn_updates_on = on_turn_updates_on,
    .turn_updates_off = on_turn_updates_off,
    .attribute_transportation_changed = on_attribute_transportation_changed,
    .attribute_transportation_reported = on_attribute_transportation_reported,
    .interaction_transportation_changed = on_interaction_transportation_changed,
    .interaction_transportation_reported = on_interaction_transportation_reported,
    .ownership_offered = on_ownership_offered,
    .request_divestiture_confirmation = on_request_divestiture_confirmation,
    .ownership_acquired = on_ownership_acquired,
    .ownership_unavailable = on_ownership_unavailable,
    .request_release = on_request_release,
    .acquisition_cancelled = on_acquisition_cancelled,
    .attribute_owned = on_attribute_owned,
    .attribute_unowned = on_attribute_unowned,
    .attribute_owned_by_rti = on_attribute_owned_by_rti,
};
