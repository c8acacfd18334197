#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SEEDS = 1000000000 };

static const char usage[] =
    "usage: evacuation [FLAG]... FOM PARTITION PARTITIONS\n"
    "Simulates one strip of a square that is being evacuated, on the RTI that HALYARD_SETTINGS names.\n"
    "Start one for each PARTITION from 1 to PARTITIONS, which is at most 12. Partition 1 prints the summary.\n"
    "\n"
    "  --pedestrians N  in the whole square, from 1 to 10000; 600 by default\n"
    "  --seed N         from 0 to 1000000000; 1 by default\n"
    "  --trace          print every move that this partition makes, and send the summary to standard error\n";

void quit(int status, const char *format, ...)
{
    char sentence[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    fprintf(stderr, "evacuation: %s\n", sentence); /* in one piece, because the partitions share a terminal */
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

static void read_flag(struct options *options, int flag, const char *text)
{
    switch (flag) {
    case 'p':
        options->pedestrians = read_number("--pedestrians", text, 1, MOST_PEDESTRIANS);
        break;
    case 's':
        options->seed = read_number("--seed", text, 0, MOST_SEEDS);
        break;
    case 't':
        options->prints_trace = true;
        break;
    case 'h':
        fputs(usage, stdout);
        exit(0);
    default: /* getopt has said what is wrong */
        quit(2, "--help lists the flags");
    }
}

struct options options_read(int argc, char **argv)
{
    static const struct option flags[] = {
        {"pedestrians", required_argument, NULL, 'p'},
        {"seed", required_argument, NULL, 's'},
        {"trace", no_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    struct options options = {.pedestrians = 600, .seed = 1};
    for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;)
        read_flag(&options, flag, optarg);
    if (argc - optind != 3)
        quit(2, "expected FOM PARTITION PARTITIONS; --help says more");
    options.fom = argv[optind];
    options.partitions = read_number("PARTITIONS", argv[optind + 2], 1, MOST_PARTITIONS);
    options.strip = read_number("PARTITION", argv[optind + 1], 1, options.partitions) - 1;
    return options;
}
