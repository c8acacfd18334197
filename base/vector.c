#include "base/vector.h"

#include <string.h>

#include "base/memory.h"

bool vector_push(struct vector *vector, void *item)
{
    if (vector->count == vector->capacity) {
        size_t capacity = vector->capacity ? vector->capacity * 2 : 2;
        void **items = memory_resize(vector->items, capacity * sizeof *items);
        if (!items)
            return false;
        vector->items = items;
        vector->capacity = capacity;
    }
    vector->items[vector->count++] = item;
    return true;
}

void vector_remove(struct vector *vector, const void *item)
{
    for (size_t i = 0; i < vector->count; i++) {
        if (vector->items[i] == item) {
            memmove(vector->items + i, vector->items + i + 1, (--vector->count - i) * sizeof *vector->items);
            return;
        }
    }
}

void vector_free(struct vector *vector, void (*release)(void *))
{
    for (size_t i = 0; release && i < vector->count; i++)
        release(vector->items[i]);
    free(vector->items);
    *vector = (struct vector){0};
}
