/* A growing array of pointers, none of them NULL. A zeroed struct is an empty vector. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct vector {
    void **items;
    size_t count, capacity;
};

bool vector_push(struct vector *vector, void *item);
/* Removes the item if it is there, and keeps the order of the rest. Linear. */
void vector_remove(struct vector *vector, const void *item);
/* Empties the vector, passing each item to `release` unless that is NULL. */
void vector_free(struct vector *vector, void (*release)(void *));

/* Visits each item as `type *name`. The body must not change the vector. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define VECTOR_EACH(type, name, vector)                                                                             \
    for (type * name, **name##_at = (void *)(vector)->items;                                                        \
         name##_at && (void *)name##_at != (vector)->items + (vector)->count && (name = *(void **)name##_at, true); \
         name##_at++)
// NOLINTEND(bugprone-macro-parentheses)
