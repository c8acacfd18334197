/* A reserved name is its federate's until that releases it or resigns, and can be used for one instance after another.
 * Nobody can reserve the name of an instance that exists. */
#include "base/status.h"
#include "services/ooms/ooms.h"
#include "wsdl/ooms_handlers.h"

static bool is_numbered(const char *name, const char *stem)
{
    size_t length = strlen(stem);
    return !strncmp(name, stem, length) && name[length] && !name[length + strspn(name + length, "0123456789")];
}

static bool belongs_to_rti(const char *name, bool is_lenient)
{
    if (!is_lenient)
        return !strncmp(name, "HLA", 3);
    return is_numbered(name, "HLAobject") || is_numbered(name, "HLAfederate") || !strcmp(name, "HLAfederation");
}

/* 6.2, 6.5: all or none. */
hy_status ooms_reserve_names(struct resource *resource, const struct reserve_names *request,
                             struct reserve_names_response *response)
{
    response->reserved = true;
    LIST_EACH (const char *, name, request->names) {
        if (!**name)
            return fail(HY_ILLEGAL_NAME, "an instance's name cannot be empty");
        if (belongs_to_rti(*name, request->is_lenient))
            return fail(HY_ILLEGAL_NAME, "'%s' starts with HLA, and such names belong to the RTI", *name);
        if (FACTS_GET(&resource->facts, reservation_state, *name) || FACTS_GET(&resource->facts, name_use_state, *name))
            response->reserved = false;
    }
    for (size_t i = 0; response->reserved && i < request->names.count; i++)
        facts_put(&resource->facts,
                  MESSAGE(reservation_state, request->names.items[i], request->federate, request->caller.node));
    return HY_OK;
}

/* 6.4, 6.7 */
hy_status ooms_release_names(struct resource *resource, const struct release_names *request)
{
    LIST_EACH (const char *, name, request->names) {
        const struct reservation_state *reservation = FACTS_GET(&resource->facts, reservation_state, *name);
        if (!reservation || reservation->federate != request->federate)
            return fail(HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "the federate has not reserved the name '%s'", *name);
    }
    LIST_EACH (const char *, name, request->names)
        facts_remove(&resource->facts, MESSAGE(reservation_state, *name));
    return HY_OK;
}

void names_release(struct resource *resource, uint64_t node, hy_federate federate)
{
    FACTS_EACH (reservation_state, reservation, &resource->facts)
        if (reservation->node == node && (!federate || reservation->federate == federate))
            facts_remove(&resource->facts, MESSAGE_OF(reservation_state, reservation));
}
