#include "host/watcher.h"

#include <poll.h>

#include "base/memory.h"

struct timer {
    uv_timer_t handle;
    void (*fire)(void *context);
    void *context;
};

static _Thread_local bool is_firing;

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

struct timer *timer_on_loop(uv_loop_t *loop, void (*fire)(void *context), void *context)
{
    struct timer *timer = memory_new(sizeof *timer);
    *timer = (struct timer){.fire = fire, .context = context};
    uv_timer_init(loop, &timer->handle);
    return timer;
}

static void on_timer(uv_timer_t *handle)
{
    const struct timer *timer = (struct timer *)handle;
    is_firing = true;
    timer->fire(timer->context);
    is_firing = false;
}

/* libuv fires timers until none is due, so those that start each other without a delay would never let the turn end. */
void timer_start(struct timer *timer, uint64_t delay_ms)
{
    uv_timer_start(&timer->handle, on_timer, delay_ms ? delay_ms : is_firing, 0);
}

void timer_stop(struct timer *timer)
{
    uv_timer_stop(&timer->handle);
}

void timer_free(struct timer *timer)
{
    if (timer)
        uv_close((uv_handle_t *)&timer->handle, free_handle);
}

/* After an error on the descriptor libuv stops the handle; the user's next read finds out what it was. */
static void on_poll(uv_poll_t *poll, int status, int events)
{
    (void)status, (void)events;
    const struct watcher *watcher = poll->data;
    watcher->ready(watcher->context);
}

static void drop_poll(struct watcher *watcher)
{
    if (watcher->poll)
        uv_close((uv_handle_t *)watcher->poll, free_handle);
    watcher->poll = NULL;
}

static void replace_poll(struct watcher *watcher, int descriptor)
{
    drop_poll(watcher);
    watcher->poll = memory_new(sizeof *watcher->poll);
    if (uv_poll_init(watcher->loop, watcher->poll, descriptor))
        abort(); /* the kernel is out of memory */
    watcher->poll->data = watcher;
}

void watcher_set(struct watcher *watcher, struct transport_watch watch)
{
    if (!watcher->poll || watch.descriptor != watcher->watch.descriptor)
        replace_poll(watcher, watch.descriptor);
    if (watch.events != watcher->watch.events || !uv_is_active((uv_handle_t *)watcher->poll))
        uv_poll_start(watcher->poll,
                      (watch.events & POLLIN ? UV_READABLE : 0) | (watch.events & POLLOUT ? UV_WRITABLE : 0), on_poll);
    watcher->watch = watch;

    if (!watcher->timer)
        watcher->timer = timer_on_loop(watcher->loop, watcher->ready, watcher->context);
    if (watch.timeout_ms < 0)
        timer_stop(watcher->timer);
    else
        timer_start(watcher->timer, (uint64_t)watch.timeout_ms);
}

void watcher_clear(struct watcher *watcher)
{
    drop_poll(watcher);
    timer_free(watcher->timer);
    watcher->timer = NULL;
}
