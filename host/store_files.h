/* The files of a store on disk: keeping room for them to grow, and folding the write-ahead log into the database. The
 * functions that return an int give an SQLite code. */
#pragma once

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

struct store_files;

/* What a transaction writes. */
struct changes {
    uint64_t rows, bytes;
};

/* Both connections have the log open. Even if this fails, store_files_close is due once they are closed. */
int store_files_open(sqlite3 *writer, sqlite3 *syncer, struct store_files **result);
void store_files_close(struct store_files *files);

/* Whether these changes can be committed. */
bool store_files_have_room(struct store_files *files, struct changes changes, bool may_use_reserve);
void store_files_note_commit(struct store_files *files, struct changes changes);
/* For store_sync.h. */
bool store_files_need_sync(const struct store_files *files);
int store_files_sync(struct store_files *files);
