/* What a time algorithm is: a way for each node to learn the outlook of all the others together.
 *
 * An outlook describes some regulators. Its `floor` is the least stamp that they will send if no further message
 * reaches them. But a federate that has asked for its next message is woken by one, and may answer a lookahead later;
 * `reaction` is the least lookahead among those, and is absent if there are none.
 *
 * An algorithm works within one view at a time. In a view the regulators are fixed, or leave, so nothing that was true
 * becomes false; and nothing from a node that has no regulators is under way. */
#pragma once

#include "services/local/peers.h"

struct time_algorithm {
    const char *name;
    void *(*start)(struct node *node);
    void (*receive)(void *state, struct peer *peer, struct message message);
    /* The outlook of the other nodes, counting the messages that are on their way to them; false if it is not known. */
    bool (*estimate)(void *state, struct outlook *others);
    /* At the end of a turn in which something changed, after any grants. */
    void (*report)(void *state, const struct outlook *own);
    void (*stop)(void *state);
};

extern const struct time_algorithm adaptive_time;

#define OUTLOOK_OF_NOBODY ((struct outlook){.floor = TIME_NEVER})

static inline struct outlook outlook_join(struct outlook a, struct outlook b)
{
    if (b.has_reaction && (!a.has_reaction || b.reaction < a.reaction))
        return (struct outlook){time_min(a.floor, b.floor), b.reaction, true};
    return (struct outlook){time_min(a.floor, b.floor), a.reaction, a.has_reaction};
}

/* The least stamp that these regulators can send, if no message reaches them with a stamp before `incoming`. */
static inline time_bound outlook_bound(hy_time_type type, struct outlook outlook, time_bound incoming)
{
    return outlook.has_reaction ? time_min(outlook.floor, time_add(type, incoming, outlook.reaction)) : outlook.floor;
}
