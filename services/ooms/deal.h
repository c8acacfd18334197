/* One change to the ownership of one instance. A handler opens a deal, changes what the request names, and closes it.
 * Closing draws the consequences, the same way whatever the change was, and tells everyone concerned. */
#pragma once

#include "services/common/feed.h"

struct title {
    hy_attribute attribute;
    hy_federate owner; /* 0 if it is unowned */
    uint64_t node;
    bool is_offered;
    hy_bytes tag;       /* of the offer */
    bool passes_tag_on; /* to whoever acquires it in this deal */
};

struct deal {
    struct resource *resource;
    struct instance_entry entry;
    struct map titles;     /* by attribute */
    struct vector claims;  /* oldest first */
    struct vector notices; /* for federates */
};

/* Returns false if the instance has been deleted; there is then nothing to close. */
bool deal_open(struct deal *deal, struct resource *resource, hy_instance instance);
void deal_close(struct deal *deal);
/* Closes it with no change made. */
void deal_abandon(struct deal *deal);

struct title *deal_title(struct deal *deal, hy_attribute attribute);
/* With no federate, the claim that would be met first. */
struct claim *deal_claim(const struct deal *deal, hy_attribute attribute, hy_federate federate);
void deal_add_claim(struct deal *deal, struct claim claim);
/* Ends the claim with this callback to its federate; with none if that is NULL. */
void deal_end_claim(struct deal *deal, struct claim *claim, const struct type *callback);

/* The attribute becomes unowned, and is offered to all unless someone claims it. */
void deal_release(struct deal *deal, struct title *title);
/* Its owner must be told of its claims afresh. */
void deal_retell(struct deal *deal, hy_attribute attribute);
