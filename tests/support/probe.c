#include "tests/support/probe.h"

#include <stdio.h>

#include "base/memory.h"
#include "tests/support/probe_lines.h"

/* Far longer than anything takes, even on a busy machine under a sanitizer. */
enum { PATIENCE_SECONDS = 30, MOST_PROBES = 16 };

void probe_check(hy_status got, hy_status wanted, const char *words, const char *call, const char *file, int line)
{
    if (got == wanted && (!words || strstr(hy_error(), words)))
        return;
    print_error("%s gave %s (%s), not %s (%s)\n", call, hy_status_name(got), got ? hy_error() : "",
                hy_status_name(wanted), words ? words : "");
    _fail(file, line);
}

struct probe *probe_connect(const char *settings)
{
    struct probe *probe = memory_new(sizeof *probe);
    assert_ok(hy_connect(settings, HY_EVOKED, &probe_callbacks, probe, &probe->rti));
    return probe;
}

void probe_enter(struct probe *probe, const char *federation, const char *name)
{
    hy_status status = hy_create_federation(probe->rti, federation, PROBE_FOM);
    assert_ok(status == HY_FEDERATION_EXECUTION_ALREADY_EXISTS ? HY_OK : status);
    assert_ok(hy_join(probe->rti, federation, name, "probe", &probe->handle));
    assert_ok(hy_get_time_type(probe->rti, &probe->time_type));
}

struct probe *probe_join(const char *settings, const char *federation, const char *name)
{
    struct probe *probe = probe_connect(settings);
    probe_enter(probe, federation, name);
    return probe;
}

void probe_close(struct probe *probe)
{
    hy_resign(probe->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST);
    assert_ok(hy_close(probe->rti));
    vector_free(&probe->lines, NULL);
    map_free(&probe->instances, NULL);
    pool_free(&probe->pool);
    free(probe);
}

const char *probe_detach(struct probe *probe)
{
    const char *token;
    assert_ok(hy_detach(probe->rti, &token));
    token = pool_text(&probe->pool, token);
    assert_ok(hy_close(probe->rti));
    probe->rti = NULL;
    return token;
}

hy_status probe_attach(struct probe *probe, const char *token, const char *settings)
{
    return hy_attach(token, settings, HY_EVOKED, &probe_callbacks, probe, &probe->handle, &probe->rti);
}

static bool evoke(struct probe *probe, double seconds)
{
    size_t before = probe->lines.count;
    hy_evoke(probe->rti, seconds, NULL);
    return probe->lines.count > before;
}

const char *probe_next(struct probe *probe, double seconds)
{
    if (!probe->lines.count && !evoke(probe, seconds))
        return NULL;
    const char *line = probe->lines.items[0];
    vector_remove(&probe->lines, line);
    return line;
}

