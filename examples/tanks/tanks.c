/* The experiment of section 6.2 of "A Service Oriented HLA RTI on the Grid". One thread drives both federates, each
 * through its own connection. A minute takes two steps of logical time: regions move in the first, and positions are
 * sent in the second. Commits carry no time stamp, so that is what gives every matcher the same callbacks. */
#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "army.h"
#include "options.h"

enum { MINUTES = 100 };

#define EACH_ARMY(army, armies) for (struct army *army = armies; army < (armies) + ARMIES; army++) // NOLINT

struct result {
    hy_ddm_statistics traffic;
    struct sightings sightings; /* of both armies */
    int list_updates;
    double seconds;
};

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The settings of the federate that creates the federation choose its matcher. */
static void assemble(struct army armies[ARMIES], const struct options *options, struct row row, const char *federation)
{
    for (int i = 0; i < ARMIES; i++) {
        char cells[32] = "", settings[4096];
        if (row.cells)
            snprintf(cells, sizeof cells, "ddm.cells=%d", row.cells);
        if (snprintf(settings, sizeof settings, "local=%s;ddm=%s;%s", options->local_services[i], row.matcher, cells) >=
            (int)sizeof settings)
            quit(2, "a LOCAL or a ROW is too long");
        armies[i] = (struct army){field_dice(options->seed, i), row.cells};
        army_connect(&armies[i], settings);
    }
    hy_module module = {.name = options->fom};
    check(hy_create_federation_with(armies[0].rti, federation, &module, 1, NULL, HY_INTEGER64_TIME));
    EACH_ARMY (army, armies)
        army_deploy(army, federation);
}

static void disband(struct army armies[ARMIES], const char *federation)
{
    EACH_ARMY (army, armies)
        check(hy_resign(army->rti, HY_DELETE_OBJECTS));
    check(hy_destroy_federation(armies[0].rti, federation));
    EACH_ARMY (army, armies) {
        check(hy_close(army->rti));
        hy_writer_free(&army->writer);
    }
}

static void step(struct army armies[ARMIES], void (*act)(struct army *army))
{
    EACH_ARMY (army, armies) {
        act(army);
        army_request_time(army);
    }
    EACH_ARMY (army, armies)
        army_await_time(army);
}

static struct result run(const struct options *options, struct row row)
{
    struct army armies[ARMIES];
    char federation[32];
    snprintf(federation, sizeof federation, "Tanks %ld", (long)getpid());
    assemble(armies, options, row, federation);

    double start = seconds_now();
    for (int minute = 0; minute < MINUTES; minute++) {
        step(armies, army_move);
        step(armies, army_report);
    }
    struct result result = {.seconds = seconds_now() - start};

    check(hy_get_ddm_statistics(armies[0].rti, &result.traffic));
    EACH_ARMY (army, armies) {
        result.list_updates += army->list_updates;
        result.sightings.discoveries += army->sightings.discoveries;
        result.sightings.reflections += army->sightings.reflections;
        result.sightings.digest += army->sightings.digest;
    }
    disband(armies, federation);
    return result;
}

static void print_row(struct row row, const struct result *result)
{
    char name[32], list_updates[16] = "-", valid[16] = "-";
    uint64_t moves = result->traffic.region_updates, sent = result->traffic.messages_sent;
    if (row.cells) {
        snprintf(name, sizeof name, "%s %dx%d", row.matcher, row.cells, row.cells);
        snprintf(list_updates, sizeof list_updates, "%d", result->list_updates);
    }
    if (sent)
        snprintf(valid, sizeof valid, "%.2f%%",
                 100 * (double)(sent - result->traffic.messages_discarded) / (double)sent);
    printf("%-14s %5" PRIu64 " %6s %6" PRIu64 " %8s %6" PRIu64 " %8.3f %11d %10d  %016" PRIx64 "\n",
           row.cells ? name : row.matcher, moves, list_updates, sent, valid, moves + sent, result->seconds,
           result->sightings.discoveries, result->sightings.reflections, result->sightings.digest);
}

static bool are_alike(struct sightings a, struct sightings b)
{
    return a.discoveries == b.discoveries && a.reflections == b.reflections && a.digest == b.digest;
}

int main(int argc, char **argv)
{
    struct options options = options_read(argc, argv);
    struct sightings first = {0};
    setlinebuf(stdout);
    for (int i = 0; i < options.row_count; i++) {
        struct result result = run(&options, options.rows[i]);
        if (i == 0) {
            first = result.sightings;
            puts("matcher          RUM     LU    AUM    valid  total  seconds  discovered  reflected  digest");
        }
        print_row(options.rows[i], &result);
        if (!are_alike(result.sightings, first))
            quit(1, "the federates got other callbacks than in the first row");
    }
    puts("\nRUM, AUM: subscription-region and attribute updates between the Local Services, as the RTI counts them.\n"
         "LU: list updates, which this program counts from the cells that each subscription region leaves and enters.\n"
         "The federates got the same callbacks in every row.");
    if (fflush(stdout) || ferror(stdout))
        quit(1, "cannot write the output");
    return 0;
}
