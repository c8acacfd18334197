/* Many time-managed federates in one federation, dealt over the Local Services. They join one after another, advance
 * in lock step, and resign. */
#include "base/memory.h"
#include "bench/scale/member.h"

enum { GRANTS = 100000 };

static void join_all(const struct run *run, struct member *members)
{
    double kilobytes = run_service_kilobytes(run), start = seconds_now();
    for (int i = 0; i < run->size; i++) {
        member_connect(&members[i], run, i % run->stage->local_services);
        if (!i)
            member_create(members, "Crowd");
        member_join(&members[i], "Crowd");
        member_enable_time(&members[i]);
    }
    double seconds = seconds_now() - start;
    run_report(run, "join_s", seconds);
    run_report(run, "join_ms_each", seconds * 1e3 / run->size);
    run_report(run, "service_kb_each", (run_service_kilobytes(run) - kilobytes) / run->size);
}

/* Until the last federate has asked, nobody may be granted. One of the first half is looked at in each step. */
static void take_step(const struct run *run, struct member *members, int step)
{
    for (int i = 0; i < run->size - 1; i++)
        member_request_step(&members[i]);
    struct member *witness = &members[step % run->size / 2];
    run_check(run, hy_evoke(witness->rti, 0, NULL));
    run_require(run, witness->awaits_time, "a grant came early");
    member_request_step(&members[run->size - 1]);
    for (int i = 0; i < run->size; i++)
        member_await_time(&members[i]);
}

void crowd_run(const struct run *run)
{
    struct member *members = memory_new((size_t)run->size * sizeof *members);
    join_all(run, members);

    double start = seconds_now();
    for (int step = 0; step < GRANTS / run->size; step++)
        take_step(run, members, step);
    run_report(run, "step_us_each", (seconds_now() - start) * 1e6 / GRANTS);

    start = seconds_now();
    for (int i = 0; i < run->size; i++)
        member_leave(&members[i]);
    run_report(run, "resign_ms_each", (seconds_now() - start) * 1e3 / run->size);
    free(members);
}
