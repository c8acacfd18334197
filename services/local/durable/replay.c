#include "services/local/durable/replay.h"

#include "base/status.h"
#include "services/local/calls.h"
#include "services/local/durable/journal.h"
#include "services/local/durable/sessions.h"
#include "services/local/durable/snapshot.h"
#include "services/local/federation/join.h"
#include "services/local/federation/resign.h"
#include "services/local/links.h"
#include "services/local/session/plain.h"
#include "services/local/task.h"

struct replay {
    struct node *node;
    const char *fms;
    struct snapshot_reader reader;
    struct map sessions; /* by epoch */
    size_t snapshot_size;
    hy_bytes rest;    /* of the present row */
    struct pool pool; /* for one input */
};

static hy_status fail_diverged(void)
{
    return fail(HY_RTI_INTERNAL_ERROR, "its journal does not replay as it ran; was it written by another release?");
}

static hy_status next_message(struct replay *replay, struct message *message)
{
    hy_bytes frame;
    hy_status status = frame_next(&replay->rest, &frame) ?: message_decode(frame, FAMILY_ANY, &replay->pool, message);
    return status || message->type ? status : fail_diverged();
}

/* Reads the response that follows an answer or, for a failure, sets its explanation. */
static hy_status next_response(struct replay *replay, uint64_t failure, const char *explanation,
                               struct message *response)
{
    *response = (struct message){0};
    status_explain("%s", explanation);
    return failure ? HY_OK : next_message(replay, response);
}

/* ---- Inputs to a session */

static hy_status replay_join(struct replay *replay, struct federate *federate, const struct input_join *input)
{
    struct message call;
    hy_status status = next_message(replay, &call);
    if (!status)
        join_replay(federate, replay->node, call,
                    &(struct join_with_modules){input->federate_name, input->federate_type, input->federation_name,
                                                input->modules});
    return status;
}

static hy_status replay_call(struct replay *replay, struct federate *federate)
{
    hy_bytes frame;
    struct message call;
    hy_status status = federate->is_plain ? next_message(replay, &call) : frame_next(&replay->rest, &frame);
    if (status)
        return status;
    if (federate->is_plain) {
        calls_run_request(federate, NULL, call);
    } else {
        federate->line.channel.received++;
        calls_run_frame(federate, frame);
    }
    return HY_OK;
}

static hy_status replay_index_answer(struct replay *replay, struct federate *federate,
                                     const struct input_index_answer *input)
{
    struct message response;
    hy_status status = next_response(replay, input->status, input->explanation, &response);
    if (status || !federate->call.errand)
        return status ?: fail_diverged();
    errand_cancel(federate->call.errand);
    federate->call.errand = NULL;
    task_take_index_answer(federate, (hy_status)input->status, response.body);
    return HY_OK;
}

#define INPUT(name) ((const struct name *)input.body)

static hy_status replay_for_session(struct replay *replay, struct message input)
{
    struct federate *federate = map_get(&replay->sessions, *(const uint64_t *)input.body); /* each starts with it */
    switch (federate ? input.type->id : 0) {
    case ID_INPUT_JOIN:
        return replay_join(replay, federate, input.body);
    case ID_INPUT_CALL:
        return replay_call(replay, federate);
    case ID_INPUT_INDEX_ANSWER:
        return replay_index_answer(replay, federate, input.body);
    case ID_INPUT_ORDERS:
        mom_run_orders(federate);
        return HY_OK;
    case ID_INPUT_RESIGN:
        resign_lost(federate);
        return HY_OK;
    case ID_INPUT_ACKNOWLEDGED:
        channel_forget(&federate->line.channel, INPUT(input_acknowledged)->number);
        federate_note_acknowledged(federate, INPUT(input_acknowledged)->number);
        return HY_OK;
    case ID_INPUT_TAKEN:
        plain_take(federate, INPUT(input_taken)->most);
        return HY_OK;
    case ID_INPUT_CAUGHT_UP:
        lease_catch_up(federate, INPUT(input_caught_up)->number);
        return HY_OK;
    case ID_INPUT_LOSS:
        status_explain("%s", INPUT(input_loss)->explanation);
        federate_drop(federate);
        return HY_OK;
    case ID_INPUT_PRESSURE:
        credit_set_pressure(federate, INPUT(input_pressure)->pressure);
        return HY_OK;
    case ID_INPUT_SHED:
        credit_shed(federate, INPUT(input_shed)->after, INPUT(input_shed)->everything);
        return HY_OK;
    case ID_INPUT_ABORT:
        credit_abort_checkpoint(federate);
        return HY_OK;
    case ID_INPUT_PERIOD:
        mom_note_period(federate);
        return HY_OK;
    case ID_INPUT_ARRIVAL:
        move_take_over(federate, input.body);
        return HY_OK;
    default:
        return fail_diverged();
    }
}

/* ---- Inputs to the node */

static hy_status replay_peer(struct replay *replay, const struct input_peer *input)
{
    hy_bytes frame;
    hy_status status = frame_next(&replay->rest, &frame);
    if (!status)
        links_replay(replay->node, input->service, frame);
    return status;
}

