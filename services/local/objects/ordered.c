#include "services/local/objects/ordered.h"

#include <endian.h>

#include "base/status.h"
#include "hla/time.h"
#include "services/local/node.h"

/* Of the bound on a federate's queue, and of that on all together. */
enum { SHARE_IN_MEMORY = 4 };

static bool is_overflowing(const struct local *local, const struct ordered *ordered)
{
    return ordered->size > local->limits.queue_bytes / SHARE_IN_MEMORY ||
           local->ordered_bytes > local->limits.total_queue_bytes / SHARE_IN_MEMORY;
}

static void keep_in_memory(struct local *local, struct ordered *ordered, struct parcel *parcel)
{
    parcels_push(&ordered->heap, parcel);
    ordered->size += parcel->size;
    local->ordered_bytes += parcel->size;
}

/* Keys sort as parcel_comes_before does. */
static hy_status write_out(struct local *local, struct ordered *ordered, const struct parcel *parcel)
{
    struct buffer key = {0}, value = {0};
    buffer_append(&key, &(uint64_t){htobe64(parcel->envelope->stamp)}, sizeof(uint64_t));
    buffer_append(&key, parcel->sender_name, strlen(parcel->sender_name) + 1);
    buffer_append(&key, &(uint64_t){htobe64(parcel->arrival)}, sizeof(uint64_t));
    if (!ordered->queue)
        ordered->queue = ++local->spill_queues;
    hy_status status =
        message_encode(&value, MESSAGE(saved_parcel, true, parcel->sender_name, parcel->arrival, parcel->message))
            ?: spill_put(host_spill(local->host), ordered->queue, buffer_bytes(&key), buffer_bytes(&value));
    buffer_free(&key);
    buffer_free(&value);
    ordered->spilled += !status;
    return status;
}

static void overflow(struct local *local, struct ordered *ordered, struct parcel *parcel)
{
    if (parcel->retracted || !write_out(local, ordered, parcel)) {
        ordered->whole_size -= parcel->retracted ? parcel->size : 0;
        parcel_release(parcel);
        return;
    }
    if (!ordered->stranded)
        host_log(local->host, LOG_LEVEL_WARNING, "time-stamped messages must stay in memory: %s", status_text());
    ordered->stranded += parcel->size;
    keep_in_memory(local, ordered, parcel);
}

void ordered_push(struct node *node, struct ordered *ordered, struct parcel *parcel)
{
    struct parcel *front = ordered->front;
    ordered->whole_size += parcel->size;
    if (!is_overflowing(node->local, ordered)) {
        keep_in_memory(node->local, ordered, parcel);
    } else if (front && parcel_comes_before(front, parcel)) {
        overflow(node->local, ordered, parcel);
    } else {
        ordered->front = parcel;
        if (front)
            overflow(node->local, ordered, front);
    }
}

static struct parcel *read_back(struct node *node, const struct ordered *ordered, hy_bytes value)
{
    struct pool pool = {0};
    struct message message;
    if (message_decode(value, FAMILY_STATE, &pool, &message))
        abort(); /* we wrote it */
    const struct saved_parcel *saved = message.body;
    struct parcel *parcel = parcel_new(&node->parcels, saved->message, saved->sender_name, saved->arrival);
    parcel->retracted = parcel->listed_in && map_get(&ordered->retracted, parcel_handle(parcel));
    pool_free(&pool);
    return parcel;
}

static struct parcel *next_front(struct node *node, struct ordered *ordered)
{
    if (!ordered->spilled)
        return NULL;
    struct pool pool = {0};
    struct parcel *front =
        read_back(node, ordered, spill_take_first(host_spill(node->local->host), ordered->queue, &pool));
    pool_free(&pool);
    if (!--ordered->spilled)
        map_free(&ordered->retracted, NULL);
    return front;
}

struct parcel *ordered_pop(struct node *node, struct ordered *ordered)
{
    struct parcel *first = ordered_first(ordered);
    ordered->whole_size -= first->size;
    if (first == ordered->front) {
        ordered->front = next_front(node, ordered);
        return first;
    }
    ordered->size -= first->size;
    node->local->ordered_bytes -= first->size;
    ordered->stranded -= time_min(ordered->stranded, first->size);
    return parcels_pop(&ordered->heap);
}

/* Merges a copy of the heap with what is on disk. */
struct tour {
    struct node *node;
    const struct ordered *ordered;
    struct vector rest;
    parcel_visitor *visit;
    void *context;
    bool goes_on;
};

static void show(struct tour *tour, const struct parcel *parcel)
{
    tour->goes_on = tour->goes_on && (parcel->retracted || tour->visit(tour->context, parcel));
}

static void show_up_to(struct tour *tour, const struct parcel *limit)
{
    while (tour->goes_on && tour->rest.count && (!limit || parcel_comes_before(parcels_first(&tour->rest), limit)))
        show(tour, parcels_pop(&tour->rest));
}

static bool show_spilled(void *context, hy_bytes value)
{
    struct tour *tour = context;
    struct parcel *parcel = read_back(tour->node, tour->ordered, value);
    show_up_to(tour, parcel);
    show(tour, parcel);
    parcel_release(parcel);
    return tour->goes_on;
}

void ordered_visit(struct node *node, const struct ordered *ordered, parcel_visitor *visit, void *context)
{
    struct tour tour = {node, ordered, .visit = visit, .context = context, .goes_on = true};
    VECTOR_EACH (struct parcel, parcel, &ordered->heap)
        vector_push(&tour.rest, parcel);
    if (ordered->front)
        parcels_push(&tour.rest, ordered->front);
    if (ordered->spilled)
        spill_visit(host_spill(node->local->host), ordered->queue, show_spilled, &tour);
    show_up_to(&tour, NULL);
    vector_free(&tour.rest, NULL);
}

void ordered_retract(struct ordered *ordered, hy_retraction retraction)
{
    if (ordered->spilled)
        map_put(&ordered->retracted, retraction, ordered);
}

void ordered_free(struct node *node, struct ordered *ordered)
{
    if (ordered->spilled)
        spill_drop(host_spill(node->local->host), ordered->queue);
    if (ordered->front)
        parcel_release(ordered->front);
    node->local->ordered_bytes -= ordered->size;
    vector_free(&ordered->heap, parcel_release);
    map_free(&ordered->retracted, NULL);
    *ordered = (struct ordered){0};
}
