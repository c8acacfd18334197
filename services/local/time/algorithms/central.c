/* tm=central: nodes report to the TMS, which works out a bound for each (services/tms/central.c). Its verdicts do not
 * share a link with the data, so each says how many messages must have arrived before it holds. Time stops while the
 * TMS is down. */
#include "base/memory.h"
#include "services/local/time/algorithms/reports.h"

struct verdict {
    time_bound bound;
    size_t count;
    struct traffic traffic[];
};

struct central {
    struct reported reported;
    uint64_t last_ask;
    struct vector verdicts; /* that do not hold yet, oldest first */
    bool is_known;
    time_bound bound;
};

static void add_verdict(struct central *self, const struct time_verdict *told)
{
    struct verdict *verdict = memory_new(sizeof *verdict + told->traffic.count * sizeof(struct traffic));
    verdict->bound = told->bound;
    LIST_EACH (struct traffic, traffic, told->traffic)
        verdict->traffic[verdict->count++] = *traffic;
    vector_push(&self->verdicts, verdict);
}

static void receive(void *state, struct node *node, struct peer *sender, struct message message)
{
    if (sender || message.type != &time_verdict_type)
        return;
    const struct time_verdict *told = message.body;
    LIST_EACH (struct traffic, traffic, told->traffic) {
        struct peer *peer = map_get(&node->peers, traffic->node);
        if (peer)
            traffic_cover(&peer->traffic, traffic->received);
    }
    add_verdict(state, told);
}

static bool holds(const struct verdict *verdict, const struct node *node)
{
    for (size_t i = 0; i < verdict->count; i++) {
        const struct peer *peer = map_get(&node->peers, verdict->traffic[i].node);
        if (verdict->traffic[i].sent > (peer ? peer->traffic.received : 0))
            return false;
    }
    return true;
}

static bool estimate(void *state, struct node *node, struct outlook own, struct outlook *others)
{
    struct central *self = state;
    (void)own;
    while (self->verdicts.count && holds(self->verdicts.items[0], node)) {
        struct verdict *verdict = self->verdicts.items[0];
        self->is_known = true;
        self->bound = verdict->bound;
        vector_remove(&self->verdicts, verdict);
        free(verdict);
    }
    *others = outlook_unconditional(self->bound);
    return self->is_known;
}

static void on_reported(void *node, hy_status status, const void *response)
{
    (void)status, (void)response;
    timekeeper_stir(node);
}

/* While one report is on its way, news gathers for the next. */
static void report(void *state, struct node *node, const struct situation *situation)
{
    struct central *self = state;
    if (!has_regulators(node) || node->tms.answered < self->last_ask ||
        !reported_is_stale(&self->reported, node, situation->own))
        return;
    struct report_time ask = {.view = node->time.view.view,
                              .report = report_make(node, situation->own, &self->reported)};
    self->last_ask = remote_ask(&node->tms, MESSAGE_OF(report_time, &ask), UNTIL_ANSWERED, on_reported, node);
    node->time.messages++;
}

static void stop(void *state)
{
    vector_free(&((struct central *)state)->verdicts, free);
}

static void keep(const void *state, struct pool *pool, struct buffer *out)
{
    const struct central *self = state;
    (void)pool;
    message_encode(out, MESSAGE(kept_central, self->reported, self->last_ask, self->is_known, self->bound));
    VECTOR_EACH (struct verdict, verdict, &self->verdicts)
        message_encode(out, MESSAGE(time_verdict, 0, verdict->bound, {verdict->traffic, verdict->count}));
}

static void load(void *state, struct message message)
{
    const struct kept_central *kept = message.body;
    if (message.type == &time_verdict_type)
        add_verdict(state, message.body);
    else
        *(struct central *)state =
            (struct central){kept->reported, kept->last_ask, .is_known = kept->is_known, kept->bound};
}

const struct time_algorithm central_time = {"central", sizeof(struct central), receive, estimate, report, stop, keep,
                                            load,      .bypasses_links = true};
