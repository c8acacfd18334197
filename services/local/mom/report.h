/* A message from the RTI to the MOM's subscribers: an interaction, or an update of one of the MOM's instances. It is
 * reliable and in receive order, and has no sender. */
#pragma once

#include "services/local/node.h"

#define FEDERATE_REPORT(name) "HLAfederate.HLAreport." name
#define FEDERATION_REPORT(name) "HLAfederation.HLAreport." name

struct report;

/* Whether anybody would receive the interaction of this name. */
bool report_is_wanted(const struct node *node, const char *name);

/* These two return NULL if nobody would. The second begins with the parameter HLAfederate. */
struct report *report_open(struct node *node, const char *name);
struct report *report_open_about(struct node *node, const char *name, hy_federate federate);
struct report *report_open_update(struct node *node, hy_object_class class, hy_instance instance);

/* As hy_normalize_service_group gives it. */
void report_set_service_group(struct report *report, int group);

/* Begins a parameter or an attribute, and returns the writer for its value. */
hy_writer *report_field(struct report *report, const char *name);

/* Each queues the report and takes it over. The second is for what every node reports to its own federates. They fail,
 * and log that, only if the report is too large for a message or holds text that is not Unicode. */
hy_status report_send(struct report *report);
hy_status report_send_here(struct report *report);

/* HLAreportMOMexception, for the failure in status_text(). */
void report_mom_exception(struct node *node, hy_federate federate, const char *interaction, hy_status status,
                          bool is_parameter_error);
/* "Name: explanation" of the failure in status_text(). */
const char *report_exception_text(struct pool *pool, hy_status status);

void reports_deliver(struct node *node);
void reports_free(struct vector *outbox);

/* More of the MIM's datatypes. A count stops at the greatest HLAinteger32BE. */
void write_count(hy_writer *writer, uint64_t count);
void write_time(hy_writer *writer, const struct node *node, logical_time time, bool is_defined);
void write_handles(hy_writer *writer, struct handle_list handles);
void write_texts(hy_writer *writer, struct text_list texts);
