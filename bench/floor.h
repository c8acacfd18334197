/* The floor: what plain blocking TCP does on loopback through one relay process, as any RTI with a server must. */
#pragma once

#include "bench/bench.h"

/* The median one-way time of a ping-pong, in microseconds. */
hy_status floor_latency(size_t bytes, double seconds, double *result);
/* Messages a second, with one write for each. */
hy_status floor_throughput(size_t bytes, double seconds, double *result);
