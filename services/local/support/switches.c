/* Clause 10: a federate's switches and directives, and the values that stand for things in the MOM's dimensions. */
#include "base/status.h"
#include "services/local/declarations/advisories.h"
#include "services/local/federate.h"
#include "services/local/objects/advice.h"
#include "services/local/regions/sharing.h"
#include "wsdl/local_handlers.h"

/* 10.2 */
hy_status local_get_automatic_resign_directive(struct federate *federate,
                                               struct get_automatic_resign_directive_response *response)
{
    response->result = federate->switches.resign_action;
    return HY_OK;
}

/* 10.3 */
hy_status local_set_automatic_resign_directive(struct federate *federate,
                                               const struct set_automatic_resign_directive *request)
{
    federate->switches.resign_action = request->action;
    return HY_OK;
}

/* 10.31 */
hy_status local_normalize_federate_handle(struct federate *federate, const struct normalize_federate_handle *request,
                                          struct normalize_federate_handle_response *response)
{
    if (!map_get(&federate->node->members, request->federate))
        return fail(HY_INVALID_FEDERATE_HANDLE, "no joined federate has the handle %" PRIu64, request->federate);
    response->result = (int64_t)request->federate;
    return HY_OK;
}

/* 10.32: as in the MIM's HLAnormalizedServiceGroup. */
hy_status local_normalize_service_group(struct federate *federate, const struct normalize_service_group *request,
                                        struct normalize_service_group_response *response)
{
    static const int64_t values[] = {
        [HY_FEDERATION_MANAGEMENT] = 0, [HY_DECLARATION_MANAGEMENT] = 1, [HY_OBJECT_MANAGEMENT] = 2,
        [HY_OWNERSHIP_MANAGEMENT] = 3,  [HY_TIME_MANAGEMENT] = 4,        [HY_DATA_DISTRIBUTION_MANAGEMENT] = 5,
        [HY_SUPPORT_SERVICES] = 6};
    (void)federate;
    response->result = values[request->group];
    return HY_OK;
}

/* Turning a switch on tells the federate whatever has changed since it was last told. */
static hy_status set(struct federate *federate, bool *advisory, bool on)
{
    *advisory = on;
    advisories_review_objects(federate->node);
    advisories_review_interactions(federate->node);
    advice_review_all(federate);
    return HY_OK;
}

static hy_status enable_attribute_relevance(struct federate *federate)
{
    return set(federate, &federate->switches.attribute_relevance, true);
}

static hy_status turn(struct federate *federate, bool *advisory, bool on, hy_status if_already, const char *name)
{
    static step *const with_ranges[] = {sharing_await_ranges, enable_attribute_relevance, NULL};
    if (*advisory == on)
        return fail(if_already, "%s advisories are already %s", name, on ? "on" : "off");
    return on && advisory == &federate->switches.attribute_relevance ? task_start(federate, with_ranges, NULL)
                                                                     : set(federate, advisory, on);
}

/* Defines the handlers that enable and disable one. */
#define ADVISORY_SWITCH(function, STATUS, member, name)                                                       \
    hy_status local_enable_##function##_advisory_switch(struct federate *federate)                            \
    {                                                                                                         \
        return turn(federate, &federate->switches.member, true, HY_##STATUS##_ADVISORY_SWITCH_IS_ON, name);   \
    }                                                                                                         \
    hy_status local_disable_##function##_advisory_switch(struct federate *federate)                           \
    {                                                                                                         \
        return turn(federate, &federate->switches.member, false, HY_##STATUS##_ADVISORY_SWITCH_IS_OFF, name); \
    }

/* 10.33 to 10.40 */
ADVISORY_SWITCH(object_class_relevance, OBJECT_CLASS_RELEVANCE, class_relevance, "object class relevance")
ADVISORY_SWITCH(attribute_relevance, ATTRIBUTE_RELEVANCE, attribute_relevance, "attribute relevance")
ADVISORY_SWITCH(attribute_scope, ATTRIBUTE_SCOPE, attribute_scope, "attribute scope")
ADVISORY_SWITCH(interaction_relevance, INTERACTION_RELEVANCE, interaction_relevance, "interaction relevance")
