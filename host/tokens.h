/* The table of tokens. It holds no token, only each one's SHA-256: a token is 256 random bits, so nothing slower is
 * needed to keep it from being worked out. As text it is a JSON array of
 *
 *     {"name": "east", "kind": "federate", "sha256": "...", "federations": ["Exercise"]}
 *
 * where "federations" is there only for a token that is limited to them. A federate's may also have
 * "manages": true. */
#pragma once

#include "base/map.h"
#include "base/pool.h"
#include "wsdl/messages.h"

#define TOKEN_KINDS "service, operator or federate"

enum { TOKEN_HASH_SIZE = 32 };

/* What one token allows. */
struct grant {
    const char *name;
    enum token_kind kind;
    struct text_list federations; /* empty for all */
    bool manages;                 /* it may act for other federates, through the MOM */
    uint8_t hash[TOKEN_HASH_SIZE];
};

/* A zeroed struct is an empty table. */
struct tokens {
    struct map grants; /* by bearer */
    struct pool pool;
};

const char *token_kind_name(enum token_kind kind);
bool token_kind_named(const char *name, enum token_kind *result);

/* A number that stands for the token, and gives nothing away. */
uint64_t grant_bearer(const struct grant *grant);

/* The text of a table's file, made in the pool. */
hy_status tokens_load_text(const char *path, struct pool *pool, const char **result);
hy_status tokens_parse(const char *text, struct tokens *result);
/* The text is made in the table's pool. */
const char *tokens_format(struct tokens *tokens);
void tokens_free(struct tokens *tokens);

/* The time that this takes says nothing about how near the token is to a real one. */
const struct grant *tokens_find(const struct tokens *tokens, const char *token);
/* Linear. */
const struct grant *tokens_find_named(const struct tokens *tokens, const char *name);

/* Adds a new token with the grant's name and rights, whose text must outlive the table. The token is made in the
 * table's pool. */
hy_status tokens_create(struct tokens *tokens, struct grant grant, const char **result);
hy_status tokens_revoke(struct tokens *tokens, const char *name);
