#include "hla/encoding.h"

#include "base/memory.h"
#include "base/status.h"

/* How far the innermost composite has come, if it is a variant record. */
enum stage { STAGE_PLAIN, STAGE_DISCRIMINANT, STAGE_ALTERNATIVE };

static bool is_boundary(size_t boundary)
{
    return boundary == 1 || boundary == 2 || boundary == 4 || boundary == 8;
}

static size_t *open_count(hy_layout *layout, size_t boundary)
{
    return &layout->open[__builtin_ctzl(boundary)];
}

/* 0 if no composite is open. */
static size_t innermost_boundary(const hy_layout *layout)
{
    for (size_t i = 0; i < COUNT_OF(layout->open); i++)
        if (layout->open[i])
            return (size_t)1 << i;
    return 0;
}

void layout_fail(hy_layout *layout, const char *problem)
{
    if (!layout->problem)
        layout->problem = problem;
}

size_t layout_padding(const hy_layout *layout, size_t boundary)
{
    return -layout->offset & (boundary - 1);
}

size_t layout_array_boundary(size_t element_boundary)
{
    return is_boundary(element_boundary) && element_boundary < COUNT_SIZE ? COUNT_SIZE : element_boundary;
}

/* An alternative lies on the greatest boundary of all the alternatives. The variant's own boundary serves for that: it
 * is greater only if the discriminant's is, and then neither calls for padding. */
size_t layout_place(hy_layout *layout, size_t boundary)
{
    size_t around = innermost_boundary(layout);
    if (around && boundary > around)
        layout_fail(layout, "a member has a greater boundary than was given for the composite that holds it");
    if (layout->stage == STAGE_ALTERNATIVE)
        boundary = around;
    layout->stage = layout->stage == STAGE_DISCRIMINANT ? STAGE_ALTERNATIVE : STAGE_PLAIN;
    return layout->problem ? 0 : layout_padding(layout, boundary);
}

size_t layout_open(hy_layout *layout, size_t boundary)
{
    if (!is_boundary(boundary))
        layout_fail(layout, "a boundary must be 1, 2, 4 or 8");
    if (layout->stage == STAGE_DISCRIMINANT)
        layout_fail(layout, "a variant record must start with a discriminant of a basic type");
    if (layout->problem)
        return 0;
    size_t padding = layout_place(layout, boundary);
    ++*open_count(layout, boundary);
    if (boundary > layout->widest)
        layout->widest = (uint8_t)boundary;
    return padding;
}

void layout_expect_discriminant(hy_layout *layout)
{
    layout->stage = STAGE_DISCRIMINANT;
}

void layout_close(hy_layout *layout)
{
    size_t boundary = innermost_boundary(layout);
    if (!boundary)
        layout_fail(layout, "there is no composite to end");
    else if (layout->stage == STAGE_DISCRIMINANT)
        layout_fail(layout, "a variant record has no discriminant");
    else
        --*open_count(layout, boundary);
    layout->stage = STAGE_PLAIN;
}

hy_status layout_finish(hy_layout *layout, hy_status status, const char *verb)
{
    if (innermost_boundary(layout))
        layout_fail(layout, "a composite has not been ended");
    return layout->problem ? fail(status, "cannot %s at byte %zu: %s", verb, layout->offset, layout->problem) : HY_OK;
}
