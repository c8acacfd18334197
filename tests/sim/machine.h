/* The simulator's host (host/host.h): each service runs on a machine of its own, named like "fms" or "local2", whose
 * database outlives the service's process. */
#pragma once

#include "host/host.h"
#include "tests/sim/network.h"

struct host {
    struct place *place;
    const struct service_class *class;
    struct service_options options;
    char url[64];
    struct store *store;
    struct spill *spill;
    void *service; /* NULL while it is down */
    uint64_t cost; /* how long each request or numbered frame keeps it busy; set it at any time */

    unsigned crash_odds; /* one turn in so many ends in a crash, and the service is back at once; 0 for none */
    unsigned crashes;
    struct event *turn_end;
    struct vector output; /* of this turn */
    struct vector log;    /* every line so far */
    bool done, busy, may_log_errors;
};

/* The role is the name without its final digits. The options' text must outlive the machine. */
struct host *machine_start(const char *name, struct service_options options);
struct host *machine_named(const char *name);
/* The place that a URL names; there may be no machine there. */
struct place *machine_place(const char *url);

/* How many lines of its log contain these words. */
unsigned machine_count_log(const struct host *host, const char *words);

/* SIGKILL: the turn's changes and output are lost. */
void machine_kill(struct host *host);
/* SIGTERM; blocks until the service has stopped. */
void machine_terminate(struct host *host);
void machine_restart(struct host *host);
/* Kills a Local Service, and starts a standby of this name on its database. The old machine gets an empty one. */
struct host *machine_fail_over(struct host *host, const char *name);
/* Begins with no machines, even if a test that failed has left some. */
void machines_begin(void);
void machines_free(void);

/* Input has come, so the turn must end soon. */
void machine_stir(struct host *host);
/* As machine_stir, for input that has a cost: the turn lasts that long, and all other input waits for its end. */
void machine_charge(struct host *host, size_t inputs);
/* Runs at the end of the turn, after the commit; `happens` is false if the process dies first. */
void machine_output(struct host *host, event_run *run, void *context);

/* For socket_dial. */
void machine_accept(struct place *place, struct socket *socket);

/* Calls an operation from the current fiber, and blocks for the answer, which is made in the pool. */
hy_status machine_call(const char *name, struct message message, struct pool *pool, const void **response);
