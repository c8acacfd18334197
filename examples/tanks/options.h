/* The command line, and how the program gives up. */
#pragma once

enum { ARMIES = 2, MOST_ROWS = 64 };

/* One run of the federation. */
struct row {
    const char *matcher;
    int cells; /* along each side of the grid, or 0 to leave that to the settings */
};

struct options {
    const char *fom, *local_services[ARMIES];
    int seed, row_count;
    struct row rows[MOST_ROWS];
};

/* Exits if the arguments are wrong. */
struct options options_read(int argc, char **argv);

_Noreturn void quit(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
