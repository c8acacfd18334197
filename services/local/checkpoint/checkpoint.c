#include "services/local/checkpoint/checkpoint.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/archive.h"
#include "services/local/checkpoint/image.h"
#include "services/local/durable/journal.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/regions/sharing.h"
#include "services/local/roster.h"

/* Writes or reads the images of the node's federates, one after another. A paused federate cannot leave by itself, so
 * the list holds until the phase ends or the node fails; the work is then disowned, and ends when its errand does. */
struct work {
    struct node *node; /* NULL once it is disowned */
    struct vector federates;
    size_t done;
};

static void finish_phase(struct node *node, const char *failure)
{
    struct checkpoint *self = &node->checkpoint;
    self->has_finished = true;
    remote_ask(&node->fms, MESSAGE(finish_phase, .number = self->fact->number, self->fact->phase, failure),
               UNTIL_ANSWERED, NULL, NULL);
}

static void work_free(struct work *work)
{
    if (work->node)
        work->node->checkpoint.work = NULL;
    vector_free(&work->federates, NULL);
    free(work);
}

static void disown_work(struct checkpoint *self)
{
    if (self->work)
        self->work->node = NULL;
    self->work = NULL;
    errands_abandon(&self->errands);
}

static struct work *work_new(struct node *node)
{
    struct work *work = memory_new(sizeof *work);
    work->node = node;
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (federate->pause.is_on && map_get(&node->members, federate->handle))
            vector_push(&work->federates, federate);
    journal_follow(node, &node->checkpoint.errands);
    node->checkpoint.errands.host = node->local->host;
    node->checkpoint.errands.lease_ms = node->fms.errands.lease_ms;
    return node->checkpoint.work = work;
}

static struct archive_place place_of(const struct federate *federate)
{
    const char *source = pool_format(&federate->local->pool, "federate %" PRIu64, federate->handle);
    return (struct archive_place){federate->local->index, federate->node->checkpoint.fact->archive, source};
}

static void write_next(void *context, hy_status status, hy_bytes nothing)
{
    struct work *work = context;
    struct node *node = work->node;
    (void)nothing;
    if (node && !node->failure && !status && work->done < work->federates.count)
        status = image_check_size(work->federates.items[work->done]);
    if (node && !node->failure && !status && work->done < work->federates.count) {
        struct federate *federate = work->federates.items[work->done++];
        archive_write(&node->checkpoint.errands, place_of(federate), image_take(federate), node->fms.errands.lease_ms,
                      write_next, work);
        return;
    }
    if (node)
        finish_phase(node, status ? status_text() : NULL);
    work_free(work);
}

static void on_zones_stable(void *context, hy_status status, const void *response)
{
    struct node *node = context;
    (void)status, (void)response;
    node->checkpoint.awaits_ddms = false;
    node_stir(node);
}

/* The images have told others of their zones. The phase ends once they have heard, and have answered with their own. */
static void await_zones(struct node *node)
{
    node->checkpoint.flush = peers_begin_flush(node);
    node->checkpoint.awaits_ddms = sharing_is_central(node);
    if (node->checkpoint.awaits_ddms)
        remote_ask(&node->ddms, MESSAGE(catch_up, {0}), UNTIL_STABLE, on_zones_stable, node);
    node_stir(node);
}

static void read_next(struct work *work);

static void on_image(void *context, hy_status status, hy_bytes image)
{
    struct work *work = context;
    struct node *node = work->node;
    if (node && !node->failure && !status && !image_load(work->federates.items[work->done++], image)) {
        read_next(work);
        return;
    }
    if (node)
        node_fail(node, fail(HY_RTI_INTERNAL_ERROR, "the restore cannot be completed: %s", status_text()));
    work_free(work);
}

static void read_next(struct work *work)
{
    struct node *node = work->node;
    if (work->done < work->federates.count) {
        archive_read(&node->checkpoint.errands, place_of(work->federates.items[work->done]), PATIENCE_ENDLESS, on_image,
                     work);
        return;
    }
    work_free(work);
    timekeeper_start(node);
    recorder_want_handles(node);
    await_zones(node);
}

static void on_caught_up(void *context, hy_status status, const void *response)
{
    struct node *node = context;
    (void)status, (void)response;
    if (!--node->checkpoint.barriers && node->checkpoint.fact->phase == LOADING && !node->failure)
        read_next(work_new(node));
}

