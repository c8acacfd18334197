#include "host/log_level.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/text.h"

enum { TEXT_SIZE = 2048, ESCAPE_SIZE = 4 };

static const char *const names[] = {"debug", "info", "warning", "error"};

static enum log_level threshold = LOG_LEVEL_INFO;

void log_set_level(enum log_level level)
{
    threshold = level;
}

bool log_level_named(const char *name, enum log_level *result)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!strcmp(name, names[i])) {
            *result = (enum log_level)i;
            return true;
        }
    }
    return false;
}

/* `out` has ESCAPE_SIZE bytes for each of `text`. */
static void escape(char *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool is_c1_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        at += is_c1_control;
        if (is_c1_control || *at < ' ' || *at == 0x7f)
            out += sprintf(out, "\\x%02x", *at);
        else
            *out++ = (char)*at;
    }
    *out = 0;
}

void log_write(enum log_level level, const char *role, const char *format, va_list arguments)
{
    if (level < threshold)
        return;
    char text[TEXT_SIZE], escaped[TEXT_SIZE * ESCAPE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    escape(escaped, text);
    text_repair(escaped);

    struct timespec now;
    struct tm utc;
    char moment[sizeof "2000-01-01T00:00:00"];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(moment, sizeof moment, "%FT%T", gmtime_r(&now.tv_sec, &utc));
    fprintf(stderr, "%s.%03ldZ %s %s: %s\n", moment, now.tv_nsec / 1000000, names[level], role, escaped);
}
