/* Tells whether a link is so slow that it holds its sender up for longer than compressing would. That takes two slow
 * readings in a row, since a receiver that merely pauses gives one. The verdict lasts two seconds, because compressing
 * may clear the very backlog that showed it.
 *
 * A zeroed struct is a link that is not slow. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* No reading covers less time. */
enum { GAUGE_READING_MS = 20 };

struct gauge {
    int64_t started_ms; /* when the present reading began */
    size_t waiting;     /* bytes that had not left by then */
    size_t written;     /* bytes that the socket has taken since */
    size_t in_socket;   /* of `waiting`, those that the socket held */
    bool was_slow;      /* the last reading */
    int64_t slow_until_ms;
};

bool gauge_is_slow(const struct gauge *gauge);

/* For a stream: the socket has just taken `written` bytes, and `backlog` more are waiting for it. This makes a system
 * call once a reading. */
void gauge_note_write(struct gauge *gauge, int socket, size_t written, size_t backlog);

/* For requests: a body of this size sets out; and the other end has shown that it has the body. */
void gauge_note_departure(struct gauge *gauge, size_t size);
void gauge_note_arrival(struct gauge *gauge);
