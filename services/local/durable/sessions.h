/* Storing a durable session. In a durable node it is part of that node's journal. Outside any node it is one row, which
 * is rewritten in each turn that changes it; and in a node that is not durable it is not stored at all. */
#pragma once

#include "services/local/federate.h"
#include "services/local/node.h"

/* The resource of those rows in the store. */
enum { SESSIONS_RESOURCE = 1 };

/* At the end of a turn. */
void sessions_store(struct federate *federate);
/* The federate has just entered its node, for this join. */
void sessions_note_entry(struct federate *federate, const struct join_with_modules *request);

/* A session is a keptSession, and then its channel's frames, which go to the node's journal. */
void sessions_write_head(const struct federate *federate, struct buffer *out);
void sessions_write_frames(struct node *node, const struct channel *channel);
/* The federate is not listed yet. */
struct federate *sessions_load_head(struct local *local, const struct kept_session *kept);
hy_status sessions_load_frames(struct channel *channel, const struct kept_frames *kept);
/* Lists a session that has been loaded, and has it wait for its federate. */
void sessions_resume(struct federate *federate);

/* Loads and resumes the session in one of the rows. */
hy_status sessions_load_row(struct local *local, hy_bytes row);
