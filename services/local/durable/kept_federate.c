#include "services/local/durable/kept_federate.h"

#include "base/memory.h"
#include "services/local/checkpoint/image.h"
#include "services/local/durable/journal.h"
#include "services/local/durable/sessions.h"

/* ---- Writing */

static struct kept_change_list changes_of(const struct timing *timing, struct pool *pool)
{
    struct kept_change *changes = pool_new(pool, timing->unconsumed_count * sizeof *changes);
    for (size_t i = 0; i < timing->unconsumed_count; i++) {
        const struct clock_change *change = &timing->unconsumed[i];
        changes[i] = (struct kept_change){change->number, change->type->id, change->time};
    }
    return (struct kept_change_list){changes, timing->unconsumed_count};
}

static struct kept_pause_list pauses_of(const struct pause *latest, struct pool *pool)
{
    size_t count = 0;
    for (const struct pause *pause = latest; pause; pause = pause->earlier)
        count++;
    struct kept_pause *pauses = pool_new(pool, count * sizeof *pauses), *next = pauses;
    for (const struct pause *pause = latest; pause; pause = pause->earlier)
        *next++ = (struct kept_pause){pause->is_on,    pause->is_restore, pause->is_last,       pause->checkpoint,
                                      pause->began_at, pause->ended_at,   pause->instructed_at, pause->progress};
    return (struct kept_pause_list){pauses, count};
}

static struct handle_list numbers_of(const struct map *told, struct pool *pool)
{
    uint64_t *numbers = pool_new(pool, map_count(told) * sizeof *numbers), *next = numbers;
    MAP_EACH (struct told, entry, told)
        *next++ = entry->number;
    return (struct handle_list){numbers, map_count(told)};
}

static struct kept_holder_list holders_of(const struct credit *credit, struct pool *pool)
{
    struct kept_holder *holders = pool_new(pool, map_count(&credit->holders) * sizeof *holders), *next = holders;
    MAP_EACH (struct kept_holder, holder, &credit->holders)
        *next++ = *holder;
    return (struct kept_holder_list){holders, map_count(&credit->holders)};
}

static void write_progress(const struct federate *federate, struct pool *pool, struct buffer *out)
{
    const struct sightings *sightings = &federate->sightings;
    const struct regions *regions = &federate->regions;
    const struct credit *credit = &federate->credit;
    message_encode(out, MESSAGE(kept_progress, federate->timing.seen, changes_of(&federate->timing, pool),
                                pauses_of(&federate->pause, pool), BUFFER_ITEMS(struct removal, &sightings->removals),
                                BUFFER_ITEMS(hy_instance, &sightings->awaiting_values),
                                handles_of_map(pool, &federate->voided), numbers_of(&federate->announced, pool),
                                numbers_of(&federate->names, pool), federate->call.flush,
                                federate->retractables.sweep_at, regions->next_handle, regions->handles_left,
                                regions->has_new_uses, regions->shared_terms, federate->conveyed.count,
                                credit->pressure, handles_of_map(pool, &credit->held), holders_of(credit, pool)));
    buffer_append(out, federate->callbacks.effects.data, federate->callbacks.effects.size);
}

static void write_sighting(const struct sighting *sighting, struct pool *pool, struct buffer *out)
{
    struct handle_list attributes = handles_of_map(pool, &sighting->reflected_at);
    struct kept_reflection *reflections = pool_new(pool, attributes.count * sizeof *reflections), *next = reflections;
    LIST_EACH (hy_attribute, attribute, attributes)
        *next++ = (struct kept_reflection){*attribute, *(const uint64_t *)map_get(&sighting->reflected_at, *attribute)};
    message_encode(out, MESSAGE(kept_sighting, sighting->instance->entry.instance, sighting->discovered_at,
                                sighting->removed_at, sighting->mirrored, {reflections, attributes.count}));
    pool_reset(pool);
}

static void write_realizations(const struct regions *regions, struct buffer *out)
{
    MAP_EACH (struct region, region, &regions->by_handle)
        VECTOR_EACH (struct realization, realization, &region->realizations)
            message_encode(out, MESSAGE(kept_realization, realization->zone->news.zone, realization->told,
                                        region->was_subscribed));
}

static void write_subject(const struct mom_subject *subject, struct buffer *out)
{
    message_encode(out, MESSAGE(kept_subject, subject->type, subject->designators, subject->positions,
                                subject->is_advancing, subject->since_ms, subject->granted_ms, subject->advancing_ms,
                                subject->due, subject->told, subject->is_steered));
}

static bool write_ordered(void *context, const struct parcel *parcel)
{
    struct node *node = context;
    image_add_parcel(parcel, true, &node->journal->batch);
    journal_turn_page(node);
    return !node->journal->has_lapsed;
}

void kept_federate_write(struct federate *federate)
{
    struct node *node = federate->node;
    struct buffer *out = &node->journal->batch;
    struct pool pool = {0};
    sessions_write_head(federate, out);
    message_encode(out, MESSAGE(kept_federate, federate->handle));
    image_add_all_but_ordered(federate, out);
    ordered_visit(node, &federate->mailbox.ordered, write_ordered, node);
    write_progress(federate, &pool, out);
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        write_sighting(sighting, &pool, out);
    write_realizations(&federate->regions, out);
    conveyed_keep(&federate->conveyed, out);
    write_subject(&federate->mom, out);
    sessions_write_frames(node, &federate->line.channel);
    journal_turn_page(node);
    pool_free(&pool);
}

/* ---- Loading */

