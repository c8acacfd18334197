/* Between text and the C API: the callbacks of a probe, which write its lines, and what its shorthands share. */
#pragma once

#include "tests/support/probe.h"

extern const hy_callbacks probe_callbacks;

/* For an instance that the probe registered itself. */
void probe_remember(struct probe *probe, hy_instance instance, hy_object_class class, const char *name);
hy_object_class probe_class_of(const struct probe *probe, hy_instance instance);

/* The ranges of a region as the probe reads them now, like "X=10..20 Y=0..5". */
const char *probe_ranges(struct probe *probe, hy_region region);

enum { PROBE_MOST_MEMBERS = 16 };
typedef hy_status member_lookup(hy_rti *rti, hy_handle class, const char *name, hy_handle *member);
/* Reads text like "Position=north Speed=3", and returns how many values it has. */
size_t probe_read_values(struct probe *probe, member_lookup *lookup, hy_handle class, const char *text,
                         hy_value *values);
