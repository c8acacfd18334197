#include "services/local/federate.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/calls.h"
#include "services/local/node.h"
#include "services/local/session/plain.h"
#include "services/local/task.h"

void federate_stir(struct federate *federate)
{
    if (!federate->stirred)
        vector_push(&federate->local->stirred_federates, federate);
    federate->stirred = true;
}

static const char *name_of(const struct federate *federate)
{
    const struct member *member = federate->node ? map_get(&federate->node->members, federate->handle) : NULL;
    return member ? member->name : "";
}

static void expire(struct federate *federate)
{
    status_explain("nothing was heard from the federate for its lease of %g s", (double)federate->lease_ms / 1000);
    if (federate->joined && !federate->loss)
        host_log(federate->local->host, LOG_LEVEL_WARNING, "resigning '%s' from '%s': %s", name_of(federate),
                 federate->node->name, status_text());
    federate_lose(federate);
    federate_end(federate);
}

/* A plain client cannot show signs of life while we hold its request. */
static void on_tick(void *context)
{
    struct federate *federate = context;
    timer_start(federate->tick, tick_ms(federate->lease_ms));
    federate->line.sign_of_life_due = true;
    federate_stir(federate);

    /* A federate that makes no calls tells us what it has consumed only by acknowledging it. */
    callbacks_consume(federate, federate->acknowledged_a_tick_ago);
    sightings_consume(federate, federate->acknowledged_a_tick_ago);
    federate->acknowledged_a_tick_ago = federate->line.channel.forgotten;

    task_tick(federate);
    if (federate->call.request || federate->wait.request)
        federate->line.silent_ticks = 0;
    else if (!federate->ending && lease_has_ended(++federate->line.silent_ticks))
        expire(federate);
}

void federate_set_lease(struct federate *federate, uint64_t lease_ms)
{
    federate->lease_ms = lease_ms;
    timer_start(federate->tick, tick_ms(lease_ms));
}

struct federate *federate_new(struct local *local, const char *secret, uint64_t bearer, bool is_plain)
{
    struct federate *federate = memory_new(sizeof *federate);
    federate->local = local;
    memcpy(federate->secret, secret, SESSION_SECRET_LENGTH);
    federate->bearer = bearer;
    federate->is_plain = is_plain;
    federate->line.channel.epoch = random_number(local->host);
    federate->tick = timer_new(local->host, on_tick, federate);
    STAILQ_INIT(&federate->queued);
    federate_set_lease(federate, DEFAULT_LEASE_MS);
    map_put_text(&local->federates, federate->secret, federate);
    registration_load_changed(local->registration);
    return federate;
}

uint64_t federate_queue_callback(struct federate *federate, struct message callback)
{
    if (!federate->loss && !federate->resigning) {
        channel_send(&federate->line.channel, callback);
        mom_note_callback(federate, callback);
        federate_stir(federate);
    }
    return federate->line.channel.sent;
}

void federate_mirror(struct federate *federate, struct message change)
{
    if (federate->is_plain || federate->loss)
        return;
    channel_send(&federate->line.channel, change);
    federate_stir(federate);
}

void federate_consume(struct federate *federate, uint64_t number)
{
    if (number <= federate->consumed)
        return;
    for (uint64_t passed = federate->consumed + 1; federate->voided.entries && passed <= number; passed++)
        map_take(&federate->voided, passed);
    federate->consumed = number;
    timing_consume(&federate->timing, number);
    callbacks_consume(federate, number);
    sightings_consume(federate, number);
}

bool federate_next_unconsumed(struct federate *federate, struct callback_cursor *cursor, struct message *callback)
{
    const struct channel *channel = &federate->line.channel;
    pool_reset(&federate->local->pool);
    for (cursor->number = time_max(cursor->number, channel->forgotten); cursor->offset < channel->kept.size;) {
        hy_bytes frame = {channel->kept.data + cursor->offset, frame_size(channel->kept.data + cursor->offset)};
        cursor->offset += frame.size;
        if (++cursor->number > federate->consumed && frame_type(frame)->family == FAMILY_CALLBACK &&
            !map_get(&federate->voided, cursor->number))
            return !message_decode(frame, FAMILY_CALLBACK, &federate->local->pool, callback);
    }
    return false;
}

