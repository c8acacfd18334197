#include "services/local/federation/designators.h"

#include <ctype.h>
#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/status.h"

static hy_bytes unescape(const char *text, struct pool *pool)
{
    char *bytes = pool_new(pool, strlen(text) + 1);
    size_t size = 0;
    for (; *text; text++) {
        bool escaped = *text == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2]);
        bytes[size++] = (char)(escaped ? strtol((char[]){text[1], text[2], 0}, NULL, 16) : *text);
        text += escaped ? 2 : 0;
    }
    return (hy_bytes){bytes, size};
}

static bool decode_base64(hy_bytes *content, struct pool *pool)
{
    struct base64_decode_ctx decoder;
    size_t size = 0;
    uint8_t *bytes = pool_new(pool, BASE64_DECODE_LENGTH(content->size));
    base64_decode_init(&decoder);
    if (!base64_decode_update(&decoder, &size, bytes, content->size, content->data))
        return false;
    *content = (hy_bytes){bytes, size};
    return true;
}

/* RFC 2397: data:[TYPE][;base64],DATA */
static hy_status read_uri(const char *designator, const char *name, hy_status failure, struct pool *pool,
                          struct module *result)
{
    static const char marker[] = ";base64";
    designator += strspn(designator, " \t\r\n");
    const char *comma = strchr(designator, ',');
    if (strncasecmp(designator, "data:", strlen("data:")) != 0 || !comma)
        return fail(failure,
                    "%s, '%.200s', is not a data: URI; the service opens no files or URLs, so send the content "
                    "itself, as data:application/xml;base64,...",
                    name, designator);
    hy_bytes content = unescape(comma + 1, pool);
    bool is_base64 =
        (size_t)(comma - designator) > strlen(marker) && !strncasecmp(comma - strlen(marker), marker, strlen(marker));
    if (is_base64 && !decode_base64(&content, pool))
        return fail(failure, "%s is not valid base64", name);
    *result = (struct module){name, content};
    return HY_OK;
}

hy_status designators_read_modules(struct text_list designators, struct pool *pool, struct module_list *result)
{
    struct module *modules = pool_new(pool, designators.count * sizeof *modules);
    size_t count = 0;
    for (size_t i = 0; i < designators.count; i++) {
        if (!strcmp(designators.items[i], STANDARD_MIM))
            continue;
        const char *name = pool_format(pool, "module %zu", i + 1);
        hy_status status = read_uri(designators.items[i], name, HY_COULD_NOT_OPEN_FDD, pool, &modules[count++]);
        if (status)
            return status;
    }
    *result = (struct module_list){modules, count};
    return HY_OK;
}

hy_status designators_read_mim(const char *designator, struct pool *pool, struct module *result)
{
    if (!strcmp(designator, STANDARD_MIM))
        return fail(HY_DESIGNATOR_IS_HLA_STANDARD_MIM, "to have the standard MIM, name no MIM at all");
    return read_uri(designator, "the MIM", HY_COULD_NOT_OPEN_MIM, pool, result);
}
