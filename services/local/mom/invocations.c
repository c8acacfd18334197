#include "services/local/mom/invocations.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/mom/catalogue.h"
#include "services/local/mom/depiction.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"
#include "services/local/mom/values.h"

#define SERVICE_REPORT FEDERATE_REPORT("HLAreportServiceInvocation")

hy_status invocations_check_subscription(const struct federate *federate, hy_interaction_class class)
{
    if (federate->switches.service_reporting && class && class == catalogue_interaction(federate->node, SERVICE_REPORT))
        return fail(HY_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM,
                    "the federate's own services are being reported, so it cannot subscribe to the reports");
    return HY_OK;
}

/* A subscription counts from when it has passed the check above, though the DMS may not have answered yet. */
static bool subscribes_to_reports(const struct federate *federate)
{
    hy_interaction_class class = catalogue_interaction(federate->node, SERVICE_REPORT);
    struct message call = federate->call.message;
    bool is_subscribing =
        call.type == &subscribe_interaction_class_type || call.type == &subscribe_interaction_class_with_regions_type;
    if (is_subscribing && *(const hy_interaction_class *)call.body == class)
        return true;
    return interests_in_interaction(federate->node, federate->handle, class)->subscribed;
}

hy_status invocations_set_reporting(struct federate *federate, bool is_on)
{
    if (is_on && subscribes_to_reports(federate))
        return fail(HY_FEDERATE_SERVICE_INVOCATIONS_ARE_BEING_REPORTED_VIA_MOM,
                    "the federate subscribes to HLAreportServiceInvocation, so its own services cannot be reported");
    federate->switches.service_reporting = is_on;
    return HY_OK;
}

/* ---- Reports */

static bool is_reported(const struct federate *federate)
{
    return federate->switches.service_reporting && federate->joined && !federate->resigning &&
           report_is_wanted(federate->node, SERVICE_REPORT);
}

/* NULL for one of our additions that stands for none of the standard's services. */
static const struct type *service_of(const struct type *type)
{
    static const struct type *const stand_ins[][2] = {
        {&create_with_modules_type, &create_federation_execution_type},
        {&join_with_modules_type, &join_federation_execution_type},
        {&cancel_and_resign_type, &resign_federation_execution_type},
        {&replace_publication_type, &publish_object_class_attributes_type},
        {&replace_subscription_type, &subscribe_object_class_attributes_type},
        {&replace_subscription_with_regions_type, &subscribe_object_class_attributes_with_regions_type},
        {&replace_associations_type, &associate_regions_for_updates_type},
        {&register_named_instance_type, &register_object_instance_type},
        {&set_attribute_transportation_type, &request_attribute_transportation_type_change_type},
        {&set_interaction_transportation_type, &request_interaction_transportation_type_change_type},
        {&enable_time_regulation_at_type, &enable_time_regulation_type},
        {&create_extent_type, &create_region_type},
    };
    if (!type || type->space == SPACE_IEEE)
        return type;
    for (size_t i = 0; i < COUNT_OF(stand_ins); i++)
        if (type == stand_ins[i][0])
            return stand_ins[i][1];
    return NULL;
}

/* The standard's messages are numbered by clause, and its service groups by chapter. Encodings count as support. */
static int group_of(const struct type *service)
{
    static const int firsts[] = {ID_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
                                 ID_RESERVE_OBJECT_INSTANCE_NAME,
                                 ID_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
                                 ID_ENABLE_TIME_REGULATION,
                                 ID_CREATE_REGION,
                                 ID_GET_AUTOMATIC_RESIGN_DIRECTIVE};
    int group = 0;
    for (size_t i = 0; i < COUNT_OF(firsts); i++)
        group += service->id >= firsts[i];
    return group;
}

static struct text_list depict(struct federate *federate, struct message message, struct pool *pool)
{
    return depict_arguments(message, federate->timing.seen.time_type, pool);
}

/* `exception` is NULL for a success. */
static void report_invocation(struct federate *federate, const struct type *service, struct text_list supplied,
                              struct text_list returned, const char *exception)
{
    struct report *report = report_open_about(federate->node, SERVICE_REPORT, federate->handle);
    report_set_service_group(report, group_of(service));
    hy_write_unicode_string(report_field(report, "HLAservice"), service->name);
    hy_write_boolean(report_field(report, "HLAsuccessIndicator"), !exception);
    write_texts(report_field(report, "HLAsuppliedArguments"), supplied);
    write_texts(report_field(report, "HLAreturnedArguments"), returned);
    hy_write_unicode_string(report_field(report, "HLAexception"), exception ? exception : "");
    write_count(report_field(report, "HLAserialNumber"), federate->mom.serial++);
    report_send(report);
}

