/* The adaptive algorithm. Whenever its outlook changes, a node tells every other, and each works out the rest alone
 * from the latest reports. There are no rounds, so a grant is one hop behind its cause; and reports state conditional
 * floors, so they do not provoke each other as null messages do.
 *
 * The reports are of different ages. That is sound if every message that can wake a federate is accounted for: either
 * its receiver's report includes it, or its sender sent it after reporting, so that the sender's outlook bounds it, or
 * it falls between the two. For the last kind, reports carry counts and the least stamp not known to have arrived. In a
 * time-stepped federation nobody can be woken, the counts do not matter, and a report is a null message. */
#include "base/memory.h"
#include "services/local/time/algorithm.h"

/* A receiver reports at least this often, so that its senders can forget what they sent. */
enum { MOST_UNREPORTED = 1024 };

/* What we have from one peer, and what it has from us. */
struct contact {
    uint64_t node;
    const struct time_report *report;
    struct pool pool;
    bool is_current;            /* it has our last report */
    uint64_t received_reported; /* our count of its messages in that report */
};

struct adaptive {
    struct node *node;
    struct map contacts;
    uint64_t reported_view;
    struct outlook reported;
    struct pool pool;
};

static struct contact *contact_of(struct adaptive *self, const struct peer *peer)
{
    struct contact *contact = map_get(&self->contacts, peer->number);
    if (!contact) {
        map_put(&self->contacts, peer->number, contact = memory_new(sizeof *contact));
        contact->node = peer->number;
    }
    return contact;
}

static void contact_free(void *context)
{
    struct contact *contact = context;
    pool_free(&contact->pool);
    free(contact);
}

static struct traffic traffic_with(const struct time_report *report, uint64_t node)
{
    LIST_EACH (struct traffic, traffic, report->traffic)
        if (traffic->node == node)
            return *traffic;
    return (struct traffic){node, .least_stamp = TIME_NEVER};
}

static struct traffic own_traffic(const struct peer *peer)
{
    const struct peer_traffic *counts = &peer->traffic;
    return (struct traffic){peer->number, counts->sent, counts->covered, traffic_least_stamp(counts), counts->received};
}

static void receive(void *state, struct peer *peer, struct message message)
{
    struct contact *contact = contact_of(state, peer);
    if (message.type != &time_report_type)
        return;
    const struct time_report *report = message.body;
    pool_reset(&contact->pool);
    struct time_report *copy = pool_copy(&contact->pool, report, sizeof *report);
    copy->traffic.items =
        pool_copy(&contact->pool, report->traffic.items, report->traffic.count * sizeof(struct traffic));
    contact->report = copy;
    traffic_cover(&peer->traffic, traffic_with(report, peer->node->number).received);
}

static const struct time_report *current_report(const struct adaptive *self, uint64_t node)
{
    const struct contact *contact = map_get(&self->contacts, node);
    return contact && contact->report && contact->report->view == self->node->time.view.view ? contact->report : NULL;
}

/* The least stamp on its way from `sender` to the peer that made `report`. It is unknown if the sender has already seen
 * a later report than we have. */
static bool under_way(const struct adaptive *self, uint64_t sender, const struct peer *receiver, time_bound *least)
{
    const struct node *node = self->node;
    struct traffic sent =
        sender == node->number ? own_traffic(receiver) : traffic_with(current_report(self, sender), receiver->number);
    uint64_t received = traffic_with(current_report(self, receiver->number), sender).received;
    if (received < sent.sent)
        *least = time_min(*least, sent.least_stamp);
    return received >= sent.covered;
}

static bool estimate(void *state, struct outlook *others)
{
    const struct adaptive *self = state;
    const struct node *node = self->node;
    struct handle_list regulators = node->time.view.nodes;
    LIST_EACH (uint64_t, number, regulators)
        if (*number != node->number && (!map_get(&node->peers, *number) || !current_report(self, *number)))
            return false;

    struct outlook all = OUTLOOK_OF_NOBODY;
    LIST_EACH (uint64_t, number, regulators) {
        if (*number == node->number)
            continue;
        struct outlook outlook = current_report(self, *number)->outlook;
        time_bound least = TIME_NEVER;
        for (size_t i = 0; outlook.has_reaction && i < regulators.count; i++)
            if (regulators.items[i] != *number &&
                !under_way(self, regulators.items[i], map_get(&node->peers, *number), &least))
                return false;
        outlook.floor = outlook_bound(node->facts->blueprint.time_type, outlook, least);
        all = outlook_join(all, outlook);
    }
    *others = all;
    return true;
}

/* Sending needs no report: until the next, the last one's outlook bounds what we send. */
static bool has_news(struct adaptive *self, const struct outlook *own)
{
    const struct outlook *told = &self->reported;
    if (self->reported_view != self->node->time.view.view || own->floor != told->floor ||
        own->has_reaction != told->has_reaction || own->reaction != told->reaction)
        return true;
    MAP_EACH (struct peer, peer, &self->node->peers) {
        const struct contact *contact = contact_of(self, peer);
        uint64_t unreported = peer->traffic.received - contact->received_reported;
        if (!contact->is_current || unreported >= (own->has_reaction ? 1 : MOST_UNREPORTED))
            return true;
    }
    return false;
}

static void report(void *state, const struct outlook *own)
{
    struct adaptive *self = state;
    struct node *node = self->node;
    if (!has_news(self, own))
        return;
    struct traffic *traffic = pool_new(&self->pool, map_count(&node->peers) * sizeof *traffic);
    size_t count = 0;
    MAP_EACH (struct contact, contact, &self->contacts) {
        const struct peer *peer = map_get(&node->peers, contact->node);
        if (!peer)
            contact_free(map_take(&self->contacts, contact->node));
    }
    MAP_EACH (struct peer, peer, &node->peers) {
        struct contact *contact = contact_of(self, peer);
        contact->is_current = true;
        contact->received_reported = peer->traffic.received;
        if (peer->traffic.sent || peer->traffic.received)
            traffic[count++] = own_traffic(peer);
    }
    self->reported_view = node->time.view.view;
    self->reported = *own;
    peers_send(node, MESSAGE(time_report, self->reported_view, *own, {traffic, count}));
    pool_reset(&self->pool);
}

static void *start(struct node *node)
{
    struct adaptive *self = memory_new(sizeof *self);
    self->node = node;
    return self;
}

static void stop(void *state)
{
    struct adaptive *self = state;
    map_free(&self->contacts, contact_free);
    pool_free(&self->pool);
    free(self);
}

const struct time_algorithm adaptive_time = {"adaptive", start, receive, estimate, report, stop};
