#include "services/local/objects/parcel.h"

#include "base/memory.h"
#include "hla/clock.h"
#include "wire/codec.h"

hy_retraction parcel_handle(const struct parcel *parcel)
{
    return retraction_make(parcel->envelope->sender, parcel->envelope->serial);
}

/* The encoded message follows the struct. In the pool, a large one would leave a large block half empty. */
struct parcel *parcel_new(struct parcels *all, struct message message, const char *sender_name, uint64_t arrival)
{
    struct buffer frame = {0};
    message_encode(&frame, message);
    struct parcel *parcel = memory_resize(NULL, sizeof *parcel + frame.size);
    *parcel = (struct parcel){.size = sizeof *parcel + frame.size};
    message_decode((hy_bytes){memcpy(parcel + 1, frame.data, frame.size), frame.size}, FAMILY_PEER, &parcel->pool,
                   &parcel->message);
    buffer_free(&frame);
    parcel->envelope = parcel->message.body;
    parcel->sender_name = pool_text(&parcel->pool, sender_name);
    parcel->arrival = arrival;
    parcel->size += pool_size(&parcel->pool);
    parcel->holders = 1;
    if (parcel->envelope->order == HY_TIME_STAMP && parcel->envelope->stamp >= parcel->envelope->settled) {
        parcel->listed_in = all;
        parcel->next_of_its_handle = map_get(&all->retractable, parcel_handle(parcel));
        map_put(&all->retractable, parcel_handle(parcel), parcel);
    }
    return parcel;
}

void parcels_retract(struct parcels *all, hy_retraction retraction)
{
    for (struct parcel *parcel = map_get(&all->retractable, retraction); parcel; parcel = parcel->next_of_its_handle)
        parcel->retracted = true;
}

static void unlist(struct parcel *parcel)
{
    struct parcel *first = map_take(&parcel->listed_in->retractable, parcel_handle(parcel)), **link = &first;
    while (*link != parcel)
        link = &(*link)->next_of_its_handle;
    *link = parcel->next_of_its_handle;
    if (first)
        map_put(&parcel->listed_in->retractable, parcel_handle(parcel), first);
}

void parcel_release(void *context)
{
    struct parcel *parcel = context;
    if (--parcel->holders)
        return;
    if (parcel->listed_in)
        unlist(parcel);
    pool_free(&parcel->pool);
    free(parcel);
}

/* One sender's messages arrive in the order of its sends, so arrival stands for their count. */
bool parcel_comes_before(const struct parcel *a, const struct parcel *b)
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
    for (; at && parcel_comes_before(parcel, queue->items[(at - 1) / 2]); at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = parcel;
}

struct parcel *parcels_pop(struct vector *queue)
{
    struct parcel *first = queue->items[0], *last = queue->items[--queue->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < queue->count; at = child) {
        if (child + 1 < queue->count && parcel_comes_before(queue->items[child + 1], queue->items[child]))
            child++;
        if (!parcel_comes_before(queue->items[child], last))
            break;
        queue->items[at] = queue->items[child];
    }
    queue->items[at] = last;
    return first;
}
