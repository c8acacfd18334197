/* The command line. */
#pragma once

#include <stdbool.h>

#include "plan.h"

struct options {
    struct chain_plan plan;
    enum { TASK_FEDERATE, TASK_REFERENCE, TASK_LIST } task;
    const char *federation, *fom;
    int rank;
};

/* Exits on --help or a mistake. */
struct options options_read(int argc, char **argv);

_Noreturn void quit(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
