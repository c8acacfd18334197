/* The emulator runs ahead of the federate's logical time, as far as the horizon (LITS). That is safe because nothing
 * arrives before the horizon, and a station's own events come before the arrivals of the same instant.
 *
 * TIME_ADVANCE and NEXT_MESSAGE then ask for the horizon, and are granted just that. HYBRID asks for the next message,
 * up to the emulator's next event, so it crosses an idle stretch in one cycle. In every mode, whatever arrives is
 * stamped with the time that is granted, and the RTI has put it in the order of its senders' names. */
#include "driver.h"

#include <inttypes.h>

bool driver_find_horizon(struct federate *federate, int64_t *horizon)
{
    hy_time lits;
    if (!federate_check(federate, hy_query_lits(federate->rti, &lits)))
        return false;
    *horizon = lits.is_set ? lits.as.integer64 : NEVER; /* the others have resigned, and all they sent has come */
    return true;
}

static hy_status request_time(struct federate *federate, int64_t horizon)
{
    switch (federate->federation->mode) {
    case TIME_ADVANCE:
        return hy_request_time_advance(federate->rti, hy_integer64(horizon));
    case NEXT_MESSAGE:
        return hy_request_next_message(federate->rti, hy_integer64(horizon));
    default:
        return hy_request_next_message(federate->rti, hy_integer64(emulator_next_event(&federate->emulator)));
    }
}

bool driver_advance(struct federate *federate, int64_t horizon)
{
    federate->cycles++;
    emulator_advance(&federate->emulator, horizon);
    if (emulator_has_stopped(&federate->emulator))
        return true;
    if (horizon == NEVER)
        return federate_fail(federate, "it is short of its quota, and no more entities can come");
    return federate_check(federate, request_time(federate, horizon));
}

bool driver_take_grant(struct federate *federate)
{
    struct emulator *emulator = &federate->emulator;
    if (!federate_await(federate))
        return false;
    /* Only now, because a federate whose request is pending may send nothing that is earlier than it asked for. */
    for (int i = 0; i < federate->arrival_count; i++) {
        struct arrival arrival = federate->arrivals[i];
        if (arrival.time != federate->granted || arrival.time < emulator->now)
            return federate_fail(federate,
                                 "an entity stamped %" PRId64 " has come with the grant of %" PRId64
                                 ", and the emulator is at %" PRId64,
                                 arrival.time, federate->granted, emulator->now);
        emulator_receive(emulator, arrival.time, arrival.entity);
    }
    federate->arrival_count = 0;
    return true;
}

void driver_run(struct federate *federate)
{
    int64_t horizon;
    while (driver_find_horizon(federate, &horizon) && driver_advance(federate, horizon))
        if (emulator_has_stopped(&federate->emulator) || !driver_take_grant(federate))
            break;
    federate_resign(federate);
}
