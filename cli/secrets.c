#include "cli/secrets.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/status.h"
#include "hla/typed_file.h"

enum { PRIVATE_DIRECTORY = 0700, PRIVATE_FILE = 0600, PUBLIC_FILE = 0644 };

static hy_status cannot(const char *verb, const char *path)
{
    return fail(HY_RTI_INTERNAL_ERROR, "cannot %s %s: %s", verb, path, strerror(errno));
}

static hy_status write_new(const char *path, const char *text, mode_t mode)
{
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0 && errno == EEXIST)
        return fail(HY_RTI_INTERNAL_ERROR, "%s is there already, and is left as it is", path);
    if (file < 0)
        return cannot("create", path);
    hy_status status = dprintf(file, "%s", text) < 0 || fsync(file) ? cannot("write", path) : HY_OK;
    close(file);
    if (status)
        unlink(path);
    return status;
}

void secrets_remove(const char *directory, const struct secret_file *files, size_t count)
{
    struct pool pool = {0};
    for (size_t i = 0; i < count; i++)
        unlink(pool_format(&pool, "%s/%s", directory, files[i].name));
    pool_free(&pool);
}

hy_status secrets_write(const char *directory, const struct secret_file *files, size_t count)
{
    if (mkdir(directory, PRIVATE_DIRECTORY) && errno != EEXIST)
        return cannot("create", directory);
    struct pool pool = {0};
    hy_status status = HY_OK;
    for (size_t i = 0; i < count && !status; i++) {
        const char *path = pool_format(&pool, "%s/%s", directory, files[i].name);
        if ((status = write_new(path, files[i].text, files[i].is_public ? PUBLIC_FILE : PRIVATE_FILE)))
            secrets_remove(directory, files, i);
    }
    pool_free(&pool);
    return status;
}

/* A file that is there but cannot be read counts, so that it is reported rather than done without. */
static const char *path_if_there(const char *directory, const char *name, struct pool *pool)
{
    const char *path = pool_format(pool, "%s/%s", directory, name);
    return lstat(path, &(struct stat){0}) && errno == ENOENT ? NULL : path;
}

hy_status secrets_apply(const char *directory, bool has_index, struct pool *pool, struct server_options *options)
{
    struct route *route = &options->route;
    const char *ca = path_if_there(directory, SECRET_CA, pool);
    const char *certificate = path_if_there(directory, SECRET_CERTIFICATE, pool);
    const char *token_file = path_if_there(directory, SECRET_SERVICE_TOKEN, pool);
    if (!ca && !certificate && !token_file)
        return fail(HY_RTI_INTERNAL_ERROR, "there are no secrets in %s; `halyard init` makes them", directory);
    if (!route->ca)
        route->ca = ca;
    if (!route->certificate && !route->key) {
        route->certificate = certificate;
        route->key = path_if_there(directory, SECRET_KEY, pool);
    }
    if (has_index && !options->tokens)
        options->tokens = path_if_there(directory, SECRET_TABLE, pool);
    return route->token || !token_file ? HY_OK : typed_file_read_token(token_file, pool, &route->token);
}

hy_status table_read(const char *path, struct tokens *result)
{
    struct pool pool = {0};
    const char *text;
    hy_status status = tokens_load_text(path, &pool, &text);
    if (!status && (status = tokens_parse(text, result)))
        status_explain("%s is not a table of tokens: %s", path, status_text());
    pool_free(&pool);
    return status;
}

/* A change replaces the file, so a lock counts only if the path still leads to the file that it is on. */
static hy_status lock_table(const char *path, int *result)
{
    for (;;) {
        int file = open(path, O_RDWR | O_CLOEXEC);
        if (file < 0)
            return cannot("open", path);
        struct stat locked, current;
        hy_status status =
            flock(file, LOCK_EX) || fstat(file, &locked) || stat(path, &current) ? cannot("lock", path) : HY_OK;
        if (!status && locked.st_ino == current.st_ino) {
            *result = file;
            return HY_OK;
        }
        close(file);
        if (status)
            return status;
    }
}

hy_status table_change_begin(const char *path, struct table_change *result)
{
    struct table_change change = {path};
    hy_status status = lock_table(path, &change.lock);
    if (status)
        return status;
    if ((status = table_read(path, &change.tokens)))
        close(change.lock);
    else
        *result = change;
    return status;
}

static void sync_directory_of(char *path)
{
    int directory = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory < 0)
        return;
    fsync(directory);
    close(directory);
}

/* The owner and mode stay, so that the index can still read a table that root has changed; so does a symbolic link. */
hy_status table_change_commit(struct table_change *change)
{
    char path[PATH_MAX];
    struct stat old;
    if (!realpath(change->path, path) || fstat(change->lock, &old))
        return cannot("find", change->path);
    const char *draft = pool_format(&change->tokens.pool, "%s.new", path);
    unlink(draft);
    hy_status status = write_new(draft, tokens_format(&change->tokens), PRIVATE_FILE);
    if (status)
        return status;
    if (chown(draft, old.st_uid, old.st_gid) || chmod(draft, old.st_mode & ACCESSPERMS) || rename(draft, path)) {
        status = cannot("replace", path);
        unlink(draft);
        return status;
    }
    sync_directory_of(path);
    return HY_OK;
}

void table_change_end(struct table_change *change)
{
    tokens_free(&change->tokens);
    close(change->lock);
}
