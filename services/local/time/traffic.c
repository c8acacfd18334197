#include "services/local/time/traffic.h"

#include "wsdl/messages.h"

enum { MOST_MINIMA = 1024 };

static struct stamp_minimum minimum_at(const struct peer_traffic *traffic, size_t offset)
{
    struct stamp_minimum minimum;
    memcpy(&minimum, traffic->minima.data + offset, sizeof minimum);
    return minimum;
}

void traffic_add_sent(struct peer_traffic *traffic, logical_time stamp)
{
    struct buffer *minima = &traffic->minima;
    struct stamp_minimum newest = {++traffic->sent, stamp};
    while (minima->size && minimum_at(traffic, minima->size - sizeof newest).stamp >= stamp)
        minima->size -= sizeof newest;
    if (minima->size == MOST_MINIMA * sizeof newest) { /* the last one stands for both, which errs on the safe side */
        minima->size -= sizeof newest;
        newest.stamp = minimum_at(traffic, minima->size).stamp;
    }
    buffer_append(minima, &newest, sizeof newest);
}

void traffic_cover(struct peer_traffic *traffic, uint64_t count)
{
    traffic->covered = time_max(traffic->covered, count);
    while (traffic->minima.size && minimum_at(traffic, 0).number <= count)
        buffer_drop(&traffic->minima, sizeof(struct stamp_minimum));
}

time_bound traffic_least_stamp(const struct peer_traffic *traffic)
{
    return traffic->minima.size ? minimum_at(traffic, 0).stamp : TIME_NEVER;
}

void traffic_free(struct peer_traffic *traffic)
{
    buffer_free(&traffic->minima);
}
