/* Clause 11, the management object model: what the rest of the Local Service has to do with it. docs/mom.md is the
 * manual.
 *
 * No service keeps the MOM's instances. A node makes them from the list of members when one of its federates
 * subscribes, under handles that every node works out alike. A federate's own node answers for it; every node answers
 * its own federates for the federation.
 *
 * The hooks run in the middle of other work, so they only take notes. Values and reports leave when the node settles,
 * and are not even made unless somebody subscribes. */
#pragma once

#include "base/buffer.h"
#include "base/map.h"
#include "base/vector.h"
#include "services/local/mom/tallies.h"

struct federate;
struct node;

/* A set of one MOM class's attributes, a bit for each row of its table. */
typedef uint64_t mom_attributes;

/* A node's part. */
struct mom {
    hy_object_class federate_class, federation_class; /* 0 if the MIM lacks it */
    hy_interaction_class manager;                     /* likewise */
    struct map interactions;                          /* the handles of its subclasses, by their names below it */

    mom_attributes watched; /* of HLAfederate: those that anyone subscribes to */
    mom_attributes due;     /* of HLAfederation */
    uint64_t scheduled_save;
    struct last_save_fact last_save;

    struct vector outbox;  /* struct report */
    struct vector fetches; /* asks whose answers are to be reported */
    struct pool pool;
};

/* A joined federate's part. */
struct mom_subject {
    const char *type;
    struct text_list designators;
    struct handle_list positions; /* of those modules in the federation's list */
    struct pool pool;

    struct tallies tallies;
    bool is_advancing;
    uint64_t since_ms, granted_ms, advancing_ms;

    mom_attributes due;
    uint64_t told; /* the conditional attributes' values when they were last looked at, packed */
    uint64_t period_seconds;
    struct timer *timer;
    uint64_t serial; /* of its next service report */

    struct vector orders; /* calls that others make on its behalf */
    bool is_steered;      /* there has been such a call, so its library cannot trust its copy of the clock */
};

/* After the node has applied a notice. */
void mom_follow(struct node *node, struct message notice);
void mom_settle(struct node *node);
void mom_free(struct mom *mom);

/* `positions` are the DMS's answer for the request's modules. */
void mom_begin_membership(struct federate *federate, const struct join_with_modules *request,
                          struct handle_list positions);
/* The federate is about to resign, and nothing can stop that. What remains to be reported of it leaves now. */
void mom_note_resignation(struct federate *federate);
void mom_note_loss(struct federate *federate);
/* Its periodic attributes are due. */
void mom_note_period(struct federate *federate);
/* Forgets what a save holds; and the rest. */
void mom_wipe(struct federate *federate);
void mom_end_membership(struct federate *federate);

/* The federate's share of its image. Loading returns false for a part that is not the MOM's. */
void mom_save(const struct federate *federate, struct buffer *image);
bool mom_load(struct federate *federate, struct message part);

/* Around each call, and for each callback that is queued. */
void mom_note_call(struct federate *federate);
void mom_note_return(struct federate *federate, hy_status status);
void mom_note_callback(struct federate *federate, struct message callback);

void mom_request_values(struct node *node, const struct peer_request_update *request);

/* Acts on an interaction, if it is one that the RTI subscribes to. A peer passes on those about our federates. */
void mom_take_interaction(struct federate *sender, hy_interaction_class class, struct value_list values);
void mom_receive_interaction(struct node *node, const struct peer_manage *interaction);

/* Runs the calls that have been ordered for the federate, until one has to wait. */
void mom_run_orders(struct federate *federate);