static void load_membership(struct node *node, struct federate *federate, const struct kept_federate *kept)
{
    node_enter(node, federate);
    federate->handle = kept->federate;
    federate->joined = true;
    map_put(&node->joined, federate->handle, federate);
}

static void load_timing(struct timing *timing, const struct kept_progress *kept)
{
    timing->seen = kept->seen;
    for (size_t i = 0; i < kept->changes.count && i < COUNT_OF(timing->unconsumed); i++) {
        const struct kept_change *change = &kept->changes.items[i];
        timing->unconsumed[timing->unconsumed_count++] =
            (struct clock_change){change->number, type_with_id(change->callback), change->time};
    }
}

static void load_pauses(struct pause *pause, struct kept_pause_list pauses)
{
    LIST_EACH (struct kept_pause, kept, pauses) {
        if (kept != pauses.items)
            pause = pause->earlier = memory_new(sizeof *pause);
        *pause = (struct pause){kept->is_on,    kept->is_restore, kept->is_last,       kept->checkpoint,
                                kept->began_at, kept->ended_at,   kept->instructed_at, kept->progress};
    }
}

static void load_numbers(const struct map *told, struct handle_list numbers)
{
    size_t next = 0;
    MAP_EACH (struct told, entry, told)
        entry->number = next < numbers.count ? numbers.items[next++] : 0;
}

/* The image's regions have come as changes, but their zones are in place already. */
static void load_regions(struct regions *regions, const struct kept_progress *kept)
{
    MAP_EACH (struct region, region, &regions->by_handle)
        VECTOR_EACH (struct realization, realization, &region->realizations)
            realization->is_changed = realization->has_new_uses = false;
    regions->changed.count = 0;
    regions->next_handle = kept->next_region;
    regions->handles_left = kept->regions_left;
    regions->has_new_uses = kept->has_new_uses;
    regions->shared_terms = kept->shared_terms;
}

static void load_credit(struct federate *federate, const struct kept_progress *kept)
{
    struct credit *credit = &federate->credit;
    credit->pressure = kept->pressure;
    LIST_EACH (hy_federate, sender, kept->held)
        map_put(&credit->held, *sender, federate);
    LIST_EACH (struct kept_holder, holder, kept->holders)
        map_put(&credit->holders, holder->reader, memcpy(memory_new(sizeof *holder), holder, sizeof *holder));
}

/* Loading the image has queued changes to the mirror, which the LRC has had long ago. */
static void load_progress(struct federate *federate, const struct kept_progress *kept)
{
    struct channel *channel = &federate->line.channel;
    channel->kept.size = 0;
    channel->sent = channel->forgotten;
    load_timing(&federate->timing, kept);
    load_pauses(&federate->pause, kept->pauses);
    BUFFER_APPEND_ITEMS(&federate->sightings.removals, kept->removals);
    BUFFER_APPEND_ITEMS(&federate->sightings.awaiting_values, kept->awaiting_values);
    LIST_EACH (uint64_t, number, kept->voided)
        map_put(&federate->voided, *number, federate);
    load_numbers(&federate->announced, kept->announced_at);
    load_numbers(&federate->names, kept->named_at);
    load_regions(&federate->regions, kept);
    load_credit(federate, kept);
    federate->call.flush = kept->flush;
    federate->retractables.sweep_at = kept->sweep_at;
    federate->conveyed.count = kept->copies;
}

static void load_sighting(const struct federate *federate, const struct kept_sighting *kept)
{
    struct sighting *sighting = map_get(&federate->sightings.known, kept->instance);
    sighting->discovered_at = kept->discovered_at;
    sighting->removed_at = kept->removed_at;
    sighting->mirrored = kept->is_mirrored;
    LIST_EACH (struct kept_reflection, reflection, kept->reflections)
        map_put(&sighting->reflected_at, reflection->attribute,
                memcpy(memory_new(sizeof(uint64_t)), &reflection->at, sizeof(uint64_t)));
}

static void load_realization(const struct node *node, const struct kept_realization *kept)
{
    struct realization *realization = ((struct zone *)map_get(&node->atlas.zones, kept->zone))->realization;
    LIST_STORE(realization->told, kept->told);
    realization->region->was_subscribed = kept->was_subscribed;
}

static void load_subject(struct mom_subject *subject, struct message part)
{
    message_copy(part, &subject->pool, &part);
    const struct kept_subject *kept = part.body;
    subject->type = kept->type;
    subject->designators = kept->designators;
    subject->positions = kept->positions;
    subject->is_advancing = kept->is_advancing;
    subject->since_ms = kept->since_ms;
    subject->granted_ms = kept->granted_ms;
    subject->advancing_ms = kept->advancing_ms;
    subject->due = kept->due;
    subject->told = kept->told;
    subject->is_steered = kept->is_steered;
}

hy_status kept_federate_load(struct node *node, struct federate *federate, struct message part)
{
    if (part.type == &kept_federate_type)
        load_membership(node, federate, part.body);
    else if (part.type == &kept_progress_type)
        load_progress(federate, part.body);
    else if (part.type == &kept_effect_type)
        message_encode(&federate->callbacks.effects, part);
    else if (part.type == &kept_sighting_type)
        load_sighting(federate, part.body);
    else if (part.type == &kept_realization_type)
        load_realization(node, part.body);
    else if (part.type == &kept_copy_type)
        conveyed_insert(&federate->conveyed, part.body);
    else if (part.type == &kept_subject_type)
        load_subject(&federate->mom, part);
    else
        return image_load_part(federate, part);
    return HY_OK;
}
