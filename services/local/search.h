/* The search for a pipe to carry one link.
 *
 * Nobody knows who can reach whom, so both ends try everything: each dials the other and, if that has not worked within
 * a moment, some relays. Each such pipe is a path, and a path works once both ends have knocked on it. Only the end
 * with the lower number chooses among those that work, by starting the channel on one; the other end follows. So two
 * dials that cross cannot displace each other.
 *
 * An end knocks, or answers a knock, only while it wants a better pipe than it has. A pipe is therefore replaced only
 * if both ends are unhappy with it.
 *
 * A firewall may drop a dial without a word. So no dial waits for another to fail: the search goes in rounds, and each
 * round dials again wherever the last dial is no longer fresh. */
#pragma once

#include "services/local/knock.h"
#include "services/local/local.h"

enum want { WANT_ANY_PATH, WANT_DIRECT_PATH, WANT_NO_PATH };

/* Takes the pipe, and calls search_want. `relay` is the relay's URL, or NULL. `packet` is what has come of the
 * channel so far. */
typedef void search_found(void *context, struct pipe *pipe, const char *relay, hy_bytes packet);

struct search {
    struct local *local;
    uint64_t own, service; /* the numbers of the two ends */
    search_found *found;
    void *context;

    char *url;            /* NULL until a federation has told us */
    uint64_t their_start; /* of the process at the other end of the last pipe that was found */
    enum want want;
    bool is_dialling;
    struct vector paths; /* oldest first */
    struct timer *round;
    uint64_t pause_ms;    /* between rounds; the link resets it once a pipe works */
    unsigned vain_rounds; /* at the longest pause */
    char *failure;        /* of the last direct dial, or NULL */
};

void search_init(struct search *search, struct local *local, uint64_t own, uint64_t service, search_found *found,
                 void *context);
/* Between these two it dials, at the address that was last given. It answers the other end's dials at any time. */
void search_start(struct search *search, const char *url);
void search_stop(struct search *search);
/* May call `found` before it returns. */
void search_want(struct search *search, enum want want);

/* Takes a pipe that the other end has dialled and knocked on. */
void search_accept(struct search *search, struct pipe *pipe, uint64_t their_start);
/* Close all paths, or those that we have dialled and nobody has answered. */
void search_drop_paths(struct search *search);
void search_drop_dials(struct search *search);
/* Closes the paths that have come to nothing. Call it about once a second. */
void search_sweep(struct search *search);
void search_free(struct search *search);
