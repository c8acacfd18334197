#include "services/local/objects/names.h"

#include <stdlib.h>

#include "base/status.h"
#include "services/local/task.h"
#include "wsdl/local_handlers.h"

/* Each call starts with a name, or a list of them. */
static bool is_multiple(const struct federate *federate)
{
    return federate->call.message.type->fields[0].repeated;
}

static struct text_list names_of(const struct federate *federate)
{
    const void *argument = federate->call.message.body;
    return is_multiple(federate) ? *(const struct text_list *)argument : (struct text_list){argument, 1};
}

hy_status names_reserve(struct federate *federate)
{
    bool is_lenient = federate->call.message.type == &register_named_instance_type;
    return recorder_ask(
        federate, MESSAGE(reserve_names, .federate = federate->handle, names_of(federate), is_lenient, is_lenient),
        UNTIL_ANSWERED);
}

/* The name's instance may have been deleted at another node, which has yet to tell the OOMS. */
hy_status names_catch_up(struct federate *federate)
{
    return spreading_begin_if(federate, !CALL_ANSWER(reserve_names, federate)->reserved);
}

hy_status names_reserve_again(struct federate *federate)
{
    return CALL_ANSWER(reserve_names, federate)->reserved ? HY_OK : names_reserve(federate);
}

static hy_status tell_outcome(struct federate *federate)
{
    static const struct type *const outcomes[2][2] = {
        {&object_instance_name_reservation_failed_type, &object_instance_name_reservation_succeeded_type},
        {&multiple_object_instance_name_reservation_failed_type,
         &multiple_object_instance_name_reservation_succeeded_type},
    };
    const struct type *outcome = outcomes[is_multiple(federate)][CALL_ANSWER(reserve_names, federate)->reserved];
    federate_call_back(federate, (struct message){outcome, federate->call.message.body});
    return HY_OK;
}

static step *const reserving[] = {NAMES_RESERVING_STEPS, tell_outcome, NULL};

/* 6.2 */
hy_status local_reserve_object_instance_name(struct federate *federate,
                                             const struct reserve_object_instance_name *request)
{
    (void)request;
    return task_start(federate, reserving, NULL);
}

/* 6.5 */
hy_status local_reserve_multiple_object_instance_name(struct federate *federate,
                                                      const struct reserve_multiple_object_instance_name *request)
{
    if (!request->instance_names.count)
        return fail(HY_NAME_SET_WAS_EMPTY, "there must be at least one name to reserve");
    return task_start(federate, reserving, NULL);
}

hy_status names_check_reserved(const struct federate *federate, const char *name)
{
    if (!federate_was_told(federate, &federate->names, name))
        return fail(HY_OBJECT_INSTANCE_NAME_NOT_RESERVED, "the federate has not been told that it has reserved '%s'",
                    name);
    return HY_OK;
}

hy_status names_give_back(struct federate *federate)
{
    struct text_list names = names_of(federate);
    LIST_EACH (const char *, name, names)
        free(map_take_text(&federate->names, *name));
    return recorder_ask(federate, MESSAGE(release_names, .federate = federate->handle, names), UNTIL_ANSWERED);
}

static hy_status release(struct federate *federate, struct text_list names)
{
    static step *const steps[] = {NAMES_RELEASING_STEPS, NULL};
    LIST_EACH (const char *, name, names)
        if (names_check_reserved(federate, *name))
            return HY_OBJECT_INSTANCE_NAME_NOT_RESERVED;
    return task_start(federate, steps, NULL);
}

/* 6.4 */
hy_status local_release_object_instance_name(struct federate *federate,
                                             const struct release_object_instance_name *request)
{
    return release(federate, (struct text_list){&request->instance_name, 1});
}

/* 6.7 */
hy_status local_release_multiple_object_instance_name(struct federate *federate,
                                                      const struct release_multiple_object_instance_name *request)
{
    return release(federate, request->instance_names);
}
