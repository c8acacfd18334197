#include "cli/quantities.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/status.h"

#define SHORTEST_TIME 0.1
#define LONGEST_TIME 86400.0
#define LARGEST_SIZE 0x1p60

/* Digits, perhaps with a point; NAN for any other start. strtod alone would take signs, exponents and hexadecimal. */
static double read_decimal(const char *text, const char **rest)
{
    char *end;
    double number = strtod(text, &end);
    *rest = end;
    return end > text && end == text + strspn(text, "0123456789.") ? number : NAN;
}

hy_status quantity_read_count(const char *text, uint64_t least, uint64_t most, uint64_t *result)
{
    const char *rest;
    double count = read_decimal(text, &rest);
    if (*rest || strchr(text, '.') || !(count >= (double)least && count <= (double)most))
        return fail(HY_RTI_INTERNAL_ERROR, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    *result = (uint64_t)count;
    return HY_OK;
}

static double bytes_in(const char *unit)
{
    static const char prefixes[] = "KMGT";
    if (!*unit || !strcasecmp(unit, "B"))
        return 1;
    const char *prefix = strchr(prefixes, toupper((unsigned char)*unit)), *rest = unit + 1;
    bool is_unit = prefix && (!*rest || !strcasecmp(rest, "B") || !strcasecmp(rest, "iB"));
    return is_unit ? pow(1024, (double)(prefix - prefixes + 1)) : NAN;
}

hy_status quantity_read_size(const char *text, uint64_t least, uint64_t most, uint64_t *result)
{
    const char *unit;
    double size = read_decimal(text, &unit);
    size *= bytes_in(unit + (*unit == ' '));
    if (size >= (double)least && size <= (most ? (double)most : LARGEST_SIZE)) {
        *result = (uint64_t)size;
        return HY_OK;
    }
    if (most)
        return fail(HY_RTI_INTERNAL_ERROR, "a size from %" PRIu64 "M to %" PRIu64 "M", least >> 20, most >> 20);
    return fail(HY_RTI_INTERNAL_ERROR, "a size of at least %" PRIu64 "M, such as 256M or 2G", least >> 20);
}

hy_status quantity_read_seconds(const char *text, uint64_t *milliseconds)
{
    char *end;
    double seconds = strtod(text, &end);
    if (*end || !(seconds >= SHORTEST_TIME && seconds <= LONGEST_TIME))
        return fail(HY_RTI_INTERNAL_ERROR, "a number of seconds from %g to %g", SHORTEST_TIME, LONGEST_TIME);
    *milliseconds = (uint64_t)llround(seconds * 1000);
    return HY_OK;
}