void federate_note_told(struct map *told, const char *key, uint64_t number)
{
    size_t size = strlen(key) + 1;
    struct told *noted = memory_new(sizeof *noted + size);
    noted->number = number;
    memcpy(noted->key, key, size);
    free(map_take_text(told, key));
    map_put_text(told, key, noted);
}

bool federate_was_told(const struct federate *federate, const struct map *told, const char *key)
{
    const struct told *noted = map_get_text(told, key);
    return noted && noted->number <= federate->consumed;
}

void federate_begin_membership(struct federate *federate)
{
    struct node *node = federate->node;
    federate->joined = true;
    const struct model *model = node->model;
    federate->switches = (struct federate_switches){model->object_class_relevance_advisory,
                                                    model->interaction_relevance_advisory,
                                                    model->attribute_relevance_advisory,
                                                    model->attribute_scope_advisory,
                                                    model->convey_producing_federate,
                                                    model->convey_region_designator_sets,
                                                    model->service_reporting,
                                                    model->exception_reporting,
                                                    model->automatic_resign_action};
    map_put(&node->joined, federate->handle, federate);
    interests_forget_routes(&node->interests);
    federate_mirror(federate, MESSAGE(mirror_membership, federate->handle, true));
    timing_begin(federate, node->facts->blueprint.time_type);
}

void federate_wipe(struct federate *federate)
{
    if (map_get(&federate->node->joined, federate->handle) == federate)
        map_take(&federate->node->joined, federate->handle);
    interests_forget_routes(&federate->node->interests);
    mailbox_free(&federate->mailbox);
    sightings_free(federate);
    regions_free(federate);
    retractables_free(&federate->retractables);
    callbacks_free(&federate->callbacks);
    mom_wipe(federate);
    map_free(&federate->sending, free);
    map_free(&federate->announced, free);
    map_free(&federate->names, free);
    federate->timing = (struct timing){.seen.time_type = federate->timing.seen.time_type};
    federate->has_made_regions = false;
    federate->serial = 0;
}

void federate_end_membership(struct federate *federate)
{
    if (!federate->joined)
        return;
    federate_wipe(federate);
    mom_end_membership(federate);
    map_free(&federate->voided, NULL);
    conveyed_free(&federate->conveyed);
    pause_free(&federate->pause);
    federate->joined = federate->resigning = false;
    federate_mirror(federate, MESSAGE(mirror_membership, 0));
    if (federate->is_plain)
        plain_drop_federation_callbacks(federate);
}

void federate_lose(struct federate *federate)
{
    if (federate->loss)
        return;
    federate->loss = pool_text(&federate->pool, status_text());
    federate->connected = false;
    channel_send(&federate->line.channel, MESSAGE(connection_lost, federate->loss));
    mom_note_loss(federate);
    if (federate->joined)
        timing_end(federate); /* now, since it is resigned only after any task that is under way */
    if (federate->node)
        node_stir(federate->node);
    federate_stir(federate);
}

void federate_end(struct federate *federate)
{
    federate->ending = true;
    federate_stir(federate);
}

void federate_settle(void *context)
{
    struct federate *federate = context;
    calls_proceed(federate);
    if (federate->wait.request)
        plain_settle(federate);
    if (federate->ending)
        line_finish(&federate->line);
    else
        line_flush(&federate->line, federate->line.channel.received - federate->queued_count);

    if (federate->ending && !federate->node && !federate->call.steps)
        federate_free(federate);
    else
        federate->stirred = false;
}

void federate_free(struct federate *federate)
{
    struct local *local = federate->local;
    calls_free(federate);
    plain_free(federate);
    map_take_text(&local->federates, federate->secret);
    registration_load_changed(local->registration);
    line_free(&federate->line);
    timer_free(federate->tick);
    pool_free(&federate->pool);
    free(federate);
}
