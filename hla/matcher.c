/* What all the algorithms share. Boxes with the same dimensions are of one shape, which has a layer for each side. A
 * box is compared with a shape of other dimensions by taking it to be the whole range in those that it lacks. A shape
 * lasts only while it has boxes, and a federation has few, so they are searched one after another. */
#include "hla/matcher.h"

#include <string.h>

#include "base/map.h"
#include "base/memory.h"
#include "hla/matchers/algorithm.h"
#include "hla/matchers/cells.h"

static const struct matcher_algorithm *const algorithms[] = {
    &region_matcher, &grid_matcher, &dynamic_grid_matcher, &hybrid_matcher,
    &raczy_matcher,  &sort_matcher, &incremental_matcher,  &p_pruning_matcher,
};

struct matcher {
    const struct matcher_algorithm *algorithm;
    uint64_t cells;
    uint64_t last_number; /* of an entry or a query */
    struct map limits;    /* dimension to uint64_t */
    struct vector shapes;
};

struct shape {
    struct matcher *matcher;
    const struct matcher_algorithm *algorithm;
    struct layer sides[2];
    size_t dimensions;
    struct range *ranges; /* names the dimensions; its bounds are room for box_of */
    uint64_t *limits;
    struct span *box, *former, *hull; /* room for the boxes of one query */
};

struct matcher *matcher_new(const char *algorithm, uint64_t cells)
{
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        if (strcmp(algorithms[i]->name, algorithm) != 0)
            continue;
        struct matcher *matcher = memory_new(sizeof *matcher);
        matcher->algorithm = algorithms[i];
        matcher->cells = greater(cells, 1);
        return matcher;
    }
    return NULL;
}

void matcher_set_limit(struct matcher *matcher, hy_dimension dimension, uint64_t limit)
{
    if (map_get(&matcher->limits, dimension))
        return;
    uint64_t *kept = memory_new(sizeof *kept);
    *kept = limit;
    map_put(&matcher->limits, dimension, kept);
}

static uint64_t limit_of(const struct matcher *matcher, hy_dimension dimension)
{
    const uint64_t *limit = map_get(&matcher->limits, dimension);
    return limit ? *limit : UINT64_MAX;
}

static struct shape *shape_new(struct matcher *matcher, struct range_list box)
{
    struct shape *shape = memory_new(sizeof *shape);
    shape->matcher = matcher;
    /* Boxes without dimensions are only kept, never searched. */
    shape->algorithm = box.count ? matcher->algorithm : &region_matcher;
    shape->dimensions = box.count;
    shape->ranges = memory_new(box.count * sizeof *shape->ranges);
    shape->limits = memory_new(box.count * sizeof *shape->limits);
    shape->box = memory_new(3 * box.count * sizeof *shape->box);
    shape->former = shape->box + box.count;
    shape->hull = shape->former + box.count;
    for (size_t d = 0; d < box.count; d++) {
        shape->ranges[d].dimension = box.items[d].dimension;
        shape->limits[d] = limit_of(matcher, box.items[d].dimension);
    }
    for (enum side side = SIDE_UPDATE; side <= SIDE_SUBSCRIPTION; side++)
        shape->sides[side] = (struct layer){shape, side, box.count, shape->limits, matcher->cells};
    vector_push(&matcher->shapes, shape);
    return shape;
}

static void layer_clear(struct layer *layer)
{
    if (layer->index)
        layer->shape->algorithm->destroy(layer);
    layer->index = NULL;
    vector_free(&layer->entries, free);
}

static void shape_free(void *item)
{
    struct shape *shape = item;
    layer_clear(&shape->sides[SIDE_UPDATE]);
    layer_clear(&shape->sides[SIDE_SUBSCRIPTION]);
    free(shape->ranges);
    free(shape->limits);
    free(shape->box);
    free(shape);
}

void matcher_free(struct matcher *matcher)
{
    if (!matcher)
        return;
    vector_free(&matcher->shapes, shape_free);
    map_free(&matcher->limits, free);
    free(matcher);
}

static bool has_dimensions_of(const struct shape *shape, struct range_list box)
{
    if (shape->dimensions != box.count)
        return false;
    for (size_t d = 0; d < box.count; d++)
        if (shape->ranges[d].dimension != box.items[d].dimension)
            return false;
    return true;
}

