#include "host/port_note.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *port_note_apply(const char *directory, const char *role, const char *address, struct pool *pool)
{
    const char *colon = strrchr(address, ':');
    FILE *file = directory && colon && !strcmp(colon, ":0")
                     ? fopen(pool_format(pool, "%s/%s.port", directory, role), "re")
                     : NULL;
    if (!file)
        return NULL;
    char line[16];
    unsigned long port = fgets(line, sizeof line, file) ? strtoul(line, NULL, 10) : 0;
    fclose(file);
    return pool_format(pool, "%.*s:%lu", (int)(colon - address), address, port);
}

void port_note_write(const char *directory, const char *role, const char *url, struct pool *pool)
{
    FILE *file = directory ? fopen(pool_format(pool, "%s/%s.port", directory, role), "we") : NULL;
    if (!file)
        return;
    fprintf(file, "%s\n", strrchr(url, ':') + 1);
    fclose(file);
}
