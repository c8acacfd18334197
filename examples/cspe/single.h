#pragma once

#include "trace.h"

/* Runs the whole model on one event list, with no RTI. */
void single_run(const struct plant *plant, struct trace traces[STATIONS]);
