#include "services/local/node.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/durable/journal.h"
#include "services/local/peers.h"
#include "services/local/roster.h"
#include "services/local/task.h"

static struct node *find(const struct local *local, uint64_t federation)
{
    MAP_EACH (struct node, node, &local->nodes)
        if (node->federation == federation && !node->failure)
            return node;
    return NULL;
}

const char *node_awaited(const struct node *node)
{
    const struct remote *remotes[] = NODE_REMOTES(node);
    for (size_t i = 0; i < COUNT_OF(remotes); i++)
        if (remotes[i]->url && !remote_has_caught_up(remotes[i]))
            return remotes[i]->url;
    const struct peer *peer = peers_awaited_welcome(node);
    return peer ? peer->url : node->fms.url;
}

/* Every flush in the federation waits for this node, so one that cannot get ready must not stay. */
static void on_tick(void *context)
{
    struct node *node = context;
    timer_start(node->tick, tick_ms(node->fms.errands.lease_ms));
    journal_tick(node);
    if (node->ready)
        peers_tick(node);
    else if (++node->unready_ticks > NODE_PATIENCE_TICKS)
        node_fail(node, fail(HY_RTI_INTERNAL_ERROR,
                             "the Local Service at %s cannot take part in '%s': it gets no answer from %s",
                             host_url(node->local->host), node->name, node_awaited(node)));
}

struct node *node_new(struct local *local, uint64_t number, uint64_t federation, const char *name)
{
    struct node *node = memory_new(sizeof *node);
    *node = (struct node){local, number, federation};
    node->name = pool_text(&node->pool, name);
    map_put(&local->nodes, node->number, node);
    node->tick = timer_new(local->host, on_tick, node);
    timer_start(node->tick, tick_ms(local_lease_ms(local)));
    return node;
}

struct node *node_for(struct local *local, const char *name, const struct find_federation_response *federation)
{
    struct node *node = find(local, federation->federation);
    if (node)
        return node;
    node = node_new(local, random_number(local->host), federation->federation, name);
    if (federation->is_durable)
        journal_open(node);
    remote_open(&node->fms, node, federation->fms);
    roster_put_node(node, federation->is_durable);
    node_set_address(node, host_url(local->host), local->index);
    return node;
}

void node_set_address(struct node *node, const char *url, const char *index)
{
    JOURNAL(node, input_address, url, index);
    node->has_moved = node->url != NULL;
    node->index = pool_text(&node->pool, index);
    node->url = pool_text(&node->pool, url);
    node_stir(node);
}

void node_enter(struct node *node, struct federate *federate)
{
    federate->node = node;
    federate->credit.pressure = QUEUE_ROOMY;
    vector_push(&node->federates, federate);
}

void node_leave(struct federate *federate)
{
    struct node *node = federate->node;
    federate_end_membership(federate);
    vector_remove(&node->federates, federate);
    vector_remove(&node->waiting, federate);
    federate->node = NULL;
    federate->handle = 0;
    federate_stir(federate);
    node_stir(node);
}

void node_stir(struct node *node)
{
    if (!node->stirred)
        vector_push(&node->local->stirred_nodes, node);
    node->stirred = true;
}

void node_fail(struct node *node, hy_status status)
{
    if (node->failure)
        return;
    node->failure = status == HY_FEDERATION_EXECUTION_DOES_NOT_EXIST || status == HY_RESTORE_IN_PROGRESS
                        ? status
                        : HY_RTI_INTERNAL_ERROR;
    node->explanation = pool_text(&node->pool, status_text());
    node_stir(node);
}

