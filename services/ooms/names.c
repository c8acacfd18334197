/* A reserved name is its federate's until that releases it or resigns, and can be used for one instance after another.
 * Nobody can reserve the name of an instance that exists. */
#include "base/status.h"
#include "services/ooms/ooms.h"
#include "wsdl/ooms_handlers.h"

/* 6.2 */
hy_status ooms_reserve_name(struct resource *resource, const struct reserve_name *request,
                            struct reserve_name_response *response)
{
    if (!*request->name)
        return fail(HY_ILLEGAL_NAME, "an instance's name cannot be empty");
    if (!strncmp(request->name, "HLA", 3))
        return fail(HY_ILLEGAL_NAME, "'%s' starts with HLA, and such names belong to the RTI", request->name);

    response->reserved = !FACTS_GET(&resource->facts, reservation_state, request->name) &&
                         !FACTS_GET(&resource->facts, name_use_state, request->name);
    if (response->reserved)
        facts_put(&resource->facts, MESSAGE(reservation_state, request->name, request->federate, request->caller.node));
    return HY_OK;
}

/* 6.4 */
hy_status ooms_release_name(struct resource *resource, const struct release_name *request)
{
    const struct reservation_state *reservation = FACTS_GET(&resource->facts, reservation_state, request->name);
    if (!reservation || reservation->federate != request->federate)
        return fail(HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "the federate has not reserved the name '%s'", request->name);
    facts_remove(&resource->facts, MESSAGE_OF(reservation_state, reservation));
    return HY_OK;
}

void names_release(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (reservation_state, reservation, &resource->facts)
        if (reservation->node == node && (!federate || reservation->federate == federate))
            facts_remove(&resource->facts, MESSAGE_OF(reservation_state, reservation));
}
