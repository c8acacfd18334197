/* What the HTTP server's clients may take of it: how many connections, for how long, and how much memory for what has
 * not all come. A connection is ended by shutting its socket, which whoever reads it then notices.
 *
 * Time is counted in ticks, so that the process's own downtime counts as one at most. */
#pragma once

#include <gnutls/gnutls.h>
#include <sys/queue.h>

#include "host/byte_counts.h"
#include "host/watcher.h"

enum connection_phase {
    CONNECTION_IDLE,      /* no request has begun, or a stream has said nothing yet */
    CONNECTION_RECEIVING, /* a request */
    CONNECTION_SERVED,    /* the client waits for us, or has a stream: there is no time limit */
    CONNECTION_MID_FRAME, /* of a stream */
    CONNECTION_SENDING,   /* a response */
};

enum standing {
    STANDING_EXCESS, /* it came past the limit, and is kept only to be told so */
    STANDING_ADMITTED,
    STANDING_OWN, /* from this process, and so not counted */
    STANDING_CUT,
    STANDING_COUNT
};

struct connection {
    struct connections *all;
    int socket;
    gnutls_session_t session; /* or NULL */
    bool is_trusted;          /* its certificate has been checked */

    enum standing standing;
    enum connection_phase phase;
    uint64_t entered_at;
    int64_t left_ms;
    struct byte_counts bytes; /* as of the last tick */
    size_t held;
    struct connection_queue *queue; /* of those that may be cut to make room; or NULL */
    TAILQ_ENTRY(connection) all_link, queue_link;
};

struct connections {
    uv_loop_t *loop;
    struct limits limits;
    uint64_t most_excess, counts[STANDING_COUNT];
    size_t held;
    struct timer *tick;
    uint64_t next_warning;
    char too_many[128]; /* the sentence for a refusal */
    TAILQ_HEAD(connection_queue, connection) open, idle, excess;
};

/* It lowers the limit on connections to leave some of the descriptors for other uses. */
void connections_open(struct connections *all, uv_loop_t *loop, struct limits limits, unsigned descriptors);
/* No connection is made after this, but some may be freed. A zeroed struct may be closed too. */
void connections_close(struct connections *all);
/* The largest body of a request. */
size_t connections_body_limit(const struct connections *all);

struct connection *connection_new(struct connections *all, int socket, gnutls_session_t session);
void connection_free(struct connection *connection);
/* Whether it may be served. One that came past the limit gets another chance. */
bool connection_admit(struct connection *connection);
void connection_set_own(struct connection *connection);
/* Starts the phase's time afresh. */
void connection_enter(struct connection *connection, enum connection_phase phase);

/* Whether there is memory for it to have this much of an unfinished request or frame. */
bool connection_may_hold(const struct connection *connection, size_t size);
/* Notes that it has; or else that it has none, and returns false. */
bool connection_hold(struct connection *connection, size_t size);
