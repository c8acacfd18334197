/* A federate for tests. It writes each callback down as a line of text, and a test says which lines it expects:
 *
 *     discover NAME CLASS              reflect NAME Position=north Speed=3 [#TAG] [@5 | @5!]
 *     remove NAME [#TAG] [@5]          receive CLASS Text=hello [#TAG] [@5]
 *     provide NAME Position [#TAG]     reserved NAME, refused NAME
 *     registered LABEL, not-registered LABEL REASON, announce LABEL [#TAG], synchronized LABEL [FAILED...]
 *     start CLASS, stop CLASS, on CLASS, off CLASS, federations NAME:TIME..., lost REASON
 *     regulating 5, constrained 5, grant 5, retraction HANDLE
 *     reserved-all NAME..., refused-all NAME...
 *     in-scope NAME Position..., out-of-scope NAME Position...
 *     updates-on NAME Position... [/RATE], updates-off NAME Position...
 *     transportation-changed NAME Position HLAreliable, transportation NAME Position HLAreliable
 *     transportation-changed CLASS HLAreliable, transportation FEDERATE CLASS HLAreliable
 *     offered NAME Position... [#TAG], acquired NAME Position... [#TAG], release NAME Position... [#TAG]
 *     confirm NAME Position..., unavailable NAME Position..., cancelled NAME Position...
 *     owner NAME Position FEDERATE|none|rti
 *     save LABEL [@5], saved, not-saved unable|reported|resigned|detected|time|aborted
 *     save-status FEDERATE:none|instructed|saving|waiting...
 *     restore-accepted LABEL, restore-refused LABEL, restore-begun, restore LABEL FEDERATE NAME
 *     restored, not-restored unable|reported|resigned|detected|aborted
 *     restore-status BEFORE>AFTER:none|requested|awaiting|prepared|restoring|waiting...
 *
 * Federates go by their handles, and classes by their last name. "@5!" is a stamp that came in receive order. Each
 * region that a message conveys follows its values, like "(X=10..20 Y=0..5)". One thread may drive several probes, in
 * the simulator or on real services; failures are cmocka's. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/handles.h"
#include "base/map.h"
#include "base/pool.h"
#include "base/vector.h"
#include "halyard.h"

/* Vehicle (Position, Speed; Note in receive order) with the subclass Car (Doors), and Signal (Text) with the subclass
 * Alarm (Level), all in time-stamp order; and Chatter (Text) in receive order. */
#define PROBE_FOM "tests/data/probe.xml"

struct probe {
    hy_rti *rti;
    hy_federate handle;
    hy_time_type time_type;
    hy_retraction retraction; /* of the last probe_update or probe_send */
    struct vector lines;      /* callbacks that have been consumed but not expected yet */
    struct map instances;     /* what it knows of each */
    struct pool pool;
};

#define assert_ok(call) probe_check(call, HY_OK, NULL, #call, __FILE__, __LINE__)
/* The explanation must contain `words`. */
#define assert_fails(call, status, words) probe_check(call, status, words, #call, __FILE__, __LINE__)
void probe_check(hy_status got, hy_status wanted, const char *words, const char *call, const char *file, int line);

struct probe *probe_connect(const char *settings);
/* Creates the federation from PROBE_FOM unless it exists, and joins it. */
void probe_enter(struct probe *probe, const char *federation, const char *name);
/* Both. */
struct probe *probe_join(const char *settings, const char *federation, const char *name);
/* Resigns if need be, and frees the probe. */
void probe_close(struct probe *probe);
/* Closes the connection too, and returns the token. */
const char *probe_detach(struct probe *probe);
/* The probe keeps what it knows of instances, as a federate would in its own state. */
hy_status probe_attach(struct probe *probe, const char *token, const char *settings);

/* Waits for the next callback, and returns its line; NULL if none comes within `seconds`. */
const char *probe_next(struct probe *probe, double seconds);
/* The next callback must be this one. */
#define expect_line(probe, ...) probe_expect(probe, __FILE__, __LINE__, __VA_ARGS__)
void probe_expect(struct probe *probe, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Has these probes pass a synchronization point, after which each has consumed all that any of them caused before. The
 * point's own callbacks leave no lines. The list ends with NULL. */
void probes_fence(struct probe *first, ...);
/* To follow a fence. */
#define expect_no_line(probe) probe_expect_none(probe, __FILE__, __LINE__)
void probe_expect_none(struct probe *probe, const char *file, int line);

/* Shorthands that must succeed. A class is like "Vehicle.Car", attributes are like "Position Speed", and values are
 * like "Position=north Speed=3". */
hy_object_class probe_class(struct probe *probe, const char *class);
hy_interaction_class probe_interaction(struct probe *probe, const char *class);
struct handle_list probe_attributes(struct probe *probe, const char *class, const char *attributes);
void probe_publish(struct probe *probe, const char *class, const char *attributes);
void probe_subscribe(struct probe *probe, const char *class, const char *attributes);
void probe_reserve(struct probe *probe, const char *name);
/* Reserves the name first. */
hy_instance probe_register(struct probe *probe, const char *class, const char *name);
/* These wait for their callback, and return its time. */
double probe_regulate(struct probe *probe, double lookahead);
double probe_constrain(struct probe *probe);

/* A time of the federation's type. */
hy_time probe_time(const struct probe *probe, double time);
/* These return the call's status. */
hy_status probe_update(struct probe *probe, hy_instance instance, const char *values, hy_time time);
hy_status probe_send(struct probe *probe, const char *class, const char *values, hy_time time);
