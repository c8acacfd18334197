#include "services/local/objects/voiding.h"

#include "services/local/node.h"

static bool is_request(const struct type *type)
{
    return type == &provide_attribute_value_update_type || type == &request_attribute_ownership_release_type ||
           type == &request_divestiture_confirmation_type;
}

/* Requests and advice to an owner start alike, with an instance and attributes. */
static struct handle_list attributes_in(struct message request)
{
    return ((const struct request_divestiture_confirmation *)request.body)->attributes;
}

static struct handle_list answerable(const struct sighting *sighting, struct message request)
{
    struct handle_list owned = instance_owned(sighting->instance, sighting->federate->handle);
    hy_attribute *kept = pool_new(&sighting->federate->local->pool, attributes_in(request).count * sizeof *kept);
    size_t count = 0;
    LIST_EACH (hy_attribute, attribute, attributes_in(request))
        if (request.type == &request_divestiture_confirmation_type ? sighting_peek(sighting, *attribute)->is_divesting
                                                                   : handles_contain(owned, *attribute))
            kept[count++] = *attribute;
    return (struct handle_list){kept, count};
}

/* A callback that stands, less any attributes that the federate is asked about and cannot answer for. */
static struct message narrowed(struct federate *federate, struct message callback)
{
    if (!is_request(callback.type))
        return callback;
    struct handle_list attributes =
        answerable(map_get(&federate->sightings.known, *(const hy_instance *)callback.body), callback);
    if (attributes.count == attributes_in(callback).count)
        return callback;
    struct request_divestiture_confirmation *body =
        pool_copy(&federate->local->pool, callback.body, callback.type->size);
    body->attributes = attributes;
    return (struct message){callback.type, body};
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
    if (is_request(callback.type) || callback.type == &turn_updates_on_for_object_instance_type ||
        callback.type == &turn_updates_off_for_object_instance_type)
        return answerable(sighting, callback).count;
    return true;
}

static bool stands(struct federate *federate, struct message callback)
{
    if (callback.type == &receive_interaction_type)
        return interests_subscribed_interaction(federate->node, federate->handle,
                                                ((const struct receive_interaction *)callback.body)->interaction_class);
    return !callback_is_about_an_instance(callback.type) || object_callback_stands(federate, callback);
}

static void rediscover(struct federate *federate, size_t known_before)
{
    if (map_count(&federate->sightings.known) < known_before)
        sightings_discover_all(federate, FOM_OBJECT_ROOT); /* as a class further up, perhaps */
}

void voiding_call_back(struct federate *federate, struct message callback)
{
    size_t known = map_count(&federate->sightings.known);
    if (stands(federate, callback))
        federate_call_back(federate, narrowed(federate, callback));
    rediscover(federate, known);
}

static void make_again(struct federate *federate, hy_bytes frames)
{
    struct pool pool = {0};
    struct message callback;
    for (hy_bytes frame; frames.size && !frame_next(&frames, &frame); pool_reset(&pool))
        if (!message_decode(frame, FAMILY_CALLBACK, &pool, &callback))
            federate_call_back(federate, callback);
    pool_free(&pool);
}

/* A request that stands only in part is taken back, and made again for that part. */
hy_status voiding_review(struct federate *federate)
{
    struct buffer numbers = {0}, remainders = {0};
    struct callback_cursor cursor = {0};
    size_t known = map_count(&federate->sightings.known);
    for (struct message callback; federate_next_unconsumed(federate, &cursor, &callback);) {
        struct message remainder = stands(federate, callback) ? narrowed(federate, callback) : (struct message){0};
        if (remainder.type && remainder.body == callback.body)
            continue;
        if (remainder.type)
            message_encode(&remainders, remainder);
        buffer_append(&numbers, &cursor.number, sizeof cursor.number);
        map_put(&federate->voided, cursor.number, federate);
    }
    if (numbers.size)
        federate_mirror(federate,
                        MESSAGE(mirror_void, {(const void *)numbers.data, numbers.size / sizeof cursor.number}));
    make_again(federate, buffer_bytes(&remainders));
    buffer_free(&numbers);
    buffer_free(&remainders);
    rediscover(federate, known);
    return HY_OK;
}
