/* recovery HALYARD SECONDS [ROLE]...: the cost of durable=true, and then how soon each of those roles, or all, is back
 * at work. It runs from the top of the repository, and prints JSON lines. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/recovery/recovery.h"

static struct cluster cluster;

/* The servers die with this process. */
void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr);
    fputs("bench: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    if (*cluster.directory)
        fprintf(stderr, "The logs and the data are kept in %s\n", cluster.directory);
    _exit(1);
}

void check_call(hy_status status)
{
    if (status)
        give_up("%s: %s", hy_status_name(status), hy_error());
}

void check(hy_status status)
{
    if (status)
        give_up("%s", status_text());
}

pthread_t thread_start(void *(*run)(void *context), void *context)
{
    pthread_t thread;
    int error = pthread_create(&thread, NULL, run, context);
    if (error)
        give_up("cannot start a thread: %s", strerror(error));
    return thread;
}

int main(int argc, char **argv)
{
    char *end = NULL;
    double seconds = argc < 3 ? 0 : strtod(argv[2], &end);
    if (!(seconds > 0 && seconds <= 3600) || *end)
        give_up("usage: make bench CASE=recovery [DURATION=SECONDS] [ROLES='ROLE...']");
    memory_abort_on_exhaustion();
    unsigned roles;
    check(cluster_read_roles(argv + 3, &roles));
    check(cluster_open(&cluster, argv[1]));
    measure_cost(&cluster, seconds);
    for (enum role role = 0; role < ROLES; role++)
        if (roles & ONLY(role))
            measure_resumption(&cluster, role, seconds);
    check(cluster_stop(&cluster));
    cluster_close(&cluster, false);
    return 0;
}
