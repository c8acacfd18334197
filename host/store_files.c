/* The writer appends to the log and never syncs. Another thread has the syncer, and folds the log into the database (a
 * checkpoint) in the order that survives a power failure. But the log starts again only after a fold during which
 * nothing was written, so two kinds of load need more:
 *
 * - Small commits without a pause rewrite a few pages over and over. The loop folds such a log itself, without syncing,
 *   which takes under a millisecond. The other thread then only syncs the files, and takes no lock.
 * - After large commits, the loop is made to wait for a fold.
 *
 * Each file has space set aside beyond what it uses, so that a commit finds room even on a full disk. There the log
 * cannot grow, and is folded whenever it gets into its reserve. */
#include "host/store_files.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/memory.h"
#include "host/limits.h"
#include "host/reserve.h"

#define RESERVE (2 * MEGABYTE)
#define LAST_RESERVE (MEGABYTE / 2) /* for what never asks */
#define STEP (MEGABYTE / 2)
#define BUSY_LOG (8 * MEGABYTE)
#define LONGEST_LOG (32 * MEGABYTE)

enum {
    PAGE = 4096,
    FRAME = PAGE + 24,           /* a page in the log */
    LOG_INDEX_BLOCK = 32 * 1024, /* the -shm file grows by this for every 4096 frames */
    ROW_OVERHEAD = 128,          /* generous, with its entry in the index */
    BUSY_LOG_COMMITS = 256,
};

struct store_files {
    sqlite3 *writer, *syncer;
    struct reserve database, log, log_index;
    uint64_t database_used; /* at most; free pages do not count */
    uint64_t log_used, log_commits;
    pthread_mutex_t folding; /* SQLite would fail a second fold, where we may need to wait */
    atomic_bool was_folded_unsynced;
    sqlite3_io_methods methods;
    const sqlite3_io_methods *usual_methods;
};

/* Every whole fold truncates the database to the size that it has, which would give back what is set aside. */
static int truncate_if_longer(sqlite3_file *file, sqlite3_int64 size)
{
    const struct store_files *files =
        (const void *)((const char *)file->pMethods - offsetof(struct store_files, methods));
    sqlite3_int64 present;
    int code = files->usual_methods->xFileSize(file, &present);
    return code || present == size ? code : files->usual_methods->xTruncate(file, size);
}

