/* The subclasses of HLAfederate.HLArequest, and their reports. Each has a report even if there is nothing to list. */
#include "hla/encoding.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"
#include "services/local/regions/demand.h"

static struct report *open_report(const struct plea *plea, const char *name)
{
    return report_open_about(plea->node, name, plea->federate->handle);
}

/* ---- Declarations */

/* Attributes of one class that are declared alike. */
struct declared {
    hy_object_class class;
    bool is_active;
    uint64_t rate;
    struct handle_list attributes;
};

static void add_declared(struct plea *plea, struct vector *all, struct declared declared)
{
    if (declared.attributes.count)
        vector_push(all, pool_copy(&plea->pool, &declared, sizeof declared));
}

/* An attribute is listed once, at the highest rate of its subscriptions with any region. */
static void add_subscribed(struct plea *plea, struct vector *all, hy_object_class class)
{
    const struct interest *interest =
        interests_find(&plea->node->interests.object_classes, plea->federate->handle, class);
    for (uint64_t rate = plea->node->model->update_rates.count + 1; rate--;) {
        struct handle_list at_rate[2] = {0};
        LIST_EACH (hy_attribute, attribute, interest->object.subscribed) {
            struct demand demand = demand_of(plea->node, interest, *attribute, EVERYWHERE);
            if (demand.rate == rate)
                at_rate[demand.is_active] =
                    handles_union(&plea->pool, at_rate[demand.is_active], ONE_HANDLE(*attribute));
        }
        add_declared(plea, all, (struct declared){class, true, rate, at_rate[true]});
        add_declared(plea, all, (struct declared){class, false, rate, at_rate[false]});
    }
}

static void write_declared(struct report *report, const struct model *model, const struct declared *declared,
                           bool is_subscription)
{
    hy_write_handle(report_field(report, "HLAobjectClass"), declared->class);
    if (is_subscription) {
        hy_write_boolean(report_field(report, "HLAactive"), declared->is_active);
        hy_write_unicode_string(report_field(report, "HLAmaxUpdateRate"),
                                declared->rate ? model->update_rates.items[declared->rate - 1].name : "HLAdefault");
    }
    write_handles(report_field(report, "HLAattributeList"), declared->attributes);
}

static void report_object_classes(struct plea *plea, const char *name, bool is_subscription)
{
    const struct model *model = plea->node->model;
    struct vector all = {0};
    for (hy_object_class handle = 1; handle <= model->object_classes.count; handle++) {
        const struct object_interest *interest = interests_in_object(plea->node, plea->federate->handle, handle);
        if (is_subscription)
            add_subscribed(plea, &all, handle);
        else
            add_declared(plea, &all, (struct declared){handle, .attributes = interest->published});
    }
    struct report *report;
    for (size_t i = 0; (!i || i < all.count) && (report = open_report(plea, name)); i++) {
        write_count(report_field(report, "HLAnumberOfClasses"), all.count);
        if (all.count)
            write_declared(report, model, all.items[i], is_subscription);
        report_send(report);
    }
    vector_free(&all, NULL);
}

static void report_interaction_classes(struct plea *plea, const char *name, bool is_subscription)
{
    struct report *report = open_report(plea, name);
    if (!report)
        return;
    hy_writer *writer = report_field(report, "HLAinteractionClassList");
    hy_write_variable_array(writer, COUNT_SIZE);
    for (hy_interaction_class handle = 1; handle <= plea->node->model->interaction_classes.count; handle++) {
        const struct interaction_interest *interest =
            interests_in_interaction(plea->node, plea->federate->handle, handle);
        if (!is_subscription && interest->published) {
            hy_write_handle(writer, handle);
        } else if (is_subscription && interest->subscribed) {
            hy_write_record(writer, COUNT_SIZE);
            hy_write_handle(writer, handle);
            hy_write_boolean(writer, interest->active);
            hy_write_end(writer);
        }
    }
    hy_write_end(writer);
    report_send(report);
}

static hy_status request_publications(struct plea *plea)
{
    report_object_classes(plea, FEDERATE_REPORT("HLAreportObjectClassPublication"), false);
    report_interaction_classes(plea, FEDERATE_REPORT("HLAreportInteractionPublication"), false);
    return HY_OK;
}

static hy_status request_subscriptions(struct plea *plea)
{
    report_object_classes(plea, FEDERATE_REPORT("HLAreportObjectClassSubscription"), true);
    report_interaction_classes(plea, FEDERATE_REPORT("HLAreportInteractionSubscription"), true);
    return HY_OK;
}

/* ---- Counts */

