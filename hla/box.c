#include "hla/box.h"

#include <string.h>

#include "base/handles.h"

bool boxes_overlap(struct range_list a, struct range_list b)
{
    bool have_one_in_common = false;
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        const struct range *x = &a.items[i], *y = &b.items[j];
        i += x->dimension <= y->dimension;
        j += y->dimension <= x->dimension;
        if (x->dimension != y->dimension)
            continue;
        if (x->lower >= y->upper || y->lower >= x->upper)
            return false;
        have_one_in_common = true;
    }
    return have_one_in_common;
}

bool boxes_are_equal(struct range_list a, struct range_list b)
{
    return a.count == b.count && (!a.count || !memcmp(a.items, b.items, a.count * sizeof *a.items));
}

const struct range *box_range(struct range_list box, hy_dimension dimension)
{
    LIST_EACH (struct range, range, box)
        if (range->dimension == dimension)
            return range;
    return NULL;
}

bool box_is_sound(struct range_list box, hy_dimension last)
{
    hy_dimension previous = 0;
    LIST_EACH (struct range, range, box) {
        if (range->dimension <= previous || range->dimension > last || range->lower >= range->upper)
            return false;
        previous = range->dimension;
    }
    return true;
}

bool boxes_have_same_dimensions(struct range_list a, struct range_list b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (a.items[i].dimension != b.items[i].dimension)
            return false;
    return a.count == b.count;
}
