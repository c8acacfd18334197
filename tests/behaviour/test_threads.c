/* One connection, used by several threads at once. These need real threads, and so real services. Only the main thread
 * may use cmocka, so the others count their faults. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/behaviour/cast.h"

enum { THREADS = 4, UPDATES = 300, UPDATES_PER_CALL = 30, PATIENCE_SECONDS = 30 };

static struct shared {
    hy_rti *rti;
    hy_object_class vehicle;
    hy_attribute speed;
    atomic_int faults, reflections, callbacks_running;
    atomic_bool is_over;
    int next[THREADS]; /* the number of each sender's next update */
} shared;

struct update {
    int sender, number;
};

static void check(bool is_right, const char *what)
{
    if (!is_right && !shared.faults++)
        fprintf(stderr, "%s went wrong: %s\n", what, hy_error());
}

/* A failure's explanation is the calling thread's own. */
static void call_and_fail(int sender)
{
    char name[32];
    snprintf(name, sizeof name, "nobody%d", sender);
    check(hy_get_federate(ann->rti, name, &(hy_federate){0}) == HY_NAME_NOT_FOUND, "a look-up");
    check(strstr(hy_error(), name), "an explanation");
}

static void *send_updates(void *sender)
{
    hy_instance instance = 0;
    check(!hy_register_instance(ann->rti, shared.vehicle, NULL, &instance), "a registration");
    for (struct update update = {*(int *)sender}; update.number < UPDATES; update.number++) {
        hy_value value = {shared.speed, &update, sizeof update};
        check(!hy_update_attributes(ann->rti, instance, &value, 1, HY_NO_TAG, HY_NO_TIME, NULL), "an update");
        if (update.number % UPDATES_PER_CALL == 0)
            call_and_fail(update.sender);
    }
    return NULL;
}

static void on_reflect(void *context, hy_instance instance, const hy_message *message)
{
    struct update update;
    (void)context;
    check(!shared.callbacks_running++, "running one callback at a time");
    memcpy(&update, message->values[0].data, sizeof update);
    check(update.number == shared.next[update.sender]++, "the order of updates");
    if (update.number % UPDATES_PER_CALL == 0)
        check(!hy_get_instance_class(shared.rti, instance, &(hy_object_class){0}), "a call in a callback");
    shared.callbacks_running--;
    shared.reflections++;
}

static void *evoke_and_call(void *unused)
{
    while (!shared.is_over) {
        check(!hy_evoke_many(shared.rti, 0.005, 0.01, NULL), "an evoke");
        check(!hy_query_logical_time(shared.rti, &(hy_time){0}), "a query");
    }
    return unused;
}

static void join_receiver(hy_callback_model model)
{
    shared = (struct shared){.vehicle = probe_class(ann, "Vehicle"), .speed = cast_attribute(ann, "Vehicle", "Speed")};
    assert_ok(
        hy_connect(world_settings(1), model, &(hy_callbacks){.reflect_attributes = on_reflect}, NULL, &shared.rti));
    assert_ok(hy_join(shared.rti, federation, "receiver", "", NULL));
    assert_ok(hy_subscribe_attributes(shared.rti, shared.vehicle, &shared.speed, 1));
    probe_publish(ann, "Vehicle", "Speed");
}

static void check_threads_share_connections(hy_callback_model model)
{
    static int numbers[THREADS] = {0, 1, 2, 3};
    pthread_t senders[THREADS], receivers[THREADS];
    join_receiver(model);
    for (size_t i = 0; i < THREADS; i++) {
        assert_false(pthread_create(&senders[i], NULL, send_updates, &numbers[i]));
        assert_false(pthread_create(&receivers[i], NULL, evoke_and_call, NULL));
    }
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(senders[i], NULL);
    for (time_t end = time(NULL) + PATIENCE_SECONDS; shared.reflections < THREADS * UPDATES && time(NULL) < end;)
        check(!hy_evoke(shared.rti, 0.01, NULL), "an evoke");
    shared.is_over = true;
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(receivers[i], NULL);

    assert_ok(hy_resign(shared.rti, HY_NO_ACTION));
    assert_ok(hy_close(shared.rti));
    assert_int_equal(shared.faults, 0);
    assert_int_equal(shared.reflections, THREADS * UPDATES);
}

BEHAVIOUR(threads_may_send_call_and_evoke_at_once)
{
    check_threads_share_connections(HY_EVOKED);
}

BEHAVIOUR(threads_may_send_and_call_beside_immediate_callbacks)
{
    check_threads_share_connections(HY_IMMEDIATE);
}

static void *evoke_for_long(void *status)
{
    *(hy_status *)status = hy_evoke(dot->rti, 2 * PATIENCE_SECONDS, NULL);
    return NULL;
}

BEHAVIOUR_FROM_SCRATCH(disconnecting_ends_another_threads_evoke)
{
    pthread_t evoker;
    hy_status status = HY_OK;
    assert_false(pthread_create(&evoker, NULL, evoke_for_long, &status));
    hy_status refused = hy_resign(dot->rti, HY_NO_ACTION), disconnected = hy_disconnect(dot->rti);
    pthread_join(evoker, NULL);
    assert_int_equal(refused, HY_FEDERATE_NOT_EXECUTION_MEMBER);
    assert_int_equal(disconnected, HY_OK);
    assert_int_equal(status, HY_NOT_CONNECTED);
}
