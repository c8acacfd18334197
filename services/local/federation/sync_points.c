/* 4.11 and 4.14. The FMS keeps the points. */
#include <stdlib.h>

#include "base/status.h"
#include "services/local/peers.h"
#include "services/local/task.h"
#include "wsdl/local_handlers.h"

/* 4.11 */
hy_status
local_register_federation_synchronization_point(struct federate *federate,
                                                const struct register_federation_synchronization_point *request)
{
    struct register_sync_point ask = {.federate = federate->handle, request->label, request->tag, request->federates};
    return task_of_one_ask(federate, &federate->node->fms, MESSAGE_OF(register_sync_point, &ask), UNTIL_ANSWERED);
}

static hy_status ask_to_achieve(struct federate *federate)
{
    const struct synchronization_point_achieved *request = CALL_ARGUMENTS(synchronization_point_achieved, federate);
    struct achieve_sync_point ask = {
        .federate = federate->handle, request->label, !request->has_success || request->success};
    return task_ask(federate, &federate->node->fms, MESSAGE_OF(achieve_sync_point, &ask), UNTIL_ANSWERED);
}

/* 4.14: what the federate sent before is with every receiver's Local Service by the time the federation is
 * synchronized. */
hy_status local_synchronization_point_achieved(struct federate *federate,
                                               const struct synchronization_point_achieved *request)
{
    static step *const steps[] = {peers_flush, peers_await_flush, ask_to_achieve, NULL};
    if (!federate_was_told(federate, &federate->announced, request->label))
        return fail(HY_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED,
                    "'%s' has not been announced to the federate, or it has already achieved it", request->label);
    free(map_take_text(&federate->announced, request->label));
    return task_start(federate, steps, NULL);
}
