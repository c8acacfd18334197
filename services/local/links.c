#include "services/local/links.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/line.h"
#include "services/local/peers.h"

enum {
    FIRST_PAUSE_MS = 10,
    LONGEST_PAUSE_MS = 1000,
    SHORTEST_GREETING_MS = 1000,
    SILENT_TICKS = 2,
    UNUSED_TICKS = 4 * TICKS_PER_LEASE
};

struct link {
    struct local *local;
    uint64_t service;
    char *url; /* NULL until a federation has told us */
    struct line line;
    struct timer *redial;
    uint64_t pause_ms;
    unsigned uses, unused_ticks;
    bool stirred;
};

static void stir(void *context)
{
    struct link *link = context;
    if (!link->stirred)
        vector_push(&link->local->stirred_links, link);
    link->stirred = true;
}

static bool should_dial(const struct link *link)
{
    return link->uses && !link->line.pipe && link->local->number < link->service;
}

static void dial_later(struct link *link)
{
    if (!should_dial(link))
        return;
    uint64_t longest =
        local_lease_ms(link->local) / 8 < LONGEST_PAUSE_MS ? local_lease_ms(link->local) / 8 : LONGEST_PAUSE_MS;
    if (link->pause_ms < longest && link->pause_ms * 2 >= longest)
        host_log(link->local->host, LOG_LEVEL_WARNING, "cannot reach %s, and will keep trying: %s", link->url,
                 status_text());
    link->pause_ms = link->pause_ms ? link->pause_ms * 2 : FIRST_PAUSE_MS;
    if (link->pause_ms > longest)
        link->pause_ms = longest;
    timer_start(link->redial, link->pause_ms);
}

static void on_packet(void *context, hy_bytes packet)
{
    struct link *link = context;
    hy_bytes frame;
    hy_status status;
    while (!(status = line_receive(&link->line, &packet, &frame)) && frame.size) {
        link->unused_ticks = 0;
        if (peers_receive(link->local, frame))
            host_log(link->local->host, LOG_LEVEL_ERROR, "a peer sent what we must ignore: %s", status_text());
    }
    if (status)
        dial_later(link);
    else
        link->pause_ms = 0;
    stir(link);
}

static void on_closed(void *context)
{
    struct link *link = context;
    link->line.pipe = NULL;
    dial_later(link);
}

static const struct pipe_listener listener = {on_packet, stir, on_closed};

/* The hello names both ends, because another service may have taken over the address that was dialled. */
static void take_pipe(struct link *link, struct pipe *pipe)
{
    const char *identity = pool_format(&link->local->pool, "%" PRIu64 ">%" PRIu64, link->local->number, link->service);
    line_connect(&link->line, pipe, PEER_LINK, identity);
    stir(link);
}

static void dial(struct link *link)
{
    if (!should_dial(link))
        return;
    take_pipe(link, host_dial(link->local->host, link->url, &listener, link));
    timer_start(link->redial, tick_ms(local_lease_ms(link->local)) / 2 + SHORTEST_GREETING_MS);
}

/* After a pause, or when the other side should have answered our hello. */
static void on_redial(void *context)
{
    struct link *link = context;
    if (!link->line.channel.greeted)
        line_disconnect(&link->line);
    dial(link);
}

static struct link *find_or_add(struct local *local, uint64_t service)
{
    struct link *link = map_get(&local->links, service);
    if (link)
        return link;
    link = memory_new(sizeof *link);
    *link = (struct link){local, service, .line.channel.epoch = random_number(local->host)};
    link->redial = timer_new(local->host, on_redial, link);
    map_put(&local->links, service, link);
    return link;
}

struct link *link_use(struct local *local, uint64_t service, const char *url)
{
    struct link *link = find_or_add(local, service);
    if (!link->url)
        link->url = memory_text(url);
    link->uses++;
    dial(link);
    return link;
}

void link_release(struct link *link)
{
    link->uses--;
    link->unused_ticks = 0;
}

bool link_is_up(const struct link *link)
{
    return link->line.pipe && link->line.channel.greeted;
}

void link_send(struct link *link, const struct peer_frame *frame)
{
    channel_send(&link->line.channel, MESSAGE_OF(peer_frame, frame));
    stir(link);
}

hy_status links_accept(struct local *local, struct pipe *pipe, const struct hello *hello, hy_bytes packet)
{
    char *end;
    uint64_t from = strtoull(hello->identity, &end, 10);
    if (*end != '>' || strtoull(end + 1, NULL, 10) != local->number)
        return fail(HY_CONNECTION_FAILED, "the Local Service at %s is not the one that was dialled",
                    host_url(local->host));
    struct link *link = find_or_add(local, from);
    pipe_listen(pipe, &listener, link);
    take_pipe(link, pipe);
    on_packet(link, packet);
    return HY_OK;
}

void link_settle(void *context)
{
    struct link *link = context;
    link->stirred = false;
    line_flush(&link->line, link->line.channel.received);
}

static void link_free(void *context)
{
    struct link *link = context;
    vector_remove(&link->local->stirred_links, link);
    line_free(&link->line);
    timer_free(link->redial);
    free(link->url);
    free(link);
}

/* A silent pipe may be dead without either end having been told, so it is replaced. */
static void check_pipe(struct link *link)
{
    link->line.sign_of_life_due = true;
    stir(link);
    if (++link->line.silent_ticks <= SILENT_TICKS)
        return;
    host_log(link->local->host, LOG_LEVEL_WARNING, "the link to %s has gone silent", link->url ? link->url : "a peer");
    line_disconnect(&link->line);
    dial(link);
}

void links_tick(struct local *local)
{
    MAP_EACH (struct link, link, &local->links) {
        if (!link->uses && ++link->unused_ticks > UNUSED_TICKS)
            link_free(map_take(&local->links, link->service));
        else if (link->line.pipe)
            check_pipe(link);
    }
}

void links_free(struct local *local)
{
    map_free(&local->links, link_free);
}
