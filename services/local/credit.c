#include "services/local/credit.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/durable/journal.h"
#include "services/local/peers.h"
#include "services/local/session/blanks.h"
#include "services/local/session/lease.h"

/* An LRC acknowledges after 256 KB, so it must be able to have more than that before it does. */
enum {
    LEAST_BOUND = 1024 * 1024,
    PACE = 8 * 1024 * 1024,
    PACE_UNDER_PRESSURE = 512 * 1024,
    LEAST_GAIN = 64 * 1024, /* on the queue, that counts as reading */
};

/* ---- Holds */

static void set_hold(struct node *node, uint64_t at_node, struct peer_hold hold)
{
    struct federate *sender = map_get(&node->joined, hold.sender);
    if (!sender)
        return;
    free(map_take(&sender->credit.holders, hold.reader));
    if (hold.is_on) {
        struct kept_holder *holder = memory_new(sizeof *holder);
        *holder = (struct kept_holder){hold.reader, at_node};
        map_put(&sender->credit.holders, hold.reader, holder);
    }
    federate_stir(sender);
}

static void tell_sender(struct node *node, struct peer_hold hold)
{
    const struct member *sender = map_get(&node->members, hold.sender);
    struct peer *peer = sender ? map_get(&node->peers, sender->node) : NULL;
    if (peer)
        peer_send(peer, MESSAGE_OF(peer_hold, &hold));
    else
        set_hold(node, node->number, hold);
}

void credit_receive_hold(struct peer *peer, const struct peer_hold *hold)
{
    set_hold(peer->node, peer->number, *hold);
}

bool credit_sheds(const struct federate *reader, hy_transportation transportation)
{
    return reader->credit.pressure != QUEUE_ROOMY && !model_is_reliable(reader->node->model, transportation);
}

void credit_charge(struct federate *reader)
{
    federate_stir(reader);
    if (reader->credit.pressure != QUEUE_FULL || !reader->node)
        return;
    hy_federate sender = reader->node->acting;
    if (!sender || sender == reader->handle)
        return;
    reader->credit.has_held = true;
    if (map_get(&reader->credit.held, sender) || !map_get(&reader->node->members, sender))
        return;
    map_put(&reader->credit.held, sender, reader);
    tell_sender(reader->node, (struct peer_hold){sender, reader->handle, true});
}

bool credit_has_room(const struct federate *reader)
{
    return reader->line.channel.kept.size < (reader->credit.pressure == QUEUE_ROOMY ? PACE : PACE_UNDER_PRESSURE);
}

void credit_await_links(struct node *node)
{
    struct federate *sender = map_get(&node->joined, node->acting);
    if (sender)
        sender->credit.awaits_links = true;
}

/* A federate that is paused sends nothing new, and its save must not wait for a reader that is paused too. */
bool credit_stops(struct federate *sender)
{
    struct credit *credit = &sender->credit;
    if (credit->awaits_links)
        credit->awaits_links = sender->node && peers_are_backed_up(sender->node);
    return credit->awaits_links || (credit->holders.entries && !sender->pause.is_on);
}

static void release_held(struct federate *reader)
{
    struct pool pool = {0};
    struct handle_list senders = handles_of_map(&pool, &reader->credit.held);
    LIST_EACH (hy_federate, sender, senders)
        tell_sender(reader->node, (struct peer_hold){*sender, reader->handle, false});
    map_free(&reader->credit.held, NULL);
    pool_free(&pool);
}

void credit_release(struct federate *federate)
{
    release_held(federate);
    map_free(&federate->credit.holders, free);
}

void credit_forget_node(struct node *node, uint64_t gone)
{
    MAP_EACH (struct federate, sender, &node->joined) {
        MAP_EACH (struct kept_holder, holder, &sender->credit.holders)
            if (holder->node == gone)
                free(map_take(&sender->credit.holders, holder->reader));
        if (sender->queued_count)
            federate_stir(sender);
    }
}

void credit_forget_sender(struct node *node, hy_federate gone)
{
    MAP_EACH (struct federate, reader, &node->joined)
        map_take(&reader->credit.held, gone);
}

/* ---- What is decided */

void credit_set_pressure(struct federate *reader, enum pressure pressure)
{
    JOURNAL_FOR(reader, input_pressure, pressure);
    reader->credit.pressure = pressure;
    if (pressure != QUEUE_FULL)
        release_held(reader);
    mailbox_resume(reader);
}

static bool is_callback(struct federate *reader, hy_bytes frame)
{
    (void)reader;
    return frame_type(frame)->family == FAMILY_CALLBACK;
}

#define IS_BEST_EFFORT(model, name, callback)                                   \
    (((const struct name *)(callback).body)->received_order != HY_TIME_STAMP && \
     !model_is_reliable(model, ((const struct name *)(callback).body)->transportation))

static bool is_best_effort(struct federate *reader, hy_bytes frame)
{
    const struct type *type = frame_type(frame);
    struct message callback;
    pool_reset(&reader->local->pool);
    if ((type != &reflect_attribute_values_type && type != &receive_interaction_type) ||
        message_decode(frame, FAMILY_CALLBACK, &reader->local->pool, &callback))
        return false;
    return type == &receive_interaction_type ? IS_BEST_EFFORT(reader->node->model, receive_interaction, callback)
                                             : IS_BEST_EFFORT(reader->node->model, reflect_attribute_values, callback);
}

