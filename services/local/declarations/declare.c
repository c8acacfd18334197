/* Clause 5. The DMS checks and records each declaration, and the call returns only when every node has applied it. So
 * whatever the federate does next, and however others learn of it, they route by the new declaration. */
#include "base/status.h"
#include "services/local/mom/invocations.h"
#include "services/local/objects/rates.h"
#include "services/local/objects/requests.h"
#include "services/local/objects/voiding.h"
#include "services/local/ownership/ownership.h"
#include "services/local/peers.h"
#include "services/local/task.h"
#include "wsdl/extension_handlers.h"
#include "wsdl/local_handlers.h"

static hy_status tell_dms(struct federate *federate, struct message ask)
{
    return task_of_one_ask(federate, &federate->node->dms, ask, UNTIL_STABLE);
}

static hy_status tell_dms_and_void(struct federate *federate, struct message ask)
{
    static step *const then[] = {voiding_review, mailbox_purge, NULL};
    return task_after_ask(federate, &federate->node->dms, ask, UNTIL_STABLE, then);
}

static enum declaration subscription(bool passive)
{
    return passive ? PASSIVE_SUBSCRIPTION : ACTIVE_SUBSCRIPTION;
}

/* 5.2 */
hy_status local_publish_object_class_attributes(struct federate *federate,
                                                const struct publish_object_class_attributes *request)
{
    return tell_dms(federate, MESSAGE(declare_attributes, .federate = federate->handle, PUBLICATION,
                                      request->object_class, request->attributes));
}

static hy_status withdraw_publication(struct federate *federate)
{
    const struct unpublish_object_class_attributes *request =
        CALL_ARGUMENTS(unpublish_object_class_attributes, federate);
    struct withdraw_attributes ask = {.federate = federate->handle,
                                      PUBLICATION,
                                      request->object_class,
                                      !request->has_attributes,
                                      request->attributes};
    return task_ask(federate, &federate->node->dms, MESSAGE_OF(withdraw_attributes, &ask), UNTIL_STABLE);
}

/* Each call that can end a publication starts with the class. */
static hy_object_class class_in_call(const struct federate *federate)
{
    return *(const hy_object_class *)federate->call.message.body;
}

static struct handle_list just_unpublished(struct federate *federate, hy_object_class class)
{
    struct handle_list published = interests_in_object(federate->node, federate->handle, class)->published;
    return handles_difference(&federate->call.pool, *(const struct handle_list *)federate->call.notes, published);
}

static hy_status let_go_of_unpublished(struct federate *federate)
{
    hy_object_class class = class_in_call(federate);
    struct handle_list attributes = just_unpublished(federate, class);
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (sighting->known_class == class)
            ownership_let_go(sighting, attributes);
    return HY_OK;
}

static hy_status divest_unpublished(struct federate *federate)
{
    struct pool *pool = &federate->call.pool;
    hy_object_class class = class_in_call(federate);
    struct handle_list attributes = just_unpublished(federate, class);

    hy_instance *instances = pool_new(pool, map_count(&federate->sightings.known) * sizeof *instances);
    size_t count = 0;
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (sighting->known_class == class &&
            handles_overlap(instance_owned(sighting->instance, federate->handle), attributes))
            instances[count++] = sighting->instance->entry.instance;
    if (!count)
        return HY_OK;
    return recorder_ask(federate,
                        MESSAGE(divest_attributes, .federate = federate->handle, {instances, count}, attributes),
                        UNTIL_STABLE);
}

/* The federate also ceases to own what it unpublishes, of the instances that it knows as this class. */
#define UNPUBLISHING_STEPS peers_flush, peers_await_flush, divest_unpublished, let_go_of_unpublished, voiding_review

/* No attributes means all of them. */
static hy_status start_unpublishing(struct federate *federate, const struct handle_list *attributes, step *const *steps)
{
    struct pool *pool = &federate->call.pool;
    hy_object_class class = class_in_call(federate);
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (sighting->known_class == class && ownership_check_no_claims(sighting, attributes))
            return HY_OWNERSHIP_ACQUISITION_PENDING;
    struct handle_list before = interests_in_object(federate->node, federate->handle, class)->published;
    before = handles_union(pool, NO_HANDLES, before);
    federate->call.notes = pool_copy(pool, &before, sizeof before);
    return task_start(federate, steps, NULL);
}

/* 5.3 */
hy_status local_unpublish_object_class_attributes(struct federate *federate,
                                                  const struct unpublish_object_class_attributes *request)
{
    static step *const steps[] = {withdraw_publication, UNPUBLISHING_STEPS, NULL};
    return start_unpublishing(federate, request->has_attributes ? &request->attributes : NULL, steps);
}

