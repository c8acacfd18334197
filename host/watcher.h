/* Waiting on the loop: for a time, or for what a transport_watch names. */
#pragma once

#include <uv.h>

#include "host/host.h"
#include "wire/transport.h"

/* timer_new, for the host's own use. */
struct timer *timer_on_loop(uv_loop_t *loop, void (*fire)(void *context), void *context);

/* Set the first three fields, and zero the rest. It must stay where it is until it is cleared. */
struct watcher {
    uv_loop_t *loop;
    void (*ready)(void *context);
    void *context;

    uv_poll_t *poll;
    struct timer *timer;
    struct transport_watch watch;
};

/* Replaces the earlier watch; if only the timeout differs, this makes no system call. Call it again after each
 * `ready`. */
void watcher_set(struct watcher *watcher, struct transport_watch watch);
/* This must come before the descriptor is closed. */
void watcher_clear(struct watcher *watcher);
