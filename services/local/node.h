/* A node is this Local Service's stay in one federation: what it knows of the federation, shared by its federates
 * there. It starts with the first of them to join, and ends with the last to leave.
 *
 * A node is ready once it has caught up with all five management services. It hears of instances from its peers, but of
 * earlier ones from the OOMS; so that none falls between the two, it attaches to the OOMS only after each older node
 * has welcomed it. So it does to the TMS, so that all will tell it their time in the view that it starts. Until it is
 * ready, it puts aside what its peers send. */
#pragma once

#include "hla/model.h"
#include "services/common/service.h"
#include "services/local/checkpoint/checkpoint.h"
#include "services/local/declarations/interests.h"
#include "services/local/local.h"
#include "services/local/mom/mom.h"
#include "services/local/objects/instances.h"
#include "services/local/objects/parcel.h"
#include "services/local/objects/recorder.h"
#include "services/local/regions/associations.h"
#include "services/local/remote.h"
#include "services/local/time/timekeeper.h"

/* How long a node waits for what only a living but unreachable service holds up. That is longer than it takes the FMS
 * to expel a dead one, and shorter than other federates' calls wait for this node. */
enum { NODE_PATIENCE_TICKS = TICKS_PER_LEASE + 2 };

/* A federate of the federation, here or elsewhere. */
struct member {
    hy_federate handle;
    uint64_t node;
    uint64_t serial;    /* of the latest message of its own that it could retract */
    time_bound settled; /* of those up to that one, it can retract none that is stamped before this */
    char name[];
};

struct node {
    struct local *local;
    uint64_t number, federation;
    const char *name;        /* the federation's */
    const char *url;         /* where its peers dial it */
    const char *index;       /* as its federates are told */
    bool has_moved;          /* and the FMS has yet to be told */
    struct journal *journal; /* NULL unless the federation is durable */
    struct pool pool;

    struct remote fms, dms, ooms, tms, ddms;
    const struct federation_fact *facts;
    const struct model *model;
    struct pool model_pool;

    struct map members;      /* by handle */
    struct vector federates; /* ours, including those that are joining */
    struct map joined;       /* ours, by handle */
    struct vector waiting;   /* ours whose call waits for the node to change */

    struct map peers;    /* by node number */
    struct map welcomes; /* the older nodes that have welcomed us */
    bool announced;      /* the FMS has told us of ourselves, so any further node is younger */
    struct buffer put_aside;
    uint64_t flushes, spreads;
    hy_federate acting; /* whose call or message is being handled, here or elsewhere; or 0 */

    struct interests interests;
    struct instances instances;
    struct atlas atlas;
    struct recorder recorder;
    struct parcels parcels;
    struct timekeeper time;
    struct checkpoint checkpoint;
    struct mom mom;
    struct switches_fact switches; /* once they have been changed from the FOM's */
    bool has_switches;

    struct timer *tick;
    unsigned unready_ticks;
    bool ready, stirred;
    hy_status failure;
    const char *explanation;
};

/* The initializer of an array. */
#define NODE_REMOTES(node)                                                     \
    {                                                                          \
        &(node)->fms, &(node)->dms, &(node)->ooms, &(node)->tms, &(node)->ddms \
    }

static inline bool node_auto_provides(const struct node *node)
{
    return node->has_switches ? node->switches.auto_provide : node->model->auto_provide;
}

/* The number of its end of its links. Those of a durable node are its own, and outlive the process with it. */
static inline uint64_t node_service(const struct node *node)
{
    return node->journal ? node->number : node->local->number;
}

/* A node that has not dealt with any service yet. */
struct node *node_new(struct local *local, uint64_t number, uint64_t federation, const char *name);
/* The node for this federation, which is started if need be. */
struct node *node_for(struct local *local, const char *name, const struct find_federation_response *federation);
void node_set_address(struct node *node, const char *url, const char *index);

void node_enter(struct node *node, struct federate *federate);
void node_leave(struct federate *federate);

/* The URL of a service or a peer that keeps the node from being ready. */
const char *node_awaited(const struct node *node);

/* The node can no longer take part, for the reason in status_text(). At the end of the turn its federates lose their
 * connection, and those still joining get `status`. */
void node_fail(struct node *node, hy_status status);

void node_stir(struct node *node);
void node_settle(void *context);
void node_free(struct node *node);
