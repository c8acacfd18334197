#include "services/local/objects/advice.h"

#include "services/local/federate.h"
#include "services/local/regions/demand.h"

static void add(struct sighting *sighting, struct handle_list *set, hy_attribute attribute)
{
    *set = handles_union(&sighting->federate->local->pool, *set, ONE_HANDLE(attribute));
}

/* The attributes in `set`, and those that the federate has been told anything about. */
static struct handle_list with_those_told(struct sighting *sighting, struct handle_list set)
{
    MAP_EACH (struct attribute_state, state, &sighting->attributes)
        if (!handles_contain(set, state->attribute))
            add(sighting, &set, state->attribute);
    return set;
}

static void review_scope(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    const struct interest *interest =
        interests_find(&federate->node->interests.object_classes, federate->handle, sighting->known_class);
    struct handle_list all = with_those_told(sighting, interest->object.subscribed), changes[2] = {0};
    LIST_EACH (hy_attribute, attribute, all) {
        bool is_in_scope = demand_has_in_scope(federate->node, interest, sighting->instance, *attribute);
        if (is_in_scope == sighting_peek(sighting, *attribute)->is_in_scope)
            continue;
        sighting_state(sighting, *attribute)->is_in_scope = is_in_scope;
        add(sighting, &changes[is_in_scope], *attribute);
    }
    if (changes[false].count)
        federate_call_back(federate,
                           MESSAGE(attributes_out_of_scope, sighting->instance->entry.instance, changes[false]));
    if (changes[true].count)
        federate_call_back(federate, MESSAGE(attributes_in_scope, sighting->instance->entry.instance, changes[true]));
}

static void review_relevance(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    const struct model *model = federate->node->model;
    hy_instance instance = sighting->instance->entry.instance;
    struct handle_list owned = sighting_owned(sighting, &federate->local->pool), off = {0};
    struct handle_list *on =
        pool_new(&federate->local->pool, (model->update_rates.count + 1) * sizeof *on); /* by rate */
    LIST_EACH (hy_attribute, attribute, owned) {
        struct demand demand = demand_for_owner(federate->node, sighting->instance, federate->handle, *attribute);
        bool is_wanted = demand.is_active;
        uint64_t rate = demand.active_rate;
        const struct attribute_state *told = sighting_peek(sighting, *attribute);
        if (is_wanted == told->updates_are_on && rate == told->rate)
            continue;
        sighting_state(sighting, *attribute)->updates_are_on = is_wanted;
        sighting_state(sighting, *attribute)->rate = rate;
        add(sighting, is_wanted ? &on[rate] : &off, *attribute);
    }
    if (off.count)
        federate_call_back(federate, MESSAGE(turn_updates_off_for_object_instance, instance, off));
    for (uint64_t rate = 0; rate <= model->update_rates.count; rate++)
        if (on[rate].count)
            federate_call_back(federate, MESSAGE(turn_updates_on_for_object_instance, instance, on[rate],
                                                 rate ? model->update_rates.items[rate - 1].name : NULL));
}

/* An offer goes once to each federate that publishes the attribute and has no claim on it, whenever that comes about.
 */
static void review_offers(struct sighting *sighting)
{
    struct federate *federate = sighting->federate;
    const struct instance_entry *entry = &sighting->instance->entry;
    struct handle_list published =
                           interests_in_object(federate->node, federate->handle, sighting->known_class)->published,
                       offered = {0};
    LIST_EACH (struct offer, offer, entry->offers) {
        struct handle_list fresh = {0};
        offered = handles_union(&federate->local->pool, offered, offer->attributes);
        LIST_EACH (hy_attribute, attribute, offer->attributes) {
            const struct attribute_state *state = sighting_peek(sighting, *attribute);
            if (state->was_offered || state->claims || !handles_contain(published, *attribute) ||
                handles_contain(instance_owned(sighting->instance, federate->handle), *attribute))
                continue;
            sighting_state(sighting, *attribute)->was_offered = true;
            add(sighting, &fresh, *attribute);
        }
        if (fresh.count)
            federate_call_back(federate,
                               MESSAGE(request_attribute_ownership_assumption, entry->instance, fresh, offer->tag));
    }
    MAP_EACH (struct attribute_state, state, &sighting->attributes)
        state->was_offered &= handles_contain(offered, state->attribute);
}

void advice_review(struct sighting *sighting)
{
    const struct federate_switches *switches = &sighting->federate->switches;
    if (sighting->removed_at || sighting->instance->deleted)
        return;
    if (switches->attribute_scope)
        review_scope(sighting);
    if (switches->attribute_relevance)
        review_relevance(sighting);
    if (sighting->instance->entry.offers.count || sighting->attributes.entries)
        review_offers(sighting);
}

void advice_review_all(struct federate *federate)
{
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        advice_review(sighting);
}

void advice_review_class(struct node *node, const struct object_interest *changed)
{
    MAP_EACH (struct federate, federate, &node->joined) {
        if (federate->handle != changed->federate && !federate->switches.attribute_relevance)
            continue;
        MAP_EACH (struct sighting, sighting, &federate->sightings.known)
            if (model_class_is_a(node->model, sighting->instance->entry.object_class, changed->object_class))
                advice_review(sighting);
    }
}
