#include "tests/simulated/logbook.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void logbook_write(struct logbook *logbook, enum column column, const char *format, ...)
{
    char line[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    vector_push(&logbook->lines[column], pool_text(&logbook->pool, line));
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *logbook_compare(struct logbook *logbook, enum column *surplus)
{
    for (struct vector *lines = logbook->lines; lines < logbook->lines + COLUMNS; lines++)
        if (lines->count)
            qsort(lines->items, lines->count, sizeof *lines->items, compare_lines);

    const struct vector *expected = &logbook->lines[EXPECTED], *received = &logbook->lines[RECEIVED];
    for (size_t i = 0; i < expected->count || i < received->count; i++) {
        int order = i == expected->count   ? 1
                    : i == received->count ? -1
                                           : strcmp(expected->items[i], received->items[i]);
        if (!order)
            continue;
        *surplus = order < 0 ? EXPECTED : RECEIVED;
        return logbook->lines[*surplus].items[i];
    }
    return NULL;
}

void logbook_clear(struct logbook *logbook)
{
    vector_free(&logbook->lines[EXPECTED], NULL);
    vector_free(&logbook->lines[RECEIVED], NULL);
    pool_free(&logbook->pool);
    *logbook = (struct logbook){0};
}
