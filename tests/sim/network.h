/* The simulated network: a delay between any two places, cuts, and connections that carry packets in order. */
#pragma once

#include "base/buffer.h"
#include "tests/sim/scheduler.h"
#include "wire/type.h"

/* Each crossing takes `delay` and up to `jitter` more; one in a hundred takes up to `spike` more again. */
struct weather {
    uint64_t delay, jitter, spike;
};

void network_begin(struct weather weather);
void network_end(void);

/* From one place to another only, in place of the weather's delay. */
void network_set_delay(struct place *from, struct place *to, uint64_t delay);
uint64_t network_delay(struct place *from, struct place *to);

/* While two places are cut off, whatever is under way between them vanishes, and neither is told. */
void network_cut(struct place *a, struct place *b, bool cut);
bool network_is_cut(struct place *a, struct place *b);
/* A firewall: pipes that one place dials to another vanish, or are refused. Dials the other way are not affected. */
enum wall { WALL_NONE, WALL_DROPS, WALL_REFUSES };
void network_set_wall(struct place *from, struct place *to, enum wall wall);
/* A private address: what one place dials to `address` goes to `there`. */
void network_set_address(struct place *from, struct place *address, struct place *there);
/* Breaks connections, losing what is under way; both ends are told. */
void network_reset(struct place *a, struct place *b);
void network_reset_one(void);

/* How many frames of a type have been sent, counting a peerFrame as what it holds; likewise operations and notices. */
uint64_t network_count(const struct type *type);
void network_note(const struct type *type);

struct socket_owner {
    void (*packet)(void *context, hy_bytes packet);
    void (*drained)(void *context);
    /* The socket is gone. */
    void (*closed)(void *context, const char *why);
    void *context;
};

/* `accept` runs at the far place when the connection gets there, and either adopts the far socket or closes it. */
struct socket *socket_dial(struct place *from, struct place *to, struct socket_owner owner,
                           void (*accept)(struct place *place, struct socket *socket));
void socket_adopt(struct socket *socket, struct socket_owner owner);
/* Takes whole frames. */
void socket_send(struct socket *socket, hy_bytes packet);
size_t socket_under_way(const struct socket *socket);
/* The owner hears no more; the other end hears of it after what was sent. */
void socket_close(struct socket *socket);
