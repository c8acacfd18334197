/* Stands in for base/memory.c, which the linker then leaves out. */
#include "base/memory.h"
#include "tests/unit/lrc_fake/fake.h"

static bool is_failing(void)
{
    return !fake.is_serving && fake.failing_allocation && !--fake.failing_allocation;
}

void *memory_new(size_t size)
{
    return is_failing() ? NULL : calloc(1, size ? size : 1);
}

void *memory_resize(void *memory, size_t size)
{
    return is_failing() ? NULL : realloc(memory, size ? size : 1);
}

char *memory_text(const char *text)
{
    return is_failing() ? NULL : strdup(text);
}
