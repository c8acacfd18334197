/* For tests of the MOM, with ann as the manager. Names leave out their "HLA", and values are text: a number, a handle,
 * a time ("-" if undefined), a string, or a list such as "(1 2)" or "(4:1 5:2)". */
#pragma once

#include "tests/behaviour/cast.h"

/* Publishes and sends a subclass of HLAmanager, such as "federate.adjust.setTiming", with parameters such as
 * "federate=2 reportPeriod=1". A list is given as "1,2", and a value after "!" goes as it is. */
void manage(struct probe *probe, const char *class, const char *format, ...) __attribute__((format(printf, 3, 4)));
hy_interaction_class manager_interaction(struct probe *probe, const char *class);

/* ann subscribes to these subclasses of HLAfederate.HLAreport, such as "Exception MOMexception". */
void watch_reports(const char *names);
/* The probe subscribes to attributes of "federate" or "federation"; or requests them, of an instance or, with no name,
 * of the class. */
void watch_attributes(struct probe *probe, const char *class, const char *attributes);
void request_attributes(struct probe *probe, const char *class, const char *instance, const char *attributes);

/* The next callback's line, with a message's values decoded: "reportException federate=2 service=...", or
 * "HLAfederate2 logicalTime=5". No callback may have been consumed ahead of it. */
const char *next_report(struct probe *probe);
/* It must match the pattern, as for fnmatch. */
#define expect_report(probe, ...) manager_expect(probe, __FILE__, __LINE__, __VA_ARGS__)
void manager_expect(struct probe *probe, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
