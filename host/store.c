/* A store on disk has two connections. The loop's appends to the write-ahead log and never syncs; the kernel has the
 * bytes, so they outlive the process. The other belongs to store_sync; store_files.c says how the two get along.
 * SQLite's exclusive mode would shut that one out too, so other processes are kept away by a lock on ROLE.lock. */
#include "host/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/pool.h"
#include "base/status.h"
#include "host/store_files.h"
#include "host/store_sync.h"
#include "host/tail.h"

enum {
    APPLICATION_ID = 0x48594c44,        /* "HYLD" */
    LARGEST_CHECKED = 16 * 1024 * 1024, /* bytes; to read all of a larger database would delay a restart */
    BUSY_TIMEOUT_MS = 60000,
};

enum statement {
    BEGIN,
    COMMIT,
    ROLL_BACK,
    PUT,
    DELETE,
    DELETE_RESOURCE,
    GET,
    LOAD,
    LOAD_RESOURCE,
    NEXT_GENERATION,
    STATEMENT_COUNT
};

/* SQLite numbers a new row after the last one, and an update keeps the number. */
static const char schema[] =
    "CREATE TABLE state(position INTEGER PRIMARY KEY, resource INTEGER NOT NULL,"
    " key BLOB NOT NULL, value BLOB NOT NULL, UNIQUE(resource, key));"
    "CREATE TABLE tail(generation INTEGER NOT NULL); INSERT INTO tail VALUES(random() & 0xffffffff)";

static const char *const statement_texts[STATEMENT_COUNT] = {
    [BEGIN] = "BEGIN IMMEDIATE",
    [COMMIT] = "COMMIT",
    [ROLL_BACK] = "ROLLBACK",
    [PUT] = "INSERT INTO state VALUES(NULL, ?1, ?2, ?3) ON CONFLICT(resource, key) DO UPDATE SET value = ?3",
    [DELETE] = "DELETE FROM state WHERE resource = ?1 AND key = ?2",
    [DELETE_RESOURCE] = "DELETE FROM state WHERE resource = ?1",
    [GET] = "SELECT value FROM state WHERE resource = ?1 AND key = ?2",
    [LOAD] = "SELECT resource, value FROM state ORDER BY position",
    [LOAD_RESOURCE] = ("SELECT resource, value FROM state" /* this way it sorts no values */
                       " WHERE position IN (SELECT position FROM state WHERE resource = ?1) ORDER BY position"),
    [NEXT_GENERATION] = "UPDATE tail SET generation = (generation + 1) & 0xffffffff",
};

struct store {
    const char *path;
    int lock;
    sqlite3 *writer, *syncer;
    struct store_files *files;                 /* NULL in memory */
    sqlite3_stmt *statements[STATEMENT_COUNT]; /* each prepared at its first use */
    struct changes changes;                    /* of this transaction */
    struct tail tail;
    const char *tail_path; /* until the tail is opened, which most services never need */
    bool unsynced;
    int failure; /* the first of this transaction, as an SQLite code */
    struct pool pool;
};

static hy_status take_tail_over(struct store *store);

static hy_status failure(const struct store *store, const char *action, int code)
{
    if (code == SQLITE_CORRUPT)
        return fail(HY_RTI_INTERNAL_ERROR, "%s is damaged", store->path);
    if (code == SQLITE_NOTADB)
        return fail(HY_RTI_INTERNAL_ERROR, "%s is damaged, or is not a Halyard database", store->path);
    return fail(HY_RTI_INTERNAL_ERROR, "cannot %s %s: %s", action, store->path, sqlite3_errstr(code));
}

static hy_status make_directories(char *path)
{
    for (char *end = path; *end;) {
        end = strchrnul(end + 1, '/');
        char separator = *end;
        *end = 0;
        if (mkdir(path, 0700) && errno != EEXIST)
            return fail(HY_RTI_INTERNAL_ERROR, "cannot create the directory %s: %s", path, strerror(errno));
        *end = separator;
    }
    return HY_OK;
}

