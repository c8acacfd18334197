#include "common.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define FEDERATION "Nomad"

static bool is_enabled;

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("nomad: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

void check(hy_status status)
{
    if (status)
        die("%s: %s", hy_status_name(status), hy_error());
}

void die_of_loss(void *context, const char *reason)
{
    (void)context;
    die("the connection was lost: %s", reason);
}

void evoke(hy_rti *rti)
{
    check(hy_evoke(rti, INFINITY, NULL));
}

static void on_enabled(void *context, hy_time time)
{
    (void)context, (void)time;
    is_enabled = true;
}

static void await_enabled(hy_rti *rti)
{
    for (is_enabled = false; !is_enabled;)
        evoke(rti);
}

hy_rti *enter(const char *fom, const char *name, hy_callbacks callbacks)
{
    hy_rti *rti;
    callbacks.regulation_enabled = callbacks.constraint_enabled = on_enabled;
    check(hy_connect(NULL, HY_EVOKED, &callbacks, NULL, &rti));
    hy_status status = hy_create_federation_with(rti, FEDERATION, &(hy_module){fom}, 1, NULL, HY_INTEGER64_TIME);
    check(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    check(hy_join(rti, FEDERATION, name, name, NULL));
    check(hy_enable_regulation(rti, hy_integer64(1)));
    await_enabled(rti);
    check(hy_enable_constraint(rti));
    await_enabled(rti);
    return rti;
}

void leave(hy_rti *rti)
{
    check(hy_resign(rti, HY_UNCONDITIONALLY_DIVEST_ATTRIBUTES));
    hy_destroy_federation(rti, FEDERATION); /* succeeds for the last to leave */
    hy_close(rti);
}

struct handles look_up(hy_rti *rti)
{
    struct handles handles;
    check(hy_get_object_class(rti, "Ledger", &handles.ledger));
    check(hy_get_attribute(rti, handles.ledger, "Total", &handles.total));
    check(hy_get_interaction_class(rti, "Payment", &handles.payment));
    check(hy_get_parameter(rti, handles.payment, "Amount", &handles.amount));
    return handles;
}

hy_value encode(hy_handle handle, int64_t number)
{
    static hy_writer writer;
    hy_bytes bytes;
    hy_writer_reset(&writer);
    hy_write_int64_be(&writer, number);
    check(hy_writer_finish(&writer, &bytes));
    return (hy_value){handle, bytes.data, bytes.size};
}

int64_t decode(const hy_message *message, hy_handle handle)
{
    const hy_value *value = hy_find_value(message, handle);
    if (!value)
        die("a message came without its value");
    hy_reader reader = hy_reader_of(value->data, value->size);
    int64_t number = hy_read_int64_be(&reader);
    check(hy_reader_finish(&reader));
    return number;
}
