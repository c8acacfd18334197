/* One publisher's receive-order updates go to many subscribers, dealt over the Local Services, each with a thread of
 * its own. The time runs from the first send to the last reflection. */
#include <pthread.h>

#include "base/memory.h"
#include "bench/scale/member.h"

enum { UPDATES = 50000 };

struct subscriber {
    struct member member;
    pthread_t thread;
};

static void *receive_all(void *context)
{
    struct member *member = context;
    member_await(member, &member->received, UPDATES);
    return NULL;
}

static void start_subscriber(struct subscriber *subscriber, const struct run *run, int local)
{
    member_connect(&subscriber->member, run, local);
    member_join(&subscriber->member, "Fan");
    member_subscribe(&subscriber->member);
    member_await(&subscriber->member, &subscriber->member.discovered, 1);
    run_require(run, !pthread_create(&subscriber->thread, NULL, receive_all, &subscriber->member),
                "cannot start a thread");
}

void fan_out_run(const struct run *run)
{
    struct member publisher;
    member_connect(&publisher, run, 0);
    member_create(&publisher, "Fan");
    member_join(&publisher, "Fan");
    member_publish(&publisher);
    member_register(&publisher);
    struct subscriber *subscribers = memory_new((size_t)run->size * sizeof *subscribers);
    for (int i = 0; i < run->size; i++)
        start_subscriber(&subscribers[i], run, i % run->stage->local_services);

    double start = seconds_now();
    for (int i = 0; i < UPDATES; i++)
        member_send(&publisher, HY_NO_TIME);
    for (int i = 0; i < run->size; i++)
        pthread_join(subscribers[i].thread, NULL);
    double seconds = seconds_now() - start;
    run_report(run, "reflections_per_s", (double)UPDATES * run->size / seconds);
    run_report(run, "update_us_each", seconds * 1e6 / UPDATES / run->size);

    for (int i = 0; i < run->size; i++)
        member_leave(&subscribers[i].member);
    member_leave(&publisher);
    free(subscribers);
}
