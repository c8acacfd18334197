/* The files of a directory of secrets. */
#pragma once

#include "host/server.h"
#include "host/tokens.h"

#define SECRET_CA "ca.pem"
#define SECRET_CA_KEY "ca.key"
#define SECRET_CERTIFICATE "cert.pem"
#define SECRET_KEY "key.pem"
#define SECRET_TABLE "tokens"
#define SECRET_SERVICE_TOKEN "service.token"
#define SECRET_OPERATOR_TOKEN "operator.token"

struct secret_file {
    const char *name, *text;
    bool is_public;
};

/* Writes all of the files or none, and replaces nothing. Creates the directory if need be. */
hy_status secrets_write(const char *directory, const struct secret_file *files, size_t count);
void secrets_remove(const char *directory, const struct secret_file *files, size_t count);

/* Fills in what the options leave open, from the files that the directory has. Only an index takes the table. */
hy_status secrets_apply(const char *directory, bool has_index, struct pool *pool, struct server_options *options);

hy_status table_read(const char *path, struct tokens *result);

/* A change to a table's file. It holds a lock against other changes, and readers see the old table or the new. */
struct table_change {
    const char *path;
    int lock;
    struct tokens tokens;
};

hy_status table_change_begin(const char *path, struct table_change *result);
hy_status table_change_commit(struct table_change *change);
void table_change_end(struct table_change *change);
