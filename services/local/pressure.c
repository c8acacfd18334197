#include "services/local/pressure.h"

#include <limits.h>

#include "base/status.h"
#include "services/local/federate.h"
#include "services/local/node.h"

enum {
    LEAST_BOUND = 1024 * 1024,
    LEAST_GAIN = 64 * 1024, /* on the backlog, that counts as reading */
    STALLS_WHILE_HELD = 10, /* which only a ring of federates that hold each other is likely to last */
};

/* Returns the backlog, which also has the ordered messages while some of them are due. */
static size_t measure(struct federate *reader)
{
    const struct mailbox *mailbox = &reader->mailbox;
    size_t size = reader->line.channel.kept.size + mailbox->held_size + mailbox->ordered.stranded +
                  reader->callbacks.deferred.size;
    reader->local->queued_bytes += size - reader->watch.size;
    reader->watch.size = size;
    return size + (mailbox->is_pacing ? mailbox->ordered.whole_size : 0);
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
                   (double)measure(reader) / MEGABYTE, (double)bound_of(reader->local) / MEGABYTE, why);
    const char *reason = pool_text(&reader->pool, status_text());
    credit_shed(reader, channel_last_written(&reader->line.channel), true);
    status_explain("%s", reason);
    lease_revoke(reader);
}

static bool holds_its_holder(const struct credit *credit)
{
    MAP_EACH (struct kept_holder, holder, &credit->holders)
        if (map_get(&credit->held, holder->reader))
            return true;
    return false;
}

/* A reader may be unable to evoke because one of its own sends waits. A link does so only until a lease ends. */
static unsigned stalls_allowed(struct federate *reader)
{
    const struct credit *credit = &reader->credit;
    if (!reader->queued_count || !credit_stops(reader) || holds_its_holder(credit))
        return 1;
    return credit->awaits_links ? UINT_MAX / TICKS_PER_LEASE : STALLS_WHILE_HELD;
}

/* A reader that is paused cannot be given what is held for it, so then it is the pause that has to end. */
static void end_stall(struct federate *reader)
{
    double seconds =
        (double)(reader->watch.stalled_ticks - 1) * (double)reader->local->limits.stall_ms / TICKS_PER_LEASE / 1000;
    reader->watch.stalled_ticks = 0;
    if (!reader->pause.is_on || !credit_has_room(reader)) {
        resign(reader, pool_format(&reader->pool, "it has held up their senders for %g s by not taking them", seconds));
        return;
    }
    host_log(reader->local->host, LOG_LEVEL_WARNING,
             "aborting the %s of '%s': the queue of '%s' has been full for %g s of it",
             reader->pause.is_restore ? "restore" : "save", reader->node->name, federate_name(reader), seconds);
    credit_abort_checkpoint(reader);
}

/* One that was unable to evoke gets its full time once it is able. On a new pipe, what one reads cannot be
 * forgotten until it has been sent again, so the backlog does not show it. */
static void on_tick(void *context)
{
    struct federate *reader = context;
    struct queue_watch *watch = &reader->watch;
    const struct channel *channel = &reader->line.channel;
    unsigned stalls = stalls_allowed(reader);
    timer_start(watch->timer, tick_ms(reader->local->limits.stall_ms));
    federate_stir(reader);
    bool is_past_a_replay = channel->taken > time_max(channel->forgotten, watch->taken);
    watch->taken = channel->taken;
    if (!reader->credit.held.entries || is_past_a_replay || (watch->was_held && stalls == 1))
        watch->stalled_ticks = 0;
    else if (++watch->stalled_ticks > stalls * TICKS_PER_LEASE)
        end_stall(reader);
    watch->was_held = stalls > 1;
}

static void begin_shedding(struct federate *reader)
{
    const struct channel *channel = &reader->line.channel;
    reader->watch.shed_at = channel->forgotten;
    credit_set_pressure(reader, QUEUE_SHEDDING);
    credit_shed(reader, channel_last_written(channel), false);
}

static void start_ticking(struct federate *reader)
{
    struct queue_watch *watch = &reader->watch;
    if (watch->timer)
        return;
    watch->timer = timer_new(reader->local->host, on_tick, reader);
    timer_start(watch->timer, tick_ms(reader->local->limits.stall_ms));
}

static void begin_holding(struct federate *reader, size_t backlog)
{
    struct queue_watch *watch = &reader->watch;
    watch->peak = backlog;
    watch->unexplained = watch->stalled_ticks = 0;
    start_ticking(reader);
    credit_set_pressure(reader, QUEUE_FULL);
}

static void judge_full(struct federate *reader, size_t backlog, size_t growth, size_t bound)
{
    struct queue_watch *watch = &reader->watch;
    start_ticking(reader);
    if (backlog + LEAST_GAIN <= watch->peak) {
        watch->unexplained -= time_min(watch->unexplained, watch->peak - backlog);
        watch->peak = backlog;
        watch->stalled_ticks = 0;
    }
    watch->peak = time_max(watch->peak, backlog);
    watch->unexplained += watch->has_held ? 0 : growth;
    if (watch->unexplained > time_max(bound, reader->local->limits.message_bytes))
        resign(reader, reader->mailbox.ordered.stranded ? "the disk has no room for its time-stamped messages"
                                                        : "they keep coming from no sender that could be slowed");
}

static void relax(struct federate *reader)
{
    struct queue_watch *watch = &reader->watch;
    bool has_read = reader->line.channel.forgotten > watch->shed_at;
    enum pressure pressure = has_read || reader->loss || !watch->size ? QUEUE_ROOMY : QUEUE_SHEDDING;
    timer_free(watch->timer);
    watch->timer = NULL;
    if (pressure != reader->credit.pressure)
        credit_set_pressure(reader, pressure);
}

/* A sender that keeps a reader at its bound would otherwise fill the log. */
static void warn_once(struct federate *reader, size_t bound)
{
    if (!reader->watch.was_warned_of)
        host_log(reader->local->host, LOG_LEVEL_WARNING,
                 "more than %.1f MB wait for '%s', so its best-effort messages are dropped, and senders may be slowed",
                 (double)bound / MEGABYTE, federate_name(reader));
    reader->watch.was_warned_of = true;
}

void pressure_judge(struct federate *reader)
{
    struct queue_watch *watch = &reader->watch;
    size_t before = watch->size, backlog = measure(reader), bound = bound_of(reader->local);
    if (reader->credit.pressure == QUEUE_ROOMY) {
        if (backlog <= bound || reader->loss)
            return;
        warn_once(reader, bound);
        begin_shedding(reader);
        backlog = measure(reader);
    }
    if (reader->loss || backlog < bound - bound / 8)
        relax(reader);
    else if (reader->credit.pressure == QUEUE_FULL)
        judge_full(reader, backlog, before && watch->size > before ? watch->size - before : 0, bound);
    else if (backlog > bound)
        begin_holding(reader, backlog);
    watch->has_held = false;
}

void pressure_free(struct federate *federate)
{
    federate->local->queued_bytes -= federate->watch.size;
    timer_free(federate->watch.timer);
}
