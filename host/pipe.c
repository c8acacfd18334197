#include "base/memory.h"
#include "base/status.h"
#include "host/hosting.h"

enum { FULL_SIZE = 1024 * 1024, LINGER_MS = 10000 };

static struct pipes *pipes_of(const struct pipe *pipe)
{
    return &pipe->host->server->pipes;
}

void pipe_stir(struct pipe *pipe)
{
    if (!pipe->is_stirred)
        TAILQ_INSERT_TAIL(&pipes_of(pipe)->stirred, pipe, stirred_link);
    pipe->is_stirred = true;
}

static void note_news(struct pipe *pipe)
{
    if (!pipe->has_news)
        TAILQ_INSERT_TAIL(&pipes_of(pipe)->with_news, pipe, news_link);
    pipe->has_news = true;
}

void *pipe_new(struct host *host, const struct pipe_kind *kind, size_t size)
{
    struct pipe *pipe = memory_new(size);
    *pipe = (struct pipe){kind, host};
    LIST_INSERT_HEAD(&pipes_of(pipe)->all, pipe, all_link);
    pipe_stir(pipe);
    return pipe;
}

static void pipe_free(struct pipe *pipe)
{
    pipe->kind->release(pipe);
    if (pipe->is_stirred)
        TAILQ_REMOVE(&pipes_of(pipe)->stirred, pipe, stirred_link);
    if (pipe->has_news)
        TAILQ_REMOVE(&pipes_of(pipe)->with_news, pipe, news_link);
    LIST_REMOVE(pipe, all_link);
    timer_free(pipe->linger);
    free(pipe->breakage);
    free(pipe);
}

void pipe_deliver(struct pipe *pipe, hy_bytes packet)
{
    if (!pipe->is_closed && packet.size)
        pipe->listener->packet(pipe->context, packet);
}

void pipe_break(struct pipe *pipe)
{
    if (pipe->breakage)
        return;
    pipe->breakage = memory_text(status_text());
    note_news(pipe);
}

uint64_t pipe_bearer(const struct pipe *pipe)
{
    return pipe->bearer;
}

void pipe_listen(struct pipe *pipe, const struct pipe_listener *listener, void *context)
{
    pipe->listener = listener;
    pipe->context = context;
}

void pipe_send(struct pipe *pipe, const hy_bytes parts[2])
{
    if (pipe->breakage)
        return;
    pipe->kind->send(pipe, parts);
    pipe_stir(pipe);
}

bool pipe_is_full(const struct pipe *pipe)
{
    return pipe->breakage || pipe->kind->backlog(pipe) >= FULL_SIZE;
}

static void give_up(void *pipe)
{
    status_explain("the pipe was closed");
    pipe_break(pipe);
}

void pipe_close(struct pipe *pipe)
{
    if (pipe->is_closed)
        return;
    pipe->is_closed = true;
    pipe->linger = timer_new(pipe->host, give_up, pipe);
    timer_start(pipe->linger, LINGER_MS);
    pipe_stir(pipe);
}

void pipes_open(struct pipes *pipes)
{
    LIST_INIT(&pipes->all);
    TAILQ_INIT(&pipes->stirred);
    TAILQ_INIT(&pipes->with_news);
}

static void tell(struct pipe *pipe)
{
    if (!pipe->breakage) {
        if (pipe->is_closed || pipe_is_full(pipe))
            return;
        pipe->was_full = false;
        pipe->listener->drained(pipe->context);
        return;
    }
    pipe_stir(pipe);
    if (pipe->is_closed)
        return;
    pipe->is_closed = true;
    status_explain("%s", pipe->breakage);
    pipe->listener->closed(pipe->context);
}

void pipes_tell(struct pipes *pipes)
{
    for (struct pipe *pipe; (pipe = TAILQ_FIRST(&pipes->with_news));) {
        TAILQ_REMOVE(&pipes->with_news, pipe, news_link);
        pipe->has_news = false;
        tell(pipe);
    }
}

static void flush(struct pipe *pipe)
{
    pipe->was_full |= pipe_is_full(pipe);
    if (!pipe->breakage)
        pipe->kind->flush(pipe);
    if (pipe->breakage && pipe->is_closed)
        pipe_free(pipe);
    else if (pipe_is_full(pipe))
        pipe->was_full = true;
    else if (pipe->was_full && !pipe->is_closed)
        note_news(pipe);
}

bool pipes_flush(struct pipes *pipes)
{
    for (struct pipe *pipe; (pipe = TAILQ_FIRST(&pipes->stirred));) {
        TAILQ_REMOVE(&pipes->stirred, pipe, stirred_link);
        pipe->is_stirred = false;
        flush(pipe);
    }
    return !TAILQ_EMPTY(&pipes->with_news);
}

bool pipes_are_sending(const struct pipes *pipes)
{
    const struct pipe *pipe;
    LIST_FOREACH (pipe, &pipes->all, all_link)
        if (!pipe->breakage && pipe->kind->backlog(pipe))
            return true;
    return false;
}

void pipes_close(struct pipes *pipes)
{
    struct pipe *pipe;
    LIST_FOREACH (pipe, &pipes->all, all_link)
        pipe_close(pipe);
}

void pipes_free(struct pipes *pipes)
{
    for (struct pipe *pipe = LIST_FIRST(&pipes->all), *next; pipe; pipe = next) {
        next = LIST_NEXT(pipe, all_link);
        pipe_free(pipe);
    }
}
