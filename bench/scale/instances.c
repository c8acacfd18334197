/* One federate registers many instances, while a subscriber at a second Local Service looks on. Then one joins late at
 * a third, which is new to the federation and has to fetch them all. Its time runs from before it connects. */
#include "bench/scale/member.h"

static void subscribe_at(struct member *member, const struct run *run, int local)
{
    member_connect(member, run, local);
    member_join(member, "Instances");
    member_subscribe(member);
}

static void discover_all(struct member *member, const struct member *registrar)
{
    member_await(member, &member->discovered, registrar->registered);
    run_require(member->run, member->found_sum == registrar->registered_sum,
                "the instances that were discovered are not those that were registered");
}

void instances_run(const struct run *run)
{
    struct member registrar, onlooker, late;
    member_connect(&registrar, run, 0);
    member_create(&registrar, "Instances");
    member_join(&registrar, "Instances");
    member_publish(&registrar);
    subscribe_at(&onlooker, run, 1);

    double start = seconds_now();
    for (int i = 0; i < run->size; i++)
        member_register(&registrar);
    discover_all(&onlooker, &registrar);
    double seconds = seconds_now() - start;
    run_report(run, "register_s", seconds);
    run_report(run, "register_us_each", seconds * 1e6 / run->size);

    start = seconds_now();
    subscribe_at(&late, run, 2);
    discover_all(&late, &registrar);
    seconds = seconds_now() - start;
    run_report(run, "discover_s", seconds);
    run_report(run, "discover_us_each", seconds * 1e6 / run->size);

    member_leave(&late);
    member_leave(&onlooker);
    member_leave(&registrar);
}
