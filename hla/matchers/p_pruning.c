/* P-Pruning, from "Resource-constraint And Scalable Data Distribution Management For High Level Architecture", with the
 * growing lists of its section 6.2.2. Buckets along the first dimension list the boxes that start in them. A search
 * populates its group with the boxes that start within its range, and those that start earlier and reach into it; the
 * other dimensions then prune the group, which here is the query's exact test.
 *
 * The dissertation has a bucket for each coordinate. Here their number follows the square root of the boxes', which
 * balances the scan of the earlier buckets against the length of each, and a bucket knows how far its boxes reach. */
#include "base/memory.h"
#include "hla/matchers/cells.h"

struct bucket {
    uint64_t farthest; /* the greatest upper bound */
    size_t count;
    struct start {
        struct span span;
        struct matcher_entry *entry;
    } * starts; /* its room is the next power of two */
};

struct p_pruning {
    size_t planned; /* the boxes that the buckets were made for */
    struct cut cut;
    size_t count;
    struct bucket *buckets;
};

static void *create(const struct layer *layer __attribute__((unused)))
{
    return memory_new(sizeof(struct p_pruning));
}

static void free_buckets(struct p_pruning *index)
{
    for (size_t i = 0; i < index->count; i++)
        free(index->buckets[i].starts);
    free(index->buckets);
}

static void destroy(struct layer *layer)
{
    free_buckets(layer->index);
    free(layer->index);
}

static struct bucket *bucket_at(const struct p_pruning *index, uint64_t value)
{
    return &index->buckets[cut_cell(index->cut, value)];
}

static void enlist(struct p_pruning *index, struct matcher_entry *entry)
{
    struct span span = entry->box[0];
    struct bucket *bucket = bucket_at(index, span.lower);
    if (!(bucket->count & (bucket->count - 1)))
        bucket->starts = memory_resize(bucket->starts, greater(2 * bucket->count, 1) * sizeof *bucket->starts);
    bucket->starts[bucket->count++] = (struct start){span, entry};
    bucket->farthest = greater(bucket->farthest, span.upper);
}

static void rebuild(struct layer *layer)
{
    struct p_pruning *index = layer->index;
    free_buckets(index);
    index->planned = layer->entries.count;
    index->count = lesser(UINT64_C(2) << bit_length(index->planned) / 2, layer->limits[0]);
    index->cut = cut_evenly(layer->limits[0], index->count);
    index->buckets = memory_new(index->count * sizeof *index->buckets);
    VECTOR_EACH (struct matcher_entry, entry, &layer->entries)
        enlist(index, entry);
}

static void add(struct layer *layer, struct matcher_entry *entry)
{
    struct p_pruning *index = layer->index;
    if (layer->entries.count > 2 * index->planned || layer->entries.count < index->planned / 4)
        rebuild(layer);
    else
        enlist(index, entry);
}

static void take_out(struct layer *layer, struct matcher_entry *entry)
{
    struct bucket *bucket = bucket_at(layer->index, entry->box[0].lower);
    struct start last = bucket->starts[--bucket->count];
    bucket->farthest = 0;
    for (struct start *start = bucket->starts; start < bucket->starts + bucket->count; start++) {
        if (start->entry == entry)
            *start = last;
        bucket->farthest = greater(bucket->farthest, start->span.upper);
    }
    if (!bucket->count) {
        free(bucket->starts);
        bucket->starts = NULL;
    }
}

static void populate(const struct bucket *bucket, struct span span, struct query *query)
{
    for (size_t i = 0; i < bucket->count; i++)
        if (span_overlaps(bucket->starts[i].span, span))
            query_offer(query, bucket->starts[i].entry);
}

static void search(struct layer *layer, const struct span *box, struct query *query)
{
    const struct p_pruning *index = layer->index;
    struct span span = box[0];
    for (const struct bucket *bucket = index->buckets, *last = bucket_at(index, span.upper - 1); bucket <= last;
         bucket++)
        if (bucket->farthest > span.lower)
            populate(bucket, span, query);
}

const struct matcher_algorithm p_pruning_matcher = {
    .name = "p-pruning",
    .create = create,
    .destroy = destroy,
    .add = add,
    .remove = take_out,
    .search = search,
};
