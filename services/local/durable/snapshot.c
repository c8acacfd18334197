#include "services/local/durable/snapshot.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/durable/journal.h"
#include "services/local/durable/kept_federate.h"
#include "services/local/durable/kept_peer.h"
#include "services/local/durable/sessions.h"
#include "services/local/links.h"
#include "services/local/notices.h"
#include "services/local/peers.h"
#include "services/local/regions/associations.h"

static bool is_at_rest(const struct federate *federate)
{
    return federate->joined && !federate->loss && !federate->call.steps && !federate->mom.orders.count &&
           !federate->regions.changed.count;
}

bool snapshot_is_possible(const struct node *node)
{
    const struct remote *remotes[] = NODE_REMOTES(node);
    if (!node->ready || node->stirred || node->checkpoint.work || checkpoint_is_replacing(&node->checkpoint) ||
        node->mom.outbox.count || node->time.stirred || node->recorder.is_resting)
        return false;
    for (size_t i = 0; i < COUNT_OF(remotes); i++)
        if (!remote_is_quiet(remotes[i]))
            return false;
    VECTOR_EACH (struct federate, federate, &node->federates)
        if (!is_at_rest(federate))
            return false;
    return true;
}

/* ---- Writing */

static void write_head(const struct node *node, struct pool *pool, struct buffer *out)
{
    const struct remote *all[] = NODE_REMOTES(node);
    struct kept_remote remotes[COUNT_OF(all)];
    for (size_t i = 0; i < COUNT_OF(all); i++)
        remotes[i] = remote_keep(all[i]);
    message_encode(out, MESSAGE_OF(federation_fact, node->facts));
    message_encode(out, MESSAGE_OF(model, node->model));
    if (node->checkpoint.fact)
        message_encode(out, MESSAGE_OF(checkpoint_fact, node->checkpoint.fact));
    if (node->has_switches)
        message_encode(out, MESSAGE_OF(switches_fact, &node->switches));
    if (node->mom.last_save.label)
        message_encode(out, MESSAGE_OF(last_save_fact, &node->mom.last_save));
    message_encode(out,
                   MESSAGE(kept_node, node->url, node->index, node->journal->now, {remotes, COUNT_OF(remotes)},
                           handles_of_map(pool, &node->welcomes), node->flushes, node->spreads, node->parcels.arrivals,
                           node->recorder.next_handle, node->recorder.handles_left, node->checkpoint.has_finished,
                           node->mom.watched, node->mom.due, node->mom.scheduled_save));
    MAP_EACH (struct member, member, &node->members)
        message_encode(
            out, MESSAGE(kept_member, member->handle, member->node, member->serial, member->settled, member->name));
}

static void write_instance(struct node *node, const struct instance *instance, struct pool *pool, struct buffer *out)
{
    message_encode(out, MESSAGE(kept_instance, instance->entry, instance->deleted, instance->was_mentioned,
                                instance->is_spread,
                                map_get_text(&node->instances.by_name, instance->entry.name) == instance,
                                handles_of_map(pool, &instance->forgotten_by)));
}

/* What refers to the federates. */
static void write_ties(struct node *node, const struct instance *instance, struct pool *pool, struct buffer *out)
{
    hy_federate *witnesses = pool_new(pool, instance->sightings.count * sizeof *witnesses);
    size_t count = 0;
    (void)node;
    VECTOR_EACH (struct sighting, sighting, &instance->sightings)
        witnesses[count++] = sighting->federate->handle;
    if (count > 1)
        message_encode(out, MESSAGE(kept_witnesses, instance->entry.instance, {witnesses, count}));
    associations_keep(instance, pool, out);
}

static void write_instances(struct node *node, typeof(write_instance) *write, struct pool *pool)
{
    MAP_EACH (struct instance, instance, &node->instances.by_handle) {
        write(node, instance, pool, &node->journal->batch);
        pool_reset(pool);
        journal_turn_page(node);
    }
}

/* The peers come after the federates, whose loading would otherwise send them things. */
void snapshot_write(struct node *node)
{
    struct buffer *out = &node->journal->batch;
    struct pool pool = {0};
    write_head(node, &pool, out);
    interests_keep(&node->interests, &pool, out);
    write_instances(node, write_instance, &pool);
    atlas_keep(&node->atlas, out);
    VECTOR_EACH (struct federate, federate, &node->federates)
        kept_federate_write(federate);
    message_encode(out, MESSAGE(kept_order, handles_of_map(&pool, &node->joined)));
    write_instances(node, write_ties, &pool);
    MAP_EACH (struct peer, peer, &node->peers)
        kept_peer_write(peer);
    timekeeper_keep(&node->time, &pool, out);
    pool_free(&pool);
}

/* ---- Loading */