static hy_status take_lock(struct store *store, const char *directory, const char *role)
{
    char *copy = pool_text(&store->pool, directory);
    const char *path = pool_format(&store->pool, "%s/%s.lock", directory, role);
    if (!copy || !path)
        return fail_out_of_memory();
    hy_status status = make_directories(copy);
    if (status)
        return status;
    store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock >= 0 && !flock(store->lock, LOCK_EX | LOCK_NB))
        return HY_OK;
    if (errno == EWOULDBLOCK)
        return fail(HY_RTI_INTERNAL_ERROR, "the data directory %s is in use by another %s service", directory, role);
    return fail(HY_RTI_INTERNAL_ERROR, "cannot lock %s: %s", path, strerror(errno));
}

static int connect_to(const char *name, sqlite3 **connection)
{
    int code =
        sqlite3_open_v2(name, connection, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL);
    return code ? code : sqlite3_busy_timeout(*connection, BUSY_TIMEOUT_MS);
}

static int run_script(sqlite3 *connection, const char *script)
{
    return sqlite3_exec(connection, script, NULL, NULL, NULL);
}

struct survey {
    int application, version, tables;
    bool is_sound;
};

static int survey(sqlite3 *connection, struct survey *result)
{
    static const char query[] = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema),"
                                " CASE WHEN page_count * page_size > ?1 THEN 1"
                                " ELSE (SELECT quick_check = 'ok' FROM pragma_quick_check(1)) END"
                                " FROM pragma_application_id, pragma_user_version, pragma_page_count, pragma_page_size";
    sqlite3_stmt *row;
    int code = sqlite3_prepare_v2(connection, query, -1, &row, NULL);
    if (code)
        return code;
    sqlite3_bind_int(row, 1, LARGEST_CHECKED);
    if (sqlite3_step(row) == SQLITE_ROW)
        *result = (struct survey){sqlite3_column_int(row, 0), sqlite3_column_int(row, 1), sqlite3_column_int(row, 2),
                                  sqlite3_column_int(row, 3)};
    return sqlite3_finalize(row);
}

static int create_schema(sqlite3 *connection)
{
    char script[sizeof schema + 128];
    snprintf(script, sizeof script, "BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d; %s; COMMIT",
             APPLICATION_ID, STORE_FORMAT, schema);
    return run_script(connection, script);
}

/* A database that is refused is left as it was. */
static hy_status check_format(struct store *store)
{
    struct survey found = {0};
    int code = survey(store->writer, &found);
    if (code || !found.is_sound)
        return failure(store, "open", code ? code : SQLITE_CORRUPT);
    if (!found.application && !found.tables)
        return (code = create_schema(store->writer)) ? failure(store, "create", code) : HY_OK;
    if (found.application != APPLICATION_ID)
        return fail(HY_RTI_INTERNAL_ERROR, "%s is not a Halyard database", store->path);
    if (found.version > STORE_FORMAT)
        return fail(HY_RTI_INTERNAL_ERROR, "%s has format %d, from a newer Halyard; this one reads up to format %d",
                    store->path, found.version, STORE_FORMAT);
    return HY_OK;
}

static hy_status open_tail(struct store *store)
{
    const char *path = store->tail_path;
    sqlite3_stmt *row;
    uint32_t generation = 0;
    store->tail_path = NULL;
    int code = sqlite3_prepare_v2(store->writer, "SELECT generation FROM tail", -1, &row, NULL);
    if (!code && sqlite3_step(row) == SQLITE_ROW)
        generation = (uint32_t)sqlite3_column_int64(row, 0);
    if (code || (code = sqlite3_finalize(row)))
        return failure(store, "read", code);
    return tail_open(&store->tail, path, generation);
}

static hy_status open_on_disk(struct store *store, const char *directory, const char *role)
{
    /* Debian's SQLite takes a name that starts with "file:" for a URI. */
    store->path = pool_format(&store->pool, "%s%s/%s.db", strncmp(directory, "file:", 5) ? "" : "./", directory, role);
    if (!store->path)
        return fail_out_of_memory();
    hy_status status = take_lock(store, directory, role);
    if (status)
        return status;
    int code = connect_to(store->path, &store->writer);
    if (code)
        return failure(store, "open", code);
    if ((status = check_format(store)))
        return status;
    /* Debian's SQLite would overwrite what is deleted, and need as much room in the log. */
    code = run_script(store->writer, "PRAGMA journal_mode = WAL; PRAGMA synchronous = 0; PRAGMA secure_delete = 0;"
                                     " SELECT 1 FROM state LIMIT 1");
    if (!code)
        code = connect_to(store->path, &store->syncer);
    if (!code) /* a connection finds the log when it first reads */
        code = run_script(store->syncer, "PRAGMA synchronous = FULL; SELECT 1 FROM state LIMIT 1");
    if (!code)
        code = store_files_open(store->writer, store->syncer, &store->files);
    if (code)
        return failure(store, "open", code);
    if (!(store->tail_path = pool_format(&store->pool, "%s/%s.tail", directory, role)))
        return fail_out_of_memory();
    return access(store->tail_path, F_OK) ? HY_OK : open_tail(store) ?: take_tail_over(store);
}

