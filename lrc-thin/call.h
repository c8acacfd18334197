/* Making a call on the Local Service. Calls take turns, because a call that is waited for may change the mirror by
 * which the next one is judged. */
#pragma once

#include "lrc-thin/rti.h"

/* A whole call that waits for its reply. These are used without the mutex. */
hy_status rti_call(hy_rti *rti, struct message call);
/* `result` points to the type of the reply's one field. A name or a list in it lasts until hy_close. */
hy_status rti_query(hy_rti *rti, struct message call, void *result);
/* The same for a reply that is a list of handles. */
hy_status rti_query_handles(hy_rti *rti, struct message call, const hy_handle **handles, size_t *count);

/* QUERY(rti, &handle, get_dimension_handle, name) is rti_query, with the type of the result checked. */
#define QUERY(rti, place, name, ...) \
    rti_query(rti, MESSAGE(name, __VA_ARGS__), (typeof(((struct name##_response *)0)->result) *){place})

/* The steps of a call. Beginning checks the arguments, takes the mutex and waits for the turn; unless it fails, the
 * call must be ended, which passes its status on. */
hy_status rti_begin_call(hy_rti *rti, struct message call);
/* Also checks the type of `time`, if that is set. */
hy_status rti_begin_timed_call(hy_rti *rti, struct message call, hy_time time);
hy_status rti_end_call(hy_rti *rti, hy_status status);
/* `result` is as for rti_query, or NULL. An absent result is 0. */
hy_status rti_send_and_wait(hy_rti *rti, struct message call, void *result);
/* Unless it `ends_burst`, a call that closely follows another may stay behind for up to a millisecond. */
hy_status rti_send_quietly(hy_rti *rti, struct message call, bool ends_burst);

/* A quiet call that matters only to a later one, and so waits for that, or for a millisecond. */
hy_status rti_queue_quietly(hy_rti *rti, struct message call);
/* Sends an update, an interaction or a deletion as the mirror has judged it, and ends the call. `result` may be NULL.
 */
hy_status rti_finish_send(hy_rti *rti, struct message call, enum passage passage, hy_retraction *result);

/* Fails, once, if a quiet call has failed. */
hy_status rti_report_mistake(hy_rti *rti);

static inline hy_status rti_fail_ended(const hy_rti *rti)
{
    if (!rti_is_established(rti))
        return fail(HY_CONNECTION_FAILED, "%s", rti->ending);
    return fail(HY_NOT_CONNECTED, "the connection is over: %s", rti->ending);
}

static inline hy_status rti_fail_no_result(const char *call)
{
    return fail(HY_RTI_INTERNAL_ERROR, "%s: the pointer for the result is NULL", call);
}
