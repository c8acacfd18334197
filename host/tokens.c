#include "host/tokens.h"

#include <errno.h>
#include <jansson.h>
#include <nettle/base16.h>
#include <nettle/memops.h>
#include <nettle/sha2.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/status.h"
#include "base/text.h"
#include "hla/settings.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { SECRET_SIZE = 32, LONGEST_NAME = 253 };

static const char *const kind_names[] = {
    [TOKEN_SERVICE] = "service", [TOKEN_OPERATOR] = "operator", [TOKEN_FEDERATE] = "federate"};

const char *token_kind_name(enum token_kind kind)
{
    return kind_names[kind];
}

bool token_kind_named(const char *name, enum token_kind *result)
{
    for (size_t kind = 0; kind < COUNT_OF(kind_names); kind++) {
        if (kind_names[kind] && !strcmp(kind_names[kind], name)) {
            *result = (enum token_kind)kind;
            return true;
        }
    }
    return false;
}

uint64_t grant_bearer(const struct grant *grant)
{
    uint64_t bearer;
    memcpy(&bearer, grant->hash, sizeof bearer);
    return bearer;
}

static void hash_token(const char *token, uint8_t hash[TOKEN_HASH_SIZE])
{
    struct sha256_ctx context;
    sha256_init(&context);
    sha256_update(&context, strlen(token), (const uint8_t *)token);
    sha256_digest(&context, TOKEN_HASH_SIZE, hash);
}

static const char *in_hexadecimal(struct pool *pool, const uint8_t *data, size_t size)
{
    char *text = pool_new(pool, BASE16_ENCODE_LENGTH(size) + 1);
    base16_encode_update(text, size, data);
    return text;
}

const struct grant *tokens_find(const struct tokens *tokens, const char *token)
{
    struct grant wanted;
    hash_token(token, wanted.hash);
    const struct grant *grant = map_get(&tokens->grants, grant_bearer(&wanted));
    return grant && memeql_sec(grant->hash, wanted.hash, TOKEN_HASH_SIZE) ? grant : NULL;
}

const struct grant *tokens_find_named(const struct tokens *tokens, const char *name)
{
    MAP_EACH (struct grant, grant, &tokens->grants)
        if (!strcmp(grant->name, name))
            return grant;
    return NULL;
}

static bool is_one_line(const char *text)
{
    return *text && text_is_valid(text, strlen(text)) && !strpbrk(text, "\t\r\n");
}

static hy_status add(struct tokens *tokens, const struct grant *grant)
{
    if (!is_one_line(grant->name) || strlen(grant->name) > LONGEST_NAME)
        return fail(HY_RTI_INTERNAL_ERROR, "a token's name must be 1 to %d bytes of UTF-8 without control characters",
                    LONGEST_NAME);
    if (grant->federations.count && grant->kind != TOKEN_FEDERATE)
        return fail(HY_RTI_INTERNAL_ERROR, "only a federate's token can be limited to federations");
    if (grant->manages && grant->kind != TOKEN_FEDERATE)
        return fail(HY_RTI_INTERNAL_ERROR, "only a federate's token can have the right to manage");
    LIST_EACH (const char *, federation, grant->federations)
        if (!is_one_line(*federation))
            return fail(HY_RTI_INTERNAL_ERROR, "a federation's name must be UTF-8 without control characters");
    if (map_get(&tokens->grants, grant_bearer(grant)))
        return fail(HY_RTI_INTERNAL_ERROR, "'%s' has the hash of another token", grant->name);
    map_put(&tokens->grants, grant_bearer(grant), pool_copy(&tokens->pool, grant, sizeof *grant));
    return HY_OK;
}

hy_status tokens_create(struct tokens *tokens, struct grant grant, const char **result)
{
    if (tokens_find_named(tokens, grant.name))
        return fail(HY_RTI_INTERNAL_ERROR, "there is a token called '%s' already; revoke it, or choose another name",
                    grant.name);
    uint8_t secret[SECRET_SIZE];
    if (getentropy(secret, sizeof secret))
        return fail(HY_RTI_INTERNAL_ERROR, "the system gives no random numbers: %s", strerror(errno));
    char *token = pool_format(&tokens->pool, TOKEN_PREFIX "%s", in_hexadecimal(&tokens->pool, secret, sizeof secret));
    hash_token(token, grant.hash);
    hy_status status = add(tokens, &grant);
    if (!status)
        *result = token;
    return status;
}

/* The name is not quoted, since it may be the token itself, given by mistake. */
hy_status tokens_revoke(struct tokens *tokens, const char *name)
{
    if (!tokens_find_named(tokens, name))
        return fail(HY_RTI_INTERNAL_ERROR, "no token has that name; `halyard token list` shows the names");
    for (const struct grant *grant; (grant = tokens_find_named(tokens, name));)
        map_take(&tokens->grants, grant_bearer(grant));
    return HY_OK;
}

