/* What a behaviour test works with: four federates, and a federation that is named after the test. With two Local
 * Services, ann and cid share one, and bob and dot the other.
 *
 * After each test those that are joined pass a fence, and any callback that the test has not expected fails it. The
 * program's main function is in cast.c; its one optional argument is a pattern for the names of the tests to run. */
#pragma once

#include "tests/behaviour/world.h"
#include "tests/support/probe_regions.h"

extern struct probe *ann, *bob, *cid, *dot;
extern const char *federation;

enum opening { OPENING_CONNECTED, OPENING_FLOAT64, OPENING_INTEGER64, OPENING_CHART };
void cast_add_test(const char *name, void (*script)(void), enum opening opening);

#define DEFINE_BEHAVIOUR(name, ...)                           \
    static void name(void);                                   \
    __attribute__((constructor)) static void add_##name(void) \
    {                                                         \
        __VA_ARGS__;                                          \
    }                                                         \
    static void name(void)

/* The federation has PROBE_FOM and float64 time. ann, bob and cid have joined it, and dot is only connected. */
#define BEHAVIOUR(name) DEFINE_BEHAVIOUR(name, cast_add_test(#name, name, OPENING_FLOAT64))
/* The same, once for each type of time. */
#define BEHAVIOUR_IN_BOTH_TIMES(name)                                              \
    DEFINE_BEHAVIOUR(name, cast_add_test(#name "_float64", name, OPENING_FLOAT64), \
                     cast_add_test(#name "_integer64", name, OPENING_INTEGER64))
/* Like BEHAVIOUR, with CHART_FOM too and the world's matching. */
#define BEHAVIOUR_ON_THE_CHART(name) DEFINE_BEHAVIOUR(name, cast_add_test(#name, name, OPENING_CHART))
/* All four are connected, and the federation does not exist yet. */
#define BEHAVIOUR_FROM_SCRATCH(name) DEFINE_BEHAVIOUR(name, cast_add_test(#name, name, OPENING_CONNECTED))

/* A handle that nothing has, and its text. */
#define NO_SUCH_HANDLE 987654321
#define NO_SUCH_HANDLE_TEXT "987654321"

/* A module from the XML of its tables. */
#define MODULE(name, tables) \
    ((hy_module){name, "<objectModel>" tables "</objectModel>", sizeof("<objectModel>" tables "</objectModel>") - 1})
#define OBJECTS(classes) "<objects><objectClass><name>HLAobjectRoot</name>" classes "</objectClass></objects>"
#define CLASS(name, members) "<objectClass><name>" name "</name>" members "</objectClass>"
#define ATTRIBUTE(name, transportation, order)                                                         \
    "<attribute><name>" name "</name><transportation>" transportation "</transportation><order>" order \
    "</order></attribute>"

/* Creates the federation from PROBE_FOM and this module, and has ann, bob and cid join it. */
void cast_open_with(hy_module module);
/* The same from PROBE_FOM, CHART_FOM and a table of switches such as "<autoProvide isEnabled='true'/>". The creator is
 * none of the cast, and has `matching` among its settings. */
void cast_open_chart(const char *matching, const char *switches);
/* All who are joined resign, and the federation is destroyed. */
void cast_close(void);
/* Joins under the probe's own name, such as "dot". */
void cast_join(struct probe *probe);
hy_status cast_join_with(struct probe *probe, const hy_module *modules, size_t count);
/* Closes the connection without resigning, and sets the variable to NULL. */
void cast_drop(struct probe **probe);

/* Shows that nothing more has come to anyone who is joined. */
#define expect_silence() cast_expect_silence(__FILE__, __LINE__)
void cast_expect_silence(const char *file, int line);

/* What a line leaves out: the last update, interaction or removal that the probe has consumed, and the producer of its
 * last discovery. */
const hy_message *cast_last_message(const struct probe *probe);
hy_federate cast_last_discovery_producer(const struct probe *probe);

/* Shorthands that must succeed, like those of probe.h. */
hy_attribute cast_attribute(struct probe *probe, const char *class, const char *name);
hy_parameter cast_parameter(struct probe *probe, const char *class, const char *name);
hy_transportation cast_transportation(struct probe *probe, const char *name);
void cast_publish_interaction(struct probe *probe, const char *class);
void cast_subscribe_interaction(struct probe *probe, const char *class);
/* ann publishes Vehicle and registers "van"; bob subscribes to these attributes of it, and discovers it. */
hy_instance cast_share_van(const char *attributes);

#define TAG(text) hy_tag(text, sizeof(text) - 1)
