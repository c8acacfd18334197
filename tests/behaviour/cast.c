#include "tests/behaviour/cast.h"

#include "base/memory.h"
#include "tests/support/probe_lines.h"

enum { MOST_TESTS = 128, CAST_SIZE = 4 };

/* A probe that also keeps what its lines leave out. */
struct actor {
    struct probe probe;
    const char *name;
    hy_message message;
    hy_federate discovery_producer;
};

struct scene {
    const char *name;
    void (*script)(void);
    enum opening opening;
};

struct probe *ann, *bob, *cid, *dot;
const char *federation;

static struct probe **const cast[CAST_SIZE] = {&ann, &bob, &cid, &dot};
static struct scene scenes[MOST_TESTS];
static size_t scene_count;

/* ---- Actors */

static void keep_message(struct actor *actor, const hy_message *message)
{
    struct pool *pool = &actor->probe.pool;
    hy_value *values = pool_copy(pool, message->values, message->value_count * sizeof *values);
    for (size_t i = 0; i < message->value_count; i++)
        values[i].data = pool_copy(pool, values[i].data, values[i].size);
    actor->message = *message;
    actor->message.values = values;
    actor->message.tag.data = pool_copy(pool, message->tag.data, message->tag.size);
}

static void on_discover(void *actor, hy_instance instance, hy_object_class class, const char *name,
                        hy_federate producer)
{
    ((struct actor *)actor)->discovery_producer = producer;
    probe_callbacks.discover_instance(actor, instance, class, name, producer);
}

static void on_reflect(void *actor, hy_instance instance, const hy_message *message)
{
    keep_message(actor, message);
    probe_callbacks.reflect_attributes(actor, instance, message);
}

static void on_receive(void *actor, hy_interaction_class class, const hy_message *message)
{
    keep_message(actor, message);
    probe_callbacks.receive_interaction(actor, class, message);
}

static void on_remove(void *actor, hy_instance instance, const hy_message *message)
{
    keep_message(actor, message);
    probe_callbacks.remove_instance(actor, instance, message);
}

static struct probe *actor_connect(unsigned number)
{
    static const char *const names[CAST_SIZE] = {"ann", "bob", "cid", "dot"};
    hy_callbacks callbacks = probe_callbacks;
    callbacks.discover_instance = on_discover;
    callbacks.reflect_attributes = on_reflect;
    callbacks.receive_interaction = on_receive;
    callbacks.remove_instance = on_remove;

    struct actor *actor = memory_new(sizeof *actor);
    actor->name = names[number];
    assert_ok(hy_connect(world_settings(number), HY_EVOKED, &callbacks, actor, &actor->probe.rti));
    return &actor->probe;
}

const hy_message *cast_last_message(const struct probe *probe)
{
    return &((const struct actor *)probe)->message;
}

hy_federate cast_last_discovery_producer(const struct probe *probe)
{
    return ((const struct actor *)probe)->discovery_producer;
}

/* ---- Membership */

hy_status cast_join_with(struct probe *probe, const hy_module *modules, size_t count)
{
    const char *name = ((struct actor *)probe)->name;
    hy_status status = hy_join_with(probe->rti, federation, name, "actor", modules, count, &probe->handle);
    return status ? status : hy_get_time_type(probe->rti, &probe->time_type);
}

void cast_join(struct probe *probe)
{
    assert_ok(cast_join_with(probe, NULL, 0));
}

static void open_federation(struct probe *creator, const hy_module *modules, size_t count, hy_time_type time_type)
{
    assert_ok(hy_create_federation_with(creator->rti, federation, modules, count, NULL, time_type));
    cast_join(ann);
    cast_join(bob);
    cast_join(cid);
}

void cast_open_with(hy_module module)
{
    open_federation(ann, (hy_module[]){{PROBE_FOM}, module}, 2, HY_FLOAT64_TIME);
}

void cast_open_chart(const char *matching, const char *switches)
{
    const char *table = pool_format(&ann->pool, "<objectModel><switches>%s</switches></objectModel>", switches);
    hy_module modules[] = {{PROBE_FOM}, {CHART_FOM}, {"switches.xml", table, strlen(table)}};
    struct probe *creator = probe_connect(pool_format(&ann->pool, "%s;%s", world_settings(0), matching));
    open_federation(creator, modules, COUNT_OF(modules), HY_FLOAT64_TIME);
    probe_close(creator);
}

static bool is_joined(const struct probe *probe)
{
    return probe && hy_get_time_type(probe->rti, &(hy_time_type){0}) == HY_OK;
}

void cast_close(void)
{
    expect_silence();
    for (size_t i = 0; i < CAST_SIZE; i++)
        if (is_joined(*cast[i]))
            assert_ok(hy_resign((*cast[i])->rti, HY_CANCEL_THEN_DELETE_THEN_DIVEST));
    assert_ok(hy_destroy_federation(ann->rti, federation));
}

void cast_drop(struct probe **probe)
{
    assert_ok(hy_close((*probe)->rti));
    (*probe)->rti = NULL;
    probe_close(*probe);
    *probe = NULL;
}

void cast_expect_silence(const char *file, int line)
{
    struct probe *joined[CAST_SIZE] = {0};
    size_t count = 0;
    for (size_t i = 0; i < CAST_SIZE; i++)
        if (is_joined(*cast[i]))
            joined[count++] = *cast[i];
    probes_fence(joined[0], joined[1], joined[2], joined[3], NULL);
    for (size_t i = 0; i < CAST_SIZE; i++)
        if (*cast[i])
            probe_expect_none(*cast[i], file, line);
}

/* ---- Running the tests */

void cast_add_test(const char *name, void (*script)(void), enum opening opening)
{
    assert_true(scene_count < MOST_TESTS);
    scenes[scene_count++] = (struct scene){name, script, opening};
}

static void play(void **state)
{
    const struct scene *scene = *state;
    federation = scene->name;
    for (unsigned i = 0; i < CAST_SIZE; i++)
        *cast[i] = actor_connect(i);
    if (scene->opening == OPENING_CHART)
        cast_open_chart(world_matching(), "");
    else if (scene->opening != OPENING_CONNECTED)
        open_federation(ann, &(hy_module){PROBE_FOM}, 1,
                        scene->opening == OPENING_FLOAT64 ? HY_FLOAT64_TIME : HY_INTEGER64_TIME);
    scene->script();
    expect_silence();
}

/* Also after a failure. */
static int clear_stage(void **state)
{
    (void)state;
    for (size_t i = 0; i < CAST_SIZE; i++) {
        if (*cast[i])
            probe_close(*cast[i]);
        *cast[i] = NULL;
    }
    struct probe *sweeper = probe_connect(world_settings(0));
    hy_status status = hy_destroy_federation(sweeper->rti, federation);
    assert_ok(status == HY_FEDERATION_EXECUTION_DOES_NOT_EXIST ? HY_OK : status);
    probe_close(sweeper);
    return 0;
}

int main(int argc, char **argv)
{
    struct CMUnitTest tests[MOST_TESTS];
    for (size_t i = 0; i < scene_count; i++)
        tests[i] = (struct CMUnitTest){scenes[i].name, play, NULL, clear_stage, &scenes[i]};
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);

    bool has_failed = false;
    for (unsigned world = 0; world < world_count(); world++) {
        const char *name = world_start(world);
        print_message("World: %s\n", name);
        has_failed |= _cmocka_run_group_tests(name, tests, scene_count, NULL, NULL) != 0;
        has_failed |= !world_stop();
    }
    return has_failed;
}
