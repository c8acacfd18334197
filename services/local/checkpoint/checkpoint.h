/* A node's part in saves and restores. It follows the phases that services/fms/checkpoint.h describes. */
#pragma once

#include "hla/time.h"
#include "services/common/errand.h"

struct node;

struct checkpoint {
    const struct checkpoint_fact *fact; /* NULL before the first */
    struct pool pool;
    bool has_finished; /* the FMS has been told that the node is through this phase */
    struct work *work; /* on federates' images, if any is under way */
    unsigned barriers; /* asks that must be through before images are loaded */
    uint64_t flush;    /* once they are loaded: the one after which our peers know our zones again */
    bool awaits_ddms;  /* likewise, in central mode */
    struct errands errands;
};

void checkpoint_follow(struct node *node, const struct checkpoint_fact *fact);
void checkpoint_settle(struct node *node);

/* A federate that this restore has given the handle, and whose image is yet to be loaded; or NULL. */
struct federate *checkpoint_find_unloaded(const struct node *node, hy_federate handle, uint64_t restore);

/* Whether a restore has wiped the node, and is not over. */
static inline bool checkpoint_is_replacing(const struct checkpoint *checkpoint)
{
    return checkpoint->fact && checkpoint->fact->phase >= WIPING;
}

/* The time at which constrained federates must stop for a save, or TIME_NEVER. */
static inline time_bound checkpoint_save_time(const struct checkpoint *checkpoint)
{
    return checkpoint->fact && checkpoint->fact->phase == SAVE_WAITING ? checkpoint->fact->stamp : TIME_NEVER;
}

void checkpoint_free(struct checkpoint *checkpoint);
