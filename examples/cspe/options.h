/* The command line. */
#pragma once

#include "federation.h"

struct options {
    struct plant plant;
    enum mode mode;
    int lookahead;
    const char *settings[STATIONS];
    int settings_count;
    bool is_single, prints_trace;
};

extern const char *const topology_names[TOPOLOGIES], *const mode_names[MODES];

/* Exits after --help, and with 2 and an explanation if the arguments are wrong. */
struct options options_read(int argc, char **argv);
