#include "tests/behaviour/manager.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

enum { PATIENCE_SECONDS = 30, MOST_MEMBERS = 40, BOUNDARY = 4, LONGEST_LINE = 2048 };
enum shape { NUMBER, HANDLE, TIME, TEXT, OPAQUE, HANDLES, TEXTS, PAIRS };

/* The MIM's datatypes, by the names of the members that have them. */
static enum shape shape_of(const char *name)
{
    static const char *const members[] = {
        [HANDLE] = " federate federateHandle objectInstance attribute objectClass interactionClass registeredClass "
                   "knownClass ",
        [TIME] = " logicalTime lookahead GALT LITS lastSaveTime nextSaveTime timeStamp ",
        [TEXT] = " federateName federateType federateHost RTIversion federationName MIMdesignator currentFDD label "
                 "timeImplementationName lastSaveName nextSaveName maxUpdateRate transportation service exception "
                 "faultDescription FOMmoduleData MIMdata syncPointName ",
        [OPAQUE] = " tag ",
        [HANDLES] = " federatesInFederation attributeList ownedInstanceAttributeList interactionClassList ",
        [TEXTS] = " FOMmoduleDesignatorList suppliedArguments returnedArguments syncPoints ",
        [PAIRS] = " objectInstanceCounts updateCounts reflectCounts interactionCounts syncPointFederates ",
    };
    char word[64];
    snprintf(word, sizeof word, " %s ", name);
    for (size_t shape = HANDLE; shape < COUNT_OF(members); shape++)
        if (strstr(members[shape], word))
            return (enum shape)shape;
    return NUMBER;
}

/* ---- Sending */

static const char *with_prefixes(struct probe *probe, const char *path)
{
    const char *name = "HLAmanager";
    char *rest = pool_text(&probe->pool, path);
    for (const char *part; (part = strsep(&rest, "."));)
        name = pool_format(&probe->pool, "%s.HLA%s", name, part);
    return name;
}

hy_interaction_class manager_interaction(struct probe *probe, const char *class)
{
    return probe_interaction(probe, with_prefixes(probe, class));
}

static void write_value(hy_writer *writer, struct probe *probe, enum shape shape, char *text)
{
    if (*text == '!') {
        hy_write_octets(writer, text + 1, strlen(text + 1));
    } else if (shape == HANDLE) {
        hy_write_handle(writer, strtoull(text, NULL, 10));
    } else if (shape == TIME) {
        hy_write_time(writer, strcmp(text, "-") != 0 ? probe_time(probe, strtod(text, NULL)) : HY_NO_TIME);
    } else if (shape == TEXT) {
        hy_write_unicode_string(writer, text);
    } else if (shape == OPAQUE) {
        hy_write_opaque(writer, text, strlen(text));
    } else if (shape == HANDLES) {
        hy_write_variable_array(writer, BOUNDARY);
        for (char *item; (item = strsep(&text, ","));)
            write_value(writer, probe, HANDLE, item);
        hy_write_end(writer);
    } else {
        hy_write_int32_be(writer, (int32_t)strtol(text, NULL, 10));
    }
}

void manage(struct probe *probe, const char *class, const char *format, ...)
{
    char text[LONGEST_LINE], *rest = text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    hy_interaction_class handle = manager_interaction(probe, class);
    hy_value values[MOST_MEMBERS];
    size_t count = 0;
    for (char *pair; (pair = strtok_r(rest, " ", &rest)); count++) {
        const char *name = strsep(&pair, "=");
        hy_writer writer = {0};
        hy_bytes bytes;
        write_value(&writer, probe, shape_of(name), pair);
        assert_ok(hy_writer_finish(&writer, &bytes));
        values[count] = (hy_value){0, pool_copy(&probe->pool, bytes.data, bytes.size), bytes.size};
        assert_ok(
            hy_get_parameter(probe->rti, handle, pool_format(&probe->pool, "HLA%s", name), &values[count].handle));
        hy_writer_free(&writer);
    }
    assert_ok(hy_publish_interaction(probe->rti, handle));
    assert_ok(hy_send_interaction(probe->rti, handle, values, count, HY_NO_TAG, HY_NO_TIME, NULL));
}

void watch_reports(const char *names)
{
    char *rest = pool_text(&ann->pool, names);
    for (const char *name; (name = strsep(&rest, " "));)
        assert_ok(hy_subscribe_interaction(
            ann->rti, manager_interaction(ann, pool_format(&ann->pool, "federate.report.report%s", name))));
}

