#include "options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SEEDS = 1000000000, MOST_CELLS = 1000 };

static const char usage[] =
    "usage: tanks [--seed N] FOM LOCAL LOCAL [ROW]...\n"
    "Runs two armies of tanks once for each ROW, on the RTI that HALYARD_SETTINGS names, and prints what it cost.\n"
    "Each LOCAL is the URL of one army's Local Service. A ROW is the name of a matcher, or a number N for a grid of\n"
    "N by N cells. By default the rows are: incremental 1 2 4 8 10 20 30 40 50 60.\n"
    "\n"
    "  --seed N  from 0 to 1000000000; 1 by default\n";

static const char *const default_rows[] = {"incremental", "1", "2", "4", "8", "10", "20", "30", "40", "50", "60", NULL};

void quit(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("tanks: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(status);
}

static int read_number(const char *what, const char *text, int least, int most)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < least || number > most)
        quit(2, "%s must be a whole number from %d to %d, not '%s'", what, least, most, text);
    return (int)number;
}

/* The RTI judges a matcher's name. */
static void add_row(struct options *options, const char *text)
{
    if (options->row_count == MOST_ROWS)
        quit(2, "there may be at most %d rows", MOST_ROWS);
    options->rows[options->row_count++] = isalpha((unsigned char)*text)
                                              ? (struct row){text, 0}
                                              : (struct row){"grid", read_number("a grid's size", text, 1, MOST_CELLS)};
}

struct options options_read(int argc, char **argv)
{
    static const struct option flags[] = {
        {"seed", required_argument, NULL, 's'}, {"help", no_argument, NULL, 'h'}, {0}};
    struct options options = {.seed = 1};
    for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;) {
        if (flag == 'h') {
            fputs(usage, stdout);
            exit(0);
        }
        if (flag != 's')
            quit(2, "--help lists the flags");
        options.seed = read_number("--seed", optarg, 0, MOST_SEEDS);
    }
    if (argc - optind < 1 + ARMIES)
        quit(2, "expected FOM LOCAL LOCAL; --help says more");
    options.fom = argv[optind++];
    for (int army = 0; army < ARMIES; army++)
        options.local_services[army] = argv[optind++];
    for (const char *const *row = optind < argc ? (const char *const *)argv + optind : default_rows; *row; row++)
        add_row(&options, *row);
    return options;
}
