/* The few facts about the federate that let the LRC know that a call will succeed. It may know too little, which costs
 * a round trip, but never too much. A zeroed struct knows nothing. */
#pragma once

#include "base/map.h"
#include "hla/clock.h"

struct mirror {
    hy_federate federate; /* 0 unless joined */
    bool is_paused;       /* by a save or a restore */
    bool has_clock, clock_is_doubted;
    struct logical_clock clock;
    struct map owned;     /* by instance */
    struct map published; /* by interaction class */
    struct map regions;   /* the federate's own */
    uint64_t serial;      /* of the last send in time-stamp order */
    bool serial_is_doubted;
};

/* How a send may go out. */
enum passage { PASSAGE_WAITED, PASSAGE_RECEIVE_ORDER, PASSAGE_TIME_STAMP_ORDER };

/* Takes in a message of the mirror family. */
void mirror_apply(struct mirror *mirror, struct message change);
/* Follows a callback as the federate consumes it. */
void mirror_consume(struct mirror *mirror, struct message callback);

/* Whether what the clock allows is sure to succeed. */
static inline bool mirror_trusts_clock(const struct mirror *mirror)
{
    return mirror->has_clock && !mirror->clock_is_doubted && !mirror->is_paused;
}

/* `stamp` is NULL for a send without a time. */
enum passage mirror_judge_update(const struct mirror *mirror, hy_instance instance, struct value_list values,
                                 const uint64_t *stamp);
enum passage mirror_judge_interaction(const struct mirror *mirror, hy_interaction_class interaction_class,
                                      struct value_list values, const uint64_t *stamp);

/* Whether the regions may go with an interaction of the class, whether a range may be set, and whether a commit is sure
 * to succeed and moves nothing that is subscribed with. */
bool mirror_allows_regions(const struct mirror *mirror, hy_interaction_class interaction_class,
                           struct handle_list regions);
bool mirror_allows_range(const struct mirror *mirror, hy_region region, struct range range);
bool mirror_allows_commit(const struct mirror *mirror, struct handle_list regions);

/* Counts a quiet send in time-stamp order, and returns its handle. */
hy_retraction mirror_count_send(struct mirror *mirror);
/* Takes the count from the handle that the service gave a send, which may be 0. */
void mirror_follow_send(struct mirror *mirror, hy_retraction retraction);

void mirror_forget(struct mirror *mirror);
