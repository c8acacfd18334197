#include "services/local/durable/journal.h"

#include <endian.h>

#include "base/memory.h"
#include "base/status.h"
#include "services/local/durable/snapshot.h"
#include "services/local/roster.h"

enum {
    ROW_BYTES = 1024 * 1024,
    /* Replayed in some 30 ms. After a larger snapshot the journal may grow as large as that, so the cost stays linear.
     */
    USUAL_JOURNAL_BYTES = 1024 * 1024,
    LEAST_GRACE_BYTES = 64 * 1024,
    LONGEST_HOLD_MS = 100,
};

#define KEY(number) ((hy_bytes){&(uint64_t){htobe64(number)}, sizeof(uint64_t)})

static struct store *store_of(const struct node *node)
{
    return host_store(node->local->host);
}

static void list(struct node *node)
{
    if (!node->journal->is_listed)
        vector_push(&node->local->written_nodes, node);
    node->journal->is_listed = true;
}

/* A run is worth more than its insurance, so it goes on without. */
static void lapse(struct node *node)
{
    host_log(node->local->host, LOG_LEVEL_WARNING, "'%s' is not durable here until there is room again: %s", node->name,
             status_text());
    node->journal->has_lapsed = true;
    node->journal->due_at = node->journal->overdue_at = SIZE_MAX;
    journal_end(node);
}

static void write_row(struct node *node)
{
    struct journal *journal = node->journal;
    if (!journal->has_lapsed && store_check_room(store_of(node), journal->batch.size))
        lapse(node);
    if (!journal->has_lapsed)
        store_append(store_of(node), node->number, KEY(journal->rows++), buffer_bytes(&journal->batch));
    journal->size += journal->batch.size;
    journal->batch.size = 0;
    if (journal->batch.capacity > 4 * (size_t)ROW_BYTES)
        buffer_free(&journal->batch);
}

hy_status journal_read_row(const struct node *node, uint64_t number, struct pool *pool, bool *is_found, hy_bytes *row)
{
    return store_get(store_of(node), node->number, KEY(number), pool, is_found, row);
}

void journal_turn_page(struct node *node)
{
    if (node->journal->batch.size >= ROW_BYTES)
        write_row(node);
}

/* ---- Inputs */

void journal_attach_message(struct node *node, struct message message)
{
    if (journal_is_kept(node))
        message_encode(&node->journal->batch, message);
}

/* The input may hold status_text(), which the caller still needs, and which a failed write would replace. */
void journal_note(struct node *node, struct message input)
{
    struct journal *journal = node->journal;
    if (journal->replay)
        return;
    uint64_t now = host_now(node->local->host) + journal->clock_offset;
    if (input.type == &input_call_type || input.type == &input_peer_type)
        journal_turn_page(node);
    if (now != journal->now)
        journal_attach_message(node, MESSAGE(input_clock, journal->now = now));
    journal_attach_message(node, input);
    list(node);
}

static hy_status recall_verdict(struct node *node)
{
    struct journal *journal = node->journal;
    hy_bytes frame;
    struct message message;
    if (frame_next(journal->replay, &frame) || message_decode(frame, FAMILY_STATE, &node->local->pool, &message) ||
        message.type != &input_verdict_type) {
        journal->has_diverged = true;
        return HY_OK;
    }
    const struct input_verdict *verdict = message.body;
    return verdict->status ? fail(status_numbered(verdict->status), "%s", verdict->explanation) : HY_OK;
}

hy_status journal_verdict(struct node *node, hy_status status)
{
    if (node && node->journal && node->journal->replay)
        return recall_verdict(node);
    journal_attach_message(node, MESSAGE(input_verdict, status, status ? status_text() : ""));
    return status;
}

struct errands *journal_errands(struct node *node, uint64_t number)
{
    struct remote *remotes[] = NODE_REMOTES(node);
    if (number < COUNT_OF(remotes))
        return &remotes[number]->errands;
    return number == COUNT_OF(remotes) ? &node->checkpoint.errands : NULL;
}

static void note_answer(const struct errands *errands, const struct type *operation, hy_status status,
                        const void *response)
{
    struct node *node = errands->owner;
    uint64_t number = 0;
    while (journal_errands(node, number) != errands)
        number++;
    journal_note(node, MESSAGE(input_answer, number, operation->id, status, status ? status_text() : ""));
    if (!status)
        journal_attach_message(node, (struct message){operation->response, response});
}

void journal_follow(struct node *node, struct errands *errands)
{
    errands->witness = node->journal ? note_answer : NULL;
    errands->owner = node;
}

/* ---- Output */

/* It guards against our own mistakes and those of another release, not against an enemy, and is on the path of every
 * frame. It is part of the stored format. */
