#include "services/local/durable/recovery.h"

#include "base/status.h"
#include "services/common/service.h"
#include "services/local/durable/replay.h"
#include "services/local/durable/sessions.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/roster.h"

static hy_status load_row(void *context, uint64_t resource, hy_bytes value)
{
    struct local *local = context;
    return resource == SESSIONS_RESOURCE ? sessions_load_row(local, value) : facts_load(&local->facts, value);
}

static bool has_anything_durable(const struct local *local)
{
    FACTS_EACH (node_state, node, &local->facts)
        if (node->has_journal)
            return true;
    return map_count(&local->federates);
}

/* A new home whenever nobody needs the old one keeps copies of one directory from being taken for each other. */
static void settle_home(struct local *local)
{
    if (!has_anything_durable(local))
        facts_put(&local->facts, MESSAGE(counter_state, "home", random_number(local->host)));
    local->home = facts_count(&local->facts, "home", 0);
    registration_set_home(local->registration, local->home, facts_count(&local->facts, "generation", 1));
}

static void recover_node(struct local *local, const struct node_state *state)
{
    if (state->has_journal && !replay_node(local, state)) {
        host_log(local->host, LOG_LEVEL_INFO, "recovered our part in '%s'", state->name);
        return;
    }
    if (state->has_journal)
        host_log(local->host, LOG_LEVEL_ERROR, "cannot recover our part in '%s': %s", state->name, status_text());
    roster_give_up_node(local, state->node);
}

/* A replay settles by its journal, and so leaves these lists with doubles, and with what has been freed since. */
static void stir_afresh(struct local *local)
{
    local->stirred_nodes.count = local->stirred_federates.count = 0;
    MAP_EACH (struct node, node, &local->nodes) {
        node->stirred = false;
        node_stir(node);
    }
    MAP_EACH (struct federate, federate, &local->federates) {
        federate->stirred = false;
        federate_stir(federate);
    }
}

hy_status recovery_run(struct local *local)
{
    struct store *store = host_store(local->host);
    hy_status status = store_load_resource(store, local->facts.resource, load_row, local)
                           ?: store_load_resource(store, SESSIONS_RESOURCE, load_row, local);
    if (status)
        return status;
    settle_home(local);
    FACTS_EACH (node_state, node, &local->facts)
        recover_node(local, node);
    stir_afresh(local);
    return HY_OK;
}
