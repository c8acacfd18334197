/* A snapshot of a durable node: all its state, as messages, with its maps in their order. A node that is loaded from
 * one must go on exactly as the node that wrote it, so whoever adds state to a node or a federate adds it here too.
 *
 * It is taken only while no call and no ask is under way, since those are lists of functions. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

bool snapshot_is_possible(const struct node *node);
/* Writes to the journal's batch, and turns its pages. */
void snapshot_write(struct node *node);

/* What the parts that come next belong to. It starts as zeroes, but for the node. */
struct snapshot_reader {
    struct node *node;
    struct federate *federate;
    struct channel *channel;
    bool is_at_time;
};

/* Also takes a session by itself, as it enters the node. */
hy_status snapshot_load(struct snapshot_reader *reader, struct message part);
