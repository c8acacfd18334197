#include "services/local/time/timekeeper.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/time/algorithm.h"
#include "services/local/time/grants.h"
#include "services/local/time/survey.h"

static const struct time_algorithm *const algorithms[] = {&adaptive_time, &async_time, &sync_time,
                                                          &hybrid_time,   &pull_time,  &central_time};

struct early_message {
    uint64_t peer; /* 0 for the TMS */
    struct message message;
    struct pool pool;
};

static bool estimate(struct node *node, struct outlook own, struct outlook *others)
{
    const struct timekeeper *self = &node->time;
    *others = OUTLOOK_OF_NOBODY;
    return self->state ? self->algorithm->estimate(self->state, node, own, others) : !self->view.frozen;
}

bool timekeeper_galt(struct federate *federate, time_bound *result)
{
    struct survey survey = survey_take(federate->node);
    struct outlook others;
    if (!estimate(federate->node, survey.all, &others))
        return false;
    *result = survey_galt(&survey, federate, others);
    return true;
}

void timekeeper_note_interest(struct node *node)
{
    if (node->time.asked_in_round <= node->time.rounds)
        timekeeper_stir(node);
    node->time.asked_in_round = node->time.rounds + 1;
}

/* A grant can raise a floor or end a reaction, so the algorithm reports only after a pass that granted nothing. */
void timekeeper_settle(struct node *node)
{
    struct timekeeper *self = &node->time;
    if (!self->stirred || !self->algorithm)
        return;
    self->stirred = false;
    struct survey survey = survey_take(node);
    struct outlook others;
    bool known = estimate(node, survey.all, &others), changed = false;
    struct situation situation = {survey.all, self->asked_in_round > self->rounds};
    VECTOR_EACH (struct federate, federate, &node->federates) {
        if (known || !grants_need_galt(federate))
            changed |= grants_make(federate, known ? survey_galt(&survey, federate, others) : 0);
        situation.needs_bound |= grants_need_galt(federate);
        situation.is_computing |= grants_is_computing(federate);
    }
    if (changed)
        timekeeper_stir(node);
    else if (self->state)
        self->algorithm->report(self->state, node, &situation);
}

void timekeeper_stir(struct node *node)
{
    node->time.stirred = true;
    node_stir(node);
}

void time_report_later(struct node *node, uint64_t delay_ms)
{
    timer_start(node->time.timer, delay_ms);
}

void time_broadcast(struct node *node, struct message message)
{
    node->time.messages += map_count(&node->peers);
    peers_send(node, message);
}

static void early_message_free(void *context)
{
    struct early_message *early = context;
    pool_free(&early->pool);
    free(early);
}

static void keep_for_later(struct timekeeper *self, uint64_t peer, struct message message)
{
    struct early_message *early = memory_new(sizeof *early);
    early->peer = peer;
    message_copy(message, &early->pool, &early->message);
    vector_push(&self->early, early);
}

void timekeeper_receive(struct node *node, struct peer *peer, struct message message)
{
    struct timekeeper *self = &node->time;
    uint64_t view = *(const uint64_t *)message.body; /* every such message starts with its view */
    if (view > self->view.view || !self->algorithm) {
        keep_for_later(self, peer ? peer->number : 0, message);
    } else if (view == self->view.view && self->state) {
        self->algorithm->receive(self->state, node, peer, message);
        timekeeper_stir(node);
    }
}

static void end_view(struct timekeeper *self)
{
    if (self->state)
        self->algorithm->stop(self->state);
    free(self->state);
    self->state = NULL;
}

static void begin_view(struct node *node)
{
    struct timekeeper *self = &node->time;
    if (self->view.nodes.count && !self->view.frozen)
        self->state = memory_new(self->algorithm->state_size);
    struct vector waiting = self->early;
    self->early = (struct vector){0};
    VECTOR_EACH (struct early_message, early, &waiting) {
        struct peer *peer = map_get(&node->peers, early->peer);
        if (peer || !early->peer)
            timekeeper_receive(node, peer, early->message);
    }
    vector_free(&waiting, early_message_free);
    timekeeper_stir(node);
}

