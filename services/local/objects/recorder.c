#include "services/local/objects/recorder.h"

#include "base/memory.h"
#include "services/local/durable/journal.h"
#include "services/local/node.h"
#include "services/local/task.h"

enum { ITEMS_PER_REPORT = 2000, NAME_BYTES_PER_REPORT = 1024 * 1024, REST_MS = 20 };

static void on_handles(void *context, hy_status status, const void *body)
{
    struct node *node = context;
    const struct grant_handles_response *block = body;
    if (status) {
        node_fail(node, status);
        return;
    }
    node->recorder.next_handle = block->first;
    node->recorder.handles_left = block->count;
    node->recorder.handles_wanted = false;
}

void recorder_want_handles(struct node *node)
{
    if (node->recorder.handles_left || node->recorder.handles_wanted)
        return;
    node->recorder.handles_wanted = true;
    remote_ask(&node->ooms, MESSAGE(grant_handles, {0}), UNTIL_ANSWERED, on_handles, node);
}

hy_instance recorder_take_handle(struct node *node)
{
    node->recorder.handles_left--;
    recorder_want_handles(node);
    return node->recorder.next_handle++;
}

void recorder_add(struct node *node, struct instance *instance)
{
    map_put(&node->recorder.registered, instance->entry.instance, instance);
    node_stir(node);
}

void recorder_delete(struct node *node, hy_instance instance)
{
    if (map_take(&node->recorder.registered, instance))
        return;
    buffer_append(&node->recorder.deleted, &instance, sizeof instance);
    node_stir(node);
}

static bool has_news(const struct recorder *recorder)
{
    return map_count(&recorder->registered) || recorder->deleted.size;
}

/* Deletions go first, since one may have freed the name of a registration. */
static void report_some(struct node *node)
{
    struct recorder *recorder = &node->recorder;
    struct pool pool = {0};
    size_t deletions = time_min(recorder->deleted.size / sizeof(hy_instance), ITEMS_PER_REPORT), count = 0, bytes = 0;
    const hy_instance *deleted = pool_copy(&pool, recorder->deleted.data, deletions * sizeof *deleted);
    buffer_drop(&recorder->deleted, deletions * sizeof *deleted);

    size_t most = time_min(map_count(&recorder->registered), ITEMS_PER_REPORT - deletions);
    struct instance_entry *entries = pool_new(&pool, most * sizeof *entries);
    MAP_EACH (struct instance, instance, &recorder->registered) {
        bytes += strlen(instance->entry.name);
        if (count == most || (count && bytes > NAME_BYTES_PER_REPORT))
            break;
        entries[count++] = instance->entry;
        map_take(&recorder->registered, instance->entry.instance);
    }
    remote_ask(&node->ooms, MESSAGE(record_instances, .deleted = {deleted, deletions}, {entries, count}),
               UNTIL_ANSWERED, NULL, NULL);
    pool_free(&pool);
}

uint64_t recorder_record(struct node *node)
{
    while (has_news(&node->recorder))
        report_some(node);
    return node->ooms.asked;
}

hy_status recorder_ask(struct federate *federate, struct message ask, enum ask_until until)
{
    recorder_record(federate->node);
    return task_ask(federate, &federate->node->ooms, ask, until);
}

void recorder_wake(void *context)
{
    struct node *node = context;
    JOURNAL(node, input_recorder_rested, 0);
    timer_stop(node->recorder.timer); /* in a replay it has not fired */
    node->recorder.is_resting = false;
    node_stir(node);
}

static void rest(struct node *node)
{
    struct recorder *recorder = &node->recorder;
    if (!recorder->timer)
        recorder->timer = timer_new(node->local->host, recorder_wake, node);
    timer_start(recorder->timer, REST_MS);
    recorder->is_resting = true;
}

/* A report costs the OOMS a commit and every node a notice, ten times as much as a registration. So the next one grows
 * while this is on its way, and for a moment at least. Whoever needs the OOMS to know calls recorder_record. */
void recorder_settle(struct node *node)
{
    if (!has_news(&node->recorder) || node->recorder.is_resting || node->ooms.answered != node->ooms.asked)
        return;
    report_some(node);
    if (!has_news(&node->recorder))
        rest(node);
}

void recorder_free(struct recorder *recorder)
{
    map_free(&recorder->registered, NULL);
    buffer_free(&recorder->deleted);
    timer_free(recorder->timer);
}
