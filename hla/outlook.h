/* What regulators may still send: the arithmetic that all time algorithms share.
 *
 * An outlook describes some regulators. Its `floor` is the least stamp that they will send if no further message
 * reaches them. But a federate that has asked for its next message is woken by one, and may answer a lookahead later;
 * `reaction` is the least lookahead among those, and is absent if there are none. Whatever wakes them, they send
 * nothing before `assured`. */
#pragma once

#include "hla/time.h"
#include "wsdl/messages.h"

#define OUTLOOK_OF_NOBODY ((struct outlook){.floor = TIME_NEVER, .assured = TIME_NEVER})

/* Of regulators that no message can wake. */
static inline struct outlook outlook_unconditional(time_bound floor)
{
    return (struct outlook){.floor = floor, .assured = floor};
}

static inline struct outlook outlook_join(struct outlook a, struct outlook b)
{
    struct outlook quicker = b.has_reaction && (!a.has_reaction || b.reaction < a.reaction) ? b : a;
    return (struct outlook){time_min(a.floor, b.floor), quicker.reaction, quicker.has_reaction,
                            time_min(a.assured, b.assured)};
}

/* The least stamp that these regulators can send, if no message reaches them with a stamp before `incoming`. */
static inline time_bound outlook_bound(hy_time_type type, struct outlook outlook, time_bound incoming)
{
    if (!outlook.has_reaction)
        return outlook.floor;
    return time_min(outlook.floor, time_max(outlook.assured, time_add(type, incoming, outlook.reaction)));
}

/* The least stamp that can ever come from `others`, when `own` are all the remaining regulators. Whatever wakes a
 * federate was itself sent by someone, so nothing still to be sent is stamped below the least floor of all. */
static inline time_bound outlook_bound_among(hy_time_type type, struct outlook others, struct outlook own)
{
    return outlook_bound(type, others, time_min(others.floor, own.floor));
}

/* A report's counts for one peer; all zero if it has none. */
struct traffic report_traffic(const struct node_report *report, uint64_t peer);

/* Joins one report from each node that has regulators into the outlook of all but `node`, whose own report, if it has
 * one, counts only for what it has sent. Messages on their way to `node` are left out; the caller must have had them.
 *
 * The reports may be of any ages. That is sound because every message that can wake a federate is accounted for: either
 * its receiver's report includes it, or it was sent after its sender's report, whose outlook then bounds it, or it
 * falls between the two, and the counts show it. Returns false in the one case in which they do not: a sender has gone
 * by a later report of the receiver's than the one given here. */
bool reports_join(hy_time_type type, const struct node_report *const *reports, size_t count, uint64_t node,
                  struct outlook *result);
