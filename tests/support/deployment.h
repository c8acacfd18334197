/* Real `halyard` processes on free loopback ports, each with a data directory. A server is named like "fms" or
 * "local1": its role, and digits to tell several apart; "up" is `halyard up`. Failures are cmocka's. */
#pragma once

#include "base/map.h"
#include "tests/support/probe.h"

#undef fail /* cmocka's */
#include "tests/support/process.h"

/* Far longer than anything takes, even on a busy machine under a sanitizer. */
enum { DEPLOYMENT_PATIENCE_SECONDS = 60 };

struct deployment {
    const char *wire, *lease; /* for federates and servers alike */
    const char *flag;         /* more, with spaces between, for the servers that start while it is set; not an index */
    const char *log;          /* a file for the log of those that start while it is set */
    char directory[256];
    const char *index;          /* its URL, even before it runs */
    struct map processes, urls; /* by name */
    struct vector ports;        /* sockets that keep a server's address its own, also while it is not running */
    struct pool pool;
};

/* Starts no server yet. NULL means the stream, or a lease that no test outlasts. */
struct deployment *deployment_new(const char *wire, const char *lease);
/* Stops the servers and removes their data. Returns whether each that still ran has exited with 0. */
bool deployment_free(struct deployment *deployment);

/* Returns once the server listens. */
struct process *deployment_launch(struct deployment *deployment, const char *name);
/* Starts servers, such as "index fms", and returns once they are ready. */
void deployment_start(struct deployment *deployment, const char *names);
#define MANAGERS "fms dms ooms tms ddms"
#define EIGHT_SERVERS "index " MANAGERS " local0 local1"

struct process *deployment_process(struct deployment *deployment, const char *name);
void deployment_signal(struct deployment *deployment, const char *names, int number);

/* For a federate at this Local Service or, with NULL, at the one that the index picks. */
const char *deployment_settings(struct deployment *deployment, const char *local);

/* The directory that holds bin/ and lib/ of the libhalyard that this program uses. */
const char *deployment_build(void);

/* For the assertions of process.h. */
#define assert_done(call) deployment_check(call, __FILE__, __LINE__)
void deployment_check(hy_status status, const char *file, int line);
