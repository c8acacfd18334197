/* No message that is still to be sent can have a stamp below the least floor in the federation, since whatever wakes a
 * federate was itself sent by someone. That least floor therefore bounds every reaction, and a federate's GALT is the
 * bound of all the other regulators under it. Time thus moves straight to the next event, and never creeps. */
#include "services/local/time/timekeeper.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/time/algorithm.h"
#include "services/local/time/grants.h"

static const struct time_algorithm *const algorithms[] = {&adaptive_time};

/* The node's own regulators. With the runners-up, any one of them can be left out without going over the rest again. */
struct survey {
    struct outlook all, runners_up;
    const struct federate *lowest, *quickest;
};

static struct survey take_survey(const struct node *node)
{
    struct survey survey = {OUTLOOK_OF_NOBODY, OUTLOOK_OF_NOBODY};
    VECTOR_EACH (struct federate, federate, &node->federates) {
        struct outlook own = grants_outlook(federate), beaten = own;
        if (own.floor < survey.all.floor) {
            beaten.floor = survey.all.floor;
            survey.lowest = federate;
        }
        if (own.has_reaction && (!survey.all.has_reaction || own.reaction < survey.all.reaction)) {
            beaten = (struct outlook){beaten.floor, survey.all.reaction, survey.all.has_reaction};
            survey.quickest = federate;
        }
        survey.all = outlook_join(survey.all, own);
        survey.runners_up = outlook_join(survey.runners_up, beaten);
    }
    return survey;
}

static time_bound galt_of(const struct federate *federate, const struct survey *survey, struct outlook others)
{
    struct outlook rest = federate == survey->quickest ? survey->runners_up : survey->all;
    rest.floor = federate == survey->lowest ? survey->runners_up.floor : survey->all.floor;
    time_bound least = time_min(survey->all.floor, others.floor);
    time_bound galt = outlook_bound(federate->timing.ahead.time_type, outlook_join(rest, others), least);
    return time_max(galt, federate->timing.promised.bound);
}

static bool estimate(const struct node *node, struct outlook *others)
{
    return !node->time.view.frozen && node->time.algorithm->estimate(node->time.state, others);
}

bool timekeeper_galt(struct federate *federate, time_bound *result)
{
    struct survey survey = take_survey(federate->node);
    struct outlook others;
    if (!estimate(federate->node, &others))
        return false;
    *result = galt_of(federate, &survey, others);
    return true;
}

/* A grant can raise a floor or end a reaction, so the node reports only after a pass that granted nothing. */
void timekeeper_settle(struct node *node)
{
    struct timekeeper *self = &node->time;
    if (!self->stirred)
        return;
    self->stirred = false;
    struct survey survey = take_survey(node);
    struct outlook others = OUTLOOK_OF_NOBODY;
    bool known = estimate(node, &others), changed = false;
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (known || !grants_need_galt(federate))
            changed |= grants_make(federate, known ? galt_of(federate, &survey, others) : 0);

    if (changed)
        timekeeper_stir(node);
    else if (self->view.view && !self->view.frozen)
        self->algorithm->report(self->state, &survey.all);
}

void timekeeper_stir(struct node *node)
{
    node->time.stirred = true;
    node_stir(node);
}

hy_status timekeeper_start(struct node *node)
{
    const char *name = node->facts->blueprint.time_algorithm;
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        if (strcmp(algorithms[i]->name, name) != 0)
            continue;
        node->time.algorithm = algorithms[i];
        node->time.state = algorithms[i]->start(node);
        node->time.stirred = true;
        return HY_OK;
    }
    return fail(HY_RTI_INTERNAL_ERROR, "the Local Service at %s lacks the federation's time algorithm, '%s'",
                host_url(node->local->host), name);
}

void timekeeper_set_view(struct node *node, const struct view_fact *view)
{
    struct timekeeper *self = &node->time;
    pool_reset(&self->view_pool);
    self->view = (struct view_fact){view->view, view->frozen, handles_union(&self->view_pool, NO_HANDLES, view->nodes)};
    timekeeper_stir(node);
}

void timekeeper_receive(struct peer *peer, struct message message)
{
    peer->node->time.algorithm->receive(peer->node->time.state, peer, message);
    timekeeper_stir(peer->node);
}

void timekeeper_count_sent(struct peer *peer, logical_time stamp)
{
    traffic_add_sent(&peer->traffic, stamp);
    timekeeper_stir(peer->node);
}

bool timekeeper_count_received(struct peer *peer)
{
    peer->traffic.received++;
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

void timekeeper_free(struct timekeeper *timekeeper)
{
    if (timekeeper->algorithm)
        timekeeper->algorithm->stop(timekeeper->state);
    pool_free(&timekeeper->view_pool);
}
