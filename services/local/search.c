#include "services/local/search.h"

#include "base/memory.h"
#include "base/status.h"
#include "services/common/service.h"
#include "services/local/line.h"

enum {
    FIRST_PAUSE_MS = 10,
    LONGEST_PAUSE_MS = 1000,
    RELAY_PAUSE_MS = 250, /* rounds that follow each other faster than this try no relay */
    PAUSES_PER_PROBE = 5, /* for a direct path, while a relay carries the link */
    SHORTEST_PATIENCE_MS = 1000,
    ROUNDS_BEFORE_WARNING = 5,
    RANDOM_RELAYS = 3
};

struct path {
    struct search *search;
    struct pipe *pipe;
    uint64_t relay; /* 0 if it is direct */
    char *relay_url;
    uint64_t began_at;
    uint64_t their_start; /* once they have knocked */
    bool is_dialled, we_knocked, they_knocked;
};

static uint64_t longest_pause_ms(const struct search *search)
{
    uint64_t eighth = local_lease_ms(search->local) / 8;
    return eighth < LONGEST_PAUSE_MS ? eighth : LONGEST_PAUSE_MS;
}

static uint64_t age_ms(const struct path *path)
{
    return host_now(path->search->local->host) - path->began_at;
}

static bool is_fresh(const struct path *path)
{
    return age_ms(path) < longest_pause_ms(path->search) * 3 / 4;
}

static bool is_wanted(const struct path *path)
{
    return path->search->want == WANT_ANY_PATH || (path->search->want == WANT_DIRECT_PATH && !path->relay);
}

static bool we_choose(const struct search *search)
{
    return search->own < search->service;
}

static void path_free(void *context)
{
    struct path *path = context;
    if (path->pipe)
        pipe_close(path->pipe);
    free(path->relay_url);
    free(path);
}

static void drop(struct path *path)
{
    vector_remove(&path->search->paths, path);
    path_free(path);
}

static void hand_over(struct path *path, hy_bytes packet)
{
    struct search *search = path->search;
    vector_remove(&search->paths, path);
    search->their_start = path->their_start;
    search->found(search->context, path->pipe, path->relay_url, packet);
    path->pipe = NULL;
    path_free(path);
}

static void knock(struct path *path)
{
    if (!path->we_knocked)
        knock_send(path->pipe,
                   (struct knock){path->search->own, path->search->service, path->relay, path->search->local->number});
    path->we_knocked = true;
}

/* Answers the knocks that we want, and chooses a direct path before a relayed one, and then the newest. */
static void review(struct search *search)
{
    struct path *best = NULL;
    VECTOR_EACH (struct path, path, &search->paths) {
        if (!path->they_knocked || !is_wanted(path))
            continue;
        knock(path);
        if (!best || best->relay || !path->relay)
            best = path;
    }
    if (best && we_choose(search))
        hand_over(best, (hy_bytes){0});
}

static hy_status take_knock(struct path *path, hy_bytes *packet)
{
    struct local *local = path->search->local;
    hy_bytes frame;
    struct message message;
    struct knock knock;
    hy_status status = frame_next(packet, &frame) ?: message_decode(frame, FAMILY_CONTROL, &local->pool, &message);
    if (status)
        return status;
    if (message.type == &refusal_type)
        return fail(HY_CONNECTION_FAILED, "%s", ((const struct refusal *)message.body)->explanation);
    if (message.type != &hello_type || knock_read(message.body, &knock) || knock.from != path->search->service ||
        knock.to != path->search->own)
        return fail(HY_CONNECTION_FAILED, "what answered is not the Local Service that was dialled");
    path->they_knocked = true;
    path->their_start = knock.start;
    return HY_OK;
}

static void give_up(struct path *path)
{
    if (path->is_dialled && !path->relay) {
        free(path->search->failure);
        path->search->failure = memory_text(status_text());
    }
    drop(path);
}

/* Whatever follows the knock is the other end's choice. That of a relay may have been overtaken by a direct one. */
static void on_packet(void *context, hy_bytes packet)
{
    struct path *path = context;
    if (!path->they_knocked && take_knock(path, &packet))
        give_up(path);
    else if (!packet.size)
        review(path->search);
    else if (we_choose(path->search) || (path->relay && path->search->want == WANT_NO_PATH))
        drop(path);
    else
        hand_over(path, packet);
}

static void on_drained(void *context)
{
    (void)context;
}

static void on_closed(void *context)
{
    struct path *path = context;
    path->pipe = NULL;
    give_up(path);
}

static const struct pipe_listener listener = {on_packet, on_drained, on_closed};

static struct path *add_path(struct search *search)
{
    struct path *path = memory_new(sizeof *path);
    *path = (struct path){search, .began_at = host_now(search->local->host)};
    vector_push(&search->paths, path);
    return path;
}

