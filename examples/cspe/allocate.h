#pragma once

#include <stdio.h>
#include <stdlib.h>

/* realloc that ends the program rather than fail. */
static inline void *reallocate(void *memory, size_t count, size_t size)
{
    memory = realloc(memory, count * size);
    if (memory)
        return memory;
    fprintf(stderr, "cspe: out of memory\n");
    _Exit(1);
}
