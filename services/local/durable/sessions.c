#include "services/local/durable/sessions.h"

#include "base/status.h"
#include "services/local/durable/journal.h"
#include "wire/batch.h"

/* A session with more than a row takes is stored again once its LRC has acknowledged them. */
enum { FRAMES_PER_PART = 1024 * 1024, MOST_FRAMES_IN_A_ROW = 16 * 1024 * 1024 };

static hy_bytes key_of(const struct federate *federate)
{
    return (hy_bytes){&federate->line.channel.epoch, sizeof(uint64_t)};
}

void sessions_write_head(const struct federate *federate, struct buffer *out)
{
    const struct channel *channel = &federate->line.channel;
    message_encode(out, MESSAGE(kept_session, channel->epoch, federate->secret, federate->bearer, federate->is_plain,
                                federate->lease.length_ms, federate->largest_call, federate->blueprint, federate->loss,
                                federate->lease.process, federate->move.ticket, federate->move.done,
                                federate->move.is_arriving, federate->calls, federate->consumed,
                                federate->callbacks_disabled, federate->blanks, channel->their_epoch,
                                federate_handled(federate), channel->forgotten));
}

void sessions_write_frames(struct node *node, const struct channel *channel)
{
    for (hy_bytes frames = buffer_bytes(&channel->kept); frames.size; journal_turn_page(node))
        message_encode(&node->journal->batch, MESSAGE(kept_frames, batch_take(&frames, FRAMES_PER_PART)));
}

static const char *copy_if_any(struct federate *federate, const char *text)
{
    return text ? pool_text(&federate->pool, text) : NULL;
}

struct federate *sessions_load_head(struct local *local, const struct kept_session *kept)
{
    struct federate *federate = federate_new(local, kept->secret, kept->bearer, kept->is_plain);
    federate->line.channel = (struct channel){kept->epoch, .forgotten = kept->forgotten, .sent = kept->forgotten,
                                              .their_epoch = kept->their_epoch, .received = kept->received};
    federate->largest_call = kept->largest_call;
    federate->blueprint = kept->blueprint;
    federate->blueprint.name = NULL;
    federate->blueprint.time_algorithm = pool_text(&federate->pool, kept->blueprint.time_algorithm);
    federate->blueprint.matching.algorithm = pool_text(&federate->pool, kept->blueprint.matching.algorithm);
    federate->loss = copy_if_any(federate, kept->loss);
    federate->move = (struct move){copy_if_any(federate, kept->ticket), kept->done, kept->is_arriving};
    federate->is_durable = true;
    federate->connected = !kept->loss;
    federate->calls = kept->calls;
    federate->consumed = kept->consumed;
    federate->callbacks_disabled = kept->callbacks_disabled;
    federate->blanks = kept->blanks;
    lease_start(federate, kept->lease_ms);
    lease_watch(federate, kept->process);
    return federate;
}

hy_status sessions_load_frames(struct channel *channel, const struct kept_frames *kept)
{
    hy_status status = HY_OK;
    buffer_append(&channel->kept, kept->frames.data, kept->frames.size);
    for (hy_bytes frames = kept->frames, frame; frames.size && !status; channel->sent++)
        status = frame_next(&frames, &frame);
    return status;
}

/* Any of its frames may have reached the federate. */
void sessions_resume(struct federate *federate)
{
    if (!federate->is_plain)
        federate->line.channel.written = federate->line.channel.sent;
    federate_list(federate);
}

/* ---- Outside a node */

/* Whatever changes a session raises one of these. */
static uint64_t mark_of(const struct federate *federate)
{
    const struct channel *channel = &federate->line.channel;
    return 1 + federate->calls + federate_handled(federate) + channel->sent + channel->forgotten;
}

static void delete_row(struct federate *federate)
{
    if (federate->stored_mark)
        store_delete(host_store(federate->local->host), SESSIONS_RESOURCE, key_of(federate));
    federate->stored_mark = 0;
}

void sessions_store(struct federate *federate)
{
    if (federate->node || federate->ending || federate->line.channel.kept.size > MOST_FRAMES_IN_A_ROW) {
        delete_row(federate);
        return;
    }
    if (federate->stored_mark == mark_of(federate))
        return;
    struct store *store = host_store(federate->local->host);
    struct buffer row = {0};
    sessions_write_head(federate, &row);
    message_encode(&row, MESSAGE(kept_frames, buffer_bytes(&federate->line.channel.kept)));
    if (store_check_room(store, row.size)) {
        delete_row(federate);
    } else {
        store_put(store, SESSIONS_RESOURCE, key_of(federate), buffer_bytes(&row));
        federate->stored_mark = mark_of(federate);
    }
    buffer_free(&row);
}

static hy_status load_part(struct local *local, hy_bytes *row, struct federate **federate)
{
    hy_bytes frame;
    struct message part;
    hy_status status = frame_next(row, &frame) ?: message_decode(frame, FAMILY_STATE, &local->pool, &part);
    if (status)
        return status;
    if (part.type != (*federate ? &kept_frames_type : &kept_session_type))
        return fail(HY_RTI_INTERNAL_ERROR, "the database has a session that this release cannot read");
    if (*federate)
        return sessions_load_frames(&(*federate)->line.channel, part.body);
    *federate = sessions_load_head(local, part.body);
    sessions_resume(*federate);
    return HY_OK;
}

hy_status sessions_load_row(struct local *local, hy_bytes row)
{
    struct federate *federate = NULL;
    hy_status status;
    do
        status = load_part(local, &row, &federate);
    while (!status && row.size);
    if (!status)
        federate->stored_mark = mark_of(federate);
    return status;
}

void sessions_note_entry(struct federate *federate, const struct join_with_modules *request)
{
    struct node *node = federate->node;
    delete_row(federate);
    if (journal_is_kept(node)) {
        sessions_write_head(federate, &node->journal->batch);
        sessions_write_frames(node, &federate->line.channel);
    }
    JOURNAL_FOR(federate, input_join, request->federate_name, request->federate_type, request->federation_name,
                request->modules);
    journal_attach_message(node, federate->call.message);
}
