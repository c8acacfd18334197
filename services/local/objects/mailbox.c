#include "services/local/objects/mailbox.h"

#include "services/local/federate.h"
#include "services/local/node.h"
#include "services/local/objects/delivery.h"

struct search_for_wanted {
    struct federate *federate;
    time_bound stamp;
};

static bool skip_unwanted(void *context, const struct parcel *parcel)
{
    struct search_for_wanted *search = context;
    if (!delivery_concerns(search->federate, parcel->message))
        return true;
    search->stamp = parcel->envelope->stamp;
    return false;
}

/* Drops nothing, since the federate may yet subscribe. */
static time_bound least_wanted_stamp(struct federate *federate)
{
    struct search_for_wanted search = {federate, TIME_NEVER};
    const struct parcel *first = ordered_first(&federate->mailbox.ordered);
    if (first && (first->retracted || skip_unwanted(&search, first)))
        ordered_visit(federate->node, &federate->mailbox.ordered, skip_unwanted, &search);
    return search.stamp;
}

time_bound mailbox_next_stamp(struct federate *federate)
{
    struct ordered *queue = &federate->mailbox.ordered;
    if (!ordered_first(queue))
        return TIME_NEVER;
    if (federate->node->model->delay_subscription_evaluation)
        return least_wanted_stamp(federate);
    for (struct parcel *first; (first = ordered_first(queue)); parcel_release(ordered_pop(federate->node, queue)))
        if (!first->retracted && delivery_concerns(federate, first->message))
            return first->envelope->stamp;
    return TIME_NEVER;
}

#define ORDERED_STAMP(name, callback)                                        \
    (((const struct name *)(callback).body)->received_order == HY_TIME_STAMP \
         ? ((const struct name *)(callback).body)->stamp                     \
         : TIME_NEVER)

static time_bound ordered_stamp(struct message callback)
{
    if (callback.type == &reflect_attribute_values_type)
        return ORDERED_STAMP(reflect_attribute_values, callback);
    if (callback.type == &receive_interaction_type)
        return ORDERED_STAMP(receive_interaction, callback);
    return callback.type == &remove_object_instance_type ? ORDERED_STAMP(remove_object_instance, callback) : TIME_NEVER;
}

time_bound mailbox_least_unconsumed(struct federate *federate)
{
    struct callback_cursor cursor = {0};
    time_bound least = TIME_NEVER;
    for (struct message callback; federate_next_unconsumed(federate, &cursor, &callback);)
        least = time_min(least, ordered_stamp(callback));
    return least;
}

time_bound mailbox_deliver_ordered(struct federate *federate, time_bound end, hy_order order)
{
    struct ordered *queue = &federate->mailbox.ordered;
    time_bound reached = 0;
    bool was_pacing = federate->mailbox.is_pacing;
    federate->mailbox.is_pacing = false;
    for (struct parcel *first; (first = ordered_first(queue)) && first->envelope->stamp < end;
         parcel_release(ordered_pop(federate->node, queue))) {
        if (first->retracted)
            continue;
        if (!credit_has_room(federate) && delivery_concerns(federate, first->message)) {
            federate->mailbox.is_pacing = true;
            break;
        }
        if (delivery_make(federate, first->message, order))
            reached = time_after(first->envelope->stamp);
    }
    if (was_pacing)
        mailbox_deliver_held_up_to(federate, UINT64_MAX);
    return reached;
}

void mailbox_hold(struct mailbox *mailbox, struct parcel *parcel)
{
    vector_push(&mailbox->held, parcel);
    mailbox->held_size += parcel->size;
}

static void sift_held(struct federate *federate, bool (*is_kept)(struct federate *federate, struct message message))
{
    struct vector all = federate->mailbox.held;
    federate->mailbox.held = (struct vector){0};
    federate->mailbox.held_size = 0;
    VECTOR_EACH (struct parcel, parcel, &all) {
        if (is_kept(federate, parcel->message))
            mailbox_hold(&federate->mailbox, parcel);
        else
            parcel_release(parcel);
    }
    vector_free(&all, NULL);
}

struct search_for_unwanted {
    struct federate *federate;
    bool has_found;
};

static bool skip_wanted(void *context, const struct parcel *parcel)
{
    struct search_for_unwanted *search = context;
    search->has_found = !delivery_concerns(search->federate, parcel->message);
    return !search->has_found;
}

/* Reading what has spilled costs far less than writing it again. */
static void sift_ordered(struct federate *federate)
{
    struct search_for_unwanted search = {federate};
    ordered_visit(federate->node, &federate->mailbox.ordered, skip_wanted, &search);
    if (!search.has_found)
        return;
    struct ordered all = federate->mailbox.ordered;
    federate->mailbox.ordered = (struct ordered){0};
    while (ordered_first(&all)) {
        struct parcel *parcel = ordered_pop(federate->node, &all);
        if (delivery_concerns(federate, parcel->message))
            ordered_push(federate->node, &federate->mailbox.ordered, parcel);
        else
            parcel_release(parcel);
    }
    ordered_free(federate->node, &all);
}

hy_status mailbox_purge(struct federate *federate)
{
    if (!federate->node->model->delay_subscription_evaluation) {
        sift_ordered(federate);
        sift_held(federate, delivery_concerns);
    }
    return HY_OK;
}

static bool is_reliable(struct federate *federate, struct message message)
{
    return model_is_reliable(federate->node->model, ((const struct envelope *)message.body)->transportation);
}

void mailbox_shed(struct federate *federate)
{
    sift_held(federate, is_reliable);
}

void mailbox_deliver_held_up_to(struct federate *federate, uint64_t arrival)
{
    struct vector *held = &federate->mailbox.held;
    size_t done = 0;
    if (federate->mailbox.is_pacing)
        return;
    for (struct parcel *parcel; done < held->count && (parcel = held->items[done])->arrival <= arrival; done++) {
        if (!parcel->retracted)
            delivery_make(federate, parcel->message, HY_RECEIVE);
        federate->mailbox.held_size -= parcel->size;
        parcel_release(parcel);
    }
    held->count -= done;
    if (done)
        memmove(held->items, held->items + done, held->count * sizeof *held->items);
}

void mailbox_deliver_held(struct federate *federate)
{
    if (federate->pause.is_on)
        return;
    if (!federate->timing.ahead.constrained)
        mailbox_deliver_ordered(federate, TIME_NEVER, HY_RECEIVE);
    mailbox_deliver_held_up_to(federate, UINT64_MAX);
}

void mailbox_resume(struct federate *federate)
{
    if (!federate->mailbox.is_pacing)
        return;
    if (timing_takes_receive_order(&federate->timing))
        mailbox_deliver_held(federate);
    timekeeper_stir(federate->node);
}

void mailbox_free(struct federate *federate)
{
    struct mailbox *mailbox = &federate->mailbox;
    ordered_free(federate->node, &mailbox->ordered);
    vector_free(&mailbox->held, parcel_release);
    *mailbox = (struct mailbox){0};
}
