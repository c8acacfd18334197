/* The requests that a management service has to answer: for documents the DMS, for synchronization points the FMS. */
#include "base/status.h"
#include "hla/encoding.h"
#include "services/local/mom/fetches.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"

#define FEDERATE_MODULE FEDERATE_REPORT("HLAreportFOMmoduleData")
#define FEDERATION_MODULE FEDERATION_REPORT("HLAreportFOMmoduleData")
#define MIM_DATA FEDERATION_REPORT("HLAreportMIMdata")
#define POINTS FEDERATION_REPORT("HLAreportSynchronizationPoints")
#define POINT_STATUS FEDERATION_REPORT("HLAreportSynchronizationPointStatus")

enum point_status { MOVING_TO_POINT = 2, WAITING_FOR_THE_REST = 3 };

/* Asks nothing unless somebody subscribes to the report. */
static hy_status fetch_for(struct plea *plea, const char *report, struct fetch fetch, struct message ask)
{
    fetch.node = plea->node;
    fetch.cause = plea_name(plea);
    fetch.federate = plea->federate ? plea->federate->handle : plea->sender;
    if (report_is_wanted(plea->node, report))
        fetch_start(fetch, ask.type == &read_document_type ? &plea->node->dms : &plea->node->fms, ask);
    return HY_OK;
}

/* ---- Documents */

static hy_status send_document(struct report *report, const char *parameter, const void *answer)
{
    if (!report)
        return HY_OK;
    hy_write_unicode_string(report_field(report, parameter), ((const struct read_document_response *)answer)->text);
    return report_send(report);
}

static hy_status send_module(struct report *report, const struct fetch *fetch, const void *answer)
{
    if (report)
        write_count(report_field(report, "HLAFOMmoduleIndicator"), fetch->indicator);
    return send_document(report, "HLAFOMmoduleData", answer);
}

static hy_status report_federate_module(const struct fetch *fetch, const void *answer)
{
    return send_module(report_open_about(fetch->node, FEDERATE_MODULE, fetch->federate), fetch, answer);
}

static hy_status report_federation_module(const struct fetch *fetch, const void *answer)
{
    return send_module(report_open(fetch->node, FEDERATION_MODULE), fetch, answer);
}

static hy_status report_mim(const struct fetch *fetch, const void *answer)
{
    return send_document(report_open(fetch->node, MIM_DATA), "HLAMIMdata", answer);
}

hy_status request_module(struct plea *plea)
{
    const struct federate *federate = plea->federate;
    size_t indicator = (size_t)plea_number(plea, "HLAFOMmoduleIndicator", 0, INT32_MAX);
    size_t count = federate ? federate->mom.positions.count : plea->node->model->module_names.count;
    if (plea->status)
        return plea->status;
    if (indicator >= count)
        return fail(HY_NAME_NOT_FOUND, "there is no module %zu: the list has %zu, counted from 0", indicator, count);
    struct fetch fetch = {.report = federate ? report_federate_module : report_federation_module,
                          .indicator = indicator};
    uint64_t position = federate ? federate->mom.positions.items[indicator] : indicator;
    return fetch_for(plea, federate ? FEDERATE_MODULE : FEDERATION_MODULE, fetch,
                     MESSAGE(read_document, .document = A_MODULE, position));
}

static hy_status request_mim(struct plea *plea)
{
    return fetch_for(plea, MIM_DATA, (struct fetch){.report = report_mim}, MESSAGE(read_document, .document = THE_MIM));
}

/* ---- Synchronization points */

static hy_status report_points(const struct fetch *fetch, const void *answer)
{
    struct report *report = report_open(fetch->node, POINTS);
    if (!report)
        return HY_OK;
    hy_writer *writer = report_field(report, "HLAsyncPoints");
    hy_write_variable_array(writer, COUNT_SIZE);
    LIST_EACH (struct sync_point_summary, point, ((const struct list_sync_points_response *)answer)->points)
        hy_write_unicode_string(writer, point->label);
    hy_write_end(writer);
    return report_send(report);
}

static hy_status report_status(struct node *node, const struct sync_point_summary *point)
{
    struct report *report = report_open(node, POINT_STATUS);
    if (!report)
        return HY_OK;
    hy_write_unicode_string(report_field(report, "HLAsyncPointName"), point->label);
    hy_writer *writer = report_field(report, "HLAsyncPointFederates");
    hy_write_variable_array(writer, COUNT_SIZE);
    LIST_EACH (hy_federate, federate, point->members) {
        hy_write_record(writer, COUNT_SIZE);
        hy_write_handle(writer, *federate);
        hy_write_int32_be(writer, handles_contain(point->waiting, *federate) ? MOVING_TO_POINT : WAITING_FOR_THE_REST);
        hy_write_end(writer);
    }
    hy_write_end(writer);
    return report_send(report);
}

/* The standard's request has no parameter to name a point by, so each gets a report; with none, an empty one. */
static hy_status report_statuses(const struct fetch *fetch, const void *answer)
{
    const struct list_sync_points_response *listed = answer;
    LIST_EACH (struct sync_point_summary, point, listed->points)
        report_status(fetch->node, point);
    return listed->points.count ? HY_OK : report_status(fetch->node, &(struct sync_point_summary){""});
}

static hy_status request_points(struct plea *plea)
{
    return fetch_for(plea, POINTS, (struct fetch){.report = report_points}, MESSAGE(list_sync_points, {0}));
}

static hy_status request_statuses(struct plea *plea)
{
    return fetch_for(plea, POINT_STATUS, (struct fetch){.report = report_statuses}, MESSAGE(list_sync_points, {0}));
}

const struct plea_handler federation_requests[] = {
    {"HLArequestSynchronizationPoints", request_points},
    {"HLArequestSynchronizationPointStatus", request_statuses},
    {"HLArequestFOMmoduleData", request_module},
    {"HLArequestMIMdata", request_mim},
    {0},
};