static hy_status replay_answer(struct replay *replay, const struct input_answer *input)
{
    struct errands *errands = journal_errands(replay->node, input->errands);
    struct message response;
    hy_status status = next_response(replay, input->status, input->explanation, &response);
    if (!status &&
        !(errands && errands_answer(errands, type_with_id(input->operation), (hy_status)input->status, response.body)))
        return fail_diverged();
    return status;
}

/* A settling that ends the node ends its journal too, and so is never replayed. */
static hy_status replay_settle(struct node *node)
{
    if (node->failure || !node->federates.count)
        return fail_diverged();
    node_settle(node);
    return HY_OK;
}

static hy_status replay_input(struct replay *replay, struct message input)
{
    struct node *node = replay->node;
    if (!node->fms.node)
        remote_open(&node->fms, node, replay->fms);
    switch (input.type->id) {
    case ID_INPUT_CLOCK:
        node->journal->now = INPUT(input_clock)->now;
        return HY_OK;
    case ID_INPUT_DIGEST:
        return node->journal->digest == INPUT(input_digest)->digest ? HY_OK : fail_diverged();
    case ID_INPUT_PEER:
        return replay_peer(replay, input.body);
    case ID_INPUT_ANSWER:
        return replay_answer(replay, input.body);
    case ID_INPUT_SETTLE:
        return replay_settle(node);
    case ID_INPUT_TIME_STIRRED:
        timekeeper_wake(node);
        return HY_OK;
    case ID_INPUT_RECORDER_RESTED:
        if (!node->recorder.is_resting)
            return fail_diverged();
        recorder_wake(node);
        return HY_OK;
    case ID_INPUT_ADDRESS:
        node_set_address(node, INPUT(input_address)->url, INPUT(input_address)->index);
        return HY_OK;
    default:
        return replay_for_session(replay, input);
    }
}

/* ---- The whole */

static bool is_input(const struct type *type)
{
    return type->id >= ID_INPUT_CLOCK && type->id < ID_KEPT_NODE;
}

/* One that has left the node is stored elsewhere from then on. */
static void drop_those_who_left(struct replay *replay)
{
    if (map_count(&replay->sessions) == replay->node->federates.count)
        return;
    MAP_EACH (struct federate, federate, &replay->sessions)
        if (!federate->node)
            federate_free(map_take(&replay->sessions, federate->line.channel.epoch));
}

static hy_status replay_part(struct replay *replay)
{
    struct message part;
    hy_status status = next_message(replay, &part);
    if (status)
        return status;
    if (is_input(part.type)) {
        status = replay_input(replay, part);
        if (part.type != &input_clock_type) /* which may come between a session and its join */
            drop_those_who_left(replay);
        return replay->node->journal->has_diverged ? fail_diverged() : status;
    }
    uint64_t digest = replay->node->journal->digest;
    status = snapshot_load(&replay->reader, part);
    replay->node->journal->digest = digest;
    if (part.type == &kept_time_type) /* near its end, and so in its last row */
        replay->snapshot_size = replay->node->journal->size;
    if (part.type == &kept_session_type)
        map_put(&replay->sessions, replay->reader.federate->line.channel.epoch, replay->reader.federate);
    return status;
}

static hy_status replay_row(struct replay *replay)
{
    hy_status status = HY_OK;
    replay->node->journal->rows++;
    replay->node->journal->size += replay->rest.size;
    for (; !status && replay->rest.size; pool_reset(&replay->pool))
        status = replay_part(replay);
    pool_reset(&replay->node->local->pool);
    return status;
}

static hy_status replay_rows(struct replay *replay)
{
    const struct journal *journal = replay->node->journal;
    struct pool pool = {0};
    hy_status status = HY_OK;
    for (bool is_found = true; is_found && !status; pool_reset(&pool))
        if (!(status = journal_read_row(replay->node, journal->rows, &pool, &is_found, &replay->rest)) && is_found)
            status = replay_row(replay);
    pool_free(&pool);
    return status || journal->rows ? status : fail(HY_RTI_INTERNAL_ERROR, "its journal is missing");
}

static void resume(struct replay *replay)
{
    struct node *node = replay->node;
    const char *url = host_url(node->local->host);
    journal_resume(node, replay->snapshot_size);
    MAP_EACH (struct federate, federate, &replay->sessions)
        sessions_resume(federate);
    if (strcmp(node->url, url) != 0 || strcmp(node->index, node->local->index) != 0)
        node_set_address(node, url, node->local->index);
    timekeeper_wake(node); /* in place of its timer */
}

static void give_up(struct replay *replay)
{
    const char *explanation = pool_text(&replay->pool, status_text());
    node_free(replay->node);
    MAP_EACH (struct federate, federate, &replay->sessions)
        federate_free(federate);
    status_explain("%s", explanation);
}

hy_status replay_node(struct local *local, const struct node_state *state)
{
    struct node *node = node_new(local, state->node, state->federation, state->name);
    struct replay replay = {node, state->fms, {node}};
    journal_open(node);
    node->journal->replay = &replay.rest;
    hy_status status = replay_rows(&replay);
    if (status)
        give_up(&replay);
    else
        resume(&replay);
    map_free(&replay.sessions, NULL);
    pool_free(&replay.pool);
    return status;
}
