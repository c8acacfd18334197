#include <math.h>

#include "base/memory.h"
#include "bench/bench.h"

enum { MOST_SAMPLES = 1000000 };

double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double seconds_now(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

void samples_add(struct samples *samples, double value)
{
    if (!samples->values)
        samples->values = memory_new(MOST_SAMPLES * sizeof *samples->values);
    samples->values[samples->count++ % MOST_SAMPLES] = value;
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double samples_percentile(struct samples *samples, size_t percent)
{
    size_t count = samples->count < MOST_SAMPLES ? samples->count : MOST_SAMPLES;
    qsort(samples->values, count, sizeof *samples->values, ascending);
    return samples->values[count * percent / 100];
}

void samples_free(struct samples *samples)
{
    free(samples->values);
    *samples = (struct samples){0};
}

void line_set(json_t *line, const char *name, double value)
{
    bool is_whole = value >= 1000 || value == round(value);
    json_object_set_new(line, name, is_whole ? json_integer(llround(value)) : json_real(value));
}

double line_get(const json_t *line, const char *name)
{
    return json_number_value(json_object_get(line, name));
}

void line_judge(json_t *line, hy_status status)
{
    json_object_set_new(line, "ok", json_boolean(!status));
    if (status)
        json_object_set_new(line, "error", json_string(status_text()));
}

bool line_is_ok(const json_t *line)
{
    return json_is_true(json_object_get(line, "ok"));
}

void line_print(json_t *line)
{
    json_dumpf(line, stdout, JSON_COMPACT | JSON_REAL_PRECISION(4));
    putchar('\n');
    fflush(stdout);
    json_decref(line);
}