static void get_ready(struct node *node)
{
    if (!remote_has_caught_up(&node->fms) || !node->facts)
        return;
    const struct parts *parts = &node->facts->parts;
    if (!node->dms.node) {
        timer_start(node->tick, tick_ms(node->fms.errands.lease_ms)); /* from now on, by the FMS's lease */
        remote_open(&node->dms, node, parts->dms);
        remote_open(&node->ddms, node, parts->ddms);
    }
    if (!node->ooms.node && remote_has_caught_up(&node->dms) && !peers_awaited_welcome(node)) {
        remote_open(&node->ooms, node, parts->ooms);
        remote_open(&node->tms, node, parts->tms);
    }
    if (!remote_has_caught_up(&node->ooms) || !remote_has_caught_up(&node->tms) || !remote_has_caught_up(&node->ddms))
        return;
    hy_status status = atlas_check_matcher(node) ?: timekeeper_start(node);
    if (status) {
        node_fail(node, status);
        return;
    }
    node->ready = true;
    recorder_want_handles(node);
    peers_take_up(node);
}

static void resume_waiting(struct node *node)
{
    struct vector waiting = node->waiting;
    node->waiting = (struct vector){0};
    VECTOR_EACH (struct federate, federate, &waiting)
        task_resume(federate, HY_OK, NULL);
    vector_free(&waiting, NULL);
}

/* Only a federation without members can be destroyed, so a resignation that is still under way has taken effect. */
static void finish_resignations(struct node *node)
{
    MAP_EACH (struct federate, federate, &node->joined) {
        if (federate->resigning) {
            node_leave(federate);
            task_abort(federate, HY_OK);
        }
    }
}

static void dismiss_federates(struct node *node)
{
    if (node->failure == HY_FEDERATION_EXECUTION_DOES_NOT_EXIST)
        finish_resignations(node);
    if (map_count(&node->joined))
        host_log(node->local->host, LOG_LEVEL_WARNING, "our federates in '%s' are lost: %s", node->name,
                 node->explanation);
    while (node->federates.count) {
        struct federate *federate = node->federates.items[0];
        bool had_joined = federate->joined;
        node_leave(federate);
        status_explain("%s", node->explanation);
        if (had_joined || (node->local->leaving && !federate->is_durable))
            federate_lose(federate);
        task_abort(federate, had_joined ? HY_NOT_CONNECTED : node->failure);
    }
}

void node_settle(void *context)
{
    struct node *node = context;
    if (node->failure)
        dismiss_federates(node);
    if (!node->federates.count) {
        journal_end(node);
        roster_withdraw_node(node->local, node->number);
        node_free(node);
        return;
    }
    JOURNAL(node, input_settle, 0);
    node->stirred = false;
    if (node->has_moved && node->fms.attached) {
        node->has_moved = false;
        remote_ask(&node->fms, MESSAGE(move_node, .url = node->url), UNTIL_ANSWERED, NULL, NULL);
    }
    if (!node->ready)
        get_ready(node);
    if (node->ready) {
        recorder_settle(node);
        mom_settle(node); /* before a grant hides that a federate was advancing */
        timekeeper_settle(node);
        checkpoint_settle(node);
        mom_settle(node);
    }
    peers_settle(node);
    if (node->waiting.count)
        resume_waiting(node);
}

void node_free(struct node *node)
{
    node->stirred = true; /* for good */
    while (node->federates.count)
        node_leave(node->federates.items[0]);
    struct remote *remotes[] = NODE_REMOTES(node);
    for (size_t i = 0; i < COUNT_OF(remotes); i++)
        remote_close(remotes[i]);
    checkpoint_free(&node->checkpoint);
    mom_free(&node->mom);
    timer_free(node->tick);
    peers_free(node);
    timekeeper_free(&node->time);
    recorder_free(&node->recorder);
    instances_free(node);
    atlas_clear(&node->atlas);
    interests_free(&node->interests);
    map_free(&node->members, free);
    vector_free(&node->federates, NULL);
    vector_free(&node->waiting, NULL);
    journal_free(node);
    map_take(&node->local->nodes, node->number);
    pool_free(&node->model_pool);
    pool_free(&node->pool);
    free(node);
}
