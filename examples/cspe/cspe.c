/* The CSPE benchmark, which docs/cspe.md describes. Each federate is a thread with a connection of its own. */
#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "driver.h"
#include "options.h"
#include "single.h"

static struct trace traces[STATIONS];
static struct federation federation;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void print_heading(const struct plant *plant, FILE *file)
{
    fprintf(file, "%s, machines %d, entities %d", topology_names[plant->topology], plant->machines, plant->entities);
}

static void print_ending(double seconds, FILE *file)
{
    int64_t end = 0;
    size_t events = 0;
    for (int i = 0; i < STATIONS; i++) {
        end = traces[i].end > end ? traces[i].end : end;
        events += traces[i].count;
    }
    fprintf(file, "end time       %" PRId64 "\nevents         %zu\nwall time      %.3f s\n", end, events, seconds);
}

static void print_federates(FILE *file)
{
    uint64_t cycles = 0, most_messages = 0;
    fprintf(file, "federate  end time    events    cycles  time messages    rounds\n");
    for (int i = 0; i < STATIONS; i++) {
        const struct federate *federate = &federation.federates[i];
        fprintf(file, "%c %16" PRId64 " %9zu %9" PRIu64 " %14" PRIu64 " %9" PRIu64 "\n", station_letter(i),
                traces[i].end, traces[i].count, federate->cycles, federate->time_messages, federate->rounds);
        cycles += federate->cycles;
        most_messages = federate->time_messages > most_messages ? federate->time_messages : most_messages;
    }
    fprintf(file, "\ncycles         %" PRIu64 " in all\n", cycles);
    fprintf(file, "time messages  %" PRIu64 " from the busiest Local Service\n", most_messages);
}

static void run_single(const struct options *options, FILE *summary)
{
    double start = seconds_now();
    single_run(&options->plant, traces);
    double seconds = seconds_now() - start;
    print_heading(&options->plant, summary);
    fprintf(summary, ", on one event list\n\n");
    print_ending(seconds, summary);
}

static void *run_federate(void *federate)
{
    driver_run(federate);
    return NULL;
}

/* Returns the seconds from the common start until the last federate has resigned. */
static double run_federates(void)
{
    double start = seconds_now();
    pthread_t threads[STATIONS];
    int started = 0;
    for (; started < STATIONS; started++) {
        int error = pthread_create(&threads[started], NULL, run_federate, &federation.federates[started]);
        if (error) {
            federate_fail(&federation.federates[started], "cannot start a thread: %s", strerror(error));
            break;
        }
    }
    for (int i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    return seconds_now() - start;
}

static void on_interrupt(int number)
{
    (void)number;
    federation.is_abandoned = true;
}

static bool run_federation(const struct options *options, FILE *summary)
{
    static char name[64]; /* a new one, since `tm=` counts only when a federation is created */
    snprintf(name, sizeof name, "CSPE-%ld-%ld", (long)time(NULL), (long)getpid());
    federation = (struct federation){name, options->plant, options->mode, options->lookahead, .traces = traces};
    for (int i = 0; i < STATIONS && options->settings_count; i++)
        federation.settings[i] = options->settings[i % options->settings_count];

    /* The first signal lets the federates clear up; a second one does not wait. */
    struct sigaction interruption = {.sa_handler = on_interrupt, .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &interruption, NULL);
    sigaction(SIGTERM, &interruption, NULL);

    double seconds = federation_open(&federation) ? run_federates() : 0;
    if (!federation_close(&federation)) {
        fprintf(stderr, "cspe: %s\n", *federation.reason ? federation.reason : "interrupted");
        return false;
    }
    print_heading(&options->plant, summary);
    fprintf(summary, ", mode %s, lookahead %d, tm=%s\n\n", mode_names[options->mode], options->lookahead,
            federation.algorithm);
    print_federates(summary);
    print_ending(seconds, summary);
    return true;
}

static bool print_trace(void)
{
    traces_print(traces, stdout);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    fprintf(stderr, "cspe: cannot write the output: %s\n", strerror(errno));
    return false;
}

int main(int argc, char **argv)
{
    struct options options = options_read(argc, argv);
    FILE *summary = options.prints_trace ? stderr : stdout;
    for (int i = 0; i < STATIONS; i++)
        traces[i].keeps_entries = options.prints_trace;

    if (options.is_single)
        run_single(&options, summary);
    bool has_succeeded = (options.is_single || run_federation(&options, summary)) && print_trace();
    for (int i = 0; i < STATIONS; i++)
        trace_free(&traces[i]);
    return has_succeeded ? 0 : 1;
}
