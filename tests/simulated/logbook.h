/* The callbacks that a federate should get and those that it has got, as lines in no particular order. A zeroed struct
 * is an empty logbook. */
#pragma once

#include <stdint.h>

#include "base/pool.h"
#include "base/vector.h"

enum column { EXPECTED, RECEIVED, COLUMNS };

struct logbook {
    struct vector lines[COLUMNS];
    struct pool pool;
};

void logbook_write(struct logbook *logbook, enum column column, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Returns a line that one column has more often than the other, and that column; or else NULL. */
const char *logbook_compare(struct logbook *logbook, enum column *surplus);
/* Also releases its memory. */
void logbook_clear(struct logbook *logbook);
