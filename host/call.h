/* The calls that a process's services have open. They share their connections, which are kept alive. */
#pragma once

#include <sys/queue.h>

#include "host/watcher.h"
#include "wire/soap_post.h"

struct calls {
    struct http_client client;
    struct watcher watcher;
    bool is_watch_stale;
    TAILQ_HEAD(call_queue, call) waiting, started; /* the first wait for the end of the turn */
};

hy_status calls_open(struct calls *all, uv_loop_t *loop);
/* Lets out the calls that this turn made. */
void calls_flush(struct calls *all);
void calls_cancel(struct calls *all);
/* A zeroed struct may be closed too. */
void calls_close(struct calls *all);