static hy_status load_head(struct node *node, const struct kept_node *kept)
{
    struct remote *remotes[] = NODE_REMOTES(node);
    if (!node->facts || !node->model || kept->remotes.count != COUNT_OF(remotes))
        return fail(HY_RTI_INTERNAL_ERROR, "the snapshot is incomplete");
    const struct parts *parts = &node->facts->parts;
    const char *fms = FACTS_GET(&node->local->facts, node_state, node->number)->fms;
    const char *urls[] = {fms, parts->dms, parts->ooms, parts->tms, parts->ddms};
    for (size_t i = 0; i < COUNT_OF(remotes); i++)
        remote_reopen(remotes[i], node, urls[i], &kept->remotes.items[i]);
    LIST_EACH (uint64_t, peer, kept->welcomes)
        map_put(&node->welcomes, *peer, node);
    node->url = pool_text(&node->pool, kept->url);
    node->index = pool_text(&node->pool, kept->index);
    node->journal->now = kept->now;
    node->announced = node->ready = true;
    node->flushes = kept->flushes;
    node->spreads = kept->spreads;
    node->parcels.arrivals = kept->arrivals;
    node->recorder = (struct recorder){kept->next_handle, kept->handles_left};
    node->checkpoint.has_finished = kept->has_finished_phase;
    node->mom.watched = kept->mom_watched;
    node->mom.due = kept->mom_due;
    node->mom.scheduled_save = kept->scheduled_save;
    return atlas_check_matcher(node);
}

static void load_member(struct node *node, const struct kept_member *kept)
{
    struct member *member = notices_add_member(node, &(struct member_fact){kept->federate, kept->node, kept->name});
    member->serial = kept->serial;
    member->settled = kept->settled;
}

/* A deleted instance is added without its name. */
static void load_instance(struct node *node, const struct kept_instance *kept)
{
    struct instance *instance = (kept->has_its_name ? instances_insert : instances_add_deleted)(node, &kept->entry);
    instance->deleted = kept->is_deleted;
    instance->was_mentioned = kept->was_mentioned;
    instance->is_spread = kept->is_spread;
    LIST_EACH (hy_federate, federate, kept->forgotten_by)
        map_put(&instance->forgotten_by, *federate, instance);
}

static void load_order(struct node *node, const struct kept_order *kept)
{
    LIST_EACH (hy_federate, handle, kept->joined)
        map_put(&node->joined, *handle, map_take(&node->joined, *handle));
}

static void load_witnesses(struct node *node, const struct kept_witnesses *kept)
{
    struct instance *instance = map_get(&node->instances.by_handle, kept->instance);
    instance->sightings.count = 0;
    LIST_EACH (hy_federate, handle, kept->federates) {
        const struct federate *federate = map_get(&node->joined, *handle);
        vector_push(&instance->sightings, map_get(&federate->sightings.known, kept->instance));
    }
}

static void load_binding(struct node *node, const struct kept_binding *kept)
{
    associations_load_kept(node, map_get(&node->instances.by_handle, kept->instance), kept);
}

static void load_checkpoint(struct checkpoint *checkpoint, struct message fact)
{
    message_copy(fact, &checkpoint->pool, &fact);
    checkpoint->fact = fact.body;
}

/* Returns whether the part is one of the node's own. */
static bool load_own(struct node *node, struct message part)
{
    switch (part.type->id) {
    case ID_FEDERATION_FACT:
    case ID_MODEL:
    case ID_SWITCHES_FACT:
    case ID_LAST_SAVE_FACT:
        notices_apply(node, part);
        return true;
    case ID_CHECKPOINT_FACT:
        load_checkpoint(&node->checkpoint, part);
        return true;
    case ID_KEPT_MEMBER:
        load_member(node, part.body);
        return true;
    case ID_KEPT_CLASSES:
    case ID_OBJECT_INTEREST:
    case ID_INTERACTION_INTEREST:
        interests_load(&node->interests, part);
        return true;
    case ID_KEPT_INSTANCE:
        load_instance(node, part.body);
        return true;
    case ID_KEPT_ATLAS:
        atlas_load(node, part.body);
        return true;
    case ID_KEPT_ZONE:
        atlas_load_zone(node, &((const struct kept_zone *)part.body)->news);
        return true;
    case ID_KEPT_ORDER:
        load_order(node, part.body);
        return true;
    case ID_KEPT_WITNESSES:
        load_witnesses(node, part.body);
        return true;
    case ID_KEPT_BINDING:
        load_binding(node, part.body);
        return true;
    default:
        return false;
    }
}

hy_status snapshot_load(struct snapshot_reader *reader, struct message part)
{
    struct node *node = reader->node;
    switch (part.type->id) {
    case ID_KEPT_NODE:
        return load_head(node, part.body);
    case ID_KEPT_SESSION:
        reader->federate = sessions_load_head(node->local, part.body);
        reader->channel = &reader->federate->line.channel;
        return HY_OK;
    case ID_KEPT_PEER:
        reader->channel = link_channel(kept_peer_load(node, part.body)->link);
        return HY_OK;
    case ID_KEPT_FRAMES:
        return sessions_load_frames(reader->channel, part.body);
    case ID_KEPT_TIME:
        reader->is_at_time = true;
        break;
    default:
        break;
    }
    if (reader->is_at_time)
        return timekeeper_load(node, part);
    return load_own(node, part) ? HY_OK : kept_federate_load(node, reader->federate, part);
}