void journal_digest(struct journal *journal, hy_bytes output)
{
    const uint8_t *at = output.data;
    for (size_t done = 0; done < output.size; done += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, at + done, time_min(output.size - done, sizeof word));
        journal->digest = (journal->digest ^ le64toh(word)) * UINT64_C(0x9e3779b97f4a7c15);
        journal->digest ^= journal->digest >> 32;
    }
}

void journal_witness_message(struct node *node, struct message message)
{
    struct buffer frame = {0};
    if (node->journal && !message_encode(&frame, message))
        journal_digest(node->journal, buffer_bytes(&frame));
    buffer_free(&frame);
}

/* ---- Snapshots */

static void plan_snapshot(struct node *node, size_t last_snapshot)
{
    struct journal *journal = node->journal;
    journal->due_at = node->local->journal_bytes ?: time_max(USUAL_JOURNAL_BYTES, last_snapshot);
    journal->overdue_at = 2 * journal->due_at + LEAST_GRACE_BYTES;
}

static void end_hold(void *context)
{
    struct node *node = context;
    if (node->journal->is_holding)
        VECTOR_EACH (struct federate, federate, &node->federates)
            federate_stir(federate);
    node->journal->is_holding = false;
    timer_stop(node->journal->hold);
}

/* The calls under way may be waiting for those that we hold back, so this lasts only a moment. */
static void begin_hold(struct node *node)
{
    struct journal *journal = node->journal;
    journal->is_holding = true;
    journal->overdue_at = journal->size + journal->due_at + LEAST_GRACE_BYTES;
    timer_start(journal->hold, LONGEST_HOLD_MS);
}

/* The old rows go in the same transaction. */
static void take_snapshot(struct node *node)
{
    struct journal *journal = node->journal;
    bool had_lapsed = journal->has_lapsed;
    store_delete_resource(store_of(node), node->number);
    journal->has_lapsed = false;
    journal->batch.size = journal->rows = journal->size = journal->digest = 0;
    snapshot_write(node);
    write_row(node);
    journal->snapshot_size = journal->size;
    journal->size = 0;
    if (!journal->has_lapsed)
        plan_snapshot(node, journal->snapshot_size);
    if (had_lapsed && !journal->has_lapsed) {
        host_log(node->local->host, LOG_LEVEL_INFO, "'%s' is durable here again", node->name);
        roster_put_node(node, true);
    }
    end_hold(node);
}

void journal_want_snapshot(struct node *node)
{
    node->journal->due_at = node->journal->overdue_at = 0;
    list(node);
}

bool journal_owes_snapshot(const struct node *node)
{
    return node->journal && !node->journal->due_at;
}

void journal_settle(void *context)
{
    struct node *node = context;
    struct journal *journal = node->journal;
    journal->is_listed = false;
    bool is_due = journal->size + journal->batch.size >= journal->due_at;
    if (is_due && node->recorder.is_resting) /* or a steady registrar would leave no moment for it */
        recorder_wake(node);
    if (is_due && snapshot_is_possible(node)) {
        take_snapshot(node);
        return;
    }
    if (journal->batch.size) {
        journal_attach_message(node, MESSAGE(input_digest, journal->digest));
        write_row(node);
    }
    if (journal->size >= journal->overdue_at && !journal->is_holding)
        begin_hold(node);
}

void journal_tick(struct node *node)
{
    if (node->journal && node->journal->has_lapsed &&
        !store_check_room(store_of(node), USUAL_JOURNAL_BYTES + node->journal->snapshot_size))
        journal_want_snapshot(node);
}

/* ---- Beginning and end */

hy_status journal_check_possible(const struct local *local)
{
    if (!local->has_data)
        return fail(HY_RTI_INTERNAL_ERROR,
                    "the Local Service at %s was started without --data, which durable=true needs",
                    host_url(local->host));
    return store_check_room(host_store(local->host), LEAST_GRACE_BYTES);
}

void journal_open(struct node *node)
{
    node->journal = memory_new(sizeof *node->journal);
    node->journal->hold = timer_new(node->local->host, end_hold, node);
    plan_snapshot(node, 0);
}

void journal_resume(struct node *node, size_t snapshot_size)
{
    node->journal->size -= snapshot_size;
    plan_snapshot(node, snapshot_size);
    node->journal->replay = NULL;
    node->journal->clock_offset = node->journal->now - host_now(node->local->host);
}

void journal_end(struct node *node)
{
    if (!node->journal)
        return;
    store_delete_resource(store_of(node), node->number);
    roster_put_node(node, false);
}

void journal_free(struct node *node)
{
    if (!node->journal)
        return;
    vector_remove(&node->local->written_nodes, node);
    timer_free(node->journal->hold);
    buffer_free(&node->journal->batch);
    free(node->journal);
}