hy_status timekeeper_start(struct node *node)
{
    const char *name = node->facts->blueprint.time_algorithm;
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        if (strcmp(algorithms[i]->name, name) != 0)
            continue;
        node->time.algorithm = algorithms[i];
        if (!node->time.timer)
            node->time.timer = timer_new(node->local->host, timekeeper_wake, node);
        begin_view(node);
        return HY_OK;
    }
    return fail(HY_RTI_INTERNAL_ERROR, "the Local Service at %s lacks the federation's time algorithm, '%s'",
                host_url(node->local->host), name);
}

void timekeeper_suspend(struct node *node)
{
    end_view(&node->time);
    node->time.algorithm = NULL;
}

void timekeeper_set_view(struct node *node, const struct view_fact *view)
{
    struct timekeeper *self = &node->time;
    end_view(self);
    pool_reset(&self->view_pool);
    self->view = (struct view_fact){view->view, view->frozen, handles_union(&self->view_pool, NO_HANDLES, view->nodes)};
    if (self->algorithm)
        begin_view(node);
}

/* A message can wake no regulator at a node that has none, and will have arrived before it gets one. */
void timekeeper_count_sent(struct peer *peer, logical_time stamp)
{
    traffic_add_sent(&peer->traffic, stamp);
    if (!handles_contain(peer->node->time.view.nodes, peer->number))
        traffic_cover(&peer->traffic, peer->traffic.sent);
}

bool timekeeper_count_received(struct peer *peer)
{
    peer->traffic.received++;
    peer->node->time.received++;
    timekeeper_stir(peer->node);
    return handles_contain(peer->node->time.view.nodes, peer->number);
}

struct horizon timekeeper_horizon(const struct node *node, const struct federate *except)
{
    struct timing furthest = {0};
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (federate != except)
            timing_promise(&furthest, federate->timing.promised.time, federate->timing.promised.bound);
    return furthest.promised;
}

void timekeeper_keep(const struct timekeeper *timekeeper, struct pool *pool, struct buffer *out)
{
    const struct view_fact *view = &timekeeper->view;
    message_encode(out, MESSAGE(kept_time, view->view, view->frozen, view->nodes, timekeeper->received,
                                timekeeper->messages, timekeeper->rounds, timekeeper->asked_in_round));
    VECTOR_EACH (struct early_message, early, &timekeeper->early)
        message_encode(out, MESSAGE(kept_early, early->peer, early->message));
    if (timekeeper->state)
        timekeeper->algorithm->keep(timekeeper->state, pool, out);
}

static hy_status load_view(struct node *node, const struct kept_time *kept)
{
    struct timekeeper *self = &node->time;
    timekeeper_set_view(node, &(struct view_fact){kept->view, kept->frozen, kept->nodes});
    hy_status status = timekeeper_start(node);
    self->stirred = false;
    self->received = kept->received;
    self->messages = kept->messages;
    self->rounds = kept->rounds;
    self->asked_in_round = kept->asked_in_round;
    return status;
}

hy_status timekeeper_load(struct node *node, struct message message)
{
    const struct kept_early *early = message.body;
    if (message.type == &kept_time_type)
        return load_view(node, message.body);
    if (message.type == &kept_early_type)
        keep_for_later(&node->time, early->peer, early->message);
    else
        node->time.algorithm->load(node->time.state, message);
    return HY_OK;
}

void timekeeper_wake(void *node)
{
    JOURNAL((struct node *)node, input_time_stirred, 0);
    timekeeper_stir(node);
}

void timekeeper_free(struct timekeeper *timekeeper)
{
    end_view(timekeeper);
    vector_free(&timekeeper->early, early_message_free);
    timer_free(timekeeper->timer);
    pool_free(&timekeeper->view_pool);
}
