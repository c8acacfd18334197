#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static _Thread_local char sentence[STATUS_TEXT_SIZE];

void status_explain(const char *format, ...)
{
    char text[STATUS_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_repair(text);
    memcpy(sentence, text, strlen(text) + 1);
}

const char *status_text(void)
{
    return sentence;
}
