/* Allocation. The library must survive running out of memory, so everything in base/ and wire/ reports it. The
 * services do not try: their process calls memory_abort_on_exhaustion, and their code checks no allocation. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void memory_abort_on_exhaustion(void);

/* Returns zeroed memory, to be released with free. */
void *memory_new(size_t size);
void *memory_resize(void *memory, size_t size);
char *memory_text(const char *text);
