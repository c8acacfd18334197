/* The dialling end of a pipe, on either wire. The LRC and the host both use it, so it neither blocks nor owns a loop:
 * its user waits for what `watch` names, and then calls `pump`. It is not thread-safe, but may pass between threads. */
#pragma once

#include "base/buffer.h"
#include "wire/obstacle.h"
#include "wire/route.h"

struct transport;

struct transport_watch {
    int descriptor; /* may change after any other call */
    short events;   /* POLLIN, POLLOUT */
    int timeout_ms; /* pump after this long even if nothing happens; -1 for never */
};

/* After a failure, which is HY_CONNECTION_FAILED with an explanation, only `close` may be called. */
struct transport_class {
    /* Starts to connect to a Local Service's endpoint. Packets may be sent at once. The route must outlive it. */
    hy_status (*open)(const char *url, const struct route *route, struct transport **result);
    /* Copies one packet, given in two parts, and writes as much as can be written now. */
    hy_status (*send)(struct transport *transport, const hy_bytes parts[2]);
    /* Makes progress both ways, and appends to `frames` the whole frames that have arrived. It reads a bounded amount;
     * if more is waiting, `watch` leads to another pump at once. Frames that came before a failure are still appended.
     */
    hy_status (*pump)(struct transport *transport, struct buffer *frames);
    struct transport_watch (*watch)(const struct transport *transport);
    /* The bytes that were sent but have not left yet. */
    size_t (*backlog)(const struct transport *transport);
    /* After a failure: what was in the way. */
    enum obstacle (*obstacle)(const struct transport *transport);
    void (*close)(struct transport *transport);
    /* A module has a status_text of its own, so the explanation of a failure is fetched through this. */
    const char *(*explanation)(void);
};

extern const struct transport_class stream_transport;
/* Needs gSOAP, so the LRC loads it from a module of its own. */
extern const struct transport_class soap_transport;
