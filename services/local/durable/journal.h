/* The journal of a durable node, by which it outlives its process.
 *
 * A node and its federates' sessions are a state machine. Whatever reaches them from outside (a call, a peer's frame, a
 * service's answer, a timer, a judgement on a lease or a queue, the time of day) is an *input*, and is noted here
 * before it takes effect. The host commits the store before it lets anything out, so the inputs behind all that anyone
 * has seen are stored. Replaying them (replay.h) makes the same frames and asks again under the same numbers, and the
 * others skip those that they have had. Frames that wait unrun are not acknowledged, so they need no storing.
 *
 * So code that a node runs must not depend on anything else: not on the host's clock or random numbers, on what a pipe
 * has taken, or on another federation. A digest of the output is noted each turn, and a replay that comes out
 * differently is given up rather than believed.
 *
 * Now and then a snapshot (snapshot.h) takes the place of all that came before. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

struct journal {
    struct buffer batch; /* not yet in the store */
    uint64_t rows;
    size_t size;                /* since the snapshot */
    size_t snapshot_size;       /* of the last one that was tried */
    size_t due_at, overdue_at;  /* the sizes at which to take the next, and to hold calls back so that we can */
    uint64_t now, clock_offset; /* the node's own time, which stands still while the process is down */
    uint64_t digest;
    bool is_listed, is_holding;
    bool has_lapsed; /* the disk is full, and nothing is stored until a snapshot fits */
    struct timer *hold;
    hy_bytes *replay; /* while it is replayed, the rest of the present row */
    bool has_diverged;
};

/* The node may be NULL, or have no journal; these then do nothing. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define JOURNAL(node, name, ...) ((node) && (node)->journal ? journal_note(node, MESSAGE(name, __VA_ARGS__)) : (void)0)
// NOLINTEND(bugprone-macro-parentheses)
#define JOURNAL_FOR(federate, name, ...) JOURNAL((federate)->node, name, (federate)->line.channel.epoch, ##__VA_ARGS__)
void journal_note(struct node *node, struct message input);

static inline bool journal_is_kept(const struct node *node)
{
    return node && node->journal && !node->journal->has_lapsed && !node->journal->replay;
}

/* Adds the frame that follows an input. */
static inline void journal_attach(struct node *node, hy_bytes frame)
{
    if (journal_is_kept(node))
        buffer_append(&node->journal->batch, frame.data, frame.size);
}
void journal_attach_message(struct node *node, struct message message);

/* Adds output to the digest. */
void journal_digest(struct journal *journal, hy_bytes output);
static inline void journal_witness(struct node *node, hy_bytes output)
{
    if (node && node->journal)
        journal_digest(node->journal, output);
}
void journal_witness_message(struct node *node, struct message message);

/* Passes on what the host has said, with status_text(); in a replay, what it said then. */
hy_status journal_verdict(struct node *node, hy_status status);
/* A node's host_now. */
static inline uint64_t journal_now(const struct node *node)
{
    return node->journal ? node->journal->now : host_now(node->local->host);
}
/* Has the answers to a group of the node's errands noted. The groups are numbered; NULL if there is no such. */
void journal_follow(struct node *node, struct errands *errands);
struct errands *journal_errands(struct node *node, uint64_t number);

static inline bool journal_holds_calls(const struct node *node)
{
    return node && node->journal && node->journal->is_holding;
}

/* Fails if this service cannot store anything durable. */
hy_status journal_check_possible(const struct local *local);
void journal_open(struct node *node);
/* After a replay. */
void journal_resume(struct node *node, size_t snapshot_size);
void journal_want_snapshot(struct node *node);
bool journal_owes_snapshot(const struct node *node);
/* Puts the batch in the store if it has grown large. It must end between two inputs. */
void journal_turn_page(struct node *node);
/* At the end of a turn, when no node is stirred. */
void journal_settle(void *context);
void journal_tick(struct node *node);
/* Takes it out of the store, since the node is over. */
void journal_end(struct node *node);
void journal_free(struct node *node);

/* A row is the node's resource, with its number from 0 as the key. */
hy_status journal_read_row(const struct node *node, uint64_t number, struct pool *pool, bool *is_found, hy_bytes *row);
