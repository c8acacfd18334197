/* Nearly every change of bytes makes XML malformed, and the parser stops there. So half of the mutations instead drop a
 * whole element or FED list, or copy one to another place. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

static bool opens(const uint8_t *at)
{
    return at[0] == '(' || (at[0] == '<' && at[1] >= 'A');
}

/* A place where a tag or a list starts, or `size`. The byte of flags is none. */
static size_t pick_place(const uint8_t *data, size_t size, unsigned *seed)
{
    size_t at = 1 + (size_t)rand_r(seed) % size;
    while (at < size && data[at] != '<' && data[at] != '(')
        at++;
    return at < size ? at : size;
}

/* Of the element or list that starts here, or 0. */
static size_t element_size(const uint8_t *start, size_t left)
{
    size_t depth = 0;
    for (size_t at = 0; at + 1 < left && (at || opens(start)); at++) {
        const uint8_t *here = start + at;
        bool closes = here[0] == ')' || !memcmp(here, "</", 2) || !memcmp(here, "/>", 2);
        depth += opens(here);
        if (closes && !--depth) {
            const uint8_t *last = here[0] == ')' ? here : memchr(here, '>', left - at);
            return last ? (size_t)(last - start) + 1 : 0;
        }
    }
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    size_t from = size && rand_r(&seed) % 2 ? pick_place(data, size, &seed) : size;
    size_t length = element_size(data + from, size - from);
    if (!length)
        return LLVMFuzzerMutate(data, size, room);
    if (size + length > room || rand_r(&seed) % 2) {
        memmove(data + from, data + from + length, size - from - length);
        return size - length;
    }
    size_t to = pick_place(data, size, &seed);
    void *copy = memcpy(memory_new(length), data + from, length);
    memmove(data + to + length, data + to, size - to);
    memcpy(data + to, copy, length);
    free(copy);
    return size + length;
}