static struct shape *shape_for(struct matcher *matcher, struct range_list box)
{
    VECTOR_EACH (struct shape, shape, &matcher->shapes)
        if (has_dimensions_of(shape, box))
            return shape;
    return shape_new(matcher, box);
}

static void layer_reindex(struct layer *layer)
{
    const struct matcher_algorithm *algorithm = layer->shape->algorithm;
    size_t count = layer->entries.count;
    if (!layer->index)
        return;
    algorithm->destroy(layer);
    layer->entries.count = 0;
    layer->index = algorithm->create(layer);
    while (layer->entries.count < count)
        algorithm->add(layer, layer->entries.items[layer->entries.count++]);
}

/* The algorithms rely on the limits, so a shape drops one that a box goes past. */
static void drop_limit(struct shape *shape, size_t dimension)
{
    shape->limits[dimension] = UINT64_MAX;
    layer_reindex(&shape->sides[SIDE_UPDATE]);
    layer_reindex(&shape->sides[SIDE_SUBSCRIPTION]);
}

/* Writes the box in the shape's dimensions, and returns whether they have any in common. */
static bool project(struct shape *shape, struct range_list box, struct span *projection)
{
    bool have_one_in_common = false;
    for (size_t d = 0, i = 0; d < shape->dimensions; d++) {
        while (i < box.count && box.items[i].dimension < shape->ranges[d].dimension)
            i++;
        bool is_shared = i < box.count && box.items[i].dimension == shape->ranges[d].dimension;
        projection[d] =
            is_shared ? (struct span){box.items[i].lower, box.items[i].upper} : (struct span){0, shape->limits[d]};
        if (projection[d].upper > shape->limits[d])
            drop_limit(shape, d);
        have_one_in_common |= is_shared;
    }
    return have_one_in_common;
}

/* Holds until the next call. */
static struct range_list box_of(const struct matcher_entry *entry)
{
    struct shape *shape = entry->layer->shape;
    for (size_t d = 0; d < shape->dimensions; d++)
        shape->ranges[d] = (struct range){shape->ranges[d].dimension, entry->box[d].lower, entry->box[d].upper};
    return (struct range_list){shape->ranges, shape->dimensions};
}

struct matcher_entry *matcher_add(struct matcher *matcher, enum side side, struct range_list box, void *owner)
{
    struct shape *shape = shape_for(matcher, box);
    struct layer *layer = &shape->sides[side];
    if (!layer->index)
        layer->index = shape->algorithm->create(layer);

    struct matcher_entry *entry = memory_new(sizeof *entry + box.count * sizeof *entry->box);
    *entry = (struct matcher_entry){owner, layer->entries.count, ++matcher->last_number, .layer = layer};
    project(shape, box, entry->box);
    vector_push(&layer->entries, entry);
    shape->algorithm->add(layer, entry);
    return entry;
}

void matcher_remove(struct matcher *matcher, struct matcher_entry *entry)
{
    struct layer *layer = entry->layer;
    struct shape *shape = layer->shape;
    shape->algorithm->remove(layer, entry);
    struct matcher_entry *last = layer->entries.items[--layer->entries.count];
    layer->entries.items[entry->slot] = last;
    last->slot = entry->slot;
    free(entry);

    if (!layer->entries.count)
        layer_clear(layer);
    if (!shape->sides[SIDE_UPDATE].index && !shape->sides[SIDE_SUBSCRIPTION].index) {
        vector_remove(&matcher->shapes, shape);
        shape_free(shape);
    }
}

static struct query query_new(struct shape *shape, const struct span *box, struct visitor visitor)
{
    return (struct query){shape->dimensions, box, NULL, visitor, ++shape->matcher->last_number};
}

static bool boxes_differ(const struct shape *shape)
{
    bool differ = false;
    for (size_t d = 0; d < shape->dimensions; d++)
        differ |= (shape->box[d].lower != shape->former[d].lower) | (shape->box[d].upper != shape->former[d].upper);
    return differ;
}

/* Sets the hull of the shape's two boxes, unless there is a gap between them. */
static bool join_boxes(struct shape *shape)
{
    for (size_t d = 0; d < shape->dimensions; d++) {
        struct span a = shape->box[d], b = shape->former[d];
        if (a.lower > b.upper || b.lower > a.upper)
            return false;
        shape->hull[d] = (struct span){lesser(a.lower, b.lower), greater(a.upper, b.upper)};
    }
    return true;
}

