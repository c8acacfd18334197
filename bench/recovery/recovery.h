/* How soon service resumes after a restart, and what durable=true costs. Both run on the cluster of tests/chaos, where
 * every role is a process with a data directory. Whatever goes wrong ends the program. */
#pragma once

#include <pthread.h>

#include "bench/bench.h"
#include "tests/chaos/cluster.h"

/* Each prints its JSON lines. `seconds` scales how long it measures. */
void measure_cost(struct cluster *cluster, double seconds);
void measure_resumption(struct cluster *cluster, enum role role, double seconds);

_Noreturn void give_up(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* For a call of the C API, and for one that status_text() explains. */
void check_call(hy_status status);
void check(hy_status status);

pthread_t thread_start(void *(*run)(void *context), void *context);
