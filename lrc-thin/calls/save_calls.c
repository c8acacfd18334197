/* Clauses 4.16 to 4.31, save and restore. */
#include "lrc-thin/arguments.h"
#include "lrc-thin/call.h"

hy_status hy_request_save(hy_rti *rti, const char *label, hy_time time)
{
    struct message call = MESSAGE(request_federation_save, label, time_to_bits(time), time.is_set);
    hy_status status = rti_begin_timed_call(rti, call, time);
    return status ? status : rti_end_call(rti, rti_send_and_wait(rti, call, NULL));
}

hy_status hy_begin_save(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(federate_save_begun, 0));
}

hy_status hy_complete_save(hy_rti *rti, bool success)
{
    return rti_call(rti, success ? MESSAGE(federate_save_complete, 0) : MESSAGE(federate_save_not_complete, 0));
}

hy_status hy_abort_save(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(abort_federation_save, 0));
}

hy_status hy_query_save_status(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(query_federation_save_status, 0));
}

hy_status hy_request_restore(hy_rti *rti, const char *label)
{
    return rti_call(rti, MESSAGE(request_federation_restore, label));
}

hy_status hy_complete_restore(hy_rti *rti, bool success)
{
    return rti_call(rti, success ? MESSAGE(federate_restore_complete, 0) : MESSAGE(federate_restore_not_complete, 0));
}

hy_status hy_abort_restore(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(abort_federation_restore, 0));
}

hy_status hy_query_restore_status(hy_rti *rti)
{
    return rti_call(rti, MESSAGE(query_federation_restore_status, 0));
}