/* Visits the entries that overlap just one of the shape's two boxes. */
static void search_changes(struct layer *layer, struct visitor changed)
{
    struct shape *shape = layer->shape;
    const struct matcher_algorithm *algorithm = shape->algorithm;
    struct query query = query_new(shape, shape->box, changed);
    query.former = shape->former;
    if (algorithm->search_changes && algorithm->search_changes(layer, &query))
        return;
    if (join_boxes(shape)) {
        algorithm->search(layer, shape->hull, &query);
        return;
    }
    algorithm->search(layer, shape->former, &query);
    algorithm->search(layer, shape->box, &query);
}

static void relocate(struct matcher_entry *entry, struct range_list box)
{
    struct layer *layer = entry->layer;
    struct shape *shape = layer->shape;
    project(shape, box, shape->box);
    if (shape->algorithm->move)
        shape->algorithm->move(layer, entry, shape->box);
    else
        shape->algorithm->remove(layer, entry);
    for (size_t d = 0; d < shape->dimensions; d++)
        entry->box[d] = shape->box[d];
    if (!shape->algorithm->move)
        shape->algorithm->add(layer, entry);
}

void matcher_move(struct matcher *matcher, struct matcher_entry *entry, struct range_list box, struct visitor changed)
{
    /* The entry is seldom in the cache, and it spans two lines: fetch them together. */
    __builtin_prefetch(entry->box + box.count);
    struct range_list former = box_of(entry);
    enum side other = side_opposite(entry->layer->side);
    VECTOR_EACH (struct shape, shape, &matcher->shapes) {
        if (!shape->sides[other].index || !project(shape, box, shape->box))
            continue;
        project(shape, former, shape->former);
        if (boxes_differ(shape))
            search_changes(&shape->sides[other], changed);
    }
    relocate(entry, box);
}

static size_t layer_search(struct layer *layer, const struct span *box, struct visitor found)
{
    if (!layer->index)
        return 0;
    struct query query = query_new(layer->shape, box, found);
    layer->shape->algorithm->search(layer, box, &query);
    return query.visits;
}

void matcher_search(struct matcher *matcher, enum side side, struct range_list box, struct visitor found)
{
    VECTOR_EACH (struct shape, shape, &matcher->shapes)
        if (project(shape, box, shape->box))
            layer_search(&shape->sides[side], shape->box, found);
}

struct range_list matcher_coarsen(const struct matcher *matcher, struct range_list box, struct pool *pool)
{
    if (!matcher->algorithm->is_inexact || !box.count)
        return box;
    struct range *ranges = pool_copy(pool, box.items, box.count * sizeof *ranges);
    for (struct range *range = ranges; range < ranges + box.count; range++) {
        uint64_t limit = limit_of(matcher, range->dimension);
        if (range->upper > limit)
            continue;
        struct cut cut = cut_evenly(limit, matcher->cells);
        range->lower = cut_edge(cut, cut_cell(cut, range->lower));
        range->upper = cut_edge(cut, cut_cell(cut, range->upper - 1) + 1);
    }
    return (struct range_list){ranges, box.count};
}

static void ignore(void *context __attribute__((unused)), void *owner __attribute__((unused)))
{
}

bool layer_overlaps(struct layer *layer, const struct span *box)
{
    return layer_search(layer, box, (struct visitor){ignore}) > 0;
}

static uint64_t count_matched_updates(struct layer sides[2])
{
    uint64_t count = 0;
    VECTOR_EACH (struct matcher_entry, entry, &sides[SIDE_UPDATE].entries)
        count += layer_overlaps(&sides[SIDE_SUBSCRIPTION], entry->box);
    return count;
}

uint64_t matcher_count_groups(struct matcher *matcher, struct range_list like)
{
    uint64_t (*count)(struct layer[2]) = matcher->algorithm->count_groups;
    VECTOR_EACH (struct shape, shape, &matcher->shapes)
        if (like.count && has_dimensions_of(shape, like))
            return count ? count(shape->sides) : count_matched_updates(shape->sides);
    return 0;
}
