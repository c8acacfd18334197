/* Counts of the time-stamp-order messages between this node and one peer, by which a time algorithm accounts for those
 * that are under way. A message is "covered" once its receiver has reported it as received. */
#pragma once

#include "base/buffer.h"
#include "hla/time.h"

struct peer_traffic {
    uint64_t sent, received, covered;
    struct buffer minima; /* uncovered messages that no later one undercuts; their stamps ascend */
};

void traffic_add_sent(struct peer_traffic *traffic, logical_time stamp);
void traffic_cover(struct peer_traffic *traffic, uint64_t count);
/* The least stamp of the uncovered messages, or TIME_NEVER. */
time_bound traffic_least_stamp(const struct peer_traffic *traffic);
void traffic_free(struct peer_traffic *traffic);
