#include "host/connections.h"

#include "base/memory.h"
#include "base/status.h"
#include "host/tls.h"
#include "wire/soap.h"

enum {
    LEAST_BYTES_PER_SECOND = 1024,
    LONGEST_TICK_MS = 1000,
    SHORTEST_IDLENESS_MS = 250, /* before which a connection is not cut to make room */
    EXCESS_MS = 5000,
    MOST_EXCESS = 256,
    ALWAYS_HELD = 64 * 1024,
    BODIES_HELD = 4,
    WARNING_PAUSE_MS = 10000,
};

/* For what services send each other, whatever the largest call is: batches, and the pieces of saves. */
#define BODY_ALLOWANCE (16 * MEGABYTE)

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* A flood must not fill the log. */
__attribute__((format(printf, 2, 3))) static void warn(struct connections *all, const char *format, ...)
{
    if (uv_now(all->loop) < all->next_warning)
        return;
    all->next_warning = uv_now(all->loop) + WARNING_PAUSE_MS;
    va_list arguments;
    va_start(arguments, format);
    log_write(LOG_LEVEL_WARNING, "http", format, arguments);
    va_end(arguments);
}

static void requeue(struct connection *connection)
{
    struct connections *all = connection->all;
    if (connection->queue && connection->standing == STANDING_EXCESS)
        return;
    if (connection->queue)
        TAILQ_REMOVE(connection->queue, connection, queue_link);
    bool is_idle = connection->standing == STANDING_ADMITTED && connection->phase == CONNECTION_IDLE;
    connection->queue = connection->standing == STANDING_EXCESS ? &all->excess : is_idle ? &all->idle : NULL;
    if (connection->queue)
        TAILQ_INSERT_TAIL(connection->queue, connection, queue_link);
}

static void set_standing(struct connection *connection, enum standing standing)
{
    connection->all->counts[connection->standing]--;
    connection->all->counts[connection->standing = standing]++;
    requeue(connection);
}

static void cut(struct connection *connection)
{
    shutdown(connection->socket, SHUT_RDWR);
    set_standing(connection, STANDING_CUT);
}

static bool has_unread_input(const struct connection *connection)
{
    return recv(connection->socket, &(char){0}, 1, MSG_PEEK | MSG_DONTWAIT) > 0;
}

/* ---- Time */

static uint64_t tick_ms(const struct connections *all)
{
    return least(least(all->limits.request_ms, all->limits.idle_ms) / 4 + 1, LONGEST_TICK_MS);
}

/* A tick is added, because the first may come at once. */
static int64_t allowance_ms(const struct connection *connection)
{
    const struct connections *all = connection->all;
    uint64_t usual = connection->phase == CONNECTION_IDLE ? all->limits.idle_ms : all->limits.request_ms;
    return (int64_t)((connection->standing == STANDING_EXCESS ? least(usual, EXCESS_MS) : usual) + tick_ms(all));
}

void connection_enter(struct connection *connection, enum connection_phase phase)
{
    connection->phase = phase;
    connection->entered_at = uv_now(connection->all->loop);
    connection->left_ms = allowance_ms(connection);
    requeue(connection);
}

/* Bytes buy time, but no more than a request has at its start. The kernel counts them under TLS too. */
static void credit_progress(struct connection *connection)
{
    struct byte_counts before = connection->bytes, *now = &connection->bytes;
    byte_counts_read(connection->socket, now);
    bool is_sending = connection->phase == CONNECTION_SENDING;
    uint64_t moved = is_sending ? now->delivered - before.delivered : now->received - before.received;
    connection->left_ms += (int64_t)(moved * 1000 / LEAST_BYTES_PER_SECOND);
    if (connection->left_ms > allowance_ms(connection))
        connection->left_ms = allowance_ms(connection);
}

