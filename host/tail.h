/* The tail of a database: small rows that have been committed, but are not in SQLite yet. Its commit costs some 30 us,
 * and a durable node makes one in each turn; here that is one write.
 *
 * ROLE.tail is small, and holds records of a size, a checksum and rows. The checksum starts from the tail's
 * *generation*, which the database keeps and raises in the transaction that takes the rows over. So the records of an
 * earlier generation end the tail, just as one that was half written does, and nothing needs erasing. */
#pragma once

#include "base/buffer.h"

struct tail {
    int file; /* 0 if there is none */
    uint32_t generation;
    struct buffer records; /* as in the file, and then the one of this turn */
    size_t written;
};

/* Reads what the generation has. Where a new file cannot be made there is no tail, but one that cannot be read fails.
 */
hy_status tail_open(struct tail *tail, const char *path, uint32_t generation);
void tail_close(struct tail *tail);

/* Returns false if the row does not fit. */
bool tail_add(struct tail *tail, uint64_t resource, hy_bytes key, hy_bytes value);
static inline bool tail_has_news(const struct tail *tail)
{
    return tail->records.size > tail->written;
}
/* Commits this turn's rows, or returns false. */
bool tail_write(struct tail *tail);
void tail_roll_back(struct tail *tail);

/* Visits all rows in their order, this turn's too. */
void tail_visit(const struct tail *tail, void (*visit)(void *context, uint64_t resource, hy_bytes key, hy_bytes value),
                void *context);
/* The database has committed them, and the next generation. */
void tail_start_again(struct tail *tail);
