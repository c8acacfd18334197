/* What has kept a client from a server. Each has a sentence of its own, with advice (wire/attempt.c). */
#pragma once

#include <stdbool.h>

enum obstacle {
    OBSTACLE_NETWORK,   /* nobody listens or answers, or the connection broke; also any failure that has no name here */
    OBSTACLE_NAME,      /* the host's name does not resolve */
    OBSTACLE_GATEWAY,   /* a forward or reverse proxy cannot reach the server */
    OBSTACLE_NOT_READY, /* the service is starting, stopping or at a limit */
    OBSTACLE_HANDSHAKE, /* TLS failed, for none of the reasons below */
    OBSTACLE_WIRE,      /* an HTTP server answered, but refused this wire; the other may work */

    OBSTACLE_PROXY_UNREACHABLE,
    OBSTACLE_PROXY_CREDENTIALS,
    OBSTACLE_PROXY_DESTINATION,
    OBSTACLE_SCHEME, /* https to a plain port, or the reverse */
    OBSTACLE_UNTRUSTED,
    OBSTACLE_EXPIRED,
    OBSTACLE_WRONG_HOST,
    OBSTACLE_CLIENT_CERTIFICATE,
    OBSTACLE_OWN_FILES, /* the route's authorities, certificate or key cannot be used */
    OBSTACLE_TOKEN,
};

/* A proxy that does not know upgrades may report one as the server's failure. */
static inline bool obstacle_may_spare_other_wire(enum obstacle obstacle)
{
    return obstacle == OBSTACLE_WIRE || obstacle == OBSTACLE_GATEWAY;
}

/* Whether somebody has to mend something, so that trying again in a moment is of no use. */
static inline bool obstacle_is_lasting(enum obstacle obstacle)
{
    return obstacle >= OBSTACLE_PROXY_UNREACHABLE;
}
