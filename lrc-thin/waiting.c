/* How threads wait for the pipe and for each other; rti.h has the design. */
#include "lrc-thin/rti.h"

hy_status rti_lock(hy_rti *rti)
{
    if (!rti)
        return fail(HY_NOT_CONNECTED, "the connection is NULL; get one from hy_connect");
    platform_monitor_lock(rti->monitor);
    return HY_OK;
}

/* Only the start of a run of bursts costs a wake-up: the helper keeps ticking for as long as it is reminded. */
static void remind_helper(struct helper *helper)
{
    helper->was_reminded = true;
    if (!helper->is_ticking)
        platform_waiter_wake(helper->watcher.waiter);
    helper->is_ticking = true;
}

void rti_unlock(hy_rti *rti)
{
    if (rti->dialer.pipe && (channel_has_output(&rti->channel) || dialer_has_backlog(&rti->dialer)))
        remind_helper(&rti->helper);
    platform_monitor_unlock(rti->monitor);
}

static uint64_t due_time(struct transport_watch watch)
{
    return watch.timeout_ms < 0 ? NO_DEADLINE : platform_now() + (uint64_t)watch.timeout_ms * MILLISECOND;
}

bool rti_watch(hy_rti *rti, struct watcher *watcher, bool with_pipe, uint64_t deadline)
{
    struct transport_watch watch = with_pipe ? dialer_watch(&rti->dialer) : NOTHING_TO_WATCH;
    uint64_t due = due_time(watch);
    deadline = time_min(deadline, due);
    *watcher = (struct watcher){watcher->waiter, true, with_pipe, watch, deadline};
    platform_monitor_unlock(rti->monitor);
    bool is_ready = platform_waiter_wait(watcher->waiter, watch.descriptor, watch.events, deadline);
    platform_monitor_lock(rti->monitor);
    watcher->is_waiting = false;
    return is_ready || (due != NO_DEADLINE && platform_now() >= due);
}

static void wake(struct watcher *watcher)
{
    if (watcher->is_waiting)
        platform_waiter_wake(watcher->waiter);
}

static void review(hy_rti *rti, struct watcher *watcher)
{
    if (!watcher->is_waiting || !watcher->has_pipe)
        return;
    struct transport_watch watch = dialer_watch(&rti->dialer);
    if (watch.descriptor != watcher->watch.descriptor || watch.events != watcher->watch.events ||
        due_time(watch) < watcher->deadline)
        wake(watcher);
}

void rti_review_watchers(hy_rti *rti)
{
    review(rti, &rti->reader);
    review(rti, &rti->helper.watcher);
}

void rti_wake_all(hy_rti *rti)
{
    wake(&rti->reader);
    wake(&rti->helper.watcher);
    platform_monitor_broadcast(rti->monitor);
}

/* Returns whether to go on with the wait: flushing may break the pipe, and so end the session. */
static bool flush_before_waiting(hy_rti *rti)
{
    bool had_ended = rti->has_ended;
    rti->burst_until = 0;
    rti_flush(rti, false);
    return rti->has_ended == had_ended;
}

void rti_await_change(hy_rti *rti, uint64_t deadline)
{
    if (!flush_before_waiting(rti))
        return;
    if (!rti->reader.is_waiting && dialer_has_backlog(&rti->dialer))
        remind_helper(&rti->helper);
    platform_monitor_wait(rti->monitor, deadline);
}

void rti_await_input(hy_rti *rti, uint64_t deadline)
{
    if (rti->reader.is_waiting) {
        rti_await_change(rti, deadline);
        return;
    }
    if (!flush_before_waiting(rti))
        return;
    rti->helper.saw_a_reader = true;
    if (rti_watch(rti, &rti->reader, true, deadline))
        rti_pump(rti);
    platform_monitor_broadcast(rti->monitor);
}
