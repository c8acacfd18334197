/* Clause 10: names and handles of federates and instances. */
#include "base/status.h"
#include "services/local/federate.h"
#include "services/local/node.h"
#include "wsdl/local_handlers.h"

/* 10.4 */
hy_status local_get_federate_handle(struct federate *federate, const struct get_federate_handle *request,
                                    struct get_federate_handle_response *response)
{
    MAP_EACH (struct member, member, &federate->node->members) {
        response->result = member->handle;
        if (!strcmp(member->name, request->federate_name))
            return HY_OK;
    }
    return fail(HY_NAME_NOT_FOUND, "no federate called '%s' has joined", request->federate_name);
}

/* 10.5 */
hy_status local_get_federate_name(struct federate *federate, const struct get_federate_name *request,
                                  struct get_federate_name_response *response)
{
    const struct member *member = map_get(&federate->node->members, request->federate);
    if (!member)
        return fail(request->federate ? HY_FEDERATE_HANDLE_NOT_KNOWN : HY_INVALID_FEDERATE_HANDLE,
                    "no joined federate has the handle %" PRIu64, request->federate);
    response->result = member->name;
    return HY_OK;
}

/* 10.8 */
hy_status local_get_known_object_class_handle(struct federate *federate,
                                              const struct get_known_object_class_handle *request,
                                              struct get_known_object_class_handle_response *response)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (!status)
        response->result = sighting->known_class;
    return status;
}

static bool knows(const struct federate *federate, const struct instance *instance)
{
    struct sighting *sighting;
    return instance && !sightings_find(federate, instance->entry.instance, &sighting);
}

/* The federate may still know an instance that has been deleted, and whose name is free again. */
static const struct instance *known_by_name(const struct federate *federate, const char *name)
{
    const struct instance *instance = map_get_text(&federate->node->instances.by_name, name);
    if (knows(federate, instance))
        return instance;
    const struct instances *all = &federate->node->instances;
    if (map_count(&all->by_handle) == map_count(&all->by_name))
        return NULL;
    MAP_EACH (struct sighting, sighting, &federate->sightings.known)
        if (!strcmp(sighting->instance->entry.name, name) && knows(federate, sighting->instance))
            return sighting->instance;
    return NULL;
}

/* 10.9 */
hy_status local_get_object_instance_handle(struct federate *federate, const struct get_object_instance_handle *request,
                                           struct get_object_instance_handle_response *response)
{
    const struct instance *instance = known_by_name(federate, request->instance_name);
    if (!instance)
        return fail(HY_OBJECT_INSTANCE_NOT_KNOWN, "the federate knows no instance called '%s'", request->instance_name);
    response->result = instance->entry.instance;
    return HY_OK;
}

/* 10.10 */
hy_status local_get_object_instance_name(struct federate *federate, const struct get_object_instance_name *request,
                                         struct get_object_instance_name_response *response)
{
    struct sighting *sighting;
    hy_status status = sightings_find(federate, request->instance, &sighting);
    if (!status)
        response->result = sighting->instance->entry.name;
    return status;
}
