#include "services/local/time/retraction.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"
#include "wsdl/local_handlers.h"

enum { FIRST_SWEEP = 64 };

struct retractable {
    hy_retraction handle;
    logical_time stamp;
    const struct instance_entry *deleted;
    hy_object_class known_class; /* of the deleted instance */
    struct pool pool;
};

static void retractable_free(void *context)
{
    struct retractable *retractable = context;
    if (retractable)
        pool_free(&retractable->pool);
    free(retractable);
}

/* Runs when the map has doubled, so its cost for each message is constant. */
static void sweep(struct retractables *retractables, const struct node *node)
{
    MAP_EACH (struct retractable, retractable, &retractables->by_handle) {
        const struct member *sender = map_get(&node->members, retraction_sender(retractable->handle));
        if (!sender ||
            (retraction_serial(retractable->handle) <= sender->serial && retractable->stamp < sender->settled))
            retractable_free(map_take(&retractables->by_handle, retractable->handle));
    }
    retractables->sweep_at = 2 * map_count(&retractables->by_handle) + FIRST_SWEEP;
}

void retractables_note(struct federate *federate, const struct envelope *envelope, const struct sighting *deleted)
{
    if (envelope->order != HY_TIME_STAMP || envelope->stamp < envelope->settled)
        return;
    struct retractables *retractables = &federate->retractables;
    struct member *sender = map_get(&federate->node->members, envelope->sender);
    hy_retraction handle = retraction_make(envelope->sender, envelope->serial);
    if (!sender || map_get(&retractables->by_handle, handle))
        return;
    if (envelope->serial > sender->serial) {
        sender->serial = envelope->serial;
        sender->settled = envelope->settled;
    }
    if (map_count(&retractables->by_handle) >= retractables->sweep_at)
        sweep(retractables, federate->node);

    struct saved_retractable message = {handle, envelope->stamp};
    if (deleted)
        message =
            (struct saved_retractable){handle, envelope->stamp, deleted->known_class, deleted->instance->entry, true};
    retractables_add(retractables, &message);
}

void retractables_save(const struct retractables *retractables, struct buffer *image)
{
    MAP_EACH (struct retractable, kept, &retractables->by_handle)
        message_encode(image,
                       MESSAGE(saved_retractable, kept->handle, kept->stamp, kept->known_class,
                               kept->deleted ? *kept->deleted : (struct instance_entry){0}, kept->deleted != NULL));
}

void retractables_add(struct retractables *retractables, const struct saved_retractable *message)
{
    struct retractable *retractable = memory_new(sizeof *retractable);
    *retractable = (struct retractable){message->retraction, message->stamp, .known_class = message->known_class};
    struct message copy;
    if (message->has_deleted && !message_copy(MESSAGE(peer_register, message->deleted), &retractable->pool, &copy))
        retractable->deleted = &((const struct peer_register *)copy.body)->entry;
    map_put(&retractables->by_handle, retractable->handle, retractable);
}

void retractables_settle_own(struct federate *federate)
{
    struct map *all = &federate->retractables.by_handle;
    MAP_EACH (struct retractable, retractable, all)
        if (retraction_sender(retractable->handle) == federate->handle)
            retractable_free(map_take(all, retractable->handle));
}

void retractables_free(struct retractables *retractables)
{
    map_free(&retractables->by_handle, retractable_free);
    retractables->sweep_at = 0;
}

static hy_status retract_here(struct node *node, const struct peer_retract *retraction)
{
    parcels_retract(&node->parcels, retraction->retraction);
    MAP_EACH (struct federate, federate, &node->joined) {
        if (federate->handle == retraction_sender(retraction->retraction))
            continue;
        ordered_retract(&federate->mailbox.ordered, retraction->retraction);
        struct retractable *delivered = map_take(&federate->retractables.by_handle, retraction->retraction);
        if (delivered)
            federate_call_back(federate, MESSAGE(request_retraction, retraction->retraction));
        retractable_free(delivered);
    }
    timekeeper_stir(node);
    return retraction->has_restored ? instances_restore(node, &retraction->restored) : HY_OK;
}

hy_status retraction_receive(struct peer *peer, const struct peer_retract *retraction)
{
    return timekeeper_count_received(peer) ? retract_here(peer->node, retraction) : HY_OK;
}

static hy_status check_name_is_free(const struct federate *federate, const char *name)
{
    bool is_ours = !strncmp(name, "HLA", 3) || map_get_text(&federate->names, name);
    if (!is_ours || map_get_text(&federate->node->instances.by_name, name))
        return fail(HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED,
                    "the name '%s' of the deleted instance has been released or used again", name);
    return HY_OK;
}

static hy_status find(const struct federate *federate, hy_retraction handle, struct retractable **result)
{
    const struct logical_clock *clock = &federate->timing.seen;
    if (!clock->regulating)
        return fail(HY_TIME_REGULATION_IS_NOT_ENABLED, "only a federate that regulates time can retract");
    if (retraction_sender(handle) != federate->handle || retraction_serial(handle) - 1 >= federate->serial)
        return fail(HY_INVALID_MESSAGE_RETRACTION_HANDLE, "the federate has sent no message with the handle %" PRIu64,
                    handle);
    struct retractable *found = map_get(&federate->retractables.by_handle, handle);
    if (!found || found->stamp < clock_least_retractable(clock))
        return fail(HY_MESSAGE_CAN_NO_LONGER_BE_RETRACTED,
                    "the message has been retracted already, or is not stamped later than %s, which "
                    "the federate's time and lookahead allow it to send at",
                    time_text(clock->time_type, clock_least_retractable(clock) - 1).text);
    *result = found;
    return found->deleted ? check_name_is_free(federate, found->deleted->name) : HY_OK;
}

/* The federate owns again what it owned and still publishes. What others owned is unowned, since they may have moved
 * on. */
static struct instance_entry restored_entry(struct federate *federate, const struct retractable *deletion)
{
    struct pool *pool = &federate->call.pool;
    struct instance_entry entry = *deletion->deleted;
    struct handle_list published =
        interests_in_object(federate->node, federate->handle, deletion->known_class)->published;
    struct holding own = {federate->handle, federate->node->number,
                          handles_intersection(pool, holdings_of(entry.holdings, federate->handle), published)};
    entry.holdings = (struct holding_list){pool_copy(pool, &own, sizeof own), own.attributes.count > 0};
    entry.offers.count = 0;
    return entry;
}

/* 8.21: a retraction counts as a message with the stamp of the one that it retracts, so that no grant overtakes it. */
hy_status local_retract(struct federate *federate, const struct retract *request)
{
    struct node *node = federate->node;
    struct retractable *message;
    hy_status status = find(federate, request->retraction, &message);
    if (status)
        return status;
    struct peer_retract retraction = {request->retraction, .has_restored = message->deleted != NULL};
    if (message->deleted)
        retraction.restored = restored_entry(federate, message);
    retract_here(node, &retraction);
    MAP_EACH (struct peer, peer, &node->peers) {
        timekeeper_count_sent(peer, message->stamp);
        peer_send(peer, MESSAGE_OF(peer_retract, &retraction));
    }
    if (message->deleted) {
        struct instance *instance = map_get(&node->instances.by_handle, message->deleted->instance);
        recorder_add(node, instance);
        send_mirror_instance(sightings_add(federate, instance, message->known_class));
    }
    retractable_free(map_take(&federate->retractables.by_handle, request->retraction));
    return HY_OK;
}
