/* One end of a WebSocket (RFC 6455) whose binary messages hold whole frames. This file does no I/O: its user reads into
 * `input` and writes out `output`. What the RFC calls a frame is here a fragment, since a frame is one of our messages.
 *
 * A zeroed struct is a server's end. Every failure is HY_CONNECTION_FAILED, and ends the connection. */
#pragma once

#include "base/buffer.h"
#include "wire/compression.h"

#define WEBSOCKET_PROTOCOL "halyard"
#define WEBSOCKET_VERSION "13"

enum { WEBSOCKET_KEY_LENGTH = 24, WEBSOCKET_ACCEPT_LENGTH = 28, WEBSOCKET_LARGEST_READ = 256 * 1024 };

struct websocket {
    bool is_client;
    struct buffer input, output;
    struct compressor compressor; /* its user says whether the handshake agreed on it, and keeps its gauge */

    size_t read_size;        /* doubles whenever a read fills it */
    size_t returned;         /* bytes at the front of `input` that the caller may still be looking at */
    struct buffer assembled; /* a message that came in several fragments */
    struct buffer expanded;  /* one that came compressed */
    bool is_assembling, is_compressed;
    bool is_closed;     /* our close is in `output`, and nothing may follow it */
    uint32_t masks[64]; /* random; fetched in bulk, to spare a system call for each message */
    size_t masks_left;
};

/* The handshake: a client's random Sec-WebSocket-Key, and the Sec-WebSocket-Accept that answers it. */
hy_status websocket_new_key(char key[WEBSOCKET_KEY_LENGTH + 1]);
void websocket_accept_key(const char *key, char accept[WEBSOCKET_ACCEPT_LENGTH + 1]);

/* Appends a packet to `output`; a long one becomes several messages. */
hy_status websocket_send(struct websocket *websocket, const hy_bytes parts[2]);
/* Appends a close to `output`, unless one is there. */
void websocket_close(struct websocket *websocket);

/* Makes room in `input` for a read of `*size` bytes at `*at`. websocket_add_input then says how many came. */
hy_status websocket_make_room(struct websocket *websocket, uint8_t **at, size_t *size);
void websocket_add_input(struct websocket *websocket, size_t size);

/* The next message in `input`, valid until this is called again; call it until packet->size is 0. It may add to
 * `output`: a pong or, when it fails, a close that gives the reason. */
hy_status websocket_receive(struct websocket *websocket, hy_bytes *packet);

void websocket_free(struct websocket *websocket);
