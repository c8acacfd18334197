/* A benchmark is a table of trials. Each trial forks its federates into a fresh federation and prints one JSON line.
 * The federates meet and report through shared memory, so that only what is measured loads the RTI.
 *
 * To add a case, write its `play` function in a file of its own, and add its trials to the table in main.c. */
#pragma once

#include <jansson.h>
#include <stdatomic.h>
#include <time.h>

#include "base/status.h"

enum { MOST_FEDERATES = 32, MOST_FIGURES = 8, MOST_LOCAL_SERVICES = 4 };

struct player;

struct trial {
    const char *name; /* of the case */
    /* What each federate does between joining and resigning. */
    void (*play)(struct player *player);
    /* Adds the floor and the ratio to it to the figures of a trial that succeeded. May be NULL. */
    hy_status (*compare)(const struct trial *trial, double seconds, json_t *line);
    int federates;
    size_t bytes;
    int spread; /* it runs with one Local Service, and with this many */
    bool is_stream_only;
    bool is_noisy;       /* each update has fresh random bytes, so that it does not compress */
    uint64_t most_ahead; /* how many updates a sender may be ahead of its receiver */
    void (*fill)(unsigned char *payload, uint64_t sequence); /* writes what follows each update's header; may be NULL */
};

/* Where a federate runs. */
struct seat {
    const char *settings;
    const char *network; /* the path of a network namespace, or NULL for ours */
};

/* Shared by the processes of one trial. It starts as zeroes. */
struct board {
    atomic_int arrivals;
    _Atomic double start;
    _Atomic uint64_t count, counts[MOST_FEDERATES]; /* these three are for the case's own use */
    _Atomic double stamp;
    atomic_bool has_failed;
    char error[STATUS_TEXT_SIZE];
    size_t figure_count;
    struct figure {
        const char *name;
        double value;
    } figures[MOST_FIGURES];
};

hy_status board_open(struct board **result);
/* Notes the first failure of a trial, and ends the calling process. */
_Noreturn void board_give_up(struct board *board, const char *kind, const char *explanation);
/* Only one process may report. The name must be a literal. */
void board_report(struct board *board, const char *name, double value);
/* Returns the failure on the board, or else `status`. If there is none, it adds the figures to the line. */
hy_status board_close(struct board *board, hy_status status, json_t *line);

double seconds_on(clockid_t clock);
double seconds_now(void);

/* SplitMix64's, without its last step. */
static inline uint64_t noise_of(uint64_t number)
{
    uint64_t noise = number * 0x9e3779b97f4a7c15;
    noise = (noise ^ noise >> 30) * 0xbf58476d1ce4e5b9;
    return (noise ^ noise >> 27) * 0x94d049bb133111eb;
}

/* Measurements, of which only the latest million are kept. A zeroed struct has none. */
struct samples {
    double *values;
    size_t count;
};

void samples_add(struct samples *samples, double value);
/* Sorts them; there must be at least one. */
double samples_percentile(struct samples *samples, size_t percent);
void samples_free(struct samples *samples);

/* Adds a number to a line, rounded to four digits unless it is a whole one. */
void line_set(json_t *line, const char *name, double value);
double line_get(const json_t *line, const char *name);
/* Sets "ok" and, after a failure, "error". */
void line_judge(json_t *line, hy_status status);
bool line_is_ok(const json_t *line);
/* Writes it to the standard output, and releases it. */
void line_print(json_t *line);

void latency_play(struct player *player);
hy_status latency_compare(const struct trial *trial, double seconds, json_t *line);
void throughput_play(struct player *player);
hy_status throughput_compare(const struct trial *trial, double seconds, json_t *line);
void ring_play(struct player *player);
void steps_play(struct player *player);
