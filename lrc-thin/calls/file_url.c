#include "lrc-thin/calls/file_url.h"

#include <stdlib.h>
#include <string.h>

#include "base/status.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Federates often put "file://" before a path as it is, so a % that starts no escape stands for itself. */
static void unescape(char *path)
{
    char *to = path;
    for (const char *from = path; *from; to++) {
        long byte =
            *from == '%' && strspn(from + 1, HEX_DIGITS) >= 2 ? strtol((char[]){from[1], from[2], 0}, NULL, 16) : 0;
        *to = (char)(byte ? byte : *from);
        from += byte ? 3 : 1;
    }
    *to = 0;
}

hy_status file_url_path(const char *designator, hy_status exception, struct pool *pool, const char **result)
{
    if (strncasecmp(designator, "file:", strlen("file:")) != 0) {
        if (!strncmp(designator + strcspn(designator, ":/"), "://", strlen("://")))
            return fail(exception, "cannot open '%s': a FOM must be a path or a file: URL", designator);
        *result = designator;
        return HY_OK;
    }
    const char *rest = designator + strlen("file:");
    if (!strncasecmp(rest, "//localhost/", strlen("//localhost/")))
        rest += strlen("//localhost");
    else if (!strncmp(rest, "///", 3) || !strncmp(rest, "//.", 3))
        rest += strlen("//");
    else if (!strncmp(rest, "//", 2))
        return fail(exception, "cannot open '%s': what follows file:// is a host; write file:///PATH or file:PATH",
                    designator);
    char *path = pool_text(pool, rest);
    if (!path)
        return fail_out_of_memory();
    unescape(path);
    *result = path;
    return HY_OK;
}
