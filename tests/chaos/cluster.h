/* The seven roles as processes that can be killed and started again, each with a data directory and a log. Local
 * Service N is at the site "siteN". Failures are explained by status_text(). */
#pragma once

#include "base/pool.h"
#include "tests/chaos/roles.h"
#include "tests/support/process.h"

struct cluster {
    const char *halyard;
    char directory[256];
    struct process servers[SERVERS];
    unsigned ports[SERVERS];
    struct pool pool;
};

/* Returns once all are ready. The struct must be zeroed. */
hy_status cluster_open(struct cluster *cluster, const char *halyard);
/* Fails if a server does not stop cleanly, or has ever logged an error. */
hy_status cluster_stop(struct cluster *cluster);
/* Kills whatever still runs. */
void cluster_close(struct cluster *cluster, bool keeps_directory);

/* Gives the mask of the roles in a list that ends with NULL, or of all if it is empty. */
hy_status cluster_read_roles(char *const *names, unsigned *roles);
/* Such as "fms" or "local0". */
const char *cluster_name(struct cluster *cluster, int server);
/* For a federate that prefers this Local Service, wherever that is by then. */
const char *cluster_settings(struct cluster *cluster, int local, bool is_durable);

/* Fails if the server had ended by itself. */
hy_status cluster_kill(struct cluster *cluster, int server);
/* On its data directory; a standby gets another port. Returns once it listens. */
hy_status cluster_restart(struct cluster *cluster, int server, bool is_standby);
