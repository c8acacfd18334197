/* What waiting costs. Two federates at two Local Services advance for a while, so that all are warm; then one waits for
 * a grant that the other withholds. The figures are in percent of one core, for both federates and for all services. */
#include "bench/scale/member.h"

enum { WARMING_STEPS = 1000, WAITING_SECONDS = 5 };

static void take_step(struct member pair[2])
{
    for (int i = 0; i < 2; i++)
        member_request_step(&pair[i]);
    for (int i = 0; i < 2; i++)
        member_await_time(&pair[i]);
}

static void wait_in_vain(const struct run *run, struct member *member)
{
    double ours = seconds_on(CLOCK_PROCESS_CPUTIME_ID), theirs = run_service_cpu_seconds(run), start = seconds_now();
    member_request_step(member);
    while (seconds_now() < start + WAITING_SECONDS)
        run_check(run, hy_evoke(member->rti, 0.1, NULL));
    run_require(run, member->awaits_time, "a grant came early");
    double percent = (seconds_now() - start) / 100;
    run_report(run, "federates_cpu_percent", (seconds_on(CLOCK_PROCESS_CPUTIME_ID) - ours) / percent);
    run_report(run, "services_cpu_percent", (run_service_cpu_seconds(run) - theirs) / percent);
}

void idle_run(const struct run *run)
{
    struct member pair[2];
    for (int i = 0; i < 2; i++) {
        member_connect(&pair[i], run, i);
        if (!i)
            member_create(pair, "Idle");
        member_join(&pair[i], "Idle");
        member_enable_time(&pair[i]);
    }
    for (int step = 0; step < WARMING_STEPS; step++)
        take_step(pair);
    wait_in_vain(run, &pair[0]);
    for (int i = 0; i < 2; i++)
        member_leave(&pair[i]);
}
