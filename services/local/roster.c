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

static hy_status load_row(void *context, uint64_t resource, hy_bytes value)
{
    (void)resource;
    return facts_load(context, value);
}

hy_status roster_recover(struct local *local)
{
    hy_status status = store_load(host_store(local->host), load_row, &local->facts);
    if (status)
        return status;
    FACTS_EACH (node_state, node, &local->facts) {
        FACTS_EACH (federate_state, federate, &local->facts)
            if (federate->node == node->node)
                host_log(local->host, LOG_LEVEL_WARNING,
                         "federate '%s' of '%s' was lost when this service last stopped", federate->name, node->name);
        roster_withdraw_node(local, node->node);
    }
    return HY_OK;
}

bool roster_is_empty(const struct local *local)
{
    return !map_count(facts_of(&local->facts, &node_state_type));
}

void roster_add_node(const struct node *node)
{
    facts_put(&node->local->facts, MESSAGE(node_state, node->number, node->federation, node->name, node->fms.url));
}

void roster_add_federate(const struct node *node, hy_federate federate, const char *name)
{
    facts_put(&node->local->facts, MESSAGE(federate_state, node->number, federate, name));
}

void roster_remove_federate(const struct node *node, hy_federate federate)
{
    facts_remove(&node->local->facts, MESSAGE(federate_state, node->number, federate));
}
