/* The LRC's platform (lrc-thin/platform.h) in the simulator, so that simulated federates run the real library. */
#include "lrc-thin/platform.h"

#include <inttypes.h>
#include <poll.h>

#include "base/map.h"
#include "base/memory.h"
#include "base/status.h"
#include "tests/sim/machine.h"

struct platform_monitor {
    struct vector waiting; /* fibers */
    bool locked;
};

struct platform_waiter {
    struct fiber *fiber;
    bool woken;
};

struct transport {
    int descriptor;
    struct socket *socket;
    struct buffer arrived;
    const char *failure;
    unsigned vain_sends;
    struct vector waiting; /* fibers */
};

static struct map transports; /* by descriptor */

uint64_t platform_now(void)
{
    return sim_now();
}

hy_status platform_random(void *data, size_t size)
{
    host_random(NULL, data, size);
    return HY_OK;
}

bool platform_mark_process(struct process_mark *result)
{
    (void)result;
    return false;
}

hy_status platform_thread_start(void (*run)(void *context), void *context, struct platform_thread **result)
{
    *result = (struct platform_thread *)fiber_start(fiber_place(fiber_current()), run, context);
    return HY_OK;
}

void platform_thread_join(struct platform_thread *thread)
{
    fiber_join((struct fiber *)thread);
}

uintptr_t platform_thread_id(void)
{
    return (uintptr_t)fiber_current();
}

hy_status platform_monitor_new(struct platform_monitor **result)
{
    *result = memory_new(sizeof **result);
    return HY_OK;
}

void platform_monitor_lock(struct platform_monitor *monitor)
{
    if (monitor->locked)
        sim_fail("the LRC blocked with its mutex held");
    monitor->locked = true;
}

void platform_monitor_unlock(struct platform_monitor *monitor)
{
    monitor->locked = false;
}

void platform_monitor_wait(struct platform_monitor *monitor, uint64_t deadline)
{
    vector_push(&monitor->waiting, fiber_current());
    platform_monitor_unlock(monitor);
    fiber_block(deadline);
    platform_monitor_lock(monitor);
    vector_remove(&monitor->waiting, fiber_current());
}

void platform_monitor_broadcast(struct platform_monitor *monitor)
{
    VECTOR_EACH (struct fiber, fiber, &monitor->waiting)
        fiber_wake(fiber);
}

void platform_monitor_free(struct platform_monitor *monitor)
{
    vector_free(&monitor->waiting, NULL);
    free(monitor);
}

hy_status platform_waiter_new(bool is_eager, struct platform_waiter **result)
{
    (void)is_eager;
    *result = memory_new(sizeof **result);
    return HY_OK;
}

static bool is_readable(int descriptor)
{
    const struct transport *transport = map_get(&transports, (uint64_t)descriptor);
    return transport && (transport->arrived.size || transport->failure);
}

/* Even a wait that is over at once takes a microsecond, so that a federate that polls lets time pass. */
bool platform_waiter_wait(struct platform_waiter *waiter, int descriptor, short events, uint64_t deadline)
{
    struct transport *transport = events & POLLIN ? map_get(&transports, (uint64_t)descriptor) : NULL;
    if (!waiter->woken && !(transport && is_readable(descriptor))) {
        waiter->fiber = fiber_current();
        if (transport)
            vector_push(&transport->waiting, waiter->fiber);
        fiber_block(deadline > sim_now() ? deadline : sim_now() + 1);
        if (transport && map_get(&transports, (uint64_t)descriptor))
            vector_remove(&transport->waiting, waiter->fiber);
        waiter->fiber = NULL;
    }
    waiter->woken = false;
    return transport && is_readable(descriptor);
}

void platform_waiter_wake(struct platform_waiter *waiter)
{
    waiter->woken = true;
    if (waiter->fiber)
        fiber_wake(waiter->fiber);
}

void platform_waiter_free(struct platform_waiter *waiter)
{
    free(waiter);
}

