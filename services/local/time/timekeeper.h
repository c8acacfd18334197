/* A node's time management. The timekeeper decides among the node's own federates; the federation's algorithm
 * (algorithm.h) tells it what to expect from all the other nodes. */
#pragma once

#include "hla/time.h"
#include "services/local/time/traffic.h"
#include "wsdl/messages.h"

struct federate;
struct node;
struct peer;

struct timekeeper {
    const struct time_algorithm *algorithm;
    void *state; /* the algorithm's */
    struct view_fact view;
    struct pool view_pool;
    bool stirred;
};

hy_status timekeeper_start(struct node *node);
void timekeeper_set_view(struct node *node, const struct view_fact *view);
/* Something has changed that may allow a grant or need reporting. */
void timekeeper_stir(struct node *node);
void timekeeper_settle(struct node *node);

void timekeeper_receive(struct peer *peer, struct message message);
void timekeeper_count_sent(struct peer *peer, logical_time stamp);
/* Returns false if the message must be dropped, because its sender has been expelled and time has gone on without it.
 */
bool timekeeper_count_received(struct peer *peer);

/* The federate's GALT as a bound: TIME_NEVER if nobody else regulates. Returns false while it cannot be known. */
bool timekeeper_galt(struct federate *federate, time_bound *result);
/* The furthest that the node's federates, but for `except`, have been promised. */
struct horizon timekeeper_horizon(const struct node *node, const struct federate *except);

void timekeeper_free(struct timekeeper *timekeeper);
