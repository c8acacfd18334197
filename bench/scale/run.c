#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bench/scale/scale.h"

void run_require(const struct run *run, bool condition, const char *what)
{
    if (!condition)
        board_give_up(run->board, "check failed", what);
}

void run_check(const struct run *run, hy_status status)
{
    if (status)
        board_give_up(run->board, hy_status_name(status), hy_error());
}

void run_report(const struct run *run, const char *name, double value)
{
    board_report(run->board, name, value);
}

static double resident_kilobytes(const struct run *run, pid_t pid)
{
    char path[64], text[256] = "";
    snprintf(path, sizeof path, "/proc/%d/statm", (int)pid);
    FILE *file = fopen(path, "re");
    bool is_read = file && fgets(text, sizeof text, file);
    if (file)
        fclose(file);
    run_require(run, is_read, "cannot read a service's use of memory");
    return strtod(text + strcspn(text, " "), NULL) * (double)sysconf(_SC_PAGESIZE) / 1024;
}

double run_service_kilobytes(const struct run *run)
{
    double total = 0;
    for (int i = 0; i < run->stage->local_services; i++)
        total += resident_kilobytes(run, run->stage->servers[i].pid);
    return total;
}

double run_service_cpu_seconds(const struct run *run)
{
    double total = 0;
    for (int i = 0; i < run->stage->local_services; i++) {
        clockid_t clock;
        run_require(run, !clock_getcpuclockid(run->stage->servers[i].pid, &clock), "cannot read a service's clock");
        total += seconds_on(clock);
    }
    return total;
}
