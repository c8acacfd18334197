/* One federate of a trial, in a process of its own. Whatever goes wrong is put on the board, and ends the process. */
#pragma once

#include "bench/bench.h"

#define LOOKAHEAD 1.0

/* The first bytes of every payload. */
struct header {
    uint64_t sequence;
    uint64_t is_last;
};

struct player {
    const struct trial *trial;
    struct board *board;
    const struct seat *seat;
    const char *federation;
    double seconds;
    int rank;

    hy_rti *rti;
    int arrivals_due;
    hy_instance instance;
    hy_attribute sent_attribute;
    unsigned char *payload;  /* room for one */
    uint64_t sent, received; /* updates */
    bool has_discovered, has_received_last;
    double time, stamp; /* its logical time, and that of the last update that came in time-stamp order */
    bool awaits_time;
};

/* The process's main function. The context is a player whose first six members are set. */
int player_run(void *context);

void player_require(struct player *player, bool condition, const char *what);
void player_check(struct player *player, hy_status status);

/* Returns once every federate has come this far. */
void player_meet(struct player *player);
/* Each federate gets an instance, and follows that of the federate with the rank `source`. */
void player_follow(struct player *player, int source);
/* Each federate's updates go to the next one, and the last one's to the first. */
void player_form_ring(struct player *player);

/* Meets, and starts the trial's clock. */
void player_start(struct player *player);
double player_elapsed(const struct player *player);

/* Sends the next update. The receiver checks its size, its content and its place in the sequence. */
void player_send(struct player *player, bool is_last);
void player_send_at(struct player *player, bool is_last, hy_time time);
/* Waits for exactly one more update. */
void player_receive(struct player *player);

/* All federates become regulating and constrained, at time 0. */
void player_enable_time(struct player *player);
/* Makes a request, and waits for its grant. */
void player_advance(struct player *player, hy_status (*request)(hy_rti *rti, hy_time time), double time);

/* Only one federate of a trial may report. The name must be a literal. */
void player_report(struct player *player, const char *name, double value);
