#include "tests/integration/losses.h"

#include <fnmatch.h>

#include "base/memory.h"
#include "tests/support/probe_lines.h"

#define REPORT "HLAmanager.HLAfederate.HLAreport.HLAreportFederateLost"

static const char *text_of(struct probe *probe, const hy_message *message, const char *name)
{
    hy_parameter parameter;
    assert_ok(hy_get_parameter(probe->rti, probe_interaction(probe, REPORT), name, &parameter));
    const hy_value *value = hy_find_value(message, parameter);
    assert_non_null(value);
    hy_reader reader = hy_reader_of(value->data, value->size);
    char *text = pool_new(&probe->pool, 2 * value->size);
    hy_read_unicode_string(&reader, text, 2 * value->size);
    return text;
}

static void on_interaction(void *context, hy_interaction_class class, const hy_message *message)
{
    struct probe *probe = context;
    if (class != probe_interaction(probe, REPORT))
        probe_callbacks.receive_interaction(probe, class, message);
    else
        vector_push(&probe->lines, pool_format(&probe->pool, "loss %s: %s", text_of(probe, message, "HLAfederateName"),
                                               text_of(probe, message, "HLAfaultDescription")));
}

struct probe *losses_join(const char *local, const char *federation, const char *name)
{
    struct probe *probe = fixture_keep(memory_new(sizeof *probe));
    hy_callbacks callbacks = probe_callbacks;
    callbacks.receive_interaction = on_interaction;
    assert_ok(hy_connect(deployment_settings(deployment, local), HY_EVOKED, &callbacks, probe, &probe->rti));
    probe_enter(probe, federation, name);
    assert_ok(hy_subscribe_interaction(probe->rti, probe_interaction(probe, REPORT)));
    return probe;
}

void losses_expect(struct probe *probe, const char **patterns, const char *file, int line)
{
    for (; *patterns; patterns++) {
        const char *got = probe_next(probe, DEPLOYMENT_PATIENCE_SECONDS) ?: "(nothing)", **match = patterns;
        while (*match && fnmatch(*match, got, 0))
            match++;
        if (!*match)
            _assert_string_equal(got, *patterns, file, line);
        *match = *patterns;
    }
}
