#include "services/local/roster.h"

#include "base/memory.h"

struct farewell {
    struct local *local;
    uint64_t node;
};

/* An FMS that never answers finds out by itself, when the node's lease ends. */
static void on_withdrawn(void *context, hy_status status, const void *response)
{
    struct farewell *farewell = context;
    struct facts *facts = &farewell->local->facts;
    (void)status, (void)response;
    facts_remove(facts, MESSAGE(node_state, farewell->node));
    FACTS_EACH (federate_state, federate, facts)
        if (federate->node == farewell->node)
            facts_remove(facts, MESSAGE_OF(federate_state, federate));
    free(farewell);
}

void roster_withdraw_node(struct local *local, uint64_t node)
{
    const struct node_state *state = FACTS_GET(&local->facts, node_state, node);
    struct farewell *farewell = memory_new(sizeof *farewell);
    *farewell = (struct farewell){local, node};
    errand_start(&local->errands, state->fms, MESSAGE(detach_node, state->federation, node),
                 local->leaving ? 0 : local_lease_ms(local), on_withdrawn, farewell);
}

void roster_give_up_node(struct local *local, uint64_t node)
{
    struct node_state state = *FACTS_GET(&local->facts, node_state, node);
    FACTS_EACH (federate_state, federate, &local->facts)
        if (federate->node == node)
            host_log(local->host, LOG_LEVEL_WARNING, "federate '%s' of '%s' was lost when this service last stopped",
                     federate->name, state.name);
    state.has_journal = false;
    facts_put(&local->facts, MESSAGE_OF(node_state, &state));
    store_delete_resource(host_store(local->host), node);
    roster_withdraw_node(local, node);
}

bool roster_is_empty(const struct local *local)
{
    FACTS_EACH (node_state, node, &local->facts)
        if (!node->has_journal)
            return false;
    return true;
}

void roster_put_node(const struct node *node, bool has_journal)
{
    facts_put(&node->local->facts,
              MESSAGE(node_state, node->number, node->federation, node->name, node->fms.url, has_journal, has_journal));
}

void roster_add_federate(const struct node *node, hy_federate federate, const char *name)
{
    facts_put(&node->local->facts, MESSAGE(federate_state, node->number, federate, name));
}

void roster_remove_federate(const struct node *node, hy_federate federate)
{
    facts_remove(&node->local->facts, MESSAGE(federate_state, node->number, federate));
}
