#include "services/local/callbacks.h"

#include "services/local/node.h"
#include "services/local/objects/sending.h"
#include "services/local/objects/voiding.h"
#include "services/local/ownership/ownership.h"

/* For a callback that starts with an instance. */
static struct sighting *sighting_of(const struct federate *federate, struct message callback)
{
    return map_get(&federate->sightings.known, *(const hy_instance *)callback.body);
}

static void apply_when_consumed(struct federate *federate, struct message callback, uint64_t number)
{
    message_encode(&federate->callbacks.effects, MESSAGE(kept_effect, number, callback));
}

static void note_names(struct federate *federate, struct text_list names, uint64_t number)
{
    LIST_EACH (const char *, name, names)
        federate_note_told(&federate->names, *name, number);
}

static void note(struct federate *federate, struct message callback, uint64_t number)
{
    switch (callback.type->id) {
    case ID_ANNOUNCE_SYNCHRONIZATION_POINT:
        federate_note_told(&federate->announced, ((const struct announce_synchronization_point *)callback.body)->label,
                           number);
        break;
    case ID_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED:
        note_names(federate, (struct text_list){callback.body, 1}, number);
        break;
    case ID_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED:
        note_names(federate, *(const struct text_list *)callback.body, number);
        break;
    case ID_DISCOVER_OBJECT_INSTANCE:
        sighting_of(federate, callback)->discovered_at = number;
        break;
    case ID_REQUEST_DIVESTITURE_CONFIRMATION:
    case ID_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION:
    case ID_ATTRIBUTE_OWNERSHIP_UNAVAILABLE:
    case ID_CONFIRM_ATTRIBUTE_OWNERSHIP_ACQUISITION_CANCELLATION:
    case ID_CONFIRM_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE:
    case ID_CONFIRM_INTERACTION_TRANSPORTATION_TYPE_CHANGE:
        apply_when_consumed(federate, callback, number);
        break;
    default:
        break;
    }
}

bool callback_is_about_an_instance(const struct type *type)
{
    return type->count && !strcmp(type->fields[0].name, "objectInstanceDesignator");
}

/* Nothing is said of an instance after its removal. */
void federate_call_back(struct federate *federate, struct message callback)
{
    if (federate->pause.is_on) {
        message_encode(&federate->callbacks.deferred,
                       MESSAGE(saved_callback, federate->node->parcels.arrivals, callback));
        credit_charge(federate);
        federate_stir(federate);
        return;
    }
    struct sighting *sighting = callback_is_about_an_instance(callback.type) ? sighting_of(federate, callback) : NULL;
    if (callback_is_about_an_instance(callback.type) && (!sighting || sighting->removed_at))
        return;
    if (sighting && callback.type != &discover_object_instance_type)
        sighting->instance->was_mentioned = true;
    note(federate, callback, federate_queue_callback(federate, callback));
}

static void apply(struct federate *federate, struct message callback)
{
    if (callback.type == &confirm_interaction_transportation_type_change_type) {
        sending_confirm(sending_choice_for(federate, *(const hy_interaction_class *)callback.body));
        return;
    }
    struct sighting *sighting = sighting_of(federate, callback);
    if (sighting && callback.type == &confirm_attribute_transportation_type_change_type) {
        const struct confirm_attribute_transportation_type_change *confirmation = callback.body;
        sending_confirm(&sighting_state(sighting, confirmation->attributes)->sending);
    } else if (sighting) {
        ownership_consume(sighting, callback);
    }
}

/* An effect may queue more callbacks, so it is copied out first. */
void callbacks_consume(struct federate *federate, uint64_t number)
{
    struct buffer *effects = &federate->callbacks.effects;
    for (bool is_due = true; is_due && effects->size;) {
        struct pool pool = {0};
        struct message kept;
        size_t size = frame_size(effects->data);
        if (message_decode((hy_bytes){pool_copy(&pool, effects->data, size), size}, FAMILY_STATE, &pool, &kept))
            abort(); /* we wrote it */
        const struct kept_effect *effect = kept.body;
        if ((is_due = effect->number <= number)) {
            buffer_drop(effects, size);
            apply(federate, effect->callback);
        }
        pool_free(&pool);
    }
}

void callbacks_resume(struct federate *federate)
{
    struct pool pool = {0};
    struct message kept;
    hy_bytes frames = buffer_bytes(&federate->callbacks.deferred), frame;
    for (; frames.size && !frame_next(&frames, &frame); pool_reset(&pool)) {
        if (message_decode(frame, FAMILY_STATE, &pool, &kept))
            continue;
        const struct saved_callback *deferred = kept.body;
        if (timing_takes_receive_order(&federate->timing))
            mailbox_deliver_held_up_to(federate, deferred->arrival);
        voiding_call_back(federate, deferred->callback);
    }
    pool_free(&pool);
    buffer_free(&federate->callbacks.deferred);
}

void callbacks_free(struct callbacks *callbacks)
{
    buffer_free(&callbacks->deferred);
    buffer_free(&callbacks->effects);
}
