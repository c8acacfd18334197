/* The callbacks of a probe, which write its lines. */
#pragma once

#include "tests/support/probe.h"

extern const hy_callbacks probe_callbacks;

/* For an instance that the probe registered itself. */
void probe_remember(struct probe *probe, hy_instance instance, hy_object_class class, const char *name);
hy_object_class probe_class_of(const struct probe *probe, hy_instance instance);
