/* The cases of scale. Each runs in one process, with a connection for each federate, on services of its own. Whatever
 * goes wrong is put on the board, and ends that process. */
#pragma once

#include "bench/stage.h"

struct run {
    const struct stage *stage;
    int size;
    hy_callback_model model;
    struct board *board;
};

void run_require(const struct run *run, bool condition, const char *what);
void run_check(const struct run *run, hy_status status);
/* The name must be a literal. One that ends in "_each" is a cost for each unit of the size. */
void run_report(const struct run *run, const char *name, double value);

/* Of all the services together. */
double run_service_kilobytes(const struct run *run);
double run_service_cpu_seconds(const struct run *run);

void crowd_run(const struct run *run);
void instances_run(const struct run *run);
void federations_run(const struct run *run);
void fan_out_run(const struct run *run);
void idle_run(const struct run *run);