static hy_status open_in_memory(struct store *store)
{
    store->path = "the database in memory";
    int code = connect_to(":memory:", &store->writer);
    if (!code)
        code = run_script(store->writer, schema);
    return code ? failure(store, "open", code) : HY_OK;
}

hy_status store_open(const char *directory, const char *role, struct store **result)
{
    if (directory && !*directory)
        return fail(HY_RTI_INTERNAL_ERROR, "the name of the data directory is empty");
    struct store *store = memory_new(sizeof *store);
    if (!store)
        return fail_out_of_memory();
    store->lock = -1;
    hy_status status = directory ? open_on_disk(store, directory, role) : open_in_memory(store);
    if (status)
        store_close(store);
    else
        *result = store;
    return status;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    if (store->tail.written) { /* so that the database is whole by itself; if this fails, the tail still has them */
        store_roll_back(store);
        take_tail_over(store);
    }
    tail_close(&store->tail);
    for (size_t i = 0; i < STATEMENT_COUNT; i++)
        sqlite3_finalize(store->statements[i]);
    sqlite3_close(store->writer);
    sqlite3_close(store->syncer); /* the last connection folds the log into the database, and this one syncs */
    store_files_close(store->files);
    if (store->lock >= 0)
        close(store->lock);
    pool_free(&store->pool);
    free(store);
}

static int prepare(struct store *store, enum statement which)
{
    if (store->statements[which])
        return SQLITE_OK;
    return sqlite3_prepare_v2(store->writer, statement_texts[which], -1, &store->statements[which], NULL);
}

static int run(struct store *store, enum statement which)
{
    int code = prepare(store, which);
    if (code)
        return code;
    sqlite3_step(store->statements[which]);
    return sqlite3_reset(store->statements[which]);
}

static int bind_row(sqlite3_stmt *statement, uint64_t resource, const hy_bytes *blobs, int count)
{
    int code = sqlite3_bind_int64(statement, 1, (sqlite3_int64)resource);
    for (int i = 0; i < count && !code; i++) /* a null pointer would bind NULL */
        code = sqlite3_bind_blob64(statement, i + 2, blobs[i].size ? blobs[i].data : "", blobs[i].size, SQLITE_STATIC);
    return code;
}

static void apply(struct store *store, enum statement which, uint64_t resource, const hy_bytes *blobs, int count)
{
    int code = store->failure ?: prepare(store, which) ?: bind_row(store->statements[which], resource, blobs, count);
    store->failure = code ?: run(store, which);
    store->changes.rows++;
}

static void put_row(void *context, uint64_t resource, hy_bytes key, hy_bytes value)
{
    struct store *store = context;
    apply(store, PUT, resource, (hy_bytes[]){key, value}, 2);
    store->changes.bytes += 2 * key.size + value.size;
}

/* The tail's rows are older than anything else that the transaction will do. */
static void begin(struct store *store)
{
    if (store->changes.rows)
        return;
    store->failure = run(store, BEGIN);
    if (!store->tail.records.size)
        return;
    tail_visit(&store->tail, put_row, store);
    store->failure = store->failure ?: run(store, NEXT_GENERATION);
}

static void change(struct store *store, enum statement which, uint64_t resource, const hy_bytes *blobs, int count)
{
    begin(store);
    apply(store, which, resource, blobs, count);
}

static void show_tail(struct store *store)
{
    if (store->tail.records.size)
        begin(store);
}

static hy_status take_tail_over(struct store *store)
{
    show_tail(store);
    return store_commit(store);
}

void store_put(struct store *store, uint64_t resource, hy_bytes key, hy_bytes value)
{
    begin(store);
    put_row(store, resource, key, value);
}

/* A tail that cannot be opened now has nothing in it, so we do without. */
void store_append(struct store *store, uint64_t resource, hy_bytes key, hy_bytes value)
{
    if (store->tail_path && !store->changes.rows)
        open_tail(store);
    if (store->changes.rows || !tail_add(&store->tail, resource, key, value))
        store_put(store, resource, key, value);
}