hy_status tokens_load_text(const char *path, struct pool *pool, const char **result)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot read %s: %s", path, strerror(errno));
    char *text = NULL;
    ssize_t size = getdelim(&text, &(size_t){0}, 0, file);
    hy_status status = HY_OK;
    if (ferror(file))
        status = fail(HY_RTI_INTERNAL_ERROR, "cannot read %s: %s", path, strerror(errno));
    else if (size <= 0 || !text_is_valid(text, (size_t)size))
        status = fail(HY_RTI_INTERNAL_ERROR, "%s is not a table of tokens: it is empty, or not UTF-8", path);
    else
        *result = pool_text(pool, text + (strstr(text, BYTE_ORDER_MARK) == text ? strlen(BYTE_ORDER_MARK) : 0));
    free(text);
    fclose(file);
    return status;
}

static bool read_hash(const char *text, uint8_t hash[TOKEN_HASH_SIZE])
{
    struct base16_decode_ctx context;
    size_t size = 0;
    base16_decode_init(&context);
    return strlen(text) == BASE16_ENCODE_LENGTH((size_t)TOKEN_HASH_SIZE) &&
           base16_decode_update(&context, &size, hash, strlen(text), text) && size == TOKEN_HASH_SIZE;
}

/* An empty list is refused, since whoever wrote it may mean either none or all. */
static bool read_federations(const json_t *array, struct pool *pool, struct text_list *result)
{
    size_t count = json_array_size(array);
    const char **names = pool_new(pool, count * sizeof *names);
    for (size_t i = 0; i < count; i++) {
        if (!json_is_string(json_array_get(array, i)))
            return false;
        names[i] = pool_text(pool, json_string_value(json_array_get(array, i)));
    }
    *result = (struct text_list){names, count};
    return count;
}

/* An unknown key is refused, since a misspelt "federations" would lift the limit. */
static hy_status read_grant(struct tokens *tokens, json_t *object)
{
    const char *name, *kind, *hash;
    json_t *federations = NULL;
    int manages = 0;
    json_error_t error;
    if (json_unpack_ex(object, &error, JSON_STRICT, "{s:s, s:s, s:s, s?o, s?b}", "name", &name, "kind", &kind, "sha256",
                       &hash, "federations", &federations, "manages", &manages))
        return fail(HY_RTI_INTERNAL_ERROR, "%s", error.text);
    struct grant grant = {pool_text(&tokens->pool, name), .manages = manages};
    if (!token_kind_named(kind, &grant.kind))
        return fail(HY_RTI_INTERNAL_ERROR, "its kind must be " TOKEN_KINDS);
    if (!read_hash(hash, grant.hash))
        return fail(HY_RTI_INTERNAL_ERROR, "its sha256 must be %d hexadecimal digits", 2 * TOKEN_HASH_SIZE);
    if (federations && !read_federations(federations, &tokens->pool, &grant.federations))
        return fail(HY_RTI_INTERNAL_ERROR, "its federations must be a list of one or more names");
    return add(tokens, &grant);
}

/* The parser's own sentence is left out: it quotes the text, which may be a token's file, named by mistake. */
hy_status tokens_parse(const char *text, struct tokens *result)
{
    json_error_t error;
    json_t *array = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!array)
        return fail(HY_RTI_INTERNAL_ERROR, "line %d is not valid JSON", error.line);
    struct tokens tokens = {0};
    hy_status status = json_is_array(array) ? HY_OK : fail(HY_RTI_INTERNAL_ERROR, "it must be a JSON array");
    for (size_t i = 0; !status && i < json_array_size(array); i++)
        if ((status = read_grant(&tokens, json_array_get(array, i))))
            status_explain("entry %zu: %s", i + 1, status_text());
    json_decref(array);
    if (status)
        tokens_free(&tokens);
    else
        *result = tokens;
    return status;
}

static json_t *grant_as_json(const struct grant *grant, struct pool *pool)
{
    json_t *federations = grant->federations.count ? json_array() : NULL;
    LIST_EACH (const char *, name, grant->federations)
        json_array_append_new(federations, json_string(*name));
    return json_pack("{s:s, s:s, s:s, s:o*, s:o*}", "name", grant->name, "kind", token_kind_name(grant->kind), "sha256",
                     in_hexadecimal(pool, grant->hash, TOKEN_HASH_SIZE), "federations", federations, "manages",
                     grant->manages ? json_true() : NULL);
}

const char *tokens_format(struct tokens *tokens)
{
    json_t *array = json_array();
    MAP_EACH (struct grant, grant, &tokens->grants)
        if (json_array_append_new(array, grant_as_json(grant, &tokens->pool)))
            abort(); /* out of memory */
    size_t size = json_dumpb(array, NULL, 0, JSON_INDENT(2));
    char *text = pool_new(&tokens->pool, size + sizeof "\n");
    json_dumpb(array, text, size, JSON_INDENT(2));
    text[size] = '\n';
    json_decref(array);
    return text;
}

void tokens_free(struct tokens *tokens)
{
    map_free(&tokens->grants, NULL);
    pool_free(&tokens->pool);
}
