#include "base/memory.h"

#include <stdbool.h>
#include <string.h>

static bool exhaustion_is_fatal;

void memory_abort_on_exhaustion(void)
{
    exhaustion_is_fatal = true;
}

static void *checked(void *memory)
{
    if (!memory && exhaustion_is_fatal)
        abort();
    return memory;
}

void *memory_new(size_t size)
{
    return checked(calloc(1, size ? size : 1));
}

void *memory_resize(void *memory, size_t size)
{
    return checked(realloc(memory, size ? size : 1));
}

char *memory_text(const char *text)
{
    return checked(strdup(text));
}
