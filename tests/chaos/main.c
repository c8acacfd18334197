/* chaos HALYARD KILLS SEED DURABLE [ROLE]...: the supply chain and the drill on real processes, while those roles, or
 * all, are killed and started again. It runs from the top of the repository. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "tests/chaos/cluster.h"
#include "tests/chaos/drill.h"
#include "tests/chaos/havoc.h"
#include "tests/chaos/supply.h"

enum { FEDERATES = MEMBERS + CHAIN_FEDERATES, MOST_KILLS = 1000000 };
enum { STEP_PAUSE_US = 2000, LONGEST_PAUSE_US = 150000, FINISH_MS = 60000, GIVING_UP_MS = 1000 };

struct run {
    struct havoc havoc;
    bool is_durable;
    struct cluster cluster;
    struct process federates[FEDERATES];
    int starting; /* the federate that is being forked */
    FILE *diary;
};

__attribute__((format(printf, 1, 2))) static _Noreturn void refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("chaos: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\nusage: make test-chaos [KILLS=N] [SEED=N] [ROLES='ROLE...'] [DURABLE=false]\n", stderr);
    va_end(arguments);
    exit(2);
}

static long read_number(const char *what, const char *text, long most)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < 0 || number > most)
        refuse("%s must be a whole number from 0 to %ld, not '%s'", what, most, text);
    return number;
}

static void read_arguments(struct run *run, int argc, char **argv)
{
    if (argc < 5)
        refuse("too few arguments");
    run->havoc.kills = (int)read_number("KILLS", argv[2], MOST_KILLS);
    run->havoc.seed = (uint64_t)read_number("SEED", argv[3], INT32_MAX);
    run->is_durable = !strcmp(argv[4], "true");
    if (!run->is_durable && strcmp(argv[4], "false") != 0)
        refuse("DURABLE must be true or false, not '%s'", argv[4]);
    if (cluster_read_roles(argv + 5, &run->havoc.roles))
        refuse("%s", status_text());
}

/* With the time as the services' logs have it. */
static void note(struct run *run, const char *what, int server)
{
    struct timespec now;
    struct tm parts;
    char clock[16];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(clock, sizeof clock, "%T", gmtime_r(&now.tv_sec, &parts));
    fprintf(run->diary, "%s.%03ld %s %s, at %s\n", clock, now.tv_nsec / 1000000, what,
            cluster_name(&run->cluster, server), run->cluster.servers[server].url);
    for (int i = 0; i < MEMBERS; i++) {
        const struct gauge *gauge = &run->havoc.board->gauges[i];
        if (gauge->calls % 2)
            fprintf(run->diary, "    member %d is in %s\n", i, gauge->call);
    }
    fflush(run->diary);
}

static void kill_server(void *context, int server)
{
    struct run *run = context;
    if (cluster_kill(&run->cluster, server))
        board_fail(run->havoc.board, cluster_name(&run->cluster, server), "%s", status_text());
    note(run, "killed", server);
}

static void restart_server(void *context, int server, bool is_standby)
{
    struct run *run = context;
    if (cluster_restart(&run->cluster, server, is_standby))
        board_fail(run->havoc.board, cluster_name(&run->cluster, server), "%s", status_text());
    note(run, is_standby ? "started a standby for" : "restarted", server);
}

static void reap_federate(struct run *run, int number, int timeout_ms)
{
    if (process_wait(&run->federates[number], timeout_ms))
        board_fail(run->havoc.board, number < MEMBERS ? "a member of the drill" : "a federate of the supply chain",
                   "%s", status_text());
}

/* Also notices a process that has crashed. */
static void sleep_and_watch(void *context, uint64_t microseconds)
{
    struct run *run = context;
    usleep((useconds_t)microseconds);
    for (int i = 0; i < FEDERATES; i++)
        if (run->federates[i].pid && process_has_ended(&run->federates[i]))
            reap_federate(run, i, 0);
    for (int server = 0; server < SERVERS; server++)
        if (run->cluster.servers[server].pid && process_has_ended(&run->cluster.servers[server]))
            board_fail(run->havoc.board, cluster_name(&run->cluster, server), "it ended by itself");
}

static void pause_for_a_step(void)
{
    usleep(STEP_PAUSE_US);
}

static int run_federate(void *context)
{
    struct run *run = context;
    struct board *board = run->havoc.board;
    int number = run->starting, local = number % LOCAL_SERVICES;
    const char *settings = cluster_settings(&run->cluster, local, run->is_durable);
    if (number < MEMBERS)
        drill_run(board, number, settings, local, run->havoc.seed);
    else
        supply_run(board, number - MEMBERS, settings, run->havoc.seed, pause_for_a_step);
    return board->has_failed;
}

static void play(struct run *run)
{
    struct board *board = run->havoc.board;
    for (run->starting = 0; run->starting < FEDERATES; run->starting++)
        if (process_fork(&run->federates[run->starting], run_federate, run))
            board_fail(board, "the run", "%s", status_text());
    havoc_wreak(&run->havoc);
    board->should_finish = true;
    for (int i = 0; i < FEDERATES; i++)
        reap_federate(run, i, board->has_failed ? GIVING_UP_MS : FINISH_MS);
    if (!board->has_failed && cluster_stop(&run->cluster))
        board_fail(board, "at the end", "%s", status_text());
}

static void print_tally(const char *name, const struct tally *tally)
{
    if (tally->kills)
        printf("%-6s %6d %10d %12d %22d\n", name, tally->kills, tally->in_call, tally->held, tally->in_steps);
}

static void report(const struct havoc *havoc)
{
    const struct board *board = havoc->board;
    uint64_t calls = 0;
    for (int i = 0; i < MEMBERS; i++)
        calls += board->gauges[i].calls / 2;
    puts("role    kills  in a call  holding it up  in the chain's steps");
    for (int role = 0; role < ROLES; role++)
        print_tally(role_names[role], &havoc->tallies[role]);
    print_tally("all", &havoc->total);
    printf("%d kills came together with another, and %d right after a restart; %d restarts were of a standby.\n",
           havoc->together, havoc->after_restart, havoc->standbys);
    printf("The drill made %" PRIu64 " calls in %d rounds. %d traces of the supply chain equal the reference.\n", calls,
           board->rounds, board->traces);
}

int main(int argc, char **argv)
{
    static struct run run;
    read_arguments(&run, argc, argv);
    memory_abort_on_exhaustion();
    setlinebuf(stdout);
    struct board *board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        abort();
    run.havoc.world = (struct havoc_world){kill_server, restart_server, sleep_and_watch, &run};
    run.havoc.board = board;
    run.havoc.longest_pause = LONGEST_PAUSE_US;
    printf("%d kills, with SEED=%" PRIu64 "\n", run.havoc.kills, run.havoc.seed);

    if (cluster_open(&run.cluster, argv[1]))
        board_fail(board, "at the start", "%s", status_text());
    else if (!(run.diary = fopen(pool_format(&run.cluster.pool, "%s/kills.log", run.cluster.directory), "we")))
        board_fail(board, "at the start", "cannot write kills.log: %s", strerror(errno));
    else
        play(&run);
    report(&run.havoc);
    if (board->has_failed)
        fprintf(stderr, "FAILED: %s\nThe logs and the data are kept in %s\n", board->reason, run.cluster.directory);
    cluster_close(&run.cluster, board->has_failed);
    return board->has_failed;
}
