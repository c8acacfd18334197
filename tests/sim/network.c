#include "tests/sim/network.h"

#include "base/map.h"
#include "base/memory.h"
#include "wire/codec.h"
#include "wsdl/messages.h"

enum { MOST_IDS = 16384 };

struct route {
    uint64_t delay;
    bool has_delay, cut;
    enum wall wall;
    struct place *leads_to; /* if not where it says */
};

struct socket {
    struct connection *connection;
    struct socket *other;
    struct place *place;
    struct socket_owner owner;
    bool closed;
    uint64_t last_arrival; /* of what it has sent */
    size_t under_way;
};

/* Kept until the end of the run, so that events may refer to it freely. */
struct connection {
    struct socket ends[2];
    void (*accept)(struct place *place, struct socket *socket);
    bool broken; /* something was lost, so nothing later may arrive */
};

struct packet {
    struct socket *from;
    size_t size;
    uint8_t data[];
};

static struct {
    struct weather weather;
    struct map routes;
    struct vector connections;
    uint64_t counts[MOST_IDS];
    struct pool pool;
} network;

void network_begin(struct weather weather)
{
    memset(&network, 0, sizeof network);
    network.weather = weather;
}

void network_end(void)
{
    map_free(&network.routes, free);
    vector_free(&network.connections, free);
    pool_free(&network.pool);
}

static struct route *route(const struct place *from, const struct place *to)
{
    uint64_t key = (uint64_t)from->index << 32 | to->index;
    struct route *found = map_get(&network.routes, key);
    if (!found)
        map_put(&network.routes, key, found = memory_new(sizeof *found));
    return found;
}

void network_set_delay(struct place *from, struct place *to, uint64_t delay)
{
    route(from, to)->delay = delay;
    route(from, to)->has_delay = true;
}

uint64_t network_delay(struct place *from, struct place *to)
{
    const struct weather *weather = &network.weather;
    const struct route *way = route(from, to);
    uint64_t spike = weather->spike && sim_chance(1) ? sim_random(weather->spike) : 0;
    return (way->has_delay ? way->delay : weather->delay) + sim_random(weather->jitter + 1) + spike;
}

void network_cut(struct place *a, struct place *b, bool cut)
{
    route(a, b)->cut = route(b, a)->cut = cut;
}

bool network_is_cut(struct place *a, struct place *b)
{
    return route(a, b)->cut;
}

void network_set_wall(struct place *from, struct place *to, enum wall wall)
{
    route(from, to)->wall = wall;
}

void network_set_address(struct place *from, struct place *address, struct place *there)
{
    route(from, address)->leads_to = there;
}

uint64_t network_count(const struct type *type)
{
    return network.counts[type->id];
}

void network_note(const struct type *type)
{
    if (type)
        network.counts[type->id]++;
}

static void tell_closed(struct socket *socket, const char *why)
{
    if (socket->closed)
        return;
    socket->closed = true;
    if (socket->owner.closed)
        socket->owner.closed(socket->owner.context, why);
}

static void on_reset(void *context, bool happens)
{
    if (happens)
        tell_closed(context, "the connection was reset");
}

static void reset(struct connection *connection)
{
    connection->broken = true;
    for (struct socket *end = connection->ends; end < connection->ends + 2; end++)
        sim_at(sim_now() + network_delay(end->other->place, end->place), end->place, on_reset, end);
}

void network_reset(struct place *a, struct place *b)
{
    VECTOR_EACH (struct connection, connection, &network.connections) {
        const struct place *near = connection->ends[0].place, *far = connection->ends[1].place;
        if ((near == a && far == b) || (near == b && far == a))
            reset(connection);
    }
}

void network_reset_one(void)
{
    struct vector open = {0};
    VECTOR_EACH (struct connection, connection, &network.connections)
        if (!connection->broken && !connection->ends[0].closed)
            vector_push(&open, connection);
    if (open.count)
        reset(open.items[sim_random(open.count)]);
    vector_free(&open, NULL);
}

static bool gets_through(struct socket *from)
{
    from->connection->broken |= network_is_cut(from->place, from->other->place);
    return !from->connection->broken;
}

static void send_event(struct socket *from, event_run *run, void *context)
{
    uint64_t arrival = sim_now() + network_delay(from->place, from->other->place);
    if (arrival > from->last_arrival)
        from->last_arrival = arrival;
    sim_at(from->last_arrival, from->other->place, run, context);
}

static void on_dialled(void *context, bool happens)
{
    struct socket *from = context;
    if (!happens || !gets_through(from))
        return;
    enum wall wall = route(from->place, from->other->place)->wall;
    if (wall == WALL_DROPS)
        from->connection->broken = true;
    else if (wall == WALL_REFUSES)
        reset(from->connection);
    else
        from->connection->accept(from->other->place, from->other);
}

struct socket *socket_dial(struct place *from, struct place *to, struct socket_owner owner,
                           void (*accept)(struct place *place, struct socket *socket))
{
    struct connection *connection = memory_new(sizeof *connection);
    if (route(from, to)->leads_to)
        to = route(from, to)->leads_to;
    connection->ends[0] = (struct socket){connection, &connection->ends[1], from, owner};
    connection->ends[1] = (struct socket){connection, &connection->ends[0], to};
    connection->accept = accept;
    vector_push(&network.connections, connection);
    send_event(connection->ends, on_dialled, connection->ends);
    return connection->ends;
}

void socket_adopt(struct socket *socket, struct socket_owner owner)
{
    socket->owner = owner;
}

static void on_drained(void *context, bool happens)
{
    struct socket *socket = context;
    if (happens && !socket->closed)
        socket->owner.drained(socket->owner.context);
}

static void on_packet(void *context, bool happens)
{
    struct packet *packet = context;
    struct socket *from = packet->from, *to = from->other;
    if (happens && gets_through(from)) {
        if (!(from->under_way -= packet->size) && from->owner.drained)
            sim_at(sim_now(), from->place, on_drained, from);
        if (!to->closed)
            to->owner.packet(to->owner.context, (hy_bytes){packet->data, packet->size});
    }
    free(packet);
}

static void send_part(struct socket *socket, const void *data, size_t size)
{
    struct packet *packet = memory_new(sizeof *packet + size);
    packet->from = socket;
    packet->size = size;
    memcpy(packet->data, data, size);
    socket->under_way += size;
    send_event(socket, on_packet, packet);
}

static void note_frame(hy_bytes frame)
{
    struct message message = {frame_type(frame)};
    if (message.type == &peer_frame_type && !message_decode(frame, FAMILY_LINK, &network.pool, &message))
        message = ((const struct peer_frame *)message.body)->message;
    network_note(message.type);
    pool_reset(&network.pool);
}

/* In any weather with jitter, a packet is now and then split between two frames, as a pipe may do. */
void socket_send(struct socket *socket, hy_bytes packet)
{
    const uint8_t *start = packet.data, *end = start + packet.size;
    hy_bytes frame;
    while (packet.size && !frame_next(&packet, &frame)) {
        note_frame(frame);
        if (packet.size && network.weather.jitter && sim_chance(10)) {
            send_part(socket, start, (size_t)((const uint8_t *)packet.data - start));
            start = packet.data;
        }
    }
    if (start != end)
        send_part(socket, start, (size_t)(end - start));
}

size_t socket_under_way(const struct socket *socket)
{
    return socket->under_way;
}

static void on_closed(void *context, bool happens)
{
    struct socket *from = context;
    if (happens && gets_through(from))
        tell_closed(from->other, "the other end closed the connection");
}

void socket_close(struct socket *socket)
{
    socket->closed = true;
    send_event(socket, on_closed, socket);
}
