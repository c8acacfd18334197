#include "hla/typed_file.h"

#include <errno.h>
#include <stdio.h>

#include "base/status.h"
#include "hla/settings.h"
#include "hla/typed_text.h"

#define refuse(...) fail(HY_INVALID_LOCAL_SETTINGS_DESIGNATOR, __VA_ARGS__)

enum { LARGEST_TEXT = 64 * 1024, LARGEST_PEM = 4 * 1024 * 1024 };

static hy_status read_content(const char *kind, const char *path, size_t largest, struct buffer *content)
{
    if (!buffer_reserve(content, largest + 1))
        return fail_out_of_memory();
    FILE *file = fopen(path, "rbe");
    if (!file)
        return refuse("cannot open the %s %s: %s", kind, path, strerror(errno));
    content->size = fread(content->data, 1, largest + 1, file);
    int error = ferror(file) ? errno : 0;
    fclose(file);
    if (error)
        return refuse("cannot read the %s %s: %s", kind, path, strerror(error));
    if (content->size > largest)
        return refuse("%s is over %zu KB, too large for a %s", path, largest / 1024, kind);
    return HY_OK;
}

/* Leaves a final zero byte in `text`. */
static hy_status decode(const char *path, hy_bytes content, struct buffer *text)
{
    const char *charset = typed_text_wide_charset(content);
    hy_status status = charset ? typed_text_decode(content, charset, text) : HY_OK;
    if (status == HY_COULD_NOT_DECODE)
        return refuse("%s:%u: %s", path, typed_text_last_line(buffer_bytes(text)), status_text());
    if (status || (!charset && !buffer_append(text, content.data, content.size)) || !buffer_append(text, "", 1))
        return fail_out_of_memory();
    hy_bytes before_zero = {text->data, strlen((const char *)text->data)};
    if (before_zero.size + 1 < text->size)
        return refuse("%s:%u: this line holds a zero byte; is it a text file?", path,
                      typed_text_last_line(before_zero));
    return HY_OK;
}

hy_status typed_file_read(const char *kind, const char *path, struct pool *pool, char **result)
{
    struct buffer content = {0}, text = {0};
    hy_status status = read_content(kind, path, LARGEST_TEXT, &content);
    if (!status)
        status = decode(path, buffer_bytes(&content), &text);
    char *copy = status ? NULL : pool_copy(pool, text.data, text.size);
    buffer_free(&content);
    buffer_free(&text);
    if (!copy)
        return status ? status : fail_out_of_memory();
    *result = copy;
    return HY_OK;
}

static hy_status check_pem(const char *kind, const char *label, const char *path, const char *text)
{
    char ending[32];
    snprintf(ending, sizeof ending, " %s-----", label);
    if (!strstr(text, ending))
        return refuse("the %s %s holds no %s in PEM form", kind, path, label);
    if (!strcmp(label, "PRIVATE KEY") && (strstr(text, "BEGIN ENCRYPTED") || strstr(text, ",ENCRYPTED")))
        return refuse("the key in %s has a passphrase; `openssl pkey` writes a copy without one", path);
    return HY_OK;
}

hy_status typed_file_read_pem(const char *kind, const char *label, const char *path, struct pool *pool,
                              const char **result)
{
    struct buffer content = {0};
    hy_status status = read_content(kind, path, LARGEST_PEM, &content);
    const char *text = status ? NULL : pool_format(pool, "%.*s", (int)content.size, (const char *)content.data);
    buffer_free(&content);
    if (!status)
        status = text ? check_pem(kind, label, path, text) : fail_out_of_memory();
    if (!status)
        *result = text;
    return status;
}

hy_status typed_file_read_token(const char *path, struct pool *pool, const char **result)
{
    char *text;
    hy_status status = typed_file_read("token file", path, pool, &text);
    if (status)
        return status;
    const char *token = typed_text_trim(text);
    if (!*token)
        return refuse("the token file %s is empty", path);
    if (settings_check_token(token))
        return refuse("the token file %s must hold one token and nothing else: %s", path, status_text());
    *result = token;
    return HY_OK;
}
