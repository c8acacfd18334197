/* What the three kinds of pipe share: the accepted end of each wire, and the dialled end of either.
 *
 * A pipe passes on packets as it reads them, but writes only in pipes_flush. Its other news (drained, closed) waits for
 * pipes_tell, and it is freed only by pipes_flush; so a listener may do anything at any time. */
#pragma once

#include <sys/queue.h>

#include "host/watcher.h"

struct exchange;

struct pipe_kind {
    /* Queues a packet. */
    void (*send)(struct pipe *pipe, const hy_bytes parts[2]);
    size_t (*backlog)(const struct pipe *pipe);
    /* Writes what it can. Once the pipe is closed and has no more to deliver, it calls pipe_break. */
    void (*flush)(struct pipe *pipe);
    /* Frees what the kind has added to the struct. */
    void (*release)(struct pipe *pipe);
};

/* The start of each kind's struct. */
struct pipe {
    const struct pipe_kind *kind;
    struct host *host;
    const struct pipe_listener *listener;
    void *context;
    uint64_t bearer; /* 0 if we dialled */
    bool is_closed;  /* the service has let go of it */
    char *breakage;  /* why it carries no more; NULL while it does */
    bool was_full, is_stirred, has_news;
    struct timer *linger;
    LIST_ENTRY(pipe) all_link;
    TAILQ_ENTRY(pipe) stirred_link, news_link;
};

struct pipes {
    LIST_HEAD(, pipe) all;
    TAILQ_HEAD(, pipe) stirred, with_news;
};

void pipes_open(struct pipes *pipes);
void pipes_tell(struct pipes *pipes);
/* Returns whether there is news to tell. */
bool pipes_flush(struct pipes *pipes);
/* Whether any pipe has bytes that have not left. */
bool pipes_are_sending(const struct pipes *pipes);
/* No listener hears any more. */
void pipes_close(struct pipes *pipes);
/* After pipes_close. */
void pipes_free(struct pipes *pipes);

/* For the kinds. A new pipe is `size` zeroed bytes, and is stirred. */
void *pipe_new(struct host *host, const struct pipe_kind *kind, size_t size);
/* Its `flush` will run at the end of this turn. */
void pipe_stir(struct pipe *pipe);
void pipe_deliver(struct pipe *pipe, hy_bytes packet);
/* status_text() is the reason; only the first counts. */
void pipe_break(struct pipe *pipe);

/* Offers the service a connection that has been upgraded to a WebSocket. */
void stream_pipe_accept(struct host *host, struct exchange *exchange);
/* Serves the request if it is one of the soap wire's operations, and says whether it was. */
bool soap_pipe_serve(struct host *host, struct request *request, struct message message);