/* libmicrohttpd takes no response in the middle of a request. */
static void say_too_slow(const struct connection *connection)
{
    static const char answer[] = "HTTP/1.1 408 Request Timeout\r\nConnection: close\r\nContent-Type: text/plain\r\n"
                                 "Content-Length: 29\r\n\r\nThe request came too slowly.\n";
    if (connection->session)
        tls_send(connection->session, answer, sizeof answer - 1);
    else
        send(connection->socket, answer, sizeof answer - 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void time_out(struct connection *connection)
{
    if (connection->phase == CONNECTION_RECEIVING)
        say_too_slow(connection);
    if (connection->phase == CONNECTION_SENDING) /* or the kernel would keep what is unsent */
        setsockopt(connection->socket, SOL_SOCKET, SO_LINGER, &(struct linger){true, 0}, sizeof(struct linger));
    if (connection->phase != CONNECTION_IDLE)
        warn(connection->all, "ended a connection whose client was too slow to %s; see --request-timeout",
             connection->phase == CONNECTION_SENDING ? "read" : "send");
    cut(connection);
}

static void grow_older(struct connection *connection)
{
    if (connection->phase == CONNECTION_SERVED || connection->standing == STANDING_CUT)
        return;
    connection->left_ms -= (int64_t)tick_ms(connection->all);
    if (connection->phase != CONNECTION_IDLE)
        credit_progress(connection);
    if (connection->left_ms <= 0 && (connection->phase == CONNECTION_SENDING || !has_unread_input(connection)))
        time_out(connection);
}

static void on_tick(void *context)
{
    struct connections *all = context;
    struct connection *connection;
    TAILQ_FOREACH (connection, &all->open, all_link)
        grow_older(connection);
    if (!TAILQ_EMPTY(&all->open))
        timer_start(all->tick, tick_ms(all));
}

/* ---- Number */

static bool make_room(struct connections *all)
{
    if (all->counts[STANDING_ADMITTED] < all->limits.connections)
        return true;
    struct connection *idlest = TAILQ_FIRST(&all->idle);
    if (!idlest || uv_now(all->loop) - idlest->entered_at < SHORTEST_IDLENESS_MS || has_unread_input(idlest))
        return false;
    cut(idlest);
    return true;
}

bool connection_admit(struct connection *connection)
{
    if (connection->standing == STANDING_EXCESS && make_room(connection->all))
        set_standing(connection, STANDING_ADMITTED);
    if (connection->standing == STANDING_EXCESS)
        warn(connection->all, "refused a client: %s", connection->all->too_many);
    return connection->standing == STANDING_ADMITTED || connection->standing == STANDING_OWN;
}

void connection_set_own(struct connection *connection)
{
    if (connection->standing != STANDING_CUT)
        set_standing(connection, STANDING_OWN);
}

/* One past the limit takes an idle one's place only with a request, so that idle ones do not push each other out. */
struct connection *connection_new(struct connections *all, int socket, gnutls_session_t session)
{
    bool has_room = all->counts[STANDING_ADMITTED] < all->limits.connections;
    if (!has_room && all->counts[STANDING_EXCESS] == all->most_excess)
        cut(TAILQ_FIRST(&all->excess));
    if (TAILQ_EMPTY(&all->open))
        timer_start(all->tick, tick_ms(all));
    struct connection *connection = memory_new(sizeof *connection);
    *connection = (struct connection){all, socket, session, .standing = has_room ? STANDING_ADMITTED : STANDING_EXCESS};
    all->counts[connection->standing]++;
    TAILQ_INSERT_TAIL(&all->open, connection, all_link);
    connection_enter(connection, CONNECTION_IDLE);
    return connection;
}

void connection_free(struct connection *connection)
{
    connection_hold(connection, 0);
    set_standing(connection, STANDING_CUT);
    connection->all->counts[STANDING_CUT]--;
    TAILQ_REMOVE(&connection->all->open, connection, all_link);
    free(connection);
}

/* ---- Memory */

size_t connections_body_limit(const struct connections *all)
{
    return least(all->limits.message_bytes * 3 / 2 + BODY_ALLOWANCE, SOAP_BODY_LIMIT);
}

bool connection_may_hold(const struct connection *connection, size_t size)
{
    struct connections *all = connection->all;
    if (size <= ALWAYS_HELD || size <= connection->held ||
        all->held - connection->held + size <= BODIES_HELD * connections_body_limit(all))
        return true;
    warn(all, "refused a large message, because unfinished ones take up %zu MB", all->held >> 20);
    return false;
}

bool connection_hold(struct connection *connection, size_t size)
{
    bool may = connection_may_hold(connection, size);
    connection->all->held -= connection->held;
    connection->held = may ? size : 0;
    connection->all->held += connection->held;
    return may;
}

void connections_open(struct connections *all, uv_loop_t *loop, struct limits limits, unsigned descriptors)
{
    *all = (struct connections){loop, limits, least(descriptors / 16 + 1, MOST_EXCESS),
                                .tick = timer_on_loop(loop, on_tick, all)};
    all->limits.connections = least(limits.connections, descriptors - descriptors / 4);
    snprintf(all->too_many, sizeof all->too_many,
             "The service has its limit of %" PRIu64 " connections; try later, or raise %s.", all->limits.connections,
             all->limits.connections < limits.connections ? "its ulimit -n" : "--max-connections");
    TAILQ_INIT(&all->open);
    TAILQ_INIT(&all->idle);
    TAILQ_INIT(&all->excess);
}

void connections_close(struct connections *all)
{
    timer_free(all->tick);
}
