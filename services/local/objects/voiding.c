#include "services/local/objects/voiding.h"

#include "services/local/node.h"

/* Requests and advice to an owner start alike, with an instance and attributes. */
static bool can_answer(const struct sighting *sighting, struct message request)
{
    struct handle_list owned = instance_owned(sighting->instance, sighting->federate->handle);
    LIST_EACH (hy_attribute, attribute, ((const struct request_divestiture_confirmation *)request.body)->attributes)
        if (request.type == &request_divestiture_confirmation_type ? sighting_peek(sighting, *attribute)->is_divesting
                                                                   : handles_contain(owned, *attribute))
            return true;
    return false;
}

/* An instance whose discovery is void is forgotten, which voids all that follows about it. */
static bool object_callback_stands(struct federate *federate, struct message callback)
{
    struct sighting *sighting =
        map_get(&federate->sightings.known, *(const hy_instance *)callback.body); /* each starts so */
    if (!sighting)
        return false;
    if (callback.type == &discover_object_instance_type && !sighting_subscribed(sighting).count) {
        sighting_forget(sighting);
        return false;
    }
    if (callback.type == &reflect_attribute_values_type) {
        const struct reflect_attribute_values *reflection = callback.body;
        return values_among(reflection->attribute_values, sighting_subscribed(sighting), &federate->local->pool).count;
    }
    if (callback.type == &provide_attribute_value_update_type ||
        callback.type == &turn_updates_on_for_object_instance_type ||
        callback.type == &turn_updates_off_for_object_instance_type ||
        callback.type == &request_attribute_ownership_release_type ||
        callback.type == &request_divestiture_confirmation_type)
        return can_answer(sighting, callback);
    return true;
}

static bool stands(struct federate *federate, struct message callback)
{
    if (callback.type == &receive_interaction_type)
        return interests_subscribed_interaction(federate->node, federate->handle,
                                                ((const struct receive_interaction *)callback.body)->interaction_class);
    return !callback_is_about_an_instance(callback.type) || object_callback_stands(federate, callback);
}

hy_status voiding_review(struct federate *federate)
{
    struct buffer numbers = {0};
    struct callback_cursor cursor = {0};
    size_t known = map_count(&federate->sightings.known);
    for (struct message callback; federate_next_unconsumed(federate, &cursor, &callback);) {
        if (stands(federate, callback))
            continue;
        buffer_append(&numbers, &cursor.number, sizeof cursor.number);
        map_put(&federate->voided, cursor.number, federate);
    }
    if (numbers.size)
        federate_mirror(federate,
                        MESSAGE(mirror_void, {(const void *)numbers.data, numbers.size / sizeof cursor.number}));
    buffer_free(&numbers);
    if (map_count(&federate->sightings.known) < known)
        sightings_discover_all(federate, FOM_OBJECT_ROOT); /* as a class further up, perhaps */
    return HY_OK;
}
