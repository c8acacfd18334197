#include "services/local/time/timing.h"

#include <assert.h>

#include "base/memory.h"
#include "services/local/federate.h"
#include "services/local/node.h"

/* The three callbacks are laid out alike. */
static struct message callback_of(const struct clock_change *change)
{
    return (struct message){change->type, &change->time};
}

void timing_begin(struct federate *federate, hy_time_type type)
{
    federate->timing = (struct timing){.seen.time_type = type};
    timing_changed(federate);
}

void timing_end(struct federate *federate)
{
    struct timing *timing = &federate->timing;
    *timing = (struct timing){.seen.time_type = timing->seen.time_type,
                              .regulation = timing->regulation,
                              .constraint_recorded = timing->constraint_recorded};
    mailbox_free(federate);
    timing_changed(federate);
}

void timing_changed(struct federate *federate)
{
    struct timing *timing = &federate->timing;
    timing->ahead = timing->seen;
    for (size_t i = 0; i < timing->unconsumed_count; i++)
        clock_consume(&timing->ahead, callback_of(&timing->unconsumed[i]));
    if (!federate->call.quiet)
        federate_mirror(federate, MESSAGE(mirror_clock, timing->seen, federate->mom.is_steered, true));
    if (timing_takes_receive_order(timing))
        mailbox_deliver_held(federate);
    timekeeper_stir(federate->node);
}

void timing_call_back(struct federate *federate, const struct type *type, logical_time time)
{
    struct timing *timing = &federate->timing;
    assert(timing->unconsumed_count < COUNT_OF(timing->unconsumed));
    struct clock_change *change = &timing->unconsumed[timing->unconsumed_count++];
    *change = (struct clock_change){0, type, time};
    change->number = federate_queue_callback(federate, callback_of(change));
    clock_consume(&timing->ahead, callback_of(change));
}

void timing_consume(struct timing *timing, uint64_t number)
{
    while (timing->unconsumed_count && timing->unconsumed[0].number <= number) {
        clock_consume(&timing->seen, callback_of(&timing->unconsumed[0]));
        timing->unconsumed[0] = timing->unconsumed[1];
        timing->unconsumed_count--;
    }
}

void timing_promise(struct timing *timing, logical_time time, time_bound bound)
{
    timing->promised = (struct horizon){time_max(timing->promised.time, time), time_max(timing->promised.bound, bound)};
}