static struct handle_list attributes_of(struct probe *probe, hy_object_class class, const char *names)
{
    hy_attribute *handles = pool_new(&probe->pool, MOST_MEMBERS * sizeof *handles);
    size_t count = 0;
    char *rest = pool_text(&probe->pool, names);
    for (const char *name; (name = strsep(&rest, " "));)
        assert_ok(hy_get_attribute(probe->rti, class, pool_format(&probe->pool, "HLA%s", name), &handles[count++]));
    return (struct handle_list){handles, count};
}

void watch_attributes(struct probe *probe, const char *class, const char *attributes)
{
    hy_object_class handle = probe_class(probe, with_prefixes(probe, class));
    struct handle_list list = attributes_of(probe, handle, attributes);
    assert_ok(hy_subscribe_attributes(probe->rti, handle, list.items, list.count));
}

void request_attributes(struct probe *probe, const char *class, const char *instance, const char *attributes)
{
    hy_handle handle = probe_class(probe, with_prefixes(probe, class));
    struct handle_list list = attributes_of(probe, handle, attributes);
    if (instance)
        assert_ok(hy_get_instance(probe->rti, instance, &handle));
    assert_ok((instance ? hy_request_instance_update : hy_request_class_update)(probe->rti, handle, list.items,
                                                                                list.count, HY_NO_TAG));
}

/* ---- Receiving */

static const char *read_value(hy_reader *reader, struct probe *probe, enum shape shape);

static const char *read_list(hy_reader *reader, struct probe *probe, enum shape shape)
{
    const char *text = "";
    for (size_t count = hy_read_variable_array(reader, BOUNDARY), i = 0; i < count; i++) {
        const char *item = read_value(reader, probe, shape == TEXTS ? TEXT : HANDLE);
        if (shape == PAIRS)
            item = pool_format(&probe->pool, "%s:%s", item, read_value(reader, probe, NUMBER));
        text = pool_format(&probe->pool, "%s%s%s", text, i ? " " : "", item);
    }
    hy_read_end(reader);
    return pool_format(&probe->pool, "(%s)", text);
}

static const char *read_value(hy_reader *reader, struct probe *probe, enum shape shape)
{
    if (shape == NUMBER)
        return pool_format(&probe->pool, "%d", hy_read_int32_be(reader));
    if (shape == HANDLE)
        return pool_format(&probe->pool, "%" PRIu64, hy_read_handle(reader));
    if (shape == TIME) {
        hy_time time = hy_read_time(reader, probe->time_type);
        double value = time.type == HY_FLOAT64_TIME ? time.as.float64 : (double)time.as.integer64;
        return time.is_set ? pool_format(&probe->pool, "%g", value) : "-";
    }
    if (shape != TEXT)
        return read_list(reader, probe, shape);
    size_t capacity = 2 * hy_reader_left(reader) + 1;
    char *text = pool_new(&probe->pool, capacity);
    hy_read_unicode_string(reader, text, capacity);
    return text;
}

/* A probe's own line has the names of the members; each of the MOM's values starts with a zero, and shows as nothing.
 */
const char *next_report(struct probe *probe)
{
    assert_int_equal(probe->lines.count, 0);
    const char *line = probe_next(probe, PATIENCE_SECONDS);
    if (!line || (strncmp(line, "receive HLA", 11) != 0 && strncmp(line, "reflect HLA", 11) != 0))
        return line ? line : "(nothing)";
    char *rest = pool_text(&probe->pool, line + strlen(line[2] == 'c' ? "receive HLA" : "reflect "));
    const char *text = strsep(&rest, " ");
    bool has_pairs = !strcmp(text, "reportInteractionSubscription");
    const hy_message *message = cast_last_message(probe);
    for (size_t i = 0; i < message->value_count; i++) {
        const char *name = strsep(&rest, "= ") + strlen("HLA");
        strsep(&rest, " ");
        hy_reader reader = hy_reader_of(message->values[i].data, message->values[i].size);
        enum shape shape = has_pairs && shape_of(name) == HANDLES ? PAIRS : shape_of(name);
        text = pool_format(&probe->pool, "%s %s=%s", text, name, read_value(&reader, probe, shape));
        assert_ok(hy_reader_finish(&reader));
    }
    return text;
}

void manager_expect(struct probe *probe, const char *file, int line, const char *format, ...)
{
    char pattern[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(pattern, sizeof pattern, format, arguments);
    va_end(arguments);
    const char *got = next_report(probe);
    if (fnmatch(pattern, got, 0) != 0)
        _assert_string_equal(got, pattern, file, line);
}