void probe_expect(struct probe *probe, const char *file, int line, const char *format, ...)
{
    char wanted[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(wanted, sizeof wanted, format, arguments);
    va_end(arguments);
    const char *got = probe_next(probe, PATIENCE_SECONDS);
    _assert_string_equal(got ? got : "(nothing)", wanted, file, line);
}

void probe_expect_none(struct probe *probe, const char *file, int line)
{
    const char *got = probe_next(probe, 0);
    _assert_string_equal(got ? got : "(nothing)", "(nothing)", file, line);
}

/* Consumes callbacks up to one whose line starts so, takes that line out, and returns the rest of it. */
static const char *take_line(struct probe *probe, const char *start)
{
    do {
        VECTOR_EACH (const char, line, &probe->lines) {
            if (strncmp(line, start, strlen(start)) != 0)
                continue;
            vector_remove(&probe->lines, line);
            return line + strlen(start);
        }
    } while (evoke(probe, PATIENCE_SECONDS));
    fail_msg("no '%s' came", start);
    return "";
}

void probes_fence(struct probe *first, ...)
{
    struct probe *probes[MOST_PROBES];
    hy_federate handles[MOST_PROBES];
    size_t count = 0;
    va_list arguments;
    va_start(arguments, first);
    for (struct probe *probe = first; probe && count < MOST_PROBES; probe = va_arg(arguments, struct probe *)) {
        probes[count] = probe;
        handles[count++] = probe->handle;
    }
    va_end(arguments);
    if (!count)
        return;

    assert_ok(hy_register_sync_point(first->rti, "fence", HY_NO_TAG, handles, count));
    take_line(first, "registered fence");
    for (size_t i = 0; i < count; i++) {
        take_line(probes[i], "announce fence");
        assert_ok(hy_achieve_sync_point(probes[i]->rti, "fence", true));
    }
    for (size_t i = 0; i < count; i++)
        take_line(probes[i], "synchronized fence");
}

hy_object_class probe_class(struct probe *probe, const char *class)
{
    hy_object_class handle = 0;
    assert_ok(hy_get_object_class(probe->rti, class, &handle));
    return handle;
}

hy_interaction_class probe_interaction(struct probe *probe, const char *class)
{
    hy_interaction_class handle = 0;
    assert_ok(hy_get_interaction_class(probe->rti, class, &handle));
    return handle;
}

struct handle_list probe_attributes(struct probe *probe, const char *class, const char *attributes)
{
    hy_attribute *handles = pool_new(&probe->pool, PROBE_MOST_MEMBERS * sizeof *handles);
    size_t count = 0;
    char *rest = pool_text(&probe->pool, attributes);
    for (const char *name; (name = strtok_r(rest, " ", &rest));)
        assert_ok(hy_get_attribute(probe->rti, probe_class(probe, class), name, &handles[count++]));
    return (struct handle_list){handles, count};
}

void probe_publish(struct probe *probe, const char *class, const char *attributes)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    assert_ok(hy_publish_attributes(probe->rti, probe_class(probe, class), handles.items, handles.count));
}

void probe_subscribe(struct probe *probe, const char *class, const char *attributes)
{
    struct handle_list handles = probe_attributes(probe, class, attributes);
    assert_ok(hy_subscribe_attributes(probe->rti, probe_class(probe, class), handles.items, handles.count));
}

void probe_reserve(struct probe *probe, const char *name)
{
    assert_ok(hy_reserve_name(probe->rti, name));
    assert_string_equal(take_line(probe, "reserved "), name);
}

hy_instance probe_register(struct probe *probe, const char *class, const char *name)
{
    hy_instance instance = 0;
    probe_reserve(probe, name);
    assert_ok(hy_register_instance(probe->rti, probe_class(probe, class), name, &instance));
    probe_remember(probe, instance, probe_class(probe, class), name);
    return instance;
}

hy_time probe_time(const struct probe *probe, double time)
{
    return probe->time_type == HY_FLOAT64_TIME ? hy_float64(time) : hy_integer64((int64_t)time);
}

double probe_regulate(struct probe *probe, double lookahead)
{
    assert_ok(hy_enable_regulation(probe->rti, probe_time(probe, lookahead)));
    return strtod(take_line(probe, "regulating "), NULL);
}

double probe_constrain(struct probe *probe)
{
    assert_ok(hy_enable_constraint(probe->rti));
    return strtod(take_line(probe, "constrained "), NULL);
}

size_t probe_read_values(struct probe *probe, member_lookup *lookup, hy_handle class, const char *text,
                         hy_value *values)
{
    size_t count = 0;
    char *rest = pool_text(&probe->pool, text);
    for (char *pair; (pair = strtok_r(rest, " ", &rest)); count++) {
        assert_ok(lookup(probe->rti, class, strsep(&pair, "="), &values[count].handle));
        values[count].data = pair;
        values[count].size = pair ? strlen(pair) : 0;
    }
    return count;
}

hy_status probe_update(struct probe *probe, hy_instance instance, const char *values, hy_time time)
{
    hy_value read[PROBE_MOST_MEMBERS];
    size_t count = probe_read_values(probe, hy_get_attribute, probe_class_of(probe, instance), values, read);
    return hy_update_attributes(probe->rti, instance, read, count, HY_NO_TAG, time, &probe->retraction);
}

hy_status probe_send(struct probe *probe, const char *class, const char *values, hy_time time)
{
    hy_value read[PROBE_MOST_MEMBERS];
    size_t count = probe_read_values(probe, hy_get_parameter, probe_interaction(probe, class), values, read);
    return hy_send_interaction(probe->rti, probe_interaction(probe, class), read, count, HY_NO_TAG, time,
                               &probe->retraction);
}
