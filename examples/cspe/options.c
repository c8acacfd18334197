#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ENTITIES = 1000000 };

const char *const topology_names[TOPOLOGIES] = {"pipeline", "feedback", "client-server", "interconnected"};
const char *const mode_names[MODES] = {"advance", "next-message", "hybrid"};

static const char usage[] =
    "usage: cspe [FLAG]...\n"
    "Runs the CSPE benchmark: six federates, each a line of machines, on an RTI that is already running.\n"
    "\n"
    "  --topology NAME  pipeline (the default), feedback, client-server or interconnected\n"
    "  --mode NAME      how federates ask for time: advance (the default), next-message or hybrid\n"
    "  --machines N     in each federate, from 1 to 100; 5 by default\n"
    "  --entities N     that each source creates, from 1 to 1000000; 1000 by default\n"
    "  --lookahead N    from 1 to 10; 10 by default\n"
    "  --settings TEXT  such as 'index=http://host:8516;tm=async'; HALYARD_SETTINGS fills in the rest.\n"
    "                   If given several times, the federates take them in turn\n"
    "  --single         run the same model on one event list, with no RTI\n"
    "  --trace          print every event, and send the summary to standard error\n";

__attribute__((format(printf, 1, 2))) static _Noreturn void refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("cspe: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
    exit(2);
}

static int read_number(const char *flag, const char *text, int most, const char *why)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (*end || number < 1 || number > most)
        refuse("--%s takes a whole number from 1 to %d%s, not '%s'", flag, most, why, text);
    return (int)number;
}

static int read_name(const char *flag, const char *text, const char *const *names, int count)
{
    for (int i = 0; i < count; i++)
        if (strcmp(text, names[i]) == 0)
            return i;
    fprintf(stderr, "cspe: unknown %s '%s'; the valid ones are: ", flag, text);
    for (int i = 0; i < count; i++)
        fprintf(stderr, "%s%s", names[i], i + 1 < count ? ", " : "\n");
    exit(2);
}

static void read_flag(struct options *options, int flag, const char *text)
{
    switch (flag) {
    case 't':
        options->plant.topology = (enum topology)read_name("topology", text, topology_names, TOPOLOGIES);
        break;
    case 'o':
        options->mode = (enum mode)read_name("mode", text, mode_names, MODES);
        break;
    case 'm':
        options->plant.machines = read_number("machines", text, MOST_MACHINES, "");
        break;
    case 'e':
        options->plant.entities = read_number("entities", text, MOST_ENTITIES, "");
        break;
    case 'l':
        options->lookahead = read_number("lookahead", text, SERVICE_TIME, " (a machine's setup plus processing time)");
        break;
    case 's':
        if (options->settings_count == STATIONS)
            refuse("--settings is given more often than there are federates (%d)", STATIONS);
        options->settings[options->settings_count++] = text;
        break;
    case '1':
        options->is_single = true;
        break;
    case 'r':
        options->prints_trace = true;
        break;
    case 'h':
        fputs(usage, stdout);
        exit(0);
    default: /* getopt has said what is wrong */
        refuse("--help lists the flags");
    }
}

struct options options_read(int argc, char **argv)
{
    static const struct option flags[] = {
        {"topology", required_argument, NULL, 't'},
        {"mode", required_argument, NULL, 'o'},
        {"machines", required_argument, NULL, 'm'},
        {"entities", required_argument, NULL, 'e'},
        {"lookahead", required_argument, NULL, 'l'},
        {"settings", required_argument, NULL, 's'},
        {"single", no_argument, NULL, '1'},
        {"trace", no_argument, NULL, 'r'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    struct options options = {{PIPELINE, STATIONS, .machines = 5, .entities = 1000}, TIME_ADVANCE, SERVICE_TIME};
    for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;)
        read_flag(&options, flag, optarg);
    if (optind < argc)
        refuse("unexpected argument '%s'; --help lists the flags", argv[optind]);
    return options;
}