static void write_counts(hy_writer *writer, const struct tally *tally, hy_transportation transportation)
{
    hy_write_variable_array(writer, COUNT_SIZE);
    MAP_EACH (struct saved_count, count, &tally->counts) {
        if (count->transportation != transportation)
            continue;
        hy_write_record(writer, COUNT_SIZE);
        hy_write_handle(writer, count->subject);
        write_count(writer, count->count);
        hy_write_end(writer);
    }
    hy_write_end(writer);
}

static hy_status report_instances(struct plea *plea, const char *name, const struct tally *tally)
{
    struct report *report = open_report(plea, name);
    if (!report)
        return HY_OK;
    write_counts(report_field(report, "HLAobjectInstanceCounts"), tally, 0);
    return report_send(report);
}

static const struct tally *tally_of(const struct plea *plea, enum tally_kind kind)
{
    return &plea->federate->mom.tallies.of[kind];
}

/* One report for each transportation of the FOM. */
static hy_status report_messages(struct plea *plea, const char *name, const char *parameter, enum tally_kind kind)
{
    const struct model *model = plea->node->model;
    struct report *report;
    for (size_t i = 0; i < model->transportations.count && (report = open_report(plea, name)); i++) {
        hy_write_unicode_string(report_field(report, "HLAtransportation"), model->transportations.items[i].name);
        write_counts(report_field(report, parameter), tally_of(plea, kind), i + 1);
        report_send(report);
    }
    return HY_OK;
}

static hy_status request_deletable(struct plea *plea)
{
    struct tally tally = tallies_deletable(plea->federate);
    hy_status status = report_instances(plea, FEDERATE_REPORT("HLAreportObjectInstancesThatCanBeDeleted"), &tally);
    tally_free(&tally);
    return status;
}

static hy_status request_updated(struct plea *plea)
{
    return report_instances(plea, FEDERATE_REPORT("HLAreportObjectInstancesUpdated"),
                            tally_of(plea, TALLY_INSTANCES_UPDATED));
}

static hy_status request_reflected(struct plea *plea)
{
    return report_instances(plea, FEDERATE_REPORT("HLAreportObjectInstancesReflected"),
                            tally_of(plea, TALLY_INSTANCES_REFLECTED));
}

static hy_status request_updates_sent(struct plea *plea)
{
    return report_messages(plea, FEDERATE_REPORT("HLAreportUpdatesSent"), "HLAupdateCounts", TALLY_UPDATES_SENT);
}

static hy_status request_reflections_received(struct plea *plea)
{
    return report_messages(plea, FEDERATE_REPORT("HLAreportReflectionsReceived"), "HLAreflectCounts",
                           TALLY_REFLECTIONS);
}

static hy_status request_interactions_sent(struct plea *plea)
{
    return report_messages(plea, FEDERATE_REPORT("HLAreportInteractionsSent"), "HLAinteractionCounts",
                           TALLY_INTERACTIONS_SENT);
}

static hy_status request_interactions_received(struct plea *plea)
{
    return report_messages(plea, FEDERATE_REPORT("HLAreportInteractionsReceived"), "HLAinteractionCounts",
                           TALLY_INTERACTIONS_RECEIVED);
}

/* ---- One instance */

static hy_status request_instance_information(struct plea *plea)
{
    hy_instance instance = plea_bits(plea, "HLAobjectInstance");
    struct report *report =
        plea->status ? NULL : open_report(plea, FEDERATE_REPORT("HLAreportObjectInstanceInformation"));
    if (!report)
        return plea->status;
    const struct sighting *sighting = map_get(&plea->federate->sightings.known, instance);
    bool is_known = sighting && !sighting->removed_at;
    hy_write_handle(report_field(report, "HLAobjectInstance"), instance);
    write_handles(report_field(report, "HLAownedInstanceAttributeList"),
                  is_known ? instance_owned(sighting->instance, plea->federate->handle) : NO_HANDLES);
    if (is_known) {
        hy_write_handle(report_field(report, "HLAregisteredClass"), sighting->instance->entry.object_class);
        hy_write_handle(report_field(report, "HLAknownClass"), sighting->known_class);
    }
    return report_send(report);
}

const struct plea_handler federate_requests[] = {
    {"HLArequestPublications", request_publications},
    {"HLArequestSubscriptions", request_subscriptions},
    {"HLArequestObjectInstancesThatCanBeDeleted", request_deletable},
    {"HLArequestObjectInstancesUpdated", request_updated},
    {"HLArequestObjectInstancesReflected", request_reflected},
    {"HLArequestUpdatesSent", request_updates_sent},
    {"HLArequestInteractionsSent", request_interactions_sent},
    {"HLArequestReflectionsReceived", request_reflections_received},
    {"HLArequestInteractionsReceived", request_interactions_received},
    {"HLArequestObjectInstanceInformation", request_instance_information},
    {"HLArequestFOMmoduleData", request_module},
    {0},
};
