#include "services/local/mom/report.h"

#include "base/memory.h"
#include "base/status.h"
#include "hla/encoding.h"
#include "services/common/service.h"
#include "services/local/mom/catalogue.h"
#include "services/local/mom/places.h"
#include "services/local/objects/routing.h"
#include "services/local/peers.h"

struct report {
    struct node *node;
    hy_handle class;
    hy_instance instance; /* 0 for an interaction */
    bool stays_here;
    hy_federate subject; /* of an interaction, if it has one */
    int service_group;

    struct buffer values; /* hy_value */
    hy_handle field;      /* whose value is in the writer */
    hy_writer writer;
    hy_status status;
    struct pool pool;
};

static const struct envelope from_rti = {.order = HY_RECEIVE, .transportation = FOM_RELIABLE};

/* ---- Making one */

bool report_is_wanted(const struct node *node, const char *name)
{
    hy_interaction_class class = catalogue_interaction(node, name);
    for (; class; class = model_interaction(node->model, class)->parent)
        MAP_EACH (struct interest, interest, interests_of_class(&node->interests.interaction_classes, class))
            if (interest->interaction.subscribed)
                return true;
    return false;
}

struct report *report_open_update(struct node *node, hy_object_class class, hy_instance instance)
{
    struct report *report = memory_new(sizeof *report);
    *report = (struct report){node, class, instance, .service_group = NO_SERVICE_GROUP};
    return report;
}

struct report *report_open(struct node *node, const char *name)
{
    return report_is_wanted(node, name) ? report_open_update(node, catalogue_interaction(node, name), 0) : NULL;
}

struct report *report_open_about(struct node *node, const char *name, hy_federate federate)
{
    struct report *report = report_open(node, name);
    if (!report)
        return NULL;
    report->subject = federate;
    hy_write_handle(report_field(report, "HLAfederate"), federate);
    return report;
}

void report_set_service_group(struct report *report, int group)
{
    report->service_group = group;
}

static void end_field(struct report *report)
{
    hy_bytes bytes;
    if (report->field && !report->status && !(report->status = hy_writer_finish(&report->writer, &bytes))) {
        hy_value value = {report->field, pool_copy(&report->pool, bytes.data, bytes.size), bytes.size};
        buffer_append(&report->values, &value, sizeof value);
    }
    hy_writer_reset(&report->writer);
}

hy_writer *report_field(struct report *report, const char *name)
{
    end_field(report);
    report->field = (report->instance ? catalogue_attribute : catalogue_parameter)(report->node, report->class, name);
    return &report->writer;
}

static struct value_list values_of(const struct report *report)
{
    return (struct value_list){(const void *)report->values.data, report->values.size / sizeof(hy_value)};
}

static void report_free(void *context)
{
    struct report *report = context;
    buffer_free(&report->values);
    hy_writer_free(&report->writer);
    pool_free(&report->pool);
    free(report);
}

hy_status report_send(struct report *report)
{
    struct node *node = report->node;
    end_field(report);
    hy_status status = report->status;
    if (!status)
        status = check_size(message_size(MESSAGE(peer_update, from_rti, report->instance, values_of(report))));
    if (status) {
        host_log(node->local->host, LOG_LEVEL_WARNING, "a MOM report in '%s' is dropped: %s", node->name,
                 status_text());
        report_free(report);
        return status;
    }
    vector_push(&node->mom.outbox, report);
    node_stir(node);
    return HY_OK;
}

hy_status report_send_here(struct report *report)
{
    report->stays_here = true;
    return report_send(report);
}

const char *report_exception_text(struct pool *pool, hy_status status)
{
    return pool_format(pool, "%s: %s", status_name(status), status_text());
}

void report_mom_exception(struct node *node, hy_federate federate, const char *interaction, hy_status status,
                          bool is_parameter_error)
{
    struct report *report = report_open_about(node, FEDERATE_REPORT("HLAreportMOMexception"), federate);
    if (!report)
        return;
    hy_write_unicode_string(report_field(report, "HLAservice"), interaction);
    hy_write_unicode_string(report_field(report, "HLAexception"), report_exception_text(&report->pool, status));
    hy_write_boolean(report_field(report, "HLAparameterError"), is_parameter_error);
    report_send(report);
}

/* ---- Delivering them */

static void deliver_interaction(struct report *report)
{
    struct envelope envelope = from_rti;
    envelope.regions = places_of(report->node, model_interaction(report->node->model, report->class)->dimensions,
                                 report->subject, report->service_group, &report->pool);
    struct delivery delivery = {MESSAGE(peer_interaction, envelope, report->class, values_of(report))};
    struct route_list routes = interests_interaction_routes(report->node, report->class);
    LIST_EACH (struct route, route, routes) {
        if (route->federate)
            delivery_offer(&delivery, route->federate);
        else if (!report->stays_here)
            peer_send(route->peer, delivery.message);
    }
    delivery_end(&delivery);
}

/* The instance is here only if one of our federates has subscribed. */
static void deliver_update(struct report *report)
{
    struct node *node = report->node;
    struct peer_update update = {from_rti, report->instance, values_of(report)};
    update.envelope.regions = places_of_instance(node, report->instance - MOM_FEDERATION_INSTANCE, &report->pool);
    struct instance *instance = map_get(&node->instances.by_handle, report->instance);
    if (instance)
        routing_offer_update(node, instance, &update);
    struct route_list routes = interests_object_routes(node, report->class);
    for (size_t i = 0; i < routes.count && !report->stays_here; i++)
        peer_send(routes.items[i].peer, MESSAGE_OF(peer_update, &update));
}

/* A delivery may be reported in turn, which lengthens the outbox. */
void reports_deliver(struct node *node)
{
    struct vector *outbox = &node->mom.outbox;
    for (size_t i = 0; i < outbox->count; i++) {
        struct report *report = outbox->items[i];
        (report->instance ? deliver_update : deliver_interaction)(report);
    }
    reports_free(outbox);
}

void reports_free(struct vector *outbox)
{
    vector_free(outbox, report_free);
}

/* ---- Datatypes */

void write_count(hy_writer *writer, uint64_t count)
{
    hy_write_int32_be(writer, (int32_t)time_min(count, INT32_MAX));
}

void write_time(hy_writer *writer, const struct node *node, logical_time time, bool is_defined)
{
    hy_write_time(writer, (hy_time){is_defined, node->facts->blueprint.time_type, {.integer64 = (int64_t)time}});
}

void write_handles(hy_writer *writer, struct handle_list handles)
{
    hy_write_variable_array(writer, COUNT_SIZE);
    LIST_EACH (hy_handle, handle, handles)
        hy_write_handle(writer, *handle);
    hy_write_end(writer);
}

void write_texts(hy_writer *writer, struct text_list texts)
{
    hy_write_variable_array(writer, COUNT_SIZE);
    LIST_EACH (const char *, text, texts)
        hy_write_unicode_string(writer, *text);
    hy_write_end(writer);
}
