/* 6.8: registration. */
#include "base/status.h"
#include "services/local/objects/advice.h"
#include "services/local/objects/names.h"
#include "services/local/objects/send.h"
#include "services/local/peers.h"
#include "services/local/task.h"
#include "wsdl/local_handlers.h"

/* Since the federate reserved the name, only the federate itself can have used it. */
static hy_status check_name(const struct federate *federate, const char *name)
{
    const struct instance *user = map_get_text(&federate->node->instances.by_name, name);
    if (user && (user->entry.registrar == federate->handle || names_check_reserved(federate, name)))
        return fail(HY_OBJECT_INSTANCE_NAME_IN_USE, "there is already an instance called '%s'", name);
    return names_check_reserved(federate, name);
}

static hy_status await_handle(struct federate *federate)
{
    return federate->node->recorder.handles_left ? HY_OK : task_wait(federate, federate->node->ooms.url);
}

static hy_status add_instance(struct federate *federate)
{
    const struct register_object_instance *request = CALL_ARGUMENTS(register_object_instance, federate);
    struct node *node = federate->node;
    hy_instance handle = recorder_take_handle(node);
    const char *name = request->instance_name;
    struct holding all = {federate->handle, node->number,
                          interests_in_object(node, federate->handle, request->object_class)->published};
    struct instance_entry entry = {handle,
                                   request->object_class,
                                   name && *name ? name
                                                 : pool_format(&federate->call.pool, "HLAobject%" PRIu64, handle),
                                   federate->handle,
                                   {&all, 1}};
    peers_send(node, MESSAGE(peer_register, entry));

    struct instance *instance = instances_insert(node, &entry);
    recorder_add(node, instance);
    struct sighting *sighting = sightings_add(federate, instance, request->object_class);
    send_mirror_instance(sighting);
    advice_review(sighting);
    sightings_offer(node, instance, NO_VALUES); /* last, since a discovery may ask the registrar for values */
    CALL_RESPONSE(register_object_instance, federate)->result = handle;
    return HY_OK;
}

/* 6.8: the federate owns the attributes that it publishes. */
hy_status local_register_object_instance(struct federate *federate, const struct register_object_instance *request,
                                         struct register_object_instance_response *response)
{
    static step *const steps[] = {await_handle, add_instance, NULL};
    const struct node *node = federate->node;
    hy_status status = model_check_class(node->model, request->object_class);
    (void)response;
    if (status)
        return status;
    if (!interests_in_object(node, federate->handle, request->object_class)->published.count)
        return fail(HY_OBJECT_CLASS_NOT_PUBLISHED, "the federate does not publish %s",
                    model_class(node->model, request->object_class)->name);
    if (request->instance_name && *request->instance_name && (status = check_name(federate, request->instance_name)))
        return status;
    return task_start(federate, steps, NULL);
}
