/* Takes each plea to the node that can meet it, and to its handler there. One about a federate goes to that federate's
 * node, on the link that keeps it in order with its sender's other messages. */
#include "base/memory.h"
#include "base/status.h"
#include "services/local/durable/journal.h"
#include "services/local/mom/catalogue.h"
#include "services/local/mom/plea.h"
#include "services/local/mom/report.h"
#include "services/local/peers.h"

/* HLAfederate.HLAservice is the one without a table. */
static const struct branch {
    const char *name;
    const struct plea_handler *handlers;
    bool is_about_a_federate;
} branches[] = {
    {"HLAfederate.HLAadjust", federate_adjustments, true},
    {"HLAfederate.HLArequest", federate_requests, true},
    {"HLAfederate.HLAservice", NULL, true},
    {"HLAfederation.HLAadjust", federation_adjustments},
    {"HLAfederation.HLArequest", federation_requests},
};

struct meaning {
    const struct branch *branch; /* NULL if the class means nothing to the RTI */
    const struct plea_handler *handler;
    const char *name;
};

static struct meaning meaning_in(const struct branch *branch, const char *name)
{
    if (!branch->handlers)
        return (struct meaning){orders_know(name) ? branch : NULL, .name = name};
    for (const struct plea_handler *handler = branch->handlers; handler->name; handler++)
        if (!strcmp(handler->name, name))
            return (struct meaning){branch, handler, name};
    return (struct meaning){0};
}

/* A FOM's own subclass of a standard interaction means the same as that. */
static struct meaning meaning_of(const struct node *node, hy_interaction_class class)
{
    for (; class; class = model_interaction(node->model, class)->parent) {
        const struct model_interaction *row = model_interaction(node->model, class);
        for (size_t i = 0; i < COUNT_OF(branches); i++)
            if (row->parent && row->parent == catalogue_interaction(node, branches[i].name))
                return meaning_in(&branches[i], strrchr(row->name, '.') + 1);
    }
    return (struct meaning){0};
}

static hy_status fail_not_joined(hy_federate federate)
{
    return fail(HY_FEDERATE_NOT_EXECUTION_MEMBER, "no joined federate has the handle %" PRIu64, federate);
}

static hy_status meet(struct plea *plea, struct meaning meaning, hy_federate subject)
{
    if (meaning.branch->is_about_a_federate) {
        plea->federate = map_get(&plea->node->joined, subject);
        if (!plea->federate || plea->federate->resigning || plea->federate->loss)
            return fail_not_joined(subject);
    }
    return meaning.handler ? meaning.handler->handle(plea) : orders_place(plea, meaning.name);
}

static void conclude(struct plea *plea, hy_federate subject, hy_status status)
{
    if (status)
        report_mom_exception(plea->node, subject, plea_name(plea), status, plea->status != HY_OK);
    pool_free(&plea->pool);
}

/* A federate may set its own switches without naming itself. */
static hy_federate subject_of(struct plea *plea, struct meaning meaning)
{
    if (!meaning.branch->is_about_a_federate ||
        (!strcmp(meaning.name, "HLAsetSwitches") && !plea_has(plea, "HLAfederate")))
        return plea->sender;
    hy_federate named = plea_bits(plea, "HLAfederate");
    return plea->status ? plea->sender : named;
}

/* Asking for reports changes nothing for their subject. Assigning an attribute, even to oneself, takes it from another.
 */
static bool acts_for_another(const struct plea *plea, struct meaning meaning, hy_federate subject)
{
    if (!strcmp(meaning.name, "HLAmodifyAttributeState"))
        return true;
    return subject != plea->sender && meaning.branch->handlers != federate_requests &&
           strcmp(meaning.name, "HLAsetTiming") != 0;
}

void mom_take_interaction(struct federate *sender, hy_interaction_class class, struct value_list values)
{
    struct node *node = sender->node;
    if (!node->mom.manager || !model_interaction_is_a(node->model, class, node->mom.manager))
        return;
    struct meaning meaning = meaning_of(node, class);
    if (!meaning.branch)
        return;
    struct plea plea = {node, class, values, sender->handle};
    hy_federate subject = subject_of(&plea, meaning);
    hy_status status = acts_for_another(&plea, meaning, subject)
                           ? journal_verdict(node, bearer_check_manager(node->local->host, sender->bearer))
                           : HY_OK;
    if (status) {
        conclude(&plea, sender->handle, status);
        return;
    }
    const struct member *member = map_get(&node->members, subject);
    struct peer *peer = member ? map_get(&node->peers, member->node) : NULL;
    if (peer)
        peer_send(peer, MESSAGE(peer_manage, sender->handle, subject, class, values));
    conclude(&plea, subject, peer || plea.status ? plea.status : meet(&plea, meaning, subject));
}

void mom_receive_interaction(struct node *node, const struct peer_manage *interaction)
{
    if (model_check_interaction(node->model, interaction->interaction_class))
        return;
    struct meaning meaning = meaning_of(node, interaction->interaction_class);
    struct plea plea = {node, interaction->interaction_class, interaction->values, interaction->sender};
    if (meaning.branch)
        conclude(&plea, interaction->subject, meet(&plea, meaning, interaction->subject));
}
