/* Tells whether a link is so slow that it holds its sender up for longer than compressing would.
 *
 * A receiver that is short of processor time gives slow readings too, but with fast ones between them, which a slow
 * link cannot give. So a verdict takes a run of slow readings and no recent fast one. Compressed data says little about
 * the link, since even a fast one then carries few bytes. So a verdict runs out and must be earned again, and lasts
 * longer each time that it is.
 *
 * A zeroed struct is a link that is not slow. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct gauge {
    int64_t started_ms; /* when the present reading began */
    size_t waiting;     /* bytes that had not left by then */
    size_t written;     /* bytes that the socket has taken since */
    size_t in_socket;   /* of `waiting`, those that the socket held */

    int64_t slow_run_ms; /* of readings in a row */
    int64_t verdict_ms;  /* how long the last one lasted; 0 after a fast reading */
    int64_t slow_until_ms, fast_until_ms;
};

bool gauge_is_slow(const struct gauge *gauge);

/* For a stream: the socket has just taken `written` bytes, and `backlog` more are waiting for it. This makes a system
 * call once a reading. */
void gauge_note_write(struct gauge *gauge, int socket, size_t written, size_t backlog);

/* For requests: a body of this size sets out; and the other end has shown that it has the body. */
void gauge_note_departure(struct gauge *gauge, size_t size);
void gauge_note_arrival(struct gauge *gauge);
