/* tm=adaptive. Whenever its outlook changes, a node tells every other, and each works out the rest alone from the
 * latest reports. There are no rounds, so a grant is one hop behind its cause, and nobody waits for a federate that is
 * computing. Reports state conditional floors, so they do not provoke each other as null messages do, and time never
 * creeps. In a time-stepped federation nobody can be woken, the counts do not matter, and a report is just a null
 * message. */
#include "services/local/time/algorithms/reports.h"

struct adaptive {
    struct report_set latest;
    struct reported reported;
};

static void receive(void *state, struct node *node, struct peer *peer, struct message message)
{
    struct adaptive *self = state;
    if (!peer || message.type != &time_report_type)
        return;
    const struct node_report *report = &((const struct time_report *)message.body)->report;
    report_set_put(&self->latest, report);
    traffic_cover(&peer->traffic, report_traffic(report, node->number).received);
}

static bool estimate(void *state, struct node *node, struct outlook own, struct outlook *others)
{
    const struct adaptive *self = state;
    (void)own;
    return report_set_is_complete(&self->latest, node) && report_set_join(&self->latest, node, others);
}

static void report(void *state, struct node *node, const struct situation *situation)
{
    struct adaptive *self = state;
    if (has_regulators(node) && reported_is_stale(&self->reported, node, situation->own))
        time_broadcast(node,
                       MESSAGE(time_report, node->time.view.view, report_make(node, situation->own, &self->reported)));
}

static void stop(void *state)
{
    report_set_free(&((struct adaptive *)state)->latest);
}

const struct time_algorithm adaptive_time = {"adaptive", sizeof(struct adaptive), receive, estimate, report, stop};