/* A call that began before it was to be reported is left out; but that is always so for a join, whose arguments last.
 */
static void report_call(struct federate *federate, const struct type *service, hy_status status)
{
    struct open_call *call = &federate->call;
    if (!call->is_reported && service == &join_federation_execution_type)
        mom_note_call(federate);
    if (!call->is_reported)
        return;
    struct message response = {call->message.type->response, call->response};
    report_invocation(federate, service, call->depiction,
                      status ? (struct text_list){0} : depict(federate, response, &call->pool),
                      status ? report_exception_text(&call->pool, status) : NULL);
}

static void report_exception(struct federate *federate, const struct type *service, hy_status status)
{
    struct report *report = report_open_about(federate->node, FEDERATE_REPORT("HLAreportException"), federate->handle);
    if (!report)
        return;
    hy_write_unicode_string(report_field(report, "HLAservice"), service->name);
    hy_write_unicode_string(report_field(report, "HLAexception"), report_exception_text(&federate->call.pool, status));
    report_send(report);
}

/* ---- Hooks */

/* The arguments may be gone by the time that the call returns. */
void mom_note_call(struct federate *federate)
{
    struct open_call *call = &federate->call;
    call->is_reported = is_reported(federate) && service_of(call->message.type);
    if (call->is_reported)
        call->depiction = depict(federate, call->message, &call->pool);
}

static void count(struct federate *federate, enum tally_kind kind)
{
    tally_add(&federate->mom.tallies.of[kind], 0, 0, 1);
}

static void note_success(struct federate *federate, const struct type *type)
{
    if (type == &update_attribute_values_type)
        count(federate, TALLY_UPDATE_CALLS);
    else if (type == &register_object_instance_type || type == &register_object_instance_with_regions_type)
        count(federate, TALLY_REGISTRATIONS);
    else if (type == &delete_object_instance_type)
        count(federate, TALLY_DELETIONS);
    else if (federate->timing.ahead.advance && !federate->mom.is_advancing)
        federate_values_account(federate, true);
    if (federate->node->mom.watched)
        node_stir(federate->node);
}

void mom_note_return(struct federate *federate, hy_status status)
{
    const struct open_call *call = &federate->call;
    if (!federate->joined)
        return;
    const struct type *service = service_of(call->message.type);
    if (!status)
        note_success(federate, service);
    if (service && is_reported(federate))
        report_call(federate, service, status);
    if (service && status && federate->switches.exception_reporting)
        report_exception(federate, service, status);
    if (status && call->ordered_by)
        report_mom_exception(federate->node, federate->handle, call->ordered_by, status, false);
}

void mom_note_resignation(struct federate *federate)
{
    if (federate->call.message.type && is_reported(federate))
        report_call(federate, service_of(federate->call.message.type), HY_OK);
    if (federate->mom.orders.count)
        orders_refuse(federate, fail(HY_FEDERATE_NOT_EXECUTION_MEMBER, "the federate has resigned"));
    reports_deliver(federate->node);
}

/* A subscription to a superclass may still bring the federate a service report, and there the chain must end. */
static bool may_be_service_report(const struct node *node, struct message callback)
{
    const struct receive_interaction *received = callback.body;
    return callback.type == &receive_interaction_type && !received->producer &&
           model_interaction_is_a(node->model, catalogue_interaction(node, SERVICE_REPORT),
                                  received->interaction_class);
}

void mom_note_callback(struct federate *federate, struct message callback)
{
    if (callback.type == &discover_object_instance_type)
        count(federate, TALLY_DISCOVERIES);
    else if (callback.type == &time_advance_grant_type)
        federate_values_account(federate, false);
    if (!is_reported(federate) || may_be_service_report(federate->node, callback))
        return;
    struct pool pool = {0};
    report_invocation(federate, callback.type, depict(federate, callback, &pool), (struct text_list){0}, NULL);
    pool_free(&pool);
}
