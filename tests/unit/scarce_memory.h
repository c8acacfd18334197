/* Stands in for base/memory.c, which the linker then leaves out, so that a test can make allocations fail. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

static size_t allocations_left = SIZE_MAX;

static bool may_allocate(void)
{
    if (!allocations_left)
        return false;
    allocations_left--;
    return true;
}

void *memory_new(size_t size)
{
    return may_allocate() ? calloc(1, size ? size : 1) : NULL;
}

void *memory_resize(void *memory, size_t size)
{
    return may_allocate() ? realloc(memory, size ? size : 1) : NULL;
}

char *memory_text(const char *text)
{
    return may_allocate() ? strdup(text) : NULL;
}
