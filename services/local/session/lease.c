#include "services/local/session/lease.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/calls.h"
#include "services/local/durable/journal.h"
#include "services/local/task.h"

/* What a process sent before it died may still be in the kernel's buffers, or in a proxy's. */
enum { LAST_WORDS_MS = 500 };
/* A lost federate may fetch its last callbacks, and the reason, whenever it likes; but more than this only for a lease.
 */
enum { MOST_KEPT_FOR_THE_LOST = 16 * 1024 * 1024 };

void lease_revoke(struct federate *federate)
{
    if (federate->joined && !federate->loss)
        host_log(federate->local->host, LOG_LEVEL_WARNING, "resigning '%s' from '%s': %s", federate_name(federate),
                 federate->node->name, status_text());
    federate_drop(federate);
}

static void expire(struct federate *federate)
{
    calls_run_last(federate);
    status_explain(federate->move.ticket ? "the federate detached, and nobody attached within its lease of %g s"
                                         : "nothing was heard from the federate for its lease of %g s",
                   (double)federate->lease.length_ms / 1000);
    lease_revoke(federate);
    federate_end(federate);
}

void lease_catch_up(struct federate *federate, uint64_t number)
{
    if (!federate->callbacks.effects.size && !federate->sightings.removals.size)
        return;
    JOURNAL_FOR(federate, input_caught_up, number);
    callbacks_consume(federate, number);
    sightings_consume(federate, number);
}

/* A plain client cannot show signs of life while we hold its request. */
static void on_tick(void *context)
{
    struct federate *federate = context;
    struct lease *lease = &federate->lease;
    timer_start(lease->tick, tick_ms(lease->length_ms));
    federate->line.sign_of_life_due = true;
    federate_stir(federate);
    if (!federate->queued_count) /* those calls were made before it had consumed as much */
        lease_catch_up(federate, lease->acknowledged_a_tick_ago);
    lease->acknowledged_a_tick_ago = federate->line.channel.forgotten;
    task_tick(federate);
    if (federate->loss && federate->line.channel.kept.size > MOST_KEPT_FOR_THE_LOST &&
        lease_has_ended(++lease->lost_ticks))
        federate_end(federate);
    if (federate->call.request || federate->wait.request || (federate->is_plain && federate->queued_count))
        federate->line.silent_ticks = 0;
    else if (!federate->ending && lease_has_ended(++federate->line.silent_ticks))
        expire(federate);
}

void lease_start(struct federate *federate, uint64_t length_ms)
{
    struct lease *lease = &federate->lease;
    if (!lease->tick)
        lease->tick = timer_new(federate->local->host, on_tick, federate);
    lease->length_ms = length_ms;
    timer_start(lease->tick, tick_ms(length_ms));
}

static void bury(void *context)
{
    struct federate *federate = context;
    calls_run_last(federate);
    if (federate->move.ticket)
        return;
    status_explain("the federate's process has ended");
    lease_revoke(federate);
    federate_end(federate);
}

static void on_death(void *context)
{
    struct federate *federate = context;
    federate->lease.last_words = timer_new(federate->local->host, bury, federate);
    timer_start(federate->lease.last_words, LAST_WORDS_MS);
}

static void stop_watching(struct lease *lease)
{
    vigil_free(lease->vigil);
    timer_free(lease->last_words);
    free(lease->process);
    lease->vigil = NULL;
    lease->last_words = NULL;
    lease->process = NULL;
}

void lease_watch(struct federate *federate, const char *process)
{
    struct lease *lease = &federate->lease;
    stop_watching(lease);
    if (!process)
        return;
    lease->process = memory_text(process);
    lease->vigil = vigil_new(federate->local->host, process, on_death, federate);
}

void lease_free(struct lease *lease)
{
    stop_watching(lease);
    timer_free(lease->tick);
}
