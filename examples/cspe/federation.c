#include "federation.h"

#include <stdarg.h>

#include "transfer.h"

#define STARTING_POINT "start"

bool federate_fail(struct federate *federate, const char *format, ...)
{
    struct federation *federation = federate->federation;
    if (atomic_exchange(&federation->is_abandoned, true))
        return false;
    char *reason = federation->reason;
    int used = snprintf(reason, sizeof federation->reason, "federate %c: ", station_letter(federate->emulator.station));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason + used, sizeof federation->reason - (size_t)used, format, arguments);
    va_end(arguments);
    return false;
}

bool federate_check(struct federate *federate, hy_status status)
{
    return status == HY_OK || federate_fail(federate, "%s: %s", hy_status_name(status), hy_error());
}

bool federate_await(struct federate *federate)
{
    while (!federate->is_answered && !federate->federation->is_abandoned)
        federate_check(federate, hy_evoke(federate->rti, 1, NULL));
    federate->is_answered = false;
    return !federate->federation->is_abandoned;
}

static void on_time(void *context, hy_time time)
{
    struct federate *federate = context;
    federate->granted = time.as.integer64;
    federate->is_answered = true;
}

static void on_announced(void *context, const char *label, hy_bytes tag)
{
    (void)label, (void)tag;
    ((struct federate *)context)->is_answered = true;
}

static void on_synchronized(void *context, const char *label, const hy_federate *failed, size_t count)
{
    (void)label, (void)failed, (void)count;
    ((struct federate *)context)->is_answered = true;
}

static void on_lost(void *context, const char *reason)
{
    federate_fail(context, "the connection is lost: %s", reason);
}

static bool connect_to_rti(struct federate *federate)
{
    static const hy_callbacks callbacks = {
        .connection_lost = on_lost,
        .sync_point_announced = on_announced,
        .synchronized = on_synchronized,
        .receive_interaction = transfer_receive,
        .regulation_enabled = on_time,
        .constraint_enabled = on_time,
        .time_granted = on_time,
    };
    const char *settings = federate->federation->settings[federate->emulator.station];
    return federate_check(federate, hy_connect(settings, HY_EVOKED, &callbacks, federate, &federate->rti));
}

static bool create_if_first(struct federate *federate)
{
    struct federation *federation = federate->federation;
    if (federation->is_created)
        return true;
    hy_status status =
        hy_create_federation_with(federate->rti, federation->name, &transfer_fom, 1, NULL, HY_INTEGER64_TIME);
    federation->is_created = status == HY_OK;
    return federate_check(federate, status);
}

static bool join(struct federate *federate)
{
    char name[] = {station_letter(federate->emulator.station), 0};
    federate->is_joined =
        federate_check(federate, hy_join(federate->rti, federate->federation->name, name, "CSPE", NULL));
    return federate->is_joined;
}

static bool enable_time(struct federate *federate)
{
    hy_time lookahead = hy_integer64(federate->federation->lookahead);
    return federate_check(federate, hy_enable_regulation(federate->rti, lookahead)) && federate_await(federate) &&
           federate_check(federate, hy_enable_constraint(federate->rti)) && federate_await(federate);
}

static bool prepare(struct federate *federate)
{
    return connect_to_rti(federate) && create_if_first(federate) && join(federate) && transfer_declare(federate) &&
           enable_time(federate);
}

static bool achieve_start(struct federate *federate)
{
    return federate_await(federate) &&
           federate_check(federate, hy_achieve_sync_point(federate->rti, STARTING_POINT, true));
}

static bool note_algorithm(struct federate *federate)
{
    const char *name;
    if (!federate_check(federate, hy_get_time_algorithm(federate->rti, &name)))
        return false;
    snprintf(federate->federation->algorithm, sizeof federate->federation->algorithm, "%s", name);
    return true;
}

static bool for_each(struct federation *federation, bool (*step)(struct federate *federate))
{
    for (int i = 0; i < federation->plant.stations; i++)
        if (!step(&federation->federates[i]))
            return false;
    return true;
}

bool federation_open(struct federation *federation)
{
    for (int i = 0; i < federation->plant.stations; i++) {
        struct federate *federate = &federation->federates[i];
        federate->federation = federation;
        federate->emulator = (struct emulator){&federation->plant, i, &federation->traces[i], transfer_send, federate};
    }
    struct federate *first = federation->federates;
    return for_each(federation, prepare) && note_algorithm(first) &&
           federate_check(first, hy_register_sync_point(first->rti, STARTING_POINT, HY_NO_TAG, NULL, 0)) &&
           for_each(federation, achieve_start) && for_each(federation, federate_await);
}

bool federate_resign(struct federate *federate)
{
    federate->is_joined = false;
    return federate_check(federate,
                          hy_get_time_statistics(federate->rti, &federate->time_messages, &federate->rounds)) &&
           federate_check(federate, hy_resign(federate->rti, HY_NO_ACTION));
}

bool federation_close(struct federation *federation)
{
    struct federate *first = federation->federates, *end = first + federation->plant.stations;
    for (struct federate *federate = first; federate < end; federate++)
        if (federate->is_joined)
            federate_resign(federate);
    if (federation->is_created)
        federate_check(first, hy_destroy_federation(first->rti, federation->name));
    for (struct federate *federate = first; federate < end; federate++) {
        hy_close(federate->rti);
        emulator_free(&federate->emulator);
    }
    return !federation->is_abandoned;
}
