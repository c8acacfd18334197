#include "services/local/objects/parcel.h"

#include "base/memory.h"
#include "wire/codec.h"

struct parcel *parcel_new(struct message message, const char *sender_name, uint64_t arrival)
{
    struct parcel *parcel = memory_new(sizeof *parcel);
    message_copy(message, &parcel->pool, &parcel->message);
    parcel->envelope = parcel->message.body;
    parcel->sender_name = pool_text(&parcel->pool, sender_name);
    parcel->arrival = arrival;
    parcel->holders = 1;
    return parcel;
}

void parcel_release(void *context)
{
    struct parcel *parcel = context;
    if (--parcel->holders)
        return;
    pool_free(&parcel->pool);
    free(parcel);
}

/* One sender's messages arrive in the order of its sends, so arrival stands for their count. */
static bool comes_before(const struct parcel *a, const struct parcel *b)
{
    if (a->envelope->stamp != b->envelope->stamp)
        return a->envelope->stamp < b->envelope->stamp;
    int by_name = strcmp(a->sender_name, b->sender_name);
    return by_name ? by_name < 0 : a->arrival < b->arrival;
}

void parcels_push(struct vector *queue, struct parcel *parcel)
{
    size_t at = queue->count;
    vector_push(queue, parcel);
    for (; at && comes_before(parcel, queue->items[(at - 1) / 2]); at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = parcel;
}

struct parcel *parcels_pop(struct vector *queue)
{
    struct parcel *first = queue->items[0], *last = queue->items[--queue->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < queue->count; at = child) {
        if (child + 1 < queue->count && comes_before(queue->items[child + 1], queue->items[child]))
            child++;
        if (!comes_before(queue->items[child], last))
            break;
        queue->items[at] = queue->items[child];
    }
    queue->items[at] = last;
    return first;
}
