/* Who is killed when: the one schedule of both the run on real processes and the simulator's.
 *
 * Every role dies equally often. Most kills wait for a member of the drill to be in a call that needs the victim;
 * others come at any moment, take several servers at once, or follow a restart. */
#pragma once

#include "tests/chaos/board.h"

/* The world that it happens in. A function that fails says so on the board. */
struct havoc_world {
    void (*kill)(void *context, int server);
    /* A standby is at another address than the Local Service that it stands in for. */
    void (*restart)(void *context, int server, bool is_standby);
    void (*sleep)(void *context, uint64_t microseconds);
    void *context;
};

struct tally {
    int kills;
    int in_call;  /* a call that needs the victim was open before the kill, and still after it */
    int held;     /* that call had still not returned at the restart */
    int in_steps; /* the supply chain was between its first day and its last */
};

/* Set the first group of members, and zero the rest. */
struct havoc {
    struct havoc_world world;
    struct board *board;
    unsigned roles;
    int kills;
    uint64_t seed;
    uint64_t longest_pause; /* in microseconds, of an outage and of the calm between two */

    struct tally tallies[ROLES], total;
    int together, after_restart, standbys; /* kills of each kind */
    int due[ROLES];
    unsigned short dice[3];
};

/* Returns with every server running again, after the last kill or a failure on the board. It is one if too few kills
 * came in a call. */
void havoc_wreak(struct havoc *havoc);
