/* The series of pipes to one Local Service: which wire to try next, and when. */
#pragma once

#include "base/status.h"
#include "lrc-thin/platform.h"

struct dialer {
    struct text_list urls; /* tried in turn until one has answered */
    size_t chosen;
    bool has_tried_all;
    struct route route;
    enum wire wire;
    bool wire_is_fixed; /* otherwise a server that refuses one wire is tried on the other */
    bool has_switched, has_worked, has_moved;

    const struct transport_class *class;
    struct transport *pipe; /* NULL between pipes */
    uint64_t dialled_at;
    uint64_t pause; /* from one dial to the next */

    bool has_failed;                /* on every wire that is worth trying */
    char failure[STATUS_TEXT_SIZE]; /* why the last pipe ended */
    enum obstacle obstacle;
    size_t lasting_failures; /* how many dials have met an obstacle that lasts */
};

static inline uint64_t dialer_next_dial(const struct dialer *dialer)
{
    return dialer->dialled_at + dialer->pause;
}

/* Whether to give up at once. Before a session, each Local Service gets a try; within one, only the token is final. */
static inline bool dialer_is_barred(const struct dialer *dialer)
{
    return dialer->has_worked ? dialer->obstacle == OBSTACLE_TOKEN : dialer->lasting_failures >= dialer->urls.count;
}

enum { DIALER_SHORTEST_PAUSE_MS = 10 };

/* Starts a pipe, and returns whether there is one. Each dial doubles the pause, up to `longest_pause`. */
bool dialer_dial(struct dialer *dialer, uint64_t now, uint64_t longest_pause);

/* Notes that the service has answered on the present pipe. */
void dialer_succeed(struct dialer *dialer);

/* Turns to the next Local Service, if the last dial has failed on every wire. */
void dialer_move_on(struct dialer *dialer);

/* The Local Service is at another address, which is to be dialled at once. */
void dialer_redirect(struct dialer *dialer, const char *const *url);
/* Whether a Local Service that has not been dialled yet comes after this one. */
static inline bool dialer_has_untried(const struct dialer *dialer)
{
    return !dialer->has_tried_all && dialer->chosen + 1 < dialer->urls.count;
}

/* Closes a pipe whose transport has just failed, and notes why. */
void dialer_break(struct dialer *dialer);
/* Closes the pipe, if there is one. */
void dialer_hang_up(struct dialer *dialer);

#define NOTHING_TO_WATCH ((struct transport_watch){.descriptor = -1, .timeout_ms = -1})

/* What to wait for; nothing if there is no pipe. */
struct transport_watch dialer_watch(const struct dialer *dialer);
/* Whether something that was sent will leave only if the pipe is pumped. */
bool dialer_has_backlog(const struct dialer *dialer);