static void dial(struct search *search, const char *url, uint64_t relay)
{
    VECTOR_EACH (struct path, path, &search->paths)
        if (path->is_dialled && path->relay == relay && is_fresh(path))
            return;
    struct path *path = add_path(search);
    path->is_dialled = true;
    path->relay = relay;
    path->relay_url = relay ? memory_text(url) : NULL;
    path->pipe = host_dial(search->local->host, url, &listener, path);
    knock(path);
}

/* The index does not know a durable node's number. */
static bool is_other_end(const struct search *search, const struct service_entry *entry)
{
    return search->own == search->local->number ? entry->start == search->service : !strcmp(entry->url, search->url);
}

/* The likeliest relay, and a few of the rest. A knock waits at a relay for several rounds, so the ends meet even if
 * they come to it in different ones. */
static void dial_relays(struct search *search)
{
    struct vector others = {0};
    directory_refresh(search->local);
    LIST_EACH (struct service_entry, entry, search->local->directory.relays)
        if (entry->start != search->local->number && !is_other_end(search, entry))
            vector_push(&others, (void *)entry);
    uint64_t offset = random_number(search->local->host);
    for (size_t i = 0; i < others.count && i <= RANDOM_RELAYS; i++) {
        const struct service_entry *relay = others.items[i ? 1 + (offset + i) % (others.count - 1) : 0];
        dial(search, relay->url, relay->start);
    }
    vector_free(&others, NULL);
}

static void plan_round(struct search *search)
{
    uint64_t longest = longest_pause_ms(search);
    if (!search->is_dialling || search->want == WANT_NO_PATH) {
        timer_stop(search->round);
    } else if (search->want == WANT_DIRECT_PATH) {
        timer_start(search->round, PAUSES_PER_PROBE * longest);
    } else {
        search->pause_ms = search->pause_ms ? search->pause_ms * 2 : FIRST_PAUSE_MS;
        if (search->pause_ms > longest)
            search->pause_ms = longest;
        timer_start(search->round, search->pause_ms);
    }
}

static void on_round(void *context)
{
    struct search *search = context;
    dial(search, search->url, 0);
    plan_round(search);
    if (search->want != WANT_ANY_PATH)
        return;
    bool is_slowest = search->pause_ms == longest_pause_ms(search);
    if (is_slowest || search->pause_ms >= RELAY_PAUSE_MS)
        dial_relays(search);
    if (is_slowest && ++search->vain_rounds == ROUNDS_BEFORE_WARNING)
        host_log(search->local->host, LOG_LEVEL_WARNING,
                 "cannot reach %s, directly or through a relay, and will keep trying: %s", search->url,
                 search->failure ? search->failure : "it does not answer");
}

void search_init(struct search *search, struct local *local, uint64_t own, uint64_t service, search_found *found,
                 void *context)
{
    *search = (struct search){local, own, service, found, context, .round = timer_new(local->host, on_round, search)};
}

void search_start(struct search *search, const char *url)
{
    free(search->url);
    search->url = memory_text(url);
    directory_refresh(search->local); /* the index may be down by the time that we need a relay */
    search->is_dialling = true;
    search->pause_ms = 0;
    if (search->want != WANT_NO_PATH)
        on_round(search);
}

void search_stop(struct search *search)
{
    search->is_dialling = false;
    plan_round(search);
}

void search_want(struct search *search, enum want want)
{
    if (want == search->want)
        return;
    search->want = want;
    search->vain_rounds = 0;
    free(search->failure);
    search->failure = NULL;
    plan_round(search);
    review(search);
}

void search_accept(struct search *search, struct pipe *pipe, uint64_t their_start)
{
    struct path *path = add_path(search);
    path->their_start = their_start;
    path->pipe = pipe;
    path->they_knocked = true;
    pipe_listen(pipe, &listener, path);
    review(search);
}

/* An unwanted path stays for a moment, because the other end may be the first to know that the link's pipe broke. */
void search_sweep(struct search *search)
{
    uint64_t patience_ms = tick_ms(local_lease_ms(search->local)) / 2 + SHORTEST_PATIENCE_MS;
    for (size_t i = search->paths.count; i--;) {
        struct path *path = search->paths.items[i];
        if (is_wanted(path) ? age_ms(path) > patience_ms : !is_fresh(path))
            drop(path);
    }
}

void search_drop_paths(struct search *search)
{
    vector_free(&search->paths, path_free);
}

void search_drop_dials(struct search *search)
{
    for (size_t i = search->paths.count; i--;) {
        struct path *path = search->paths.items[i];
        if (!path->they_knocked)
            drop(path);
    }
}

void search_free(struct search *search)
{
    search_drop_paths(search);
    timer_free(search->round);
    free(search->url);
    free(search->failure);
}