void store_delete(struct store *store, uint64_t resource, hy_bytes key)
{
    change(store, DELETE, resource, &key, 1);
}

void store_delete_resource(struct store *store, uint64_t resource)
{
    change(store, DELETE_RESOURCE, resource, NULL, 0);
}

static hy_status check_room(struct store *store, size_t size, bool may_use_reserve)
{
    struct changes changes = {store->changes.rows + 1, store->changes.bytes + size};
    if (!store->files || store_files_have_room(store->files, changes, may_use_reserve))
        return HY_OK;
    return fail(HY_RTI_INTERNAL_ERROR, "the disk is full: %s has no room for %zu more bytes", store->path, size);
}

hy_status store_check_room(struct store *store, size_t size)
{
    return check_room(store, size, false);
}

hy_status store_check_reserve(struct store *store, size_t size)
{
    return check_room(store, size, true);
}

hy_status store_commit(struct store *store)
{
    if (!store->changes.rows && tail_has_news(&store->tail) && !tail_write(&store->tail))
        begin(store);
    if (!store->changes.rows)
        return HY_OK;
    int code = store->failure ? store->failure : run(store, COMMIT);
    if (code) {
        store_roll_back(store);
        return failure(store, "write to", code);
    }
    if (store->files)
        store_files_note_commit(store->files, store->changes);
    if (store->tail.records.size)
        tail_start_again(&store->tail);
    store->changes = (struct changes){0};
    store->unsynced = store->files != NULL;
    return HY_OK;
}

void store_roll_back(struct store *store)
{
    if (!sqlite3_get_autocommit(store->writer)) /* some failures roll back by themselves */
        run(store, ROLL_BACK);
    store->changes = (struct changes){0};
    store->failure = SQLITE_OK;
    tail_roll_back(&store->tail);
}

hy_status store_get(struct store *store, uint64_t resource, hy_bytes key, struct pool *pool, bool *is_found,
                    hy_bytes *value)
{
    show_tail(store);
    int code = prepare(store, GET);
    sqlite3_stmt *query = store->statements[GET];
    if (code || (code = bind_row(query, resource, &key, 1)))
        return failure(store, "read", code);
    if ((*is_found = sqlite3_step(query) == SQLITE_ROW)) {
        const void *data = sqlite3_column_blob(query, 0);
        size_t size = (size_t)sqlite3_column_bytes(query, 0);
        *value = (hy_bytes){pool_copy(pool, data, size), size};
    }
    code = sqlite3_reset(query);
    return code ? failure(store, "read", code) : HY_OK;
}

static hy_status visit_rows(struct store *store, sqlite3_stmt *rows, store_visit *visit, void *context)
{
    hy_status status = HY_OK;
    while (!status && sqlite3_step(rows) == SQLITE_ROW) {
        const void *value = sqlite3_column_blob(rows, 1);
        size_t size = (size_t)sqlite3_column_bytes(rows, 1);
        status = visit(context, (uint64_t)sqlite3_column_int64(rows, 0), (hy_bytes){value, size});
    }
    int code = sqlite3_reset(rows);
    return code && !status ? failure(store, "read", code) : status;
}

hy_status store_load(struct store *store, store_visit *visit, void *context)
{
    show_tail(store);
    int code = prepare(store, LOAD);
    return code ? failure(store, "read", code) : visit_rows(store, store->statements[LOAD], visit, context);
}

hy_status store_load_resource(struct store *store, uint64_t resource, store_visit *visit, void *context)
{
    show_tail(store);
    int code = prepare(store, LOAD_RESOURCE);
    if (!code)
        code = bind_row(store->statements[LOAD_RESOURCE], resource, NULL, 0);
    return code ? failure(store, "read", code) : visit_rows(store, store->statements[LOAD_RESOURCE], visit, context);
}

bool store_take_unsynced(struct store *store)
{
    bool unsynced = store->unsynced;
    store->unsynced = false;
    return unsynced;
}

bool store_needs_sync(const struct store *store)
{
    return store->files && store_files_need_sync(store->files);
}

hy_status store_sync(struct store *store)
{
    int code = store_files_sync(store->files);
    return code ? failure(store, "sync", code) : HY_OK;
}
