#include "plan.h"

const char *const chain_policy_names[POLICIES] = {"normal", "overtime", "subcontract", "expand"};

const enum trade chain_senders[CHAIN_KINDS] = {TRADE_AGENT, TRADE_FACTORY, TRADE_TRANSPORTER};
const enum trade chain_receivers[CHAIN_KINDS] = {TRADE_FACTORY, TRADE_TRANSPORTER, TRADE_FACTORY};

int chain_ranks(const struct chain_plan *plan)
{
    return 1 + plan->agents + plan->transporters;
}

enum trade chain_trade(const struct chain_plan *plan, int rank)
{
    return rank == 0 ? TRADE_FACTORY : rank <= plan->agents ? TRADE_AGENT : TRADE_TRANSPORTER;
}

struct chain_name chain_name(const struct chain_plan *plan, int rank)
{
    struct chain_name name = {"factory"};
    if (chain_trade(plan, rank) == TRADE_AGENT)
        snprintf(name.text, sizeof name.text, "agent%d", rank);
    if (chain_trade(plan, rank) == TRADE_TRANSPORTER)
        snprintf(name.text, sizeof name.text, "transporter%d", rank - plan->agents);
    return name;
}

void chain_note(const struct chain_outlet *outlet, int day, const char *verb, const struct chain_event *event)
{
    static const char *const kinds[] = {"order", "products", "report"}, *const values[] = {"size", "amount", "late"};
    fprintf(outlet->trace, "%d %s %s %d @%g %s %d", day, verb, kinds[event->kind], event->index, event->time,
            values[event->kind], event->value);
    if (event->kind == CHAIN_PRODUCTS)
        fprintf(outlet->trace, " date %d", event->date);
    fputc('\n', outlet->trace);
}

void chain_send(const struct chain_outlet *outlet, int day, struct chain_event event)
{
    chain_note(outlet, day, "sends", &event);
    outlet->send(outlet->context, &event);
}