hy_status platform_find_local(const char *index, struct wanted_local wanted, const struct route *route,
                              uint64_t deadline, struct pool *pool, struct text_list *urls, enum obstacle *obstacle)
{
    (void)route;
    *obstacle = OBSTACLE_NETWORK;
    struct place *here = fiber_place(fiber_current()), *there = machine_place(index);
    struct host *host = machine_named(there->name);
    sim_sleep(network_delay(here, there));
    if (there->paused || network_is_cut(here, there)) {
        sim_sleep(deadline > sim_now() ? deadline - sim_now() : 0);
        return fail(HY_CONNECTION_FAILED, "%s does not answer", index);
    }
    if (!host || !host->service)
        return fail(HY_CONNECTION_FAILED, "%s refused the connection", index);
    json_t *answer;
    machine_stir(host);
    if (host->class->get(host->service, wanted.home ? pool_format(pool, "local/%" PRIu64, wanted.home) : "local",
                         wanted.site, &answer))
        return HY_CONNECTION_FAILED;
    const json_t *others = json_object_get(answer, "others");
    const char **items = pool_new(pool, (json_array_size(others) + 1) * sizeof *items);
    *urls = (struct text_list){items, json_array_size(others) + 1};
    for (size_t i = 0; i < urls->count; i++)
        items[i] =
            pool_text(pool, json_string_value(i ? json_array_get(others, i - 1) : json_object_get(answer, "url")));
    json_decref(answer);
    sim_sleep(network_delay(there, here));
    return HY_OK;
}

static void wake_readers(struct transport *transport)
{
    VECTOR_EACH (struct fiber, fiber, &transport->waiting)
        fiber_wake(fiber);
}

static void on_packet(void *context, hy_bytes packet)
{
    struct transport *transport = context;
    buffer_append(&transport->arrived, packet.data, packet.size);
    wake_readers(transport);
}

static void on_closed(void *context, const char *why)
{
    struct transport *transport = context;
    transport->failure = why;
    wake_readers(transport);
}

static hy_status transport_open(const char *url, const struct route *route, struct transport **result)
{
    (void)route;
    static int descriptors;
    struct transport *transport = memory_new(sizeof *transport);
    transport->descriptor = ++descriptors;
    transport->socket = socket_dial(fiber_place(fiber_current()), machine_place(url),
                                    (struct socket_owner){on_packet, NULL, on_closed, transport}, machine_accept);
    map_put(&transports, (uint64_t)transport->descriptor, transport);
    *result = transport;
    return HY_OK;
}

static hy_status transport_send(struct transport *transport, const hy_bytes parts[2])
{
    struct buffer packet = {0};
    buffer_append(&packet, parts[0].data, parts[0].size);
    buffer_append(&packet, parts[1].data, parts[1].size);
    if (!transport->failure)
        socket_send(transport->socket, buffer_bytes(&packet));
    buffer_free(&packet);
    /* A real write finds a broken connection too. What has arrived is left to be read first, unless that is a backlog.
     */
    bool is_found = transport->failure && (!transport->arrived.size || ++transport->vain_sends > 1);
    return is_found ? fail(HY_CONNECTION_FAILED, "%s", transport->failure) : HY_OK;
}

static hy_status transport_pump(struct transport *transport, struct buffer *frames)
{
    buffer_append(frames, transport->arrived.data, transport->arrived.size);
    transport->arrived.size = 0;
    return transport->failure ? fail(HY_CONNECTION_FAILED, "%s", transport->failure) : HY_OK;
}

static struct transport_watch transport_watch(const struct transport *transport)
{
    return (struct transport_watch){transport->descriptor, POLLIN, -1};
}

static size_t transport_backlog(const struct transport *transport)
{
    (void)transport;
    return 0;
}

static enum obstacle transport_obstacle(const struct transport *transport)
{
    (void)transport;
    return OBSTACLE_NETWORK;
}

static void transport_close(struct transport *transport)
{
    if (!transport->failure)
        socket_close(transport->socket);
    map_take(&transports, (uint64_t)transport->descriptor);
    buffer_free(&transport->arrived);
    vector_free(&transport->waiting, NULL);
    free(transport);
}

hy_status platform_transport(enum wire wire, const struct transport_class **result)
{
    static const struct transport_class class = {transport_open,  transport_send,    transport_pump,
                                                 transport_watch, transport_backlog, transport_obstacle,
                                                 transport_close, status_text};
    (void)wire;
    *result = &class;
    return HY_OK;
}