/* The images refer to what the management services have told us since the wipe. */
static void load(struct node *node)
{
    struct remote *remotes[] = {&node->dms, &node->ooms, &node->tms};
    node->checkpoint.barriers += COUNT_OF(remotes);
    for (size_t i = 0; i < COUNT_OF(remotes); i++)
        remote_ask(remotes[i], MESSAGE(catch_up, {0}), UNTIL_STABLE, on_caught_up, node);
}

static const struct placement *placement_of(const struct federate *federate)
{
    LIST_EACH (struct placement, placed, federate->node->checkpoint.fact->placements)
        if (placed->before == federate->handle && federate->joined)
            return placed;
    return NULL;
}

static void wipe(struct node *node)
{
    VECTOR_EACH (struct federate, federate, &node->federates) {
        if (!federate->pause.is_on)
            continue;
        roster_remove_federate(node, federate->handle);
        federate_wipe(federate);
    }
    VECTOR_EACH (struct federate, federate, &node->federates) {
        const struct placement *placed = federate->pause.is_on ? placement_of(federate) : NULL;
        if (!placed)
            continue;
        federate->handle = placed->federate;
        roster_add_federate(node, federate->handle, placed->name);
    }
    timekeeper_suspend(node);
    interests_free(&node->interests);
    instances_free(node);
    atlas_clear(&node->atlas);
    node->recorder.handles_left = 0;
    node->has_switches = false;
    finish_phase(node, NULL);
}

struct federate *checkpoint_find_unloaded(const struct node *node, hy_federate handle, uint64_t restore)
{
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (federate->handle == handle && federate->pause.is_on && federate->pause.checkpoint == restore)
            return federate;
    return NULL;
}

static bool has_a_place(const struct node *node)
{
    LIST_EACH (struct placement, placed, node->checkpoint.fact->placements)
        if (placed->node == node->number)
            return true;
    return false;
}

/* A timed save that is replaced may have reached one of our federates in the meantime. */
static void follow(struct federate *federate, const struct checkpoint_fact *fact)
{
    if (federate->pause.is_on && federate->pause.checkpoint != fact->number)
        pause_end(federate, MESSAGE(federation_not_saved, HY_SAVE_ABORTED));
    if (!fact->phase)
        pause_end(federate, fact->outcome);
    else if (fact->phase == SAVING && !federate->pause.is_on)
        pause_for_save(federate);
    else if (fact->phase == RESTORING && placement_of(federate))
        pause_for_restore(federate, placement_of(federate));
}

void checkpoint_follow(struct node *node, const struct checkpoint_fact *fact)
{
    struct checkpoint *self = &node->checkpoint;
    struct message copy;
    disown_work(self);
    pool_reset(&self->pool);
    message_copy(MESSAGE_OF(checkpoint_fact, fact), &self->pool, &copy);
    self->fact = copy.body;
    self->has_finished = false;
    self->flush = 0;
    atlas_review(node);
    timekeeper_stir(node);
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (federate->joined && !federate->resigning)
            follow(federate, fact);

    if (fact->phase >= WIPING && !has_a_place(node))
        node_fail(node, fail(HY_RESTORE_IN_PROGRESS, "the federation is being restored from '%s'", fact->label));
    else if (fact->phase == CAPTURING && node->ready)
        write_next(work_new(node), HY_OK, (hy_bytes){0});
    else if (fact->phase == WIPING)
        wipe(node);
    else if (fact->phase == LOADING)
        load(node);
}

/* A timed save waits until each of our constrained federates has been stopped at its time. */
static void settle_timed_save(struct node *node)
{
    time_bound stamp = checkpoint_save_time(&node->checkpoint);
    if (stamp == TIME_NEVER || node->checkpoint.has_finished)
        return;
    bool all_are_stopped = true;
    MAP_EACH (struct federate, federate, &node->joined) {
        const struct timing *timing = &federate->timing;
        if (!timing->ahead.constrained || federate->pause.is_on)
            continue;
        if (timing->ahead.time > stamp || timing->promised.time > stamp) {
            finish_phase(node, "a federate had already passed its time");
            return;
        }
        all_are_stopped = false;
    }
    if (all_are_stopped)
        finish_phase(node, NULL);
}

void checkpoint_settle(struct node *node)
{
    const struct checkpoint *self = &node->checkpoint;
    if (self->flush && !self->has_finished && !self->awaits_ddms && !peers_awaited_flush(node, self->flush))
        finish_phase(node, NULL);
    settle_timed_save(node);
}

void checkpoint_free(struct checkpoint *checkpoint)
{
    disown_work(checkpoint);
    pool_free(&checkpoint->pool);
}
