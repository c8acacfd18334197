/* Numbers on a command line. A failure says what the value must be, such as "a whole number from 1 to 9". */
#pragma once

#include "halyard.h"

hy_status quantity_read_count(const char *text, uint64_t least, uint64_t most, uint64_t *result);
/* Bytes, or a number with K, M, G or T, which count in 1024s and may be followed by B or iB. The bounds are whole
 * megabytes; `most` is 0 if there is none. */
hy_status quantity_read_size(const char *text, uint64_t least, uint64_t most, uint64_t *result);
/* From a tenth of a second to a day. */
hy_status quantity_read_seconds(const char *text, uint64_t *milliseconds);
