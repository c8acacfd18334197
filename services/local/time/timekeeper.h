/* A node's time management. The timekeeper decides among the node's own federates; the federation's algorithm
 * (algorithm.h) tells it what to expect from all the other nodes. */
#pragma once

#include "base/buffer.h"
#include "base/vector.h"
#include "hla/time.h"
#include "services/local/time/traffic.h"
#include "wsdl/messages.h"

struct federate;
struct node;
struct peer;

struct timekeeper {
    const struct time_algorithm *algorithm;
    void *state; /* the algorithm's, for this view; NULL while there is nothing for it to do */
    struct view_fact view;
    struct pool view_pool;
    struct vector early; /* messages of views that we have yet to hear of */
    struct timer *timer;
    bool stirred;

    uint64_t received;         /* time-stamp-order messages, from all peers */
    uint64_t messages, rounds; /* what the algorithm has cost */
    uint64_t asked_in_round;   /* one more than `rounds`, when a federate last asked for its GALT */
};

hy_status timekeeper_start(struct node *node);
/* Until it is started again, the node takes no part in time, and keeps what it hears for later. */
void timekeeper_suspend(struct node *node);
void timekeeper_set_view(struct node *node, const struct view_fact *view);
/* Something has changed that may allow a grant or need reporting. */
void timekeeper_stir(struct node *node);
/* The same because time has passed, which a journal has to be told. */
void timekeeper_wake(void *node);
void timekeeper_settle(struct node *node);

/* `peer` is NULL for a notice from the TMS. */
void timekeeper_receive(struct node *node, struct peer *peer, struct message message);
void timekeeper_count_sent(struct peer *peer, logical_time stamp);
/* Returns false if the message must be dropped, because its sender has been expelled and time has gone on without it.
 */
bool timekeeper_count_received(struct peer *peer);

/* A federate wants to know its GALT, so an algorithm that has to ask for news should do so. */
void timekeeper_note_interest(struct node *node);
/* The federate's GALT as a bound: TIME_NEVER if nobody else regulates. Returns false while it cannot be known. */
bool timekeeper_galt(struct federate *federate, time_bound *result);
/* The furthest that the node's federates, but for `except`, have been promised. */
struct horizon timekeeper_horizon(const struct node *node, const struct federate *except);

/* For a snapshot of a node whose timekeeper runs. Loading takes keptTime, and then all that follows it. */
void timekeeper_keep(const struct timekeeper *timekeeper, struct pool *pool, struct buffer *out);
hy_status timekeeper_load(struct node *node, struct message message);

void timekeeper_free(struct timekeeper *timekeeper);