void credit_shed(struct federate *reader, uint64_t after, bool everything)
{
    JOURNAL_FOR(reader, input_shed, after, everything);
    if (everything) {
        blanks_replace(reader, after, is_callback);
    } else if (reader->joined) {
        blanks_replace(reader, after, is_best_effort);
        mailbox_shed(reader);
    }
}

/* ---- The judgement */

static size_t measure(struct federate *reader)
{
    size_t size = reader->line.channel.kept.size + reader->mailbox.held_size + reader->mailbox.ordered.stranded +
                  reader->callbacks.deferred.size;
    reader->local->queued_bytes += size - reader->credit.size;
    return reader->credit.size = size;
}

/* While all queues together are over their bound, each has an equal share of it. */
static size_t bound_of(const struct local *local)
{
    const struct limits *limits = &local->limits;
    if (local->queued_bytes <= limits->total_queue_bytes)
        return limits->queue_bytes;
    return time_min(limits->queue_bytes,
                    time_max(limits->total_queue_bytes / map_count(&local->federates), LEAST_BOUND));
}

/* What it has not been sent yet is given up, so the reason follows soon. */
static void resign(struct federate *reader, const char *why)
{
    status_explain("%.1f MB wait for the federate, which is over the limit of %.1f MB, and %s",
                   (double)reader->credit.size / MEGABYTE, (double)bound_of(reader->local) / MEGABYTE, why);
    const char *reason = pool_text(&reader->pool, status_text());
    credit_shed(reader, channel_last_written(&reader->line.channel), true);
    status_explain("%s", reason);
    lease_revoke(reader);
}

/* A reader that is paused cannot be given what is held for it, and is not to blame for that. */
static void on_tick(void *context)
{
    struct federate *reader = context;
    struct credit *credit = &reader->credit;
    uint64_t stall_ms = reader->local->limits.stall_ms;
    bool is_excused = !credit->held.entries || (reader->pause.is_on && credit_has_room(reader));
    timer_start(credit->timer, tick_ms(stall_ms));
    federate_stir(reader);
    if (is_excused)
        credit->stalled_ticks = 0;
    else if (lease_has_ended(++credit->stalled_ticks))
        resign(reader, pool_format(&reader->pool, "it has held up their senders for %g s by not taking them",
                                   (double)stall_ms / 1000));
}

static void begin_shedding(struct federate *reader)
{
    const struct channel *channel = &reader->line.channel;
    reader->credit.shed_at = channel->forgotten;
    credit_set_pressure(reader, QUEUE_SHEDDING);
    credit_shed(reader, channel_last_written(channel), false);
}

static void begin_holding(struct federate *reader)
{
    struct credit *credit = &reader->credit;
    credit->peak = credit->size;
    credit->unexplained = credit->stalled_ticks = 0;
    credit_set_pressure(reader, QUEUE_FULL);
}

static void judge_full(struct federate *reader, size_t before, size_t bound)
{
    struct credit *credit = &reader->credit;
    if (!credit->timer) {
        credit->timer = timer_new(reader->local->host, on_tick, reader);
        timer_start(credit->timer, tick_ms(reader->local->limits.stall_ms));
    }
    if (credit->size + LEAST_GAIN <= credit->peak) {
        credit->unexplained -= time_min(credit->unexplained, credit->peak - credit->size);
        credit->peak = credit->size;
        credit->stalled_ticks = 0;
    }
    credit->peak = time_max(credit->peak, credit->size);
    if (!credit->has_held && before && credit->size > before)
        credit->unexplained += credit->size - before;
    if (credit->unexplained > time_max(bound, reader->local->limits.message_bytes))
        resign(reader, reader->mailbox.ordered.stranded ? "the disk has no room for its time-stamped messages"
                                                        : "they keep coming from no sender that could be slowed");
}

static void relax(struct federate *reader)
{
    struct credit *credit = &reader->credit;
    bool has_read = reader->line.channel.forgotten > credit->shed_at;
    enum pressure pressure = has_read || reader->loss || !credit->size ? QUEUE_ROOMY : QUEUE_SHEDDING;
    timer_free(credit->timer);
    credit->timer = NULL;
    if (pressure != credit->pressure)
        credit_set_pressure(reader, pressure);
}

/* A sender that keeps a reader at its bound would otherwise fill the log. */
static void warn_once(struct federate *reader, size_t bound)
{
    if (!reader->credit.was_warned_of)
        host_log(reader->local->host, LOG_LEVEL_WARNING,
                 "more than %.1f MB wait for '%s', so its best-effort messages are dropped, and senders may be slowed",
                 (double)bound / MEGABYTE, federate_name(reader));
    reader->credit.was_warned_of = true;
}

void credit_judge(struct federate *reader)
{
    struct credit *credit = &reader->credit;
    size_t before = credit->size, size = measure(reader), bound = bound_of(reader->local);
    if (credit->pressure == QUEUE_ROOMY && (size <= bound || reader->loss))
        return;
    if (credit->pressure == QUEUE_ROOMY) {
        warn_once(reader, bound);
        begin_shedding(reader);
        size = measure(reader);
    }
    if (reader->loss || size < bound - bound / 8)
        relax(reader);
    else if (credit->pressure == QUEUE_FULL)
        judge_full(reader, before, bound);
    else if (size > bound)
        begin_holding(reader);
    credit->has_held = false;
}

void credit_free(struct federate *federate)
{
    federate->local->queued_bytes -= federate->credit.size;
    timer_free(federate->credit.timer);
}