static struct message replacement(const struct federate *federate, struct declare_attributes *ask)
{
    ask->federate = federate->handle;
    ask->replaces = ask->has_replaces = true;
    return MESSAGE_OF(declare_attributes, ask);
}

static hy_status publish_instead(struct federate *federate)
{
    const struct replace_publication *request = CALL_ARGUMENTS(replace_publication, federate);
    struct declare_attributes ask = {.declaration = PUBLICATION, request->object_class, request->attributes};
    return task_ask(federate, &federate->node->dms, replacement(federate, &ask), UNTIL_STABLE);
}

hy_status extension_replace_publication(struct federate *federate, const struct replace_publication *request,
                                        struct replace_publication_response *response)
{
    static step *const steps[] = {publish_instead, UNPUBLISHING_STEPS, NULL};
    struct pool *pool = &federate->call.pool;
    struct handle_list before = interests_in_object(federate->node, federate->handle, request->object_class)->published;
    struct handle_list dropped = handles_difference(pool, before, request->attributes);
    if (request->attributes.count)
        dropped = handles_difference(pool, dropped, ONE_HANDLE(FOM_PRIVILEGE_TO_DELETE));
    response->result = before.count;
    return start_unpublishing(federate, &dropped, steps);
}

/* 5.4 */
hy_status local_publish_interaction_class(struct federate *federate, const struct publish_interaction_class *request)
{
    return tell_dms(
        federate, MESSAGE(declare_interaction, .federate = federate->handle, PUBLICATION, request->interaction_class));
}

/* 5.5 */
hy_status local_unpublish_interaction_class(struct federate *federate,
                                            const struct unpublish_interaction_class *request)
{
    return tell_dms(
        federate, MESSAGE(withdraw_interaction, .federate = federate->handle, PUBLICATION, request->interaction_class));
}

/* 5.6 */
hy_status local_subscribe_object_class_attributes(struct federate *federate,
                                                  const struct subscribe_object_class_attributes *request)
{
    static step *const then[] = {requests_send_awaited, NULL};
    uint64_t rate;
    hy_status status = rates_find(federate->node->model, request->rate, &rate);
    if (status)
        return status;
    return task_after_ask(federate, &federate->node->dms,
                          MESSAGE(declare_attributes, .federate = federate->handle, subscription(request->passive),
                                  request->object_class, request->attributes, rate),
                          UNTIL_STABLE, then);
}

hy_status extension_replace_subscription(struct federate *federate, const struct replace_subscription *request,
                                         struct replace_subscription_response *response)
{
    static step *const then[] = {voiding_review, mailbox_purge, requests_send_awaited, NULL};
    struct node *node = federate->node;
    struct declare_attributes ask = {
        .declaration = subscription(request->passive), request->object_class, request->attributes};
    response->result =
        interests_find(&node->interests.object_classes, federate->handle, request->object_class)->plain.count;
    return task_after_ask(federate, &node->dms, replacement(federate, &ask), UNTIL_STABLE, then);
}

/* 5.7 */
hy_status local_unsubscribe_object_class(struct federate *federate, const struct unsubscribe_object_class *request)
{
    return tell_dms_and_void(federate, MESSAGE(withdraw_attributes, .federate = federate->handle, ACTIVE_SUBSCRIPTION,
                                               request->object_class, .whole_class = true));
}

hy_status local_unsubscribe_object_class_attributes(struct federate *federate,
                                                    const struct unsubscribe_object_class_attributes *request)
{
    return tell_dms_and_void(federate, MESSAGE(withdraw_attributes, .federate = federate->handle, ACTIVE_SUBSCRIPTION,
                                               request->object_class, !request->has_attributes, request->attributes));
}

/* 5.8 */
hy_status local_subscribe_interaction_class(struct federate *federate,
                                            const struct subscribe_interaction_class *request)
{
    hy_status status = invocations_check_subscription(federate, request->interaction_class);
    if (status)
        return status;
    return tell_dms(federate, MESSAGE(declare_interaction, .federate = federate->handle, subscription(request->passive),
                                      request->interaction_class));
}

/* 5.9 */
hy_status local_unsubscribe_interaction_class(struct federate *federate,
                                              const struct unsubscribe_interaction_class *request)
{
    return tell_dms_and_void(federate, MESSAGE(withdraw_interaction, .federate = federate->handle, ACTIVE_SUBSCRIPTION,
                                               request->interaction_class));
}
