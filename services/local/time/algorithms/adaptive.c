/* tm=adaptive. Whenever its outlook changes, a node tells every other, and each works out the rest alone from the
 * latest reports. There are no rounds, so a grant is one hop behind its cause, and nobody waits for a federate that is
 * computing. Reports state conditional floors, so they do not provoke each other as null messages do, and time never
 * creeps. In a time-stepped federation nobody can be woken, the counts do not matter, and a report is just a null
 * message.
 *
 * A report also says which messages the node has received. To send one for each would make traffic grow with the
 * federates, and few hold anybody back: until its sender reports again, a message is stamped no earlier than the
 * sender's reported floor, which binds everybody already. So receipts go at once only if a sender's report shows that
 * they matter. */
#include "services/local/time/algorithms/reports.h"

/* Other receipts go after this long, since a sender's summary of very many uncovered stamps errs on the low side. */
enum { RECEIPT_DELAY_MS = 1000 };

struct adaptive {
    struct report_set latest;
    struct report_set told; /* only our own last report */
    struct reported reported;
    uint64_t receipts_due_at; /* 0 if none wait */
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

/* Whether those who join the reports put our floor too low, because of messages that seem to be under way to us. */
static bool receipts_matter(const struct adaptive *self, const struct node *node)
{
    const struct node_report *ours = map_get(&self->told.by_node, node->number);
    MAP_EACH (const struct node_report, theirs, &self->latest.by_node) {
        struct traffic traffic = report_traffic(theirs, node->number);
        if (report_traffic(ours, theirs->node).received < traffic.sent &&
            outlook_bound(time_type_of(node), ours->outlook, traffic.least_stamp) < ours->outlook.floor)
            return true;
    }
    return false;
}

static bool receipts_are_overdue(struct adaptive *self, struct node *node)
{
    uint64_t now = journal_now(node);
    if (!self->receipts_due_at)
        self->receipts_due_at = now + RECEIPT_DELAY_MS;
    if (now >= self->receipts_due_at)
        return true;
    time_report_later(node, self->receipts_due_at - now);
    return false;
}

static void report(void *state, struct node *node, const struct situation *situation)
{
    struct adaptive *self = state;
    if (!has_regulators(node) || !reported_is_stale(&self->reported, node, situation->own))
        return;
    bool only_receipts = self->reported.exists && situation->own.floor == self->reported.outlook.floor;
    if (only_receipts && !receipts_matter(self, node) && !receipts_are_overdue(self, node))
        return;
    struct node_report ours = report_make(node, situation->own, &self->reported);
    report_set_put(&self->told, &ours);
    self->receipts_due_at = 0;
    time_broadcast(node, MESSAGE(time_report, node->time.view.view, ours));
}

static void stop(void *state)
{
    struct adaptive *self = state;
    report_set_free(&self->latest);
    report_set_free(&self->told);
}

static void keep(const void *state, struct pool *pool, struct buffer *out)
{
    const struct adaptive *self = state;
    message_encode(out, MESSAGE(kept_adaptive, report_set_list(&self->latest, pool), report_set_list(&self->told, pool),
                                self->reported, self->receipts_due_at));
}

static void load(void *state, struct message message)
{
    struct adaptive *self = state;
    const struct kept_adaptive *kept = message.body;
    report_set_load(&self->latest, kept->latest);
    report_set_load(&self->told, kept->told);
    self->reported = kept->reported;
    self->receipts_due_at = kept->receipts_due_at;
}

const struct time_algorithm adaptive_time = {"adaptive", sizeof(struct adaptive), receive, estimate, report, stop, keep,
                                             load};
