#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORK = 10000000 };

static const char usage[] =
    "usage: supply-chain [FLAG]... FOM NAME           runs one federate, on the RTI that HALYARD_SETTINGS names\n"
    "       supply-chain [FLAG]... --reference NAME   runs the whole chain without an RTI\n"
    "       supply-chain [FLAG]... --list             prints the names\n"
    "The first two print the trace of NAME, which is factory, agent1, transporter1 and so on.\n"
    "Give every federate the same flags.\n"
    "\n"
    "  --policy NAME      normal, overtime, subcontract or expand; normal by default\n"
    "  --agents N         from 1 to 16; 1 by default\n"
    "  --transporters N   from 1 to 16; 1 by default\n"
    "  --work N           busy work in each step, in thousands of multiplications; 0 by default\n"
    "  --federation NAME  SupplyChain by default\n";

void quit(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("supply-chain: ", stderr);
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

static enum policy read_policy(const char *text)
{
    for (enum policy policy = 0; policy < POLICIES; policy++)
        if (!strcmp(text, chain_policy_names[policy]))
            return policy;
    quit(2, "--policy must be normal, overtime, subcontract or expand, not '%s'", text);
}

static int read_rank(const struct chain_plan *plan, const char *text)
{
    for (int rank = 0; rank < chain_ranks(plan); rank++)
        if (!strcmp(text, chain_name(plan, rank).text))
            return rank;
    quit(2, "no federate is called '%s'; --list prints the names", text);
}

static void read_flag(struct options *options, int flag)
{
    switch (flag) {
    case 'p':
        options->plan.policy = read_policy(optarg);
        break;
    case 'a':
        options->plan.agents = read_number("--agents", optarg, 1, MOST_AGENTS);
        break;
    case 't':
        options->plan.transporters = read_number("--transporters", optarg, 1, MOST_TRANSPORTERS);
        break;
    case 'w':
        options->plan.work = read_number("--work", optarg, 0, MOST_WORK);
        break;
    case 'f':
        options->federation = optarg;
        break;
    case 'r':
        options->task = TASK_REFERENCE;
        break;
    case 'l':
        options->task = TASK_LIST;
        break;
    case 'h':
        fputs(usage, stdout);
        exit(0);
    default:
        quit(2, "--help lists the flags");
    }
}

struct options options_read(int argc, char **argv)
{
    static const struct option flags[] = {{"policy", required_argument, NULL, 'p'},
                                          {"agents", required_argument, NULL, 'a'},
                                          {"transporters", required_argument, NULL, 't'},
                                          {"work", required_argument, NULL, 'w'},
                                          {"federation", required_argument, NULL, 'f'},
                                          {"reference", no_argument, NULL, 'r'},
                                          {"list", no_argument, NULL, 'l'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    static const char *const operands[] = {"FOM NAME", "NAME after --reference", "only flags with --list"};
    static const int operand_counts[] = {2, 1, 0};
    struct options options = {{.agents = 1, .transporters = 1}, .federation = "SupplyChain"};
    for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;)
        read_flag(&options, flag);
    if (argc - optind != operand_counts[options.task])
        quit(2, "expected %s; --help says more", operands[options.task]);
    if (options.task == TASK_FEDERATE)
        options.fom = argv[optind++];
    if (options.task != TASK_LIST)
        options.rank = read_rank(&options.plan, argv[optind]);
    return options;
}
