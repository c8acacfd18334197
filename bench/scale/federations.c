/* Many federations at once. Each is a pair at two Local Services, who send each other an update in each time step. */
#include <stdio.h>

#include "base/memory.h"
#include "bench/scale/member.h"

enum { STEPS_IN_ALL = 20000 };

static void form_pair(const struct run *run, struct member pair[2], int number)
{
    char federation[32];
    snprintf(federation, sizeof federation, "Pair %d", number);
    for (int i = 0; i < 2; i++) {
        member_connect(&pair[i], run, i);
        if (!i)
            member_create(pair, federation);
        member_join(&pair[i], federation);
        member_publish(&pair[i]);
        member_subscribe(&pair[i]);
        member_register(&pair[i]);
        member_enable_time(&pair[i]);
    }
}

static void take_step(const struct run *run, struct member *members, int count)
{
    for (int i = 0; i < count; i++) {
        member_send(&members[i], hy_integer64(members[i].time + 1));
        member_request_step(&members[i]);
    }
    for (int i = 0; i < count; i++) {
        member_await_time(&members[i]);
        run_require(run, members[i].received == members[i].sent, "a grant came without exactly its own update");
    }
}

void federations_run(const struct run *run)
{
    int count = 2 * run->size;
    struct member *members = memory_new((size_t)count * sizeof *members);
    double kilobytes = run_service_kilobytes(run), start = seconds_now();
    for (int i = 0; i < count; i += 2)
        form_pair(run, &members[i], i / 2);
    run_report(run, "start_ms_each", (seconds_now() - start) * 1e3 / run->size);

    start = seconds_now();
    for (int step = 0; step < STEPS_IN_ALL / run->size; step++)
        take_step(run, members, count);
    run_report(run, "step_us_each", (seconds_now() - start) * 1e6 / STEPS_IN_ALL);
    run_report(run, "service_kb_each", (run_service_kilobytes(run) - kilobytes) / run->size);

    for (int i = 0; i < count; i++)
        member_leave(&members[i]);
    free(members);
}