static int keep_reserve(struct store_files *files, sqlite3 *connection)
{
    sqlite3_file *file;
    int code = sqlite3_file_control(connection, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    if (code)
        return code;
    files->usual_methods = file->pMethods;
    files->methods = *file->pMethods;
    files->methods.xTruncate = truncate_if_longer;
    file->pMethods = &files->methods;
    return SQLITE_OK;
}

static int on_commit(void *context, sqlite3 *connection, const char *name, int frames)
{
    (void)connection, (void)name;
    struct store_files *files = context;
    uint64_t used = (uint64_t)frames * FRAME;
    files->log_commits = used > files->log_used ? files->log_commits + 1 : 1;
    files->log_used = used;
    if (used < BUSY_LOG) /* only here is it certain that the rest of the file is stale */
        reserve_cut(&files->log, LONGEST_LOG);
    return SQLITE_OK;
}

/* The caller holds `folding`. */
static void fold_on_loop(struct store_files *files)
{
    int frames, folded;
    if (!sqlite3_wal_checkpoint_v2(files->writer, NULL, SQLITE_CHECKPOINT_PASSIVE, &frames, &folded) &&
        folded == frames)
        files->log_used = files->log_commits = 0;
    files->was_folded_unsynced = true;
}

static bool extend_log(struct store_files *files, uint64_t more)
{
    uint64_t size = files->log_used + more;
    return reserve_extend(&files->log_index, (size / FRAME / 4096 + 2) * LOG_INDEX_BLOCK, 0) &&
           reserve_extend(&files->log, size, STEP);
}

static bool find_room_in_log(struct store_files *files, uint64_t more)
{
    if (extend_log(files, more))
        return true;
    if (!files->log_used || !sqlite3_get_autocommit(files->writer))
        return false;
    pthread_mutex_lock(&files->folding);
    fold_on_loop(files);
    pthread_mutex_unlock(&files->folding);
    return extend_log(files, more);
}

/* Returns the size that the database has once the log is folded in. */
static uint64_t measure_database(struct store_files *files)
{
    static const char query[] = "SELECT page_count * page_size, freelist_count * page_size"
                                " FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
    sqlite3_stmt *row;
    uint64_t size = files->database_used;
    if (!sqlite3_prepare_v2(files->writer, query, -1, &row, NULL) && sqlite3_step(row) == SQLITE_ROW) {
        size = (uint64_t)sqlite3_column_int64(row, 0);
        files->database_used = size - (uint64_t)sqlite3_column_int64(row, 1);
    }
    sqlite3_finalize(row);
    return size;
}

/* Having measured, it reaches for a step more than it needs, so as not to measure again soon. */
static bool find_room_in_database(struct store_files *files, uint64_t more)
{
    if (files->database_used + more <= files->database.reach)
        return true;
    uint64_t size = measure_database(files), needed = files->database_used + more;
    needed = needed > size ? needed : size;
    return reserve_extend(&files->database, needed + STEP, STEP) || reserve_extend(&files->database, needed, 0);
}

static uint64_t size_of(struct changes changes)
{
    return changes.bytes + changes.bytes / 32 + changes.rows * ROW_OVERHEAD;
}

bool store_files_have_room(struct store_files *files, struct changes changes, bool may_use_reserve)
{
    uint64_t more = size_of(changes) + (may_use_reserve ? LAST_RESERVE : RESERVE);
    return find_room_in_database(files, more) && find_room_in_log(files, more);
}

bool store_files_need_sync(const struct store_files *files)
{
    return files->log_used > BUSY_LOG && files->log_commits <= BUSY_LOG_COMMITS;
}

/* The log gets a step to spare here, because it cannot be folded in the middle of the next transaction. */
static void top_up(struct store_files *files)
{
    find_room_in_log(files, RESERVE + STEP);
    find_room_in_database(files, RESERVE);
}

void store_files_note_commit(struct store_files *files, struct changes changes)
{
    files->database_used += size_of(changes) + changes.rows * PAGE; /* any row may split a page */
    if (files->log_used > BUSY_LOG && files->log_commits > BUSY_LOG_COMMITS &&
        !pthread_mutex_trylock(&files->folding)) {
        fold_on_loop(files);
        pthread_mutex_unlock(&files->folding);
    }
    top_up(files);
}

static int fold_and_sync(struct store_files *files)
{
    int frames = 0;
    pthread_mutex_lock(&files->folding);
    int code = sqlite3_wal_checkpoint_v2(files->syncer, NULL, SQLITE_CHECKPOINT_PASSIVE, &frames, NULL);
    if (!code && (uint64_t)frames * FRAME > LONGEST_LOG)
        code = sqlite3_wal_checkpoint_v2(files->syncer, NULL, SQLITE_CHECKPOINT_RESTART, NULL, NULL);
    pthread_mutex_unlock(&files->folding);
    return code == SQLITE_BUSY ? SQLITE_OK : code;
}

/* Syncing the log beforehand leaves the fold little to wait for while it has the lock. */
int store_files_sync(struct store_files *files)
{
    if (fdatasync(files->log.file))
        return SQLITE_IOERR_FSYNC;
    if (!atomic_exchange(&files->was_folded_unsynced, false))
        return fold_and_sync(files);
    return fdatasync(files->database.file) ? SQLITE_IOERR_FSYNC : SQLITE_OK;
}

static int open_beside(sqlite3 *connection, const char *suffix)
{
    char *path = sqlite3_mprintf("%s%s", sqlite3_db_filename(connection, "main"), suffix);
    int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    sqlite3_free(path);
    return file;
}

int store_files_open(sqlite3 *writer, sqlite3 *syncer, struct store_files **result)
{
    struct store_files *files = memory_new(sizeof *files);
    if (!files)
        return SQLITE_NOMEM;
    *files = (struct store_files){writer,
                                  syncer,
                                  {open_beside(writer, "")},
                                  {open_beside(writer, "-wal")},
                                  {open_beside(writer, "-shm")},
                                  .folding = PTHREAD_MUTEX_INITIALIZER};
    *result = files;
    if (files->database.file < 0 || files->log.file < 0 || files->log_index.file < 0)
        return SQLITE_CANTOPEN;
    int code = keep_reserve(files, writer);
    if (code || (code = keep_reserve(files, syncer)))
        return code;
    sqlite3_wal_hook(writer, on_commit, files);       /* in place of SQLite's own, which folds */
    off_t left = lseek(files->log.file, 0, SEEK_END); /* by a process that was killed */
    files->log_used = left > 0 ? (uint64_t)left : 0;
    top_up(files);
    return SQLITE_OK;
}

/* Closing any descriptor of a file drops the process's locks on it, SQLite's too. */
void store_files_close(struct store_files *files)
{
    if (!files)
        return;
    const struct reserve *all[] = {&files->database, &files->log, &files->log_index};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i]->file >= 0)
            close(all[i]->file);
    pthread_mutex_destroy(&files->folding);
    free(files);
}
