#pragma once

#include <stdbool.h>

enum { MOST_PARTITIONS = 12, MOST_PEDESTRIANS = 10000 };

struct options {
    const char *fom;
    int strip; /* this partition's, counted from 0 */
    int partitions, pedestrians, seed;
    bool prints_trace;
};

/* Exits with an explanation if the command line is wrong. */
struct options options_read(int argc, char **argv);

/* Prints the sentence to standard error, and exits with that status. */
__attribute__((format(printf, 2, 3))) _Noreturn void quit(int status, const char *format, ...);
